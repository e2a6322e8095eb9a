<script setup lang="ts">
import { Copy } from '@lucide/vue'
import { computed } from 'vue'
import { formatReference, toBibtex } from '../../analyses/kit/citations.ts'
import type { Page } from '../../analyses/kit/page.ts'
import { copyText } from '../host/index.ts'
import FoldingCard from './FoldingCard.vue'

const { page } = defineProps<{ page: Page; command?: string | null }>()
const references = computed(() => page.references.map(formatReference))
</script>

<template>
  <FoldingCard
    title="Methods"
    :gist="command ? 'with references, and the command that reproduces this' : 'with references'"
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
    <template v-if="command">
      <div class="row heading command">
        <h2 class="grow">The command that reproduces this</h2>
        <button class="button icon" aria-label="Copy the command" title="Copy" @click="copyText(command)">
          <Copy />
        </button>
      </div>
      <pre class="code" data-command>{{ command }}</pre>
    </template>
  </FoldingCard>
</template>

<style scoped>
.heading {
  gap: 0;
  margin: -5px -7px -3px 0;
}

.command {
  margin-top: 2px;
}
</style>
