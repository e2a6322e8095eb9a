<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue'
import type { View } from '../../analyses/kit/page.ts'
import { count } from '../../analyses/kit/wording.ts'
import type { Remedy } from '../../core/errors.ts'
import type { BatchState } from '../../service/session/session.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import MenuButton from '../controls/MenuButton.vue'
import { call, save } from '../host/index.ts'
import PageView from '../page/PageView.vue'
import { menuItem } from '../state/commands.ts'
import { useDraft } from '../state/draft.ts'
import { useFetched } from '../state/fetched.ts'
import { useWorkspace } from '../state/workspace.ts'
import StudyForm from '../study/StudyForm.vue'
import StudyTable from '../study/StudyTable.vue'
import ItemLayout from './ItemLayout.vue'

const { batch } = defineProps<{ batch: BatchState }>()
const { id } = batch
const workspace = useWorkspace()

const view = shallowRef<View>({})
/** A new study starts with its table, since there is nothing to compare by until that is filled in. */
const showsTable = ref(batch.design.measure !== undefined && batch.design.by === undefined)
watch(
  () => batch.design.by,
  (now, before) => (showsTable.value &&= before !== undefined || now === undefined),
)
const edits = useDraft(
  () => batch.edits,
  (edits) => call('batch.setEdits', { id, edits }),
)
const design = useDraft(
  () => batch.design,
  (design) => call('study.edit', { id, design }),
)

/** A recording that is changed, or an analysis that is run again by itself, changes the study's page too. */
function sources() {
  const own = new Set(batch.items.map(({ inputId }) => inputId))
  return [
    workspace.inputs.filter((input) => own.has(input.id)),
    workspace.analyses
      .filter(({ inputId }) => own.has(inputId))
      .map(({ status, finished, stale }) => [status, finished, stale]),
  ]
}
const {
  value: shown,
  error,
  pending,
} = useFetched(
  () => [view.value, batch.design, batch.items, workspace.session?.path, batch.isRunning || sources()],
  async () => {
    const [page, choices] = await Promise.all([
      call('batch.page', { id, view: view.value }),
      call('study.choices', { id }),
    ])
    return { page, choices }
  },
)

const isUnread = computed(() => batch.items.some(({ inputId, error }) => inputId === null && error === null))
const tables = computed(() => {
  const of = design.value.measure === undefined || view.value.part === 'analyses' ? 'analyses' : 'comparison'
  return (['csv', 'json', 'mat'] as const).map((format) => ({
    label: `${format.toUpperCase()}…`,
    run: async () => save(await call('export.batchTable', { id, format, of })),
  }))
})
const menu = computed(() => [[menuItem('rename')], [menuItem('delete')]])
function applyRemedy({ options }: Remedy): unknown {
  return options ? design.set({ ...design.value, ...options }) : (showsTable.value = true)
}
const addRecordings = () => (workspace.dialog = { type: 'batch', batchId: id })
</script>

<template>
  <ItemLayout :title="batch.name" :subtitle="`A study of ${count(batch.items.length, 'recording')}`" :menu>
    <template #options>
      <StudyForm v-if="shown" :design="design.value" :choices="shown.choices" @change="design.set" />
      <button class="button" :disabled="batch.isRunning" @click="addRecordings">Resume or add recordings…</button>
    </template>
    <template #actions>
      <button class="button" :aria-expanded="showsTable" @click="showsTable = !showsTable">
        {{ showsTable ? 'Hide the table' : 'Edit the table' }}
      </button>
      <MenuButton :groups="[tables]">Save the tidy table</MenuButton>
    </template>
    <StudyTable v-if="showsTable" :batch @edit="call('study.edit', { id, ...$event })" />
    <CalloutBox v-if="batch.isRunning" tone="advice">Running. Each recording is saved as it finishes.</CalloutBox>
    <CalloutBox v-else-if="isUnread" tone="advice">
      <p>Some files have not been read. Choose them again, or leave them out in the table.</p>
      <div class="row"><button class="button" @click="addRecordings">Choose the files…</button></div>
    </CalloutBox>
    <div v-else-if="shown?.choices.pending && !pending" class="row">
      <button class="button primary" @click="call('study.measure', { id })">Measure the rest</button>
    </div>
    <CalloutBox v-if="design.refusal" tone="error">That change is not saved. {{ design.refusal }}</CalloutBox>
    <CalloutBox v-if="edits.refusal" tone="error">How this page looks is not saved. {{ edits.refusal }}</CalloutBox>
    <CalloutBox v-if="error" tone="error">{{ error }}</CalloutBox>
    <PageView
      v-else-if="shown"
      :page="shown.page"
      :place="{ owner: 'batch', id, view }"
      :edits="edits.value"
      :aria-busy="pending || batch.isRunning"
      @view="view = $event"
      @edits="edits.set"
      @remedy="applyRemedy"
    />
  </ItemLayout>
</template>
