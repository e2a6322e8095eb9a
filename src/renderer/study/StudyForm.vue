<script setup lang="ts">
import { computed } from 'vue'
import { DECODERS } from '../../analyses/shared/decoders/wording.ts'
import type { CallOutput } from '../../service/handlers/index.ts'
import type { Design } from '../../service/study/design.ts'
import { DEFAULT_DECODER, MEASURE_NAMES, MEASURES } from '../../analyses/shared/studies/measures.ts'
import FormRow from '../controls/FormRow.vue'
import NumberInput from '../controls/NumberInput.vue'
import SelectInput from '../controls/SelectInput.vue'
import PairField from '../options/PairField.vue'

const { design, choices } = defineProps<{ design: Design; choices: CallOutput<'study.choices'> }>()
const emit = defineEmits<{ change: [design: Design] }>()

const listed = <Value,>(values: Value[], note = '') =>
  values.map((value) => ({ value, label: `${String(value)}${note}` }))
const measures = MEASURE_NAMES.map((value) => ({ value, label: MEASURES[value].label }))
const decoders = Object.entries(DECODERS).map(([value, { label }]) => ({
  value: value as keyof typeof DECODERS,
  label,
}))
const splits = computed(() => [...listed(choices.columns), ...listed(choices.trialColumns, ' (within recordings)')])
const kind = computed(() => design.measure && MEASURES[design.measure].kind)

const set = (changes: Design) => emit('change', { ...design, ...changes })
const whole = (value: number | undefined, least: number) => value && Math.max(least, Math.round(value))
</script>

<template>
  <FormRow v-slot="{ id }" label="Measure" help="What is compared. Each recording is measured at one population size.">
    <SelectInput
      :id
      :choices="measures"
      empty="None"
      :model-value="design.measure"
      @update:model-value="set({ measure: $event })"
    />
  </FormRow>
  <p v-if="!kind" class="faint small">Choose a measure to compare conditions or groups across these recordings.</p>
  <template v-else>
    <FormRow
      v-slot="{ id }"
      label="Compare by"
      help="A column of the table compares groups of recordings. A trial column compares conditions within each recording."
    >
      <SelectInput
        :id
        :choices="splits"
        empty="Nothing"
        :model-value="design.by"
        @update:model-value="set({ by: $event, baseline: undefined })"
      />
    </FormRow>
    <FormRow
      v-if="choices.groups.length > 1"
      v-slot="{ id }"
      label="Baseline"
      help="What the others are compared with."
    >
      <SelectInput
        :id
        :choices="listed(choices.groups)"
        :model-value="choices.groups[0]"
        @update:model-value="set({ baseline: $event })"
      />
    </FormRow>
    <FormRow
      v-slot="{ id }"
      label="Animal"
      help="The column of the table that says which animal each recording is from. An animal’s recordings are averaged, and the test is over animals."
    >
      <SelectInput
        :id
        :choices="listed(choices.columns)"
        empty="Not known"
        :model-value="choices.cluster"
        @update:model-value="set({ cluster: $event ?? null })"
      />
    </FormRow>
    <FormRow
      v-slot="{ id }"
      label="Neurons"
      help="Information grows with the population, so every recording is cut to this many neurons, in several random ways. Left empty, it is the most that nearly all recordings allow."
    >
      <NumberInput
        :id
        :placeholder="`${choices.size ?? ''} (automatic)`"
        :model-value="design.size"
        @update:model-value="set({ size: whole($event, 1) || undefined })"
      />
    </FormRow>
    <FormRow v-if="kind !== 'ssi' && choices.levels.length > 1" label="Stimuli" group>
      <PairField
        label="Stimuli"
        empty="All neighbouring pairs"
        :levels="listed(choices.levels)"
        :model-value="design.pair"
        @update:model-value="set({ pair: $event && [$event[0], $event[1]] })"
      />
    </FormRow>
    <FormRow v-if="kind === 'decode'" v-slot="{ id }" label="Decoder">
      <SelectInput
        :id
        :choices="decoders"
        :model-value="design.decoder ?? DEFAULT_DECODER"
        @update:model-value="set({ decoder: $event })"
      />
    </FormRow>
    <FormRow
      v-if="kind !== 'fisher'"
      v-slot="{ id }"
      label="Trials of each stimulus"
      help="Decoders and fitted models change with the amount of data, so every recording and condition is cut to this many trials."
    >
      <NumberInput
        :id
        :placeholder="`${choices.trials ?? ''} (automatic)`"
        :model-value="design.trials"
        @update:model-value="set({ trials: whole($event, 2) || undefined })"
      />
    </FormRow>
  </template>
</template>
