<script setup lang="ts">
import { computed } from 'vue'
import { obstacleTo } from '../../analyses/catalog/needs.ts'
import { QUESTIONS } from '../../analyses/catalog/questions.ts'
import type { InputRow } from '../../service/store/inputs.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import { createAnalysis } from '../state/actions.ts'
import { useVocabulary } from '../state/vocabulary.ts'
import { type Kind, suits, useWorkspace } from '../state/workspace.ts'

/** The analyses that can be run on an input, and optionally those that need none. */
const { input, withTools } = defineProps<{ input?: InputRow; withTools?: boolean }>()
const workspace = useWorkspace()
const { value: vocabulary, error } = useVocabulary(() => input?.id)

function obstacle(kind: Kind): string | null {
  const traits = vocabulary.value?.traits
  return traits && kind.takes !== 'nothing' ? (obstacleTo(kind, traits)?.reason ?? null) : null
}

const groups = computed(() => {
  const suited = workspace.kinds.filter((kind) => input && suits(kind, input.type))
  const asked = (input?.type === 'recording' ? QUESTIONS : []).map(({ title, kinds }) => ({
    title,
    entries: kinds.flatMap((kind) => suited.filter((entry) => entry.kind === kind)),
  }))
  const rest = suited.filter((kind) => !asked.some(({ entries }) => entries.includes(kind)))
  return [
    ...asked,
    { title: input?.type === 'model' ? 'Of this model' : 'Other analyses', entries: rest },
    { title: 'Without data', entries: withTools ? workspace.tools : [] },
  ].filter(({ entries }) => entries.length > 0)
})
</script>

<template>
  <CalloutBox v-if="error" tone="error">{{ error }}</CalloutBox>
  <section v-for="{ title, entries } in groups" :key="title" class="stack group">
    <h2 class="eyebrow">{{ title }}</h2>
    <div class="choices">
      <button
        v-for="entry in entries"
        :key="entry.kind"
        type="button"
        class="choice"
        :data-kind="entry.kind"
        :disabled="obstacle(entry) !== null"
        @click="createAnalysis(entry.kind, input?.id ?? null)"
      >
        <b>{{ entry.title }}</b><span>{{ obstacle(entry) ?? entry.summary }}</span>
      </button>
    </div>
  </section>
</template>

<style scoped>
.group {
  gap: 6px;
}

.choices {
  grid-template-columns: repeat(auto-fill, minmax(225px, 1fr));
}
</style>
