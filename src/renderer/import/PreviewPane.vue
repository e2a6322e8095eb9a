<script setup lang="ts">
import { computed } from 'vue'
import { count, formatLevel, formatNumber } from '../../analyses/kit/wording.ts'
import type { Remedy, Warning } from '../../core/errors.ts'
import type { Summary } from '../../core/recording/summary.ts'
import { withoutFlags } from '../../core/words.ts'
import type { Occupancy } from '../../formats/occupancy.ts'
import type { ResponsePicture } from '../../formats/picture.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import BarChart from './BarChart.vue'
import { remedied } from './edits.ts'
import OccupancyPicture from './OccupancyPicture.vue'
import { useSettings } from './settings.ts'
import WindowPicture from './WindowPicture.vue'

/** `fractions` is how many neurons’ responses fit across when they are not whole numbers. */
const MOST = { bars: 200, labels: 8, fractions: 5 }
/** What can be done in one click about a problem, by its code. Warnings bring their own remedies. */
const WAYS_OUT: Partial<Record<string, Remedy[]>> = {
  'missing-values': [
    { label: 'Drop trials', hints: { missing: 'drop-trials' } },
    { label: 'Drop neurons', hints: { missing: 'drop-neurons' } },
  ],
}

/** It is `provisional` while it assumes answers to open questions, and `partial` if it did not read everything. */
const { preview, problem, warnings } = defineProps<{
  preview: Summary | null
  problem: Warning | null
  warnings: Warning[]
  picture?: ResponsePicture | null
  occupancy?: Occupancy | null
  provisional?: boolean
  partial?: boolean
  pending: boolean
}>()
const { settings, change } = useSettings()

const notes = computed(() => [
  ...(problem ? [{ remedies: WAYS_OUT[problem.code], ...problem, tone: 'error' as const }] : []),
  ...warnings.map((warning) => ({ ...warning, tone: 'caution' as const })),
])

const bars = computed(() => {
  if (!preview) return []
  const { stimulus } = preview
  const trials = stimulus.trials.slice(0, MOST.bars)
  const every = Math.ceil(trials.length / MOST.labels)
  return trials.map((amount, i) => {
    const label = formatLevel(stimulus.levels[i], stimulus)
    return {
      amount,
      title: `${label}: ${count(amount, 'trial')}`,
      label: i % every === 0 ? label : '',
    }
  })
})

const across = computed(() => (preview?.isCounts ? undefined : MOST.fractions))

const facts = computed(() => {
  if (!preview) return ''
  const { trials, isCounts, duration } = preview
  const kind = isCounts === null ? [] : [isCounts ? 'whole counts' : 'not whole counts']
  return [
    `${count(trials, 'trial')} in all`,
    ...kind,
    ...(duration === null ? [] : [`window of ${formatNumber(duration, 4)} s`]),
  ].join(' · ')
})
</script>

<template>
  <WindowPicture v-if="picture" :picture />
  <div v-if="preview" class="card stack" :class="{ stale: pending }">
    <div>
      <p v-if="provisional" class="eyebrow">If the first answers are right</p>
      <p class="summary" aria-live="polite">{{ preview.text }}</p>
      <p class="faint">{{ facts }}</p>
      <p v-if="partial" class="faint">
        The file is large, so this is a first look. The rest is read and checked on import.
      </p>
    </div>
    <OccupancyPicture v-if="occupancy" :occupancy :unit="preview.stimulus.unit" />
    <BarChart v-else :caption="`Trials at each value of ${preview.stimulus.name}`" :bars />
    <table v-if="preview.corner.length > 0" class="small">
      <caption class="faint">
        The first trials and neurons
      </caption>
      <tr>
        <th class="clip first">Stimulus</th>
        <th
          v-for="(_, j) in preview.corner[0].responses.slice(0, across)"
          :key="j"
          class="clip"
          :title="preview.neuronNames[j]"
        >
          {{ preview.neuronNames[j] }}
        </th>
      </tr>
      <tr v-for="({ stimulus, responses }, i) in preview.corner" :key="i">
        <td class="clip first">{{ formatLevel(stimulus, preview.stimulus) }}</td>
        <td v-for="(response, j) in responses.slice(0, across)" :key="j" class="clip">{{ formatNumber(response) }}</td>
      </tr>
    </table>
  </div>
  <CalloutBox v-for="{ message, remedies, tone } in notes" :key="message" :tone>
    <p>{{ withoutFlags(message) }}</p>
    <div v-if="remedies?.length" class="row wrap">
      <template v-for="{ label, hints } in remedies" :key="label">
        <button v-if="hints" class="button remedy" :disabled="pending" @click="change(remedied(settings, hints))">
          {{ label }}
        </button>
      </template>
    </div>
  </CalloutBox>
</template>

<style scoped>
.card {
  transition: opacity 0.15s 0.2s;
}

.stale {
  opacity: 0.55;
}

.summary {
  font-size: 16px;
  font-weight: 600;
}

table {
  width: 100%;
  border-collapse: collapse;
  font-variant-numeric: tabular-nums;
  table-layout: fixed;
  text-align: right;
}

caption,
.first {
  text-align: left;
}

.first {
  width: 84px;
}

th {
  border-bottom: 1px solid var(--line);
  font-weight: 600;
}

th,
td {
  padding: 1px 3px;
}
</style>
