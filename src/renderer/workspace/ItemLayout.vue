<script setup lang="ts">
import { Ellipsis } from '@lucide/vue'
import { useTemplateRef } from 'vue'
import type { MenuItem } from '../controls/menu.ts'
import MenuButton from '../controls/MenuButton.vue'
import { useSeeking } from './seeking.ts'

/** The frame of whatever is selected: its options in a column, if it has any, and its page beside them. */
defineProps<{ title: string; subtitle?: string; menu: MenuItem[][] }>()
useSeeking(useTemplateRef('options'))
</script>

<template>
  <div class="layout">
    <aside v-if="$slots.options" ref="options" class="stack options" aria-label="Options">
      <slot name="options" />
    </aside>
    <main class="grow results" tabindex="0">
      <div class="stack sheet">
        <header class="row">
          <div class="grow">
            <h1 class="clip">{{ title }}</h1>
            <p class="faint small clip">
              <slot name="subtitle">{{ subtitle }}</slot>
            </p>
          </div>
          <slot name="actions" />
          <MenuButton class="icon" :groups="menu" aria-label="More actions"><Ellipsis /></MenuButton>
        </header>
        <slot />
      </div>
    </main>
  </div>
</template>

<style scoped>
.layout {
  display: flex;
}

.options {
  flex: none;
  width: clamp(228px, 18.5vw, 290px);
  padding: 14px;
  overflow-y: auto;
  border-right: 1px solid var(--line);
  background: var(--paper);

  > :deep(*) {
    flex: none;
  }
}

.options:has([aria-invalid='true']) + .results :deep(.page) {
  filter: grayscale(0.85);
}

.results {
  position: relative;
  overflow-y: auto;
  outline-offset: -2px;
  scrollbar-gutter: stable;
}

/* The page's selectors stay in sight below a status that does. */
.sheet:has(> .pinned) {
  --pinned: 48px;
}

.sheet {
  max-width: 1160px;
  margin: 0 auto;
  padding: 14px 14px 32px 20px;
}
</style>
