<script setup lang="ts">
import { SlidersHorizontal } from '@lucide/vue'
import { computed } from 'vue'
import type { InputState } from '../../service/session/session.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import type { MenuItem } from '../controls/menu.ts'
import { call, host, save } from '../host/index.ts'
import QuestionCards from '../questions/QuestionCards.vue'
import SharedChoices from '../questions/SharedChoices.vue'
import { openAnalysis } from '../state/actions.ts'
import { menuItem } from '../state/commands.ts'
import { notify } from '../state/notices.ts'
import { useVocabulary } from '../state/vocabulary.ts'
import { useWorkspace } from '../state/workspace.ts'
import AnalysisChooser from './AnalysisChooser.vue'
import ItemLayout from './ItemLayout.vue'
import NoteField from './NoteField.vue'
import RecordingSource from './RecordingSource.vue'

const { input } = defineProps<{ input: InputState }>()
const { id } = input
const workspace = useWorkspace()
const { value: vocabulary, error } = useVocabulary(() => id)

const saveDefinition = async () => save(await call('export.definition', { id }))

async function saveCsv(): Promise<void> {
  const target = await host.chooseTarget(`${input.name}.csv`)
  if (!target) return
  await call('export.recording', { id, file: target.id })
  notify(`Saved ${target.name}.`)
}

const menu = computed((): MenuItem[][] => {
  const ids = workspace.analysesOf(id).map((analysis) => analysis.id)
  const apply = {
    label: 'Apply Its Analyses to Another…',
    disabled: ids.length === 0,
    run: () => (workspace.dialog = { type: 'apply', ids, from: id }),
  }
  const files = [
    { label: 'Adjust a Copy…', run: () => (workspace.screen = { type: 'adjust', id }) },
    menuItem('batch'),
    { label: 'Save as CSV…', run: saveCsv },
    { label: 'Save Recipe…', run: saveDefinition },
  ]
  return [[menuItem('rename'), apply], input.type === 'recording' ? files : [], [menuItem('delete')]]
})
</script>

<template>
  <ItemLayout :title="input.name" :subtitle="input.summary" :menu>
    <template v-if="input.type === 'recording'" #options>
      <SharedChoices :input :vocabulary />
      <NoteField :item="input" />
    </template>
    <template v-if="input.type === 'model'" #actions>
      <button class="button" @click="openAnalysis('model', id)"><SlidersHorizontal />Edit</button>
      <button class="button" @click="saveDefinition">Save the model file…</button>
    </template>
    <template v-if="input.type === 'model'">
      <AnalysisChooser :input />
      <NoteField :item="input" />
    </template>
    <CalloutBox v-else-if="error" tone="error">{{ error }}</CalloutBox>
    <template v-else-if="vocabulary?.traits && workspace.kinds.length > 0">
      <QuestionCards :input-id="id" :traits="vocabulary.traits" :vocabulary />
      <details>
        <summary>Where it came from, and what looked odd on import</summary>
        <div class="stack"><RecordingSource :id :key="input.edition" /></div>
      </details>
    </template>
    <p v-else class="faint" aria-busy="true">Opening…</p>
  </ItemLayout>
</template>
