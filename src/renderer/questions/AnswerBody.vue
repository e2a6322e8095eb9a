<script setup lang="ts">
import { computed, defineAsyncComponent } from 'vue'
import type { FigureEdit } from '../../figures/edits.ts'
import type { AnalysisState } from '../../service/session/runs.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import { call } from '../host/index.ts'
import CaveatList from '../page/CaveatList.vue'
import { caveatsOf } from '../page/caveats.ts'
import NoteBlock from '../page/NoteBlock.vue'
import StatsBlock from '../page/StatsBlock.vue'
import { applyRemedy } from '../state/actions.ts'
import { useFetched } from '../state/fetched.ts'

const ChartCanvas = defineAsyncComponent(() => import('../page/ChartCanvas.vue'))
const NO_EDIT = {}

/** The head of an analysis's own page: its sentence, its numbers, its main figure and its caveats. */
const { analysis } = defineProps<{ analysis: AnalysisState; guide?: string }>()
const { id } = analysis

const {
  value: page,
  error,
  pending,
} = useFetched(
  () => analysis.finished,
  // With no selection, every answer opens on the same pair.
  async () => (await call('analysis.page', { id, view: {}, brief: true }))?.page,
)

const stale = computed<boolean>((was = false) => analysis.stale || (was && pending.value))
const stats = computed(() => page.value?.blocks.find((block) => block.type === 'stats'))
const notes = computed(() => page.value?.blocks.filter((block) => block.type === 'note') ?? [])
const figure = computed(() => page.value?.blocks.find((block) => block.type === 'plot' || block.type === 'heatmap'))
const edit = computed<FigureEdit>((before) => {
  const now = analysis.edits[figure.value?.id ?? ''] ?? NO_EDIT
  return before && JSON.stringify(before) === JSON.stringify(now) ? before : now
})
</script>

<template>
  <CalloutBox v-if="error" tone="error">{{ error }}</CalloutBox>
  <div v-else class="answer" :class="{ stale }" :aria-busy="pending || analysis.status === 'running'">
    <template v-if="page">
      <p class="headline">{{ page.headline }}</p>
      <div class="stack words">
        <p class="faint small">{{ guide }}</p>
        <StatsBlock v-if="stats" :stats :most="3" bare />
        <NoteBlock v-for="(note, i) in notes" :key="i" :note :input-id="analysis.inputId" class="small" />
        <CaveatList :caveats="caveatsOf(page)" :open="1" :disabled="stale" @remedy="applyRemedy(id, $event)" />
      </div>
      <figure v-if="figure" :aria-label="figure.title">
        <p class="small clip title">{{ figure.title }}</p>
        <div class="frame"><ChartCanvas :figure :edit /></div>
        <figcaption v-if="figure.caption" class="faint small">{{ figure.caption }}</figcaption>
      </figure>
    </template>
  </div>
</template>

<style scoped>
.answer {
  display: flex;
  flex-wrap: wrap;
  align-content: start;
  gap: 8px 20px;
  min-height: 300px;

  &.stale {
    filter: grayscale(0.85);
    transition: filter 0s 150ms;
  }

  &:empty:not([aria-busy='true']) {
    display: none;
  }
}

.words {
  flex: 1 1 300px;
  gap: 10px;
  min-width: 0;
}

figure {
  flex: 1.15 1 380px;
  min-width: 0;
}

.headline {
  flex-basis: 100%;
}

.title {
  font-weight: 560;
}

.frame {
  position: relative;
  height: 260px;
}
</style>
