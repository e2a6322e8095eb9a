<script setup lang="ts">
import { computed } from 'vue'
import type { Figure, Gallery } from '../../analyses/kit/page.ts'
import { axesOf, editsThatHold, nameOf } from '../../figures/edited.ts'
import type { AxisEdit, FigureEdit } from '../../figures/edits.ts'
import { axisTitle } from '../../figures/labels.ts'
import NumberInput from '../controls/NumberInput.vue'
import TextInput from '../controls/TextInput.vue'

/** A panel has the type size of its manuscript figure. */
const { figure, edit } = defineProps<{ figure: Figure | Gallery; edit: FigureEdit; isPanel?: boolean }>()
const emit = defineEmits<{ edit: [edit: FigureEdit] }>()

const held = computed(() => editsThatHold(figure, edit))

const axes = computed(() => {
  const titles = { x: 'x axis', y: 'y axis', right: figure.type === 'heatmap' ? 'Colour' : 'Right axis' }
  return (['x', 'y', 'right'] as const).flatMap((name) => {
    const [axis, own = {}] = [axesOf(figure)[name], held.value[name]]
    if (!axis) return []
    const set = (changes: AxisEdit) => change({ [name]: { ...own, ...changes, replaces: axisTitle(axis) } })
    return [{ title: titles[name], axis, own, set, fault: faultOf({ log: axis.log, ...own }) }]
  })
})

function faultOf({ min, max, log }: AxisEdit): string | undefined {
  if (min !== undefined && max !== undefined && min >= max) return 'The maximum must be above the minimum.'
  return log && (min ?? max ?? 1) <= 0 ? 'A logarithmic axis must lie above zero.' : undefined
}

const seriesNames = computed(() => {
  const series =
    figure.type === 'plot' ? figure.series : figure.type === 'gallery' ? (figure.items.at(0)?.series ?? []) : []
  return [...new Set(series.map(({ name }) => name))].filter(Boolean)
})

const change = (changes: FigureEdit) => emit('edit', { ...edit, ...changes })
function toggleSeries(name: string): void {
  const { hidden = [] } = edit
  change({ hidden: hidden.includes(name) ? hidden.filter((each) => each !== name) : [...hidden, name] })
}
</script>

<template>
  <div class="stack small editor" role="group" aria-label="Figure edits">
    <div class="row">
      <span class="name">Title</span>
      <TextInput
        aria-label="Title"
        placeholder="None in the exported figure"
        maxlength="200"
        :value="held.title"
        @commit="change({ title: $event || undefined, replaces: figure.title })"
      />
      <NumberInput
        v-if="!isPanel"
        class="number"
        aria-label="Font size"
        placeholder="Font, px"
        :model-value="edit.fontSize"
        @update:model-value="change({ fontSize: ($event && Math.min(32, Math.max(6, $event))) || undefined })"
      />
      <button class="button" @click="emit('edit', {})">Reset</button>
    </div>
    <template v-for="{ title, axis, own, set, fault } in axes" :key="title"
      ><div class="row">
        <span class="name">{{ title }}</span>
        <TextInput
          :aria-label="`${title} label`"
          :placeholder="axisTitle(axis)"
          maxlength="200"
          :value="own.label"
          @commit="set({ label: $event || undefined })"
        />
        <template v-if="!axis.categories">
          <NumberInput
            class="number"
            :aria-label="`${title} minimum`"
            placeholder="Min"
            :model-value="own.min"
            @update:model-value="set({ min: $event })"
          />
          <NumberInput
            class="number"
            :aria-label="`${title} maximum`"
            placeholder="Max"
            :model-value="own.max"
            @update:model-value="set({ max: $event })"
          />
          <label v-if="figure.type === 'plot'" class="check log">
            <input
              type="checkbox"
              :aria-label="`${title} log`"
              :checked="own.log ?? axis.log"
              @change="set({ log: !(own.log ?? axis.log) })"
            />Log
          </label>
        </template>
      </div>
      <p v-if="fault" class="fault" role="alert">{{ fault }}</p></template
    >
    <div v-if="seriesNames.length > 1" class="row series">
      <span class="name">Series</span>
      <div class="grow names">
        <div v-for="name in seriesNames" :key="name" class="check">
          <input
            type="checkbox"
            :aria-label="`Show ${name}`"
            :checked="!edit.hidden?.includes(name)"
            @change="toggleSeries(name)"
          />
          <TextInput
            :aria-label="`Name of ${name}`"
            :placeholder="name"
            maxlength="200"
            :value="nameOf(name, edit)"
            @commit="change({ names: { ...edit.names, [name]: $event || undefined } })"
          />
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.editor {
  gap: 5px;
  padding: 8px 10px;
  border-radius: var(--radius);
  background: var(--inset);

  .row {
    gap: 6px;
  }

  .series {
    align-items: baseline;
  }
}

.names {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(150px, 1fr));
  gap: 5px 12px;
}

.fault {
  color: var(--danger);
  text-align: right;
}

.name {
  flex: none;
  width: 56px;
  color: var(--faint);
}

.number {
  flex: none;
  width: 58px;
}

.log {
  flex: none;
}
</style>
