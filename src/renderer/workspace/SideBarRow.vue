<script setup lang="ts">
import {
  Activity,
  Calculator,
  ChevronDown,
  ChevronRight,
  CircleAlert,
  CirclePause,
  History,
  Layers,
  LayoutDashboard,
  LoaderCircle,
  Spline,
} from '@lucide/vue'
import { computed } from 'vue'
import type { TreeRow } from './tree.ts'

const ICONS = { batch: Layers, figure: LayoutDashboard, recording: Activity, model: Spline, analysis: Calculator }

const { row } = defineProps<{ row: TreeRow; selected: boolean }>()
const emit = defineEmits<{ toggle: [] }>()

const mark = computed(() => {
  const { analysis, stale = analysis?.stale } = row
  if (analysis?.status === 'running') return { icon: LoaderCircle, label: 'running' }
  if (analysis?.status === 'failed') return { icon: CircleAlert, label: 'failed' }
  if (analysis && analysis.status !== 'done') return { icon: CirclePause, label: analysis.status }
  return stale ? { icon: History, label: 'stale' } : undefined
})
</script>

<template>
  <div
    :id="`row-${row.key}`"
    class="item"
    :class="{ top: row.level === 1, question: row.question }"
    role="treeitem"
    :aria-level="row.level"
    :aria-expanded="row.expanded"
    :aria-selected="selected"
    :style="{ paddingLeft: `${row.level * 12 - 8}px` }"
    :title="row.detail ? `${row.name}\n${row.detail}` : row.name"
  >
    <component
      :is="row.expanded ? ChevronDown : ChevronRight"
      v-if="row.level === 1 || row.expanded !== undefined"
      class="faint"
      :class="{ unseen: row.expanded === undefined }"
      @click.stop="emit('toggle')"
    />
    <component
      :is="ICONS[row.type]"
      v-if="row.type !== 'question' && (row.type !== 'analysis' || row.level === 1)"
      class="kind"
    />
    <span class="grow long">{{ row.name }}</span>
    <component :is="mark.icon" v-if="mark" class="mark" :class="mark.label" role="img" :aria-label="mark.label" />
  </div>
</template>

<style scoped>
.item {
  display: flex;
  align-items: center;
  gap: 5px;
  min-height: 25px;
  padding-right: 6px;
  border-radius: var(--radius);
  cursor: pointer;
  user-select: none;

  &.top {
    margin-top: 6px;
    font-weight: 600;
  }

  &.question {
    min-height: 23px;
    margin-top: 3px;
    color: var(--faint);
    font-size: 11.5px;
    font-weight: 560;
  }

  &:hover {
    background: var(--inset);
  }

  &[aria-selected='true'] {
    background: var(--accent-wash);
    color: var(--accent);
  }
}

/* Recordings of one animal differ only at the end of their names. */
.long {
  max-height: 3lh;
  margin: 3px 0;
  overflow: hidden;
  line-height: 1.25;
  overflow-wrap: anywhere;
}

.unseen {
  visibility: hidden;
}

.kind {
  color: var(--accent);
}

.mark {
  color: var(--caution);

  &.failed {
    color: var(--danger);
  }

  &.running {
    color: var(--accent);
    animation: turn 1.2s steps(12) infinite;
  }
}

@keyframes turn {
  to {
    rotate: 1turn;
  }
}

@media (prefers-reduced-motion) {
  .mark.running {
    animation: none;
  }
}
</style>
