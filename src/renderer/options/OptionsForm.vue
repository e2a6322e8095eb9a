<script setup lang="ts">
import { computed } from 'vue'
import type { NamedField } from '../../analyses/kit/fields.ts'
import type { AnalysisState } from '../../service/session/runs.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import FormRow from '../controls/FormRow.vue'
import NumberInput from '../controls/NumberInput.vue'
import { useVocabulary } from '../state/vocabulary.ts'
import OptionField from './OptionField.vue'

type Settings = Pick<AnalysisState, 'options' | 'seed'>

const SEED_HELP =
  'The same seed gives the same numbers, on any computer. Change it to see how much a result owes to chance.'

const { inputId, fields, settings } = defineProps<{
  inputId: string | null
  fields: NamedField[]
  settings: Settings
}>()
const emit = defineEmits<{ set: [settings: Settings] }>()
const { value: vocabulary, error } = useVocabulary(() => inputId)

function set({ name, default: standard }: NamedField, value: unknown): void {
  emit('set', { ...settings, options: { ...settings.options, [name]: value ?? standard } })
}

/** A continuous stimulus has no pairs to choose from, and nor has every recording a column. */
const offered = computed(() =>
  fields.filter((field) => {
    if (settings.options[field.name] !== undefined || !vocabulary.value) return true
    if (field.type === 'column') return vocabulary.value.columns[field.of].length > 0
    return field.type !== 'pair' || !vocabulary.value.traits?.continuous
  }),
)
const basic = computed(() => offered.value.filter(({ advanced }) => !advanced))
const advanced = computed(() => offered.value.filter((field) => field.advanced))
</script>

<template>
  <h2 v-if="basic.length > 0" class="eyebrow">Options</h2>
  <OptionField
    v-for="field in basic"
    :key="field.name"
    :field
    :vocabulary
    :input-id
    :value="settings.options[field.name]"
    @set="set(field, $event)"
  />
  <slot />
  <details>
    <summary>More options</summary>
    <div class="stack">
      <OptionField
        v-for="field in advanced"
        :key="field.name"
        :field
        :vocabulary
        :input-id
        :value="settings.options[field.name]"
        @set="set(field, $event)"
      />
      <FormRow v-slot="{ id: control }" label="Random seed" :help="SEED_HELP">
        <NumberInput
          :id="control"
          :model-value="settings.seed"
          required
          @update:model-value="emit('set', { ...settings, seed: $event ?? 0 })"
        />
      </FormRow>
    </div>
  </details>
  <CalloutBox v-if="error" tone="error" class="small">{{ error }}</CalloutBox>
</template>
