<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { computed } from 'vue'
import { obstacleTo, type Traits } from '../../analyses/catalog/needs.ts'
import { explainObstacle, openAnalysis } from '../state/actions.ts'
import { useWorkspace } from '../state/workspace.ts'

/** A button for each of these analyses of a recording. One that does not apply stays, and says why. */
const { inputId, kinds, traits } = defineProps<{ label: string; inputId: string; kinds: string[]; traits: Traits }>()
const workspace = useWorkspace()

const links = computed(() =>
  kinds
    .flatMap((kind) => workspace.kindOf(kind) ?? [])
    .map((entry) => ({
      ...entry,
      obstacle: obstacleTo(entry, traits),
      exists: !!workspace.firstOf(inputId, entry.kind),
    })),
)
</script>

<template>
  <div v-if="links.length > 0" class="row wrap links">
    <span class="faint small">{{ label }}</span>
    <button
      v-for="{ kind, title, summary, obstacle, exists } in links"
      :key="kind"
      class="button small"
      :data-kind="kind"
      :title="obstacle?.reason ?? summary"
      :aria-disabled="obstacle !== null"
      @click="obstacle ? explainObstacle(inputId, obstacle) : openAnalysis(kind, inputId)"
    >
      <Plus v-if="!exists && !obstacle" class="faint" />{{ title }}
    </button>
    <slot />
  </div>
</template>

<style scoped>
.links {
  gap: 5px;

  > span {
    margin-right: 3px;
  }
}

.links :deep(.button) {
  gap: 3px;
  height: 24px;
  padding: 0 8px;
  font-weight: 450;
}

.links :deep(svg) {
  width: 12px;
  height: 12px;
}

[aria-disabled='true'] {
  border-style: dashed;
  color: var(--faint);
  cursor: help;
}
</style>
