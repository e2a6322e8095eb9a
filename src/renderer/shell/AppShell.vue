<script setup lang="ts">
import { defineAsyncComponent, onMounted, ref, watchEffect } from 'vue'
import type { HostEvent } from '../../bridge/host.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import DialogHost from '../dialogs/DialogHost.vue'
import { call, host, receive } from '../host/index.ts'
import StartView from '../start/StartView.vue'
import { openFiles, saveSessionAs } from '../state/actions.ts'
import { handleShortcut, runMenuCommand } from '../state/commands.ts'
import { commitTyping, dropStrayClick, isDialogOpen, isTextField } from '../state/gestures.ts'
import { reportError, ServiceError } from '../state/notices.ts'
import { useWorkspace } from '../state/workspace.ts'
import WorkspaceView from '../workspace/WorkspaceView.vue'
import DropTarget from './DropTarget.vue'
import NoticeList from './NoticeList.vue'
import StatusBar from './StatusBar.vue'
import TopBar from './TopBar.vue'

const ImportView = defineAsyncComponent(() => import('../import/ImportView.vue'))
const AdjustView = defineAsyncComponent(() => import('../import/AdjustView.vue'))

const workspace = useWorkspace()
const ready = ref(false)
const disconnected = ref(false)

function onEvent(event: HostEvent): void {
  if (event.type === 'session') receive(event)
  else if (event.type === 'jobs') workspace.jobs = event.jobs
  else if (event.type === 'fault') reportError(new ServiceError(event.fault))
  else if (event.type === 'command') void runMenuCommand(event.command)
  else if (event.type === 'files') void openFiles(event.files)
  else disconnected.value = true
}

/** Also brings in what another program has written to the session. */
async function refresh(): Promise<void> {
  const state = await call('app.state', {})
  receive(state)
  workspace.jobs = state.jobs
  workspace.version = state.version
}

async function paste(event: ClipboardEvent): Promise<void> {
  const text = event.clipboardData?.getData('text/plain') ?? ''
  if (!isTextField(event.target) && !isDialogOpen() && text.trim().includes('\n'))
    await openFiles([await call('import.paste', { text })])
}

onMounted(async () => {
  host.listen(onEvent)
  window.addEventListener('keydown', (event) => void handleShortcut(event))
  window.addEventListener('click', dropStrayClick, { capture: true })
  window.addEventListener('beforeunload', commitTyping)
  window.addEventListener('paste', (event) => void paste(event))
  window.addEventListener('focus', () => void (disconnected.value || refresh()))
  await refresh()
  ready.value = true
  workspace.catalog = await call('analysis.catalog', {})
})

watchEffect(() => (document.title = workspace.session ? `${workspace.session.name} – SpikeInfo` : 'SpikeInfo'))
</script>

<template>
  <div class="shell">
    <TopBar />
    <CalloutBox v-if="disconnected" tone="error" class="banner">
      This page is not connected to spikeinfo serve. Open the whole address that it printed. Finished work is safe in
      the session file.
    </CalloutBox>
    <CalloutBox v-else-if="workspace.session?.unsavedReason" tone="error" class="banner">
      Some results are not saved yet. {{ workspace.session.unsavedReason }}
      <template #actions>
        <button class="button" @click="call('session.flush', {})">Try again</button>
        <button class="button primary" @click="saveSessionAs">Save As…</button>
      </template>
    </CalloutBox>
    <div class="screen">
      <template v-if="ready">
        <ImportView
          v-if="workspace.screen?.type === 'import'"
          :key="workspace.screen.files[0].id"
          :files="workspace.screen.files"
        />
        <AdjustView
          v-else-if="workspace.screen?.type === 'adjust'"
          :id="workspace.screen.id"
          :key="workspace.screen.id"
        />
        <WorkspaceView v-else-if="workspace.selected" />
        <StartView v-else />
      </template>
    </div>
    <StatusBar />
    <DialogHost />
    <NoticeList />
    <DropTarget />
  </div>
</template>

<style scoped>
.shell {
  display: flex;
  flex-direction: column;
  height: 100%;
  overflow: hidden;
}

.banner {
  border-radius: 0;
}

.screen {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  min-height: 0;
}
</style>
