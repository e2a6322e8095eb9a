<script setup lang="ts">
import { computed } from 'vue'
import { useWorkspace } from '../state/workspace.ts'
import JobProgress from './JobProgress.vue'

const MOST_JOBS = 2

const workspace = useWorkspace()
const place = computed(() => {
  const { session } = workspace
  if (!session) return 'No session is open'
  if (session.unsavedReason) return 'Not saved'
  return session.isDraft ? 'Saved as a draft' : `Saved in ${session.path}`
})
</script>

<template>
  <footer class="row small status">
    <span class="faint clip grow" :title="place">{{ place }}</span>
    <JobProgress v-for="job in workspace.jobs.slice(0, MOST_JOBS)" :key="job.id" :job />
    <span v-if="workspace.jobs.length > MOST_JOBS" class="faint">and {{ workspace.jobs.length - MOST_JOBS }} more</span>
    <span v-if="workspace.jobs.length === 0" class="faint">SpikeInfo {{ workspace.version }}</span>
  </footer>
</template>

<style scoped>
.status {
  flex: none;
  gap: 16px;
  height: 28px;
  padding: 0 12px;
  border-top: 1px solid var(--line);
  background: var(--paper);
}
</style>
