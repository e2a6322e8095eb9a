<script setup lang="ts">
import { Play } from '@lucide/vue'
import { computed } from 'vue'
import { questionOf } from '../../analyses/catalog/questions.ts'
import { appliesTo } from '../../analyses/kit/fields.ts'
import type { AnalysisState } from '../../service/session/runs.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import type { MenuItem } from '../controls/menu.ts'
import { call, save } from '../host/index.ts'
import ModelEditor from '../options/ModelEditor.vue'
import OptionsForm from '../options/OptionsForm.vue'
import OwnValues from '../options/OwnValues.vue'
import PageView from '../page/PageView.vue'
import AnalysisLinks from '../questions/AnalysisLinks.vue'
import { addAndShow, applyRemedy } from '../state/actions.ts'
import { menuItem, runCommand } from '../state/commands.ts'
import { useDraft } from '../state/draft.ts'
import { useFetched } from '../state/fetched.ts'
import { useVocabulary } from '../state/vocabulary.ts'
import { useWorkspace } from '../state/workspace.ts'
import ItemLayout from './ItemLayout.vue'
import NoteField from './NoteField.vue'
import RunStatus from './RunStatus.vue'

const { analysis } = defineProps<{ analysis: AnalysisState }>()
const { id, inputId } = analysis
const workspace = useWorkspace()
const kind = computed(() => workspace.kindOf(analysis.kind))
const input = computed(() => workspace.inputs.find((each) => each.id === inputId))

const question = computed(() => (input.value?.type === 'recording' ? questionOf(analysis.kind) : undefined))
const { value: vocabulary } = useVocabulary(() => inputId)
const siblings = computed(() => {
  const traits = vocabulary.value?.traits
  const kinds = question.value?.kinds.filter((each) => each !== analysis.kind)
  return traits && kinds && inputId !== null ? { inputId, traits, kinds } : undefined
})

const settings = useDraft(
  () => ({ options: analysis.options, seed: analysis.seed }),
  (wanted) => call('analysis.configure', { id, ...wanted }),
)
const view = useDraft(
  () => analysis.view,
  (view) => call('analysis.setLook', { id, view }),
)
const edits = useDraft(
  () => analysis.edits,
  (edits) => call('analysis.setLook', { id, edits }),
)

const {
  value: shown,
  error,
  pending,
} = useFetched(
  () => [analysis.finished, view.value, workspace.session?.path, input.value?.name, input.value?.edition],
  () => call('analysis.page', { id, view: view.value }),
)

/** The session says that a new result is in before its page has come, so the old page stays marked until then. */
const stale = computed<boolean>((was = false) => analysis.stale || settings.isAhead || (was && pending.value))

const addProduct = () => addAndShow('analysis.addProduct', { id })

const menu = computed((): MenuItem[][] => [
  [menuItem('rename'), menuItem('duplicate')],
  inputId === null
    ? []
    : [
        {
          label: `Apply to Another ${input.value?.type === 'model' ? 'Model' : 'Recording'}…`,
          run: () => (workspace.dialog = { type: 'apply', ids: [id], from: inputId }),
        },
      ],
  [
    {
      label: 'Save Result as JSON…',
      disabled: analysis.finished === null || analysis.isPreview,
      run: async () => save(await call('export.result', { id })),
    },
  ],
  [menuItem('delete')],
])
</script>

<template>
  <ItemLayout :title="analysis.name" :menu>
    <template #subtitle>
      <template v-if="input">
        <button class="link" @click="workspace.select(input.id, question?.id)">
          {{ input.name }}{{ question ? ` › ${question.title}` : '' }}
        </button>
        · {{ input.summary }}
      </template>
      <template v-else>{{ kind?.summary }}</template>
    </template>
    <template #options>
      <ModelEditor v-if="analysis.kind === 'model' && inputId !== null" :id="inputId" />
      <template v-if="kind">
        <OptionsForm
          :input-id
          :fields="kind.fields.filter((field) => appliesTo(field, input?.type))"
          :settings="settings.value"
          @set="settings.set"
        >
          <OwnValues :analysis />
        </OptionsForm>
        <button
          v-if="kind.pace === 'slow'"
          class="button"
          :class="{ primary: analysis.stale || analysis.finished === null }"
          :disabled="settings.refusal !== undefined"
          @click="runCommand('run')"
        >
          <Play />Run
        </button>
      </template>
      <details v-if="analysis.kind !== 'model' && input?.type === 'model'">
        <summary>Edit the model</summary>
        <ModelEditor :id="input.id" />
      </details>
      <NoteField :item="analysis" />
    </template>
    <template #actions>
      <button
        v-if="kind?.productLabel"
        class="button"
        :disabled="analysis.status !== 'done' || stale"
        @click="addProduct"
      >
        {{ kind.productLabel }}
      </button>
    </template>
    <RunStatus :analysis :refusal="settings.refusal" />
    <AnalysisLinks v-if="siblings && analysis.status === 'failed'" label="Or try" v-bind="siblings" />
    <CalloutBox v-if="view.refusal ?? edits.refusal" tone="error"
      >How this page looks is not saved. {{ view.refusal ?? edits.refusal }}</CalloutBox
    >
    <CalloutBox v-if="error" tone="error">{{ error }}</CalloutBox>
    <PageView
      v-else-if="shown"
      :page="shown.page"
      :calls="shown.calls"
      :place="{ owner: 'analysis', id, view: view.value }"
      :edits="edits.value"
      :stale
      :aria-busy="pending || analysis.status === 'running'"
      @view="view.set"
      @edits="edits.set"
      :input-id
      @remedy="applyRemedy(id, $event)"
    />
    <AnalysisLinks
      v-if="siblings && shown && analysis.status !== 'failed'"
      label="On the same question"
      v-bind="siblings"
    />
  </ItemLayout>
</template>
