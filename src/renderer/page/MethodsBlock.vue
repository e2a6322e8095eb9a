<script setup lang="ts">
import { Copy } from '@lucide/vue'
import { computed } from 'vue'
import { formatReference, toBibtex } from '../../analyses/kit/citations.ts'
import type { Page } from '../../analyses/kit/page.ts'
import type { Call } from '../../service/calls.ts'
import { copyText } from '../host/index.ts'
import CallBlock from './CallBlock.vue'
import FoldingCard from './FoldingCard.vue'

const { page, calls = [] } = defineProps<{ page: Page; calls?: Call[] }>()
const references = computed(() => page.references.map(formatReference))
</script>

<template>
  <FoldingCard
    title="Methods"
    :gist="calls.length > 0 ? 'with references, and its call in a shell, Python or MATLAB' : 'with references'"
  >
    <template #tools>
      <button v-if="references.length > 0" class="button quiet small" @click="copyText(toBibtex(page.references))">
        Copy BibTeX
      </button>
      <button
        class="button icon"
        aria-label="Copy the methods"
        title="Copy"
        @click="copyText([page.methods, ...references].join('\n\n'))"
      >
        <Copy />
      </button>
    </template>
    <p>{{ page.methods }}</p>
    <ul class="faint small">
      <li v-for="reference in references" :key="reference">{{ reference }}</li>
    </ul>
    <template v-if="calls.length > 0">
      <h2>The command that reproduces this</h2>
      <CallBlock :calls />
    </template>
  </FoldingCard>
</template>
