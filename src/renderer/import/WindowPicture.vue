<script setup lang="ts">
import { computed } from 'vue'
import { count, formatNumber } from '../../analyses/kit/wording.ts'
import type { ResponsePicture } from '../../formats/picture.ts'
import { useSettings } from './settings.ts'
import SpanBand from './SpanBand.vue'
import { firstBaseline, ticksBetween } from './spans.ts'

const { picture } = defineProps<{ picture: ResponsePicture }>()
const { settings, change } = useSettings()

const window = computed(() => settings.value.window ?? picture.window)
const baseline = computed(() => settings.value.baselineWindow)

/** Places are percentages of the plot, so that it needs no measuring. */
const plot = computed(() => {
  const { edges, mean, byStimulus } = picture
  const [first, last] = [edges[0], edges[edges.length - 1]]
  const values = [mean, ...byStimulus.map((each) => each.mean)].flat().filter((value) => value !== null)
  const [least, most] = [Math.min(...values), Math.max(...values)]
  const margin = (most - least || Math.abs(most) || 1) / 20
  const [low, high] = [least >= 0 ? Math.max(0, least - margin) : least - margin, most + margin]
  const x = (time: number) => (100 * (time - first)) / (last - first)
  const y = (value: number) => (100 * (high - value)) / (high - low)
  const path = (means: (number | null)[]) =>
    means
      .map((value, k) =>
        value === null
          ? ''
          : `${typeof means[k - 1] === 'number' ? 'L' : 'M'}${x((edges[k] + edges[k + 1]) / 2)} ${y(value)}h0`,
      )
      .join('')
  return {
    mean: path(mean),
    others: byStimulus.map((each) => path(each.mean)),
    onset: first < 0 && last > 0 ? x(0) : null,
    times: ticksBetween(first, last, 7).map((time) => ({ time, left: `${x(time)}%` })),
    levels: ticksBetween(low, high, 4).map((level) => ({ level, top: `${y(level)}%` })),
  }
})

const caption = computed(() => {
  const part = ([used, all]: [number, number], noun: string) => `${used < all ? `${used} of ` : ''}${count(all, noun)}`
  const others = picture.byStimulus.length > 0 ? ' Thin lines are the stimuli.' : ''
  return `${picture.quantity}, averaged over ${part(picture.neurons, 'neuron')} and ${part(picture.trials, 'trial')}.${others}`
})
</script>

<template>
  <figure class="card picture" aria-label="The mean response, with the window">
    <div class="plot">
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
        <path v-if="plot.onset !== null" class="onset" :d="`M${plot.onset} 0V100`" />
        <path v-for="(d, i) in plot.others" :key="i" class="other" :d />
        <path class="mean" :d="plot.mean" />
      </svg>
      <span v-for="{ time, left } in plot.times" :key="time" class="tick time" :style="{ left }">{{
        formatNumber(time, 6)
      }}</span>
      <span v-for="{ level, top } in plot.levels" :key="level" class="tick level" :style="{ top }">{{
        formatNumber(level, 5)
      }}</span>
      <SpanBand
        v-if="baseline"
        class="baseline"
        name="Baseline"
        :picture
        :span="baseline"
        @change="change({ baselineWindow: $event })"
      />
      <SpanBand
        v-if="window"
        class="window"
        name="Window"
        :picture
        :span="window"
        @change="change({ window: $event })"
      />
    </div>
    <p class="faint small axis">Time from the onset ({{ picture.timeUnit }})</p>
    <figcaption class="row">
      <span class="faint small grow">{{ caption }} Drag the window or its edges.</span>
      <button
        v-if="window"
        class="button"
        @click="change({ baselineWindow: baseline ? null : firstBaseline(picture, window) })"
      >
        {{ baseline ? 'No baseline' : 'Subtract a baseline' }}
      </button>
    </figcaption>
  </figure>
</template>

<style scoped>
.plot {
  position: relative;
  height: 130px;
  margin: 14px 10px 18px 36px;
  border: solid var(--line-strong);
  border-width: 0 0 1px 1px;
  user-select: none;
}

svg {
  display: block;
  width: 100%;
  height: 100%;
}

path {
  fill: none;
  stroke-linecap: round;
  stroke-linejoin: round;
  vector-effect: non-scaling-stroke;
}

.mean {
  stroke: var(--text);
  stroke-width: 1.75;
}

.other {
  opacity: 0.35;
  stroke: var(--faint);
}

.onset {
  stroke: var(--faint);
  stroke-dasharray: 2 4;
}

.tick {
  position: absolute;
  color: var(--faint);
  font-size: 11px;
  white-space: nowrap;
}

.time {
  top: calc(100% + 2px);
  translate: -50%;
}

.level {
  right: calc(100% + 9px);
  translate: 0 -50%;
}

.axis {
  margin-left: 26px;
  text-align: center;
}

.window {
  --tone: var(--accent);
}

.baseline {
  --tone: var(--caution);
}

figcaption {
  margin-top: 4px;
}
</style>
