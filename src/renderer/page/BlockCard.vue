<script setup lang="ts">
import { Download } from '@lucide/vue'
import type { MenuItem } from '../controls/menu.ts'
import MenuButton from '../controls/MenuButton.vue'
import FoldingCard from './FoldingCard.vue'

defineProps<{ title: string; caption?: string; exports: MenuItem[][] }>()
</script>

<template>
  <FoldingCard tag="figure" :title>
    <template #tools>
      <slot name="tools" />
      <MenuButton class="icon" :groups="exports" :aria-label="`Copy or save ${title}`" title="Copy or save"
        ><Download
      /></MenuButton>
    </template>
    <slot />
    <template v-if="caption" #caption>
      <figcaption class="faint small">{{ caption }}</figcaption>
    </template>
  </FoldingCard>
</template>
