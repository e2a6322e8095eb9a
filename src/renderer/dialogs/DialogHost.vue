<script setup lang="ts">
import { computed } from 'vue'
import ModalDialog from '../controls/ModalDialog.vue'
import ReportDialog from '../manuscript/ReportDialog.vue'
import CommandPalette from '../palette/CommandPalette.vue'
import SampleList from '../start/SampleList.vue'
import { browsing } from '../state/browsing.ts'
import { useWorkspace } from '../state/workspace.ts'
import ApplyDialog from './ApplyDialog.vue'
import BatchDialog from './BatchDialog.vue'
import NewAnalysisDialog from './NewAnalysisDialog.vue'
import RenameDialog from './RenameDialog.vue'
import ServerFilesDialog from './ServerFilesDialog.vue'
import ShortcutsDialog from './ShortcutsDialog.vue'

const workspace = useWorkspace()
const dialog = computed(() => workspace.dialog)
const close = () => (workspace.dialog = null)

function confirm(): unknown {
  const asked = dialog.value
  close()
  return asked?.type === 'confirm' && asked.confirm()
}
</script>

<template>
  <NewAnalysisDialog v-if="dialog?.type === 'new-analysis'" @close="close" />
  <CommandPalette v-else-if="dialog?.type === 'palette'" @close="close" />
  <ModalDialog
    v-else-if="dialog?.type === 'samples'"
    title="Examples and models"
    description="Add one to this session. To open a model file, import it."
    :width="820"
    @close="close"
  >
    <SampleList />
  </ModalDialog>
  <ModalDialog
    v-else-if="dialog?.type === 'confirm'"
    :title="dialog.title"
    :description="dialog.text"
    @close="close"
    @submit="confirm"
  >
    <template #actions
      ><button class="button danger">{{ dialog.action }}</button></template
    >
  </ModalDialog>
  <RenameDialog v-else-if="dialog?.type === 'rename'" :id="dialog.id" :name="dialog.name" @close="close" />
  <ApplyDialog v-else-if="dialog?.type === 'apply'" :ids="dialog.ids" :from="dialog.from" @close="close" />
  <BatchDialog
    v-else-if="dialog?.type === 'batch'"
    :input-id="dialog.inputId"
    :batch-id="dialog.batchId"
    @close="close"
  />
  <ReportDialog v-else-if="dialog?.type === 'report'" @close="close" />
  <ShortcutsDialog v-else-if="dialog?.type === 'shortcuts'" @close="close" />
  <ServerFilesDialog v-if="browsing" :browsing />
</template>
