<script setup lang="ts">
import { computed } from 'vue'
import type { Choices, Summary } from '../../core/recording/summary.ts'
import FormRow from '../controls/FormRow.vue'
import SelectInput from '../controls/SelectInput.vue'
import TextInput from '../controls/TextInput.vue'
import CheckSetting from './CheckSetting.vue'
import { labelled, named } from './edits.ts'
import NumberSetting from './NumberSetting.vue'
import SelectSetting from './SelectSetting.vue'
import { useSettings } from './settings.ts'
import StimulusValues from './StimulusValues.vue'

const UNITS = labelled({ deg: 'Degrees', rad: 'Radians', other: 'Another unit', names: 'None: categories' })
const TREATMENTS = labelled({ discrete: 'Repeated stimuli', continuous: 'Continuous', binned: 'Put in bins' })
const FIRST_BINS = 12

const HELP = {
  name: 'What headlines, axes and methods call the stimulus.',
  unit: 'The unit in the file. Radians are converted to degrees.',
  period: '360 for a direction, and 180 for an orientation. Leave it empty if the stimulus is not circular.',
  values: 'A continuous stimulus, such as a heading, is analysed as it is. Putting it in bins loses information.',
  second: 'For a position in a plane: the column of its other coordinate.',
}

const { choices, preview } = defineProps<{ choices: Choices; preview: Summary | null }>()
const { settings, change } = useSettings()

const columns = computed(() => named(choices.trialColumns.map(({ name }) => name)))
const column = computed(() => choices.trialColumns.find(({ name }) => name === settings.value.stimulus))
const others = computed(() =>
  named(choices.trialColumns.filter((each) => each.numeric && each !== column.value).map(({ name }) => name)),
)
const isText = computed(() => preview?.stimulus.kind === 'categorical' && !settings.value.categorical)

const unit = computed({
  get: () => {
    if (settings.value.categorical || isText.value) return 'names'
    return settings.value.unit === 'deg' || settings.value.unit === 'rad' ? settings.value.unit : 'other'
  },
  set: (chosen) => {
    const angle = chosen === 'deg' || chosen === 'rad'
    const rest = angle ? { logStimulus: false } : { period: null, stimulusBins: null }
    change({
      categorical: chosen === 'names',
      unit: angle ? chosen : '',
      ...rest,
      ...(chosen === 'names' && { continuous: null, logStimulus: false, secondStimulus: null }),
    })
  },
})

const treatment = computed({
  get: () => {
    if (settings.value.stimulusBins) return 'binned'
    return (settings.value.continuous ?? preview?.stimulus.continuous) ? 'continuous' : 'discrete'
  },
  set: (chosen) => {
    const stimulusBins = chosen === 'binned' ? FIRST_BINS : null
    change({ stimulusBins, continuous: stimulusBins ? null : chosen === 'continuous', secondStimulus: null })
  },
})

const toBins = (value: number) => Math.min(1000, Math.max(2, Math.round(value)))
</script>

<template>
  <h2 class="eyebrow">Stimulus</h2>
  <div class="pair">
    <SelectSetting name="stimulus" label="Stimulus" :choices="columns" />
    <FormRow v-slot="{ id }" label="Call it" :help="HELP.name">
      <TextInput
        :id
        :placeholder="settings.stimulus"
        maxlength="100"
        :value="settings.stimulusName ?? undefined"
        @commit="change({ stimulusName: $event || null })"
      />
    </FormRow>
    <FormRow v-slot="{ id }" label="Unit" :help="HELP.unit">
      <SelectInput :id v-model="unit" :choices="UNITS" :disabled="isText" />
    </FormRow>
    <NumberSetting
      v-if="unit !== 'names'"
      name="period"
      :label="unit === 'other' ? 'Period' : 'Period (°)'"
      placeholder="Not circular"
      :help="HELP.period"
    />
    <FormRow v-if="unit === 'other'" v-slot="{ id }" label="Name of the unit">
      <TextInput
        :id
        placeholder="Such as Hz"
        maxlength="20"
        :value="settings.unit"
        @commit="change({ unit: $event })"
      />
    </FormRow>
    <template v-if="unit !== 'names'">
      <FormRow v-slot="{ id }" label="Its values are" :help="HELP.values">
        <SelectInput :id v-model="treatment" :choices="TREATMENTS" />
      </FormRow>
      <NumberSetting
        v-if="treatment === 'binned'"
        name="stimulusBins"
        label="Stimulus bins"
        placeholder="None"
        :accept="toBins"
      />
      <SelectSetting
        v-if="treatment === 'continuous' && !settings.period && others.length > 0"
        name="secondStimulus"
        label="Second coordinate"
        :choices="others"
        none="None"
        :help="HELP.second"
      />
    </template>
  </div>
  <CheckSetting
    v-if="settings.logStimulus || (unit === 'other' && !settings.period && !settings.secondStimulus)"
    name="logStimulus"
  >
    A log axis, as for frequency or contrast
  </CheckSetting>
  <StimulusValues v-if="column && column.distinct === column.values.length" :values="column.values" />
</template>
