<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue'
import { computed, inject } from 'vue'
import { FOLD } from './folds.ts'

/** A titled card. Within a `FoldingPart` its title folds it, and `gist` then stands for what is hidden. */
const { tag = 'section' } = defineProps<{ title: string; gist?: string; tag?: string }>()
const fold = inject(FOLD, null)
const isOpen = computed(() => fold?.isOpen() ?? true)
</script>

<template>
  <component :is="tag" class="card block" :class="{ folded: !isOpen }" :aria-label="title">
    <div class="row heading">
      <h2 class="grow">
        <button v-if="fold" class="row toggle" :aria-expanded="isOpen" @click="fold.toggle()">
          <component :is="isOpen ? ChevronDown : ChevronRight" class="faint" />
          <span>{{ title }}</span>
          <span v-if="gist && !isOpen" class="faint small gist">{{ gist }}</span>
        </button>
        <template v-else>{{ title }}</template>
      </h2>
      <slot v-if="isOpen" name="tools" />
    </div>
    <div v-show="isOpen" class="body"><slot /></div>
    <slot v-if="isOpen" name="caption" />
  </component>
</template>

<style scoped>
.block,
.body {
  display: flex;
  flex-direction: column;
  gap: 6px;
}

.folded {
  padding-block: 8px 6px;

  &:hover {
    border-color: var(--line-strong);
  }
}

.heading {
  gap: 0;
  margin: -5px -7px -3px 0;
}

.toggle {
  gap: 4px;
  width: 100%;
  min-height: 28px;
  margin-left: -4px;
}

.gist {
  margin-left: 6px;
  font-weight: 400;
}
</style>
