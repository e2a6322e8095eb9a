<script setup lang="ts">
import { computed } from 'vue'
import type { Inspection } from '../../formats/index.ts'
import type { Axis } from '../../formats/recipe.ts'
import FormRow from '../controls/FormRow.vue'
import SelectInput from '../controls/SelectInput.vue'
import { labelled, named } from './edits.ts'
import FieldList from './FieldList.vue'
import { CLOCK_FIELDS, RESPONSE_FIELDS, shownAmong, TRIAL_FIELDS } from './fields.ts'
import { useSettings } from './settings.ts'
import ValueChips from './ValueChips.vue'

const AXES = labelled({ trial: 'Trials', neuron: 'Neurons', condition: 'Conditions', time: 'Time bins' })
const TRACE_AXES = labelled({ neuron: 'Neurons', time: 'Frames' })
const AND_HELP = 'A second column that names the neuron together with the first, such as a sort code beside a channel.'
/** Columns that describe trials stand at the start or the end of a table, so the middle of a wide one is not offered. */
const OFFERED = { first: 24, last: 3 }

const { inspection } = defineProps<{ inspection: Inspection }>()
const { settings, change } = useSettings()

const options = computed(() => inspection.options)
const [responses, clock, trials] = [RESPONSE_FIELDS, CLOCK_FIELDS, TRIAL_FIELDS].map((fields) =>
  computed(() => shownAmong(fields, settings.value, inspection)),
)

/** Giving an axis the role of another swaps the two. */
function setAxis(place: number, axis: Axis = 'trial'): void {
  const axes = settings.value.axes ?? []
  change({ axes: axes.map((each, i) => (i === place ? axis : each === axis ? axes[place] : each)) })
}

/** Among those offered may be a pair of the others, as `channel+sort`. A plus or a comma may also be part of one name. */
const idChoices = computed(() => {
  const offered = options.value.neuronId ?? []
  return offered.filter((name) => !name.includes('+') || !name.split('+').every((part) => offered.includes(part)))
})
const isOwnColumn = (name: string) => idChoices.value.includes(name)

/** The columns that together name a neuron. */
const idColumns = computed(() => {
  const { neuronId } = settings.value
  if (!neuronId) return []
  return isOwnColumn(neuronId) ? [neuronId] : neuronId.split(/[,+]/)
})

function setIdColumn(place: number, name?: string): void {
  const names = idColumns.value.toSpliced(place, 1, ...(name === undefined ? [] : [name]))
  change({ neuronId: [...new Set(names)].join(',') || null })
}

function setTimeColumn(place: number, name?: string): void {
  const [first, last] = settings.value.timeColumns ?? []
  if (name === undefined || first === undefined || last === undefined) change({ timeColumns: null })
  else change({ timeColumns: place === 0 ? [name, last] : [first, name] })
}

const labelColumns = computed({
  get: (): (string | number)[] => inspection.settings.labelColumns ?? [],
  set: (chosen) => {
    const known = new Set([...(settings.value.neuronColumns ?? []), ...(inspection.settings.labelColumns ?? [])])
    change({ labelColumns: chosen.map(String), neuronColumns: [...known].filter((name) => !chosen.includes(name)) })
  },
})

const offeredColumns = computed(() =>
  (options.value.labelColumns ?? []).filter(
    (name, j, all) => j < OFFERED.first || j >= all.length - OFFERED.last || labelColumns.value.includes(name),
  ),
)
</script>

<template>
  <template v-if="options.counts?.length">
    <h2 class="eyebrow">Responses</h2>
    <div class="pair">
      <FieldList :fields="responses" :inspection />

      <template v-if="options.neuronId">
        <FormRow v-slot="{ id }" label="Neuron column">
          <SelectInput
            :id
            :choices="named(idChoices)"
            :empty="settings.timeColumns || !settings.neuronId ? 'One neuron' : undefined"
            :model-value="idColumns.at(0)"
            @update:model-value="setIdColumn(0, $event)"
          />
        </FormRow>
        <FormRow
          v-if="settings.neuronId && idChoices.length > 1"
          v-slot="{ id }"
          label="Together with"
          :help="AND_HELP"
        >
          <SelectInput
            :id
            :choices="named(idChoices)"
            empty="No other"
            :model-value="idColumns.at(1)"
            @update:model-value="setIdColumn(1, $event)"
          />
        </FormRow>
      </template>

      <FormRow
        v-for="(name, i) in settings.timeColumns"
        v-slot="{ id }"
        :key="i"
        :label="i === 0 ? 'First time bin' : 'Last time bin'"
      >
        <SelectInput
          :id
          :choices="named(options.timeColumns ?? options.labelColumns)"
          empty="None: they are neurons"
          :model-value="name"
          @update:model-value="setTimeColumn(i, $event)"
        />
      </FormRow>

      <FormRow
        v-for="(length, i) in settings.axes && options.axes"
        v-slot="{ id }"
        :key="`axis ${i}`"
        :label="`Axis ${i + 1}, of ${length}`"
      >
        <SelectInput
          :id
          :choices="settings.layout === 'traces' ? TRACE_AXES : AXES"
          :model-value="settings.axes?.[i]"
          @update:model-value="setAxis(i, $event)"
        />
      </FormRow>

      <FieldList :fields="clock" :inspection />
    </div>
  </template>

  <FormRow
    v-if="options.labelColumns && !settings.timeColumns"
    label="Not neurons"
    help="The chosen columns describe trials. All others are neurons."
    group
  >
    <ValueChips v-model="labelColumns" :values="offeredColumns" />
  </FormRow>

  <template v-if="trials.length > 0">
    <h2 class="eyebrow">Trials</h2>
    <div class="pair"><FieldList :fields="trials" :inspection /></div>
  </template>
</template>
