<script setup lang="ts">
import { computed } from 'vue'
import { withoutFlags } from '../../core/words.ts'
import type { AnalysisState } from '../../service/session/runs.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import { call } from '../host/index.ts'
import JobProgress from '../shell/JobProgress.vue'
import { addAndShow } from '../state/actions.ts'
import { pointOutMistyping } from '../state/gestures.ts'
import { useWorkspace } from '../state/workspace.ts'

/** Says why the page below is missing, unfinished or out of date, and what to do about it. `refusal` says why the options on show were not taken. It stays in sight unless it is `inline`, among others. */
const { analysis } = defineProps<{ analysis: AnalysisState; refusal?: string; inline?: boolean }>()
const workspace = useWorkspace()

const job = computed(() => workspace.jobs.find(({ id }) => id === analysis.jobId))
const earlier = computed(() =>
  analysis.finished === null
    ? ''
    : ` The result below is from ${analysis.stale ? 'earlier options' : 'the run before'}.`,
)

const doing = computed(() => {
  const now = analysis.isPreview ? 'Early result, still tightening' : 'Running'
  return analysis.stale ? `${now}; the numbers below are from earlier options` : now
})

const run = () => pointOutMistyping() || call('analysis.run', { id: analysis.id })
const recompute = () => addAndShow('analysis.recompute', { id: analysis.id })
</script>

<template>
  <CalloutBox v-if="refusal" tone="error" :class="{ pinned: !inline }"
    >{{ withoutFlags(refusal) }} The last valid options still apply.</CalloutBox
  >
  <template v-else-if="analysis.status === 'running'">
    <CalloutBox v-if="job" tone="advice" :class="{ pinned: !inline }">
      <JobProgress :job="{ ...job, title: doing }" class="progress" />
    </CalloutBox>
    <CalloutBox v-else-if="analysis.jobId === null">Another program is running this analysis.</CalloutBox>
  </template>
  <CalloutBox
    v-else-if="analysis.status !== 'done' || analysis.stale"
    :tone="analysis.status === 'failed' ? 'error' : 'caution'"
    :class="{ pinned: !inline }"
  >
    <template v-if="analysis.status === 'failed'">{{ withoutFlags(analysis.error ?? '') }}{{ earlier }}</template>
    <template v-else-if="analysis.status === 'done'"
      >Stale: the options or the {{ workspace.input?.type ?? 'model' }} have changed since this result was
      computed.</template
    >
    <template v-else>This analysis was {{ analysis.status }} before it finished.{{ earlier }}</template>
    <template #actions><button class="button" @click="run">Run again</button></template>
  </CalloutBox>
  <CalloutBox v-else-if="!inline && analysis.version !== workspace.version">
    Computed by SpikeInfo {{ analysis.version }}. This is {{ workspace.version }}.
    <template #actions><button class="button" @click="recompute">Recompute beside it</button></template>
  </CalloutBox>
</template>

<style scoped>
/* In sight however far the page is scrolled, since it is true of every number there. */
.pinned {
  position: sticky;
  z-index: 5;
  top: 6px;
  outline: 6px solid var(--page);
}

.progress {
  margin: -3px 0;
}

.progress :deep(.clip) {
  flex: 1;
}
</style>
