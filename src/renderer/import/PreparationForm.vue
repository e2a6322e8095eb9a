<script setup lang="ts">
import { computed, onUnmounted, reactive, watchEffect } from 'vue'
import type { Choices, Summary } from '../../core/recording/summary.ts'
import { listNames } from '../../core/words.ts'
import CheckSetting from './CheckSetting.vue'
import { labelled, named } from './edits.ts'
import NumberSetting from './NumberSetting.vue'
import RuleList from './RuleList.vue'
import SelectSetting from './SelectSetting.vue'
import { useSettings } from './settings.ts'
import SpanSetting from './SpanSetting.vue'
import StimulusForm from './StimulusForm.vue'

const MISSING = labelled({ ask: 'Ask', 'drop-trials': 'Drop those trials', 'drop-neurons': 'Drop those neurons' })

const HELP = {
  onsetFrom: 'Some files give events from the start of their trial, rather than of the session.',
  baseline: 'Each trial’s own level over this time is subtracted from its response.',
  offset: 'Added to every onset, where the events’ clock and the recording’s start at different moments.',
  mean: 'Leaves out neurons whose mean response on a trial is below this.',
  duration: 'The length of the count window, so that models can give rates.',
  time: 'The column that says when each trial happened, so that drift can be told from the stimulus.',
}

const { choices } = defineProps<{ choices: Choices; preview: Summary | null }>()
const { settings, change } = useSettings()

const timeColumns = computed(() => named(choices.trialColumns.filter(({ numeric }) => numeric).map(({ name }) => name)))
const hasEvents = computed(() => choices.timing === 'spikes' || choices.timing === 'traces')
const timeUnit = computed(() => (choices.seconds ? 's' : 'bins'))
const skipped = computed(() =>
  listNames(
    (settings.value.skipTrials ?? []).map(([first, last]) => (first < last ? `${first}–${last}` : first)),
    6,
  ),
)
const design = computed(() => {
  const { sequential, bin, recordedApart, sortedByStimulus, trialTime } = settings.value
  const said = [
    (sequential === true || Boolean(bin)) && 'consecutive',
    recordedApart && 'recorded apart',
    sortedByStimulus && 'sorted',
    trialTime,
  ]
  return said.filter(Boolean).join(', ')
})

const faults = reactive<{ window?: string; baseline?: string }>({})
const fault = defineModel<string | undefined>('fault')
watchEffect(() => (fault.value = faults.window ?? faults.baseline))
onUnmounted(() => (fault.value = undefined))
</script>

<template>
  <StimulusForm :choices :preview />

  <template v-if="choices.timing !== 'totals'">
    <h2 class="eyebrow">{{ choices.timing === 'traces' ? 'Response window' : 'Count window' }}</h2>
    <div class="pair">
      <template v-if="hasEvents">
        <SelectSetting name="onset" label="Onset" :choices="timeColumns" />
        <SelectSetting
          name="onsetFrom"
          label="Measured from"
          :choices="timeColumns"
          none="The session’s start"
          :help="HELP.onsetFrom"
        />
      </template>
      <SpanSetting
        v-model:fault="faults.window"
        name="window"
        noun="window"
        :labels="[`From (${timeUnit})`, `To (${timeUnit})`]"
        :placeholders="choices.timing === 'bins' ? ['The first bin', 'The last bin'] : ['', '']"
      />
      <SpanSetting
        v-model:fault="faults.baseline"
        name="baselineWindow"
        noun="baseline"
        :labels="[`Baseline from (${timeUnit})`, `Baseline to (${timeUnit})`]"
        :placeholders="['None', 'None']"
        :help="HELP.baseline"
      />
    </div>
  </template>

  <h2 class="eyebrow">Filters</h2>
  <div v-if="skipped" class="row">
    <span class="grow">Trials left out: {{ skipped }}</span>
    <button class="button" @click="change({ skipTrials: [] })">Put back</button>
  </div>
  <RuleList
    noun="trials"
    :columns="choices.trialColumns"
    :model-value="settings.where ?? []"
    @update:model-value="change({ where: $event })"
  />
  <RuleList
    noun="neurons"
    :columns="choices.neuronColumns"
    :model-value="settings.whereNeuron ?? []"
    @update:model-value="change({ whereNeuron: $event })"
  />

  <details>
    <summary>How it was recorded{{ design && ` (${design})` }}</summary>
    <div class="stack design">
      <CheckSetting v-if="!settings.bin" name="sequential">Rows are consecutive moments</CheckSetting>
      <CheckSetting name="sortedByStimulus">Trials were interleaved, then sorted by stimulus</CheckSetting>
      <CheckSetting name="recordedApart">The neurons were recorded apart</CheckSetting>
      <SelectSetting
        name="trialTime"
        label="Time of each trial"
        :choices="timeColumns"
        :none="hasEvents ? 'Its onset' : 'Its place in the file'"
        :help="HELP.time"
      />
    </div>
  </details>

  <details>
    <summary>More options</summary>
    <div class="pair">
      <NumberSetting
        name="minimumMean"
        label="Least mean response"
        placeholder="Any"
        :accept="Number"
        :help="HELP.mean"
      />
      <SelectSetting name="missing" label="Missing responses" :choices="MISSING" usual="ask" />
      <NumberSetting
        v-if="hasEvents"
        name="eventOffset"
        label="Shift onsets by (s)"
        placeholder="0"
        :accept="Number"
        :blank="0"
        :help="HELP.offset"
      />
      <NumberSetting
        v-if="choices.timing === 'totals'"
        name="duration"
        label="Counted for (s)"
        placeholder="Not known"
        :help="HELP.duration"
      />
      <CheckSetting v-if="settings.period" name="equalSteps">Restore rounded angles to equal steps</CheckSetting>
    </div>
  </details>
</template>

<style scoped>
.design {
  gap: 6px;
}
</style>
