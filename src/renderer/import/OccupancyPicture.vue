<script setup lang="ts">
import { computed } from 'vue'
import { count, formatNumber, withUnit } from '../../analyses/kit/wording.ts'
import type { Occupancy, OccupancyAxis } from '../../formats/occupancy.ts'
import BarChart from './BarChart.vue'

const LABEL_EVERY = 6

const { occupancy, unit } = defineProps<{ occupancy: Occupancy; unit: string }>()

const edge = ({ from, to, cells }: OccupancyAxis, k: number) =>
  withUnit(formatNumber(from + (k * (to - from)) / cells), unit)
const stretch = (axis: OccupancyAxis, k: number) => `${edge(axis, k)} to ${edge(axis, k + 1)}`
const spent = (amount: number) => (occupancy.unit === 'seconds' ? `${formatNumber(amount)} s` : count(amount, 'trial'))
const most = computed(() => Math.max(...occupancy.amounts))

const caption = computed(() => {
  const { x, y, amounts } = occupancy
  const visited = amounts.filter((amount) => amount > 0).length
  const extent = y
    ? `up to ${spent(most.value)}, with ${visited} of ${amounts.length} squares visited`
    : `${spent(Math.min(...amounts))} to ${spent(most.value)} in each of ${amounts.length} stretches`
  return `Occupancy of ${x.name}${y ? ` and ${y.name}` : ''}: ${extent}`
})

const bars = computed(() =>
  occupancy.amounts.map((amount, k) => ({
    amount,
    title: `${stretch(occupancy.x, k)}: ${spent(amount)}`,
    label: k % LABEL_EVERY === 0 ? edge(occupancy.x, k) : '',
  })),
)
</script>

<template>
  <BarChart v-if="!occupancy.y" :caption :bars />
  <figure v-else>
    <figcaption class="faint small">{{ caption }}</figcaption>
    <div class="map faint small">
      <div class="up">
        <span>{{ edge(occupancy.y, occupancy.y.cells) }}</span><span class="clip">{{ occupancy.y.name }}</span
        ><span>{{ edge(occupancy.y, 0) }}</span>
      </div>
      <svg :viewBox="`0 0 ${occupancy.x.cells} ${occupancy.y.cells}`" aria-hidden="true">
        <rect
          v-for="(amount, k) in occupancy.amounts"
          :key="k"
          :x="k % occupancy.x.cells"
          :y="occupancy.y.cells - 1 - Math.floor(k / occupancy.x.cells)"
          width="1"
          height="1"
          :opacity="amount > 0 ? 0.15 + 0.85 * Math.sqrt(amount / most) : 0"
        >
          <title>{{ spent(amount) }}</title>
        </rect>
      </svg>
      <div class="along">
        <span>{{ edge(occupancy.x, 0) }}</span><span class="clip">{{ occupancy.x.name }}</span
        ><span>{{ edge(occupancy.x, occupancy.x.cells) }}</span>
      </div>
    </div>
  </figure>
</template>

<style scoped>
.map {
  display: grid;
  grid-template: 192px auto / minmax(0, max-content) 192px;
  gap: 2px 6px;
  justify-content: center;
  margin-top: 4px;
}

svg {
  width: 100%;
  height: 100%;
  outline: 1px solid var(--line-strong);
  fill: var(--accent);
  shape-rendering: crispEdges;
}

.up,
.along {
  display: flex;
  gap: 6px;
  justify-content: space-between;
}

.up {
  flex-direction: column;
  text-align: right;
}

.along {
  grid-column: 2;
}
</style>
