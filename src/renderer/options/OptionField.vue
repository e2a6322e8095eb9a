<script setup lang="ts">
import { computed } from 'vue'
import type { NamedField } from '../../analyses/kit/fields.ts'
import { formatLevel } from '../../analyses/kit/wording.ts'
import type { Filter } from '../../core/recording/preparation.ts'
import type { Level } from '../../core/recording/recording.ts'
import type { Vocabulary } from '../../service/handlers/inputs.ts'
import FormRow from '../controls/FormRow.vue'
import HelpTip from '../controls/HelpTip.vue'
import NumberInput from '../controls/NumberInput.vue'
import SelectInput from '../controls/SelectInput.vue'
import TextInput from '../controls/TextInput.vue'
import { useWorkspace } from '../state/workspace.ts'
import FilterField from './FilterField.vue'
import PairField from './PairField.vue'

type Optional<Value> = Value | undefined

/** `value` has passed the field's schema, so its type follows from `field.type`. */
const { field, value, vocabulary, inputId } = defineProps<{
  field: NamedField
  value: unknown
  vocabulary?: Vocabulary
  inputId: string | null
}>()
const emit = defineEmits<{ set: [value: unknown] }>()
const workspace = useWorkspace()

const label = computed(() => ('unit' in field && field.unit ? `${field.label} (${field.unit})` : field.label))
const empty = computed(() => (field.optional ? (field.empty ?? 'None') : undefined))

const levels = computed(() => {
  const space = vocabulary?.space
  return space ? vocabulary.levels.map((level) => ({ value: level, label: formatLevel(level, space) })) : []
})

/** For the fields that pick from a list. */
const choices = computed((): readonly { value: Level; label: string }[] | undefined => {
  if (field.type === 'choice' || field.type === 'choices') return field.choices
  if (field.type === 'level') return levels.value
  if (field.type === 'column')
    return vocabulary?.columns[field.of].map(({ name }) => ({ value: name, label: name })) ?? []
  if (field.type !== 'recording') return undefined
  return workspace.inputs
    .filter(({ id, type }) => type === 'recording' && id !== inputId)
    .map(({ id, name }) => ({ value: id, label: name }))
})

const text = computed(() => (Array.isArray(value) ? value.join(', ') : typeof value === 'string' ? value : ''))

function setText(typed: string): void {
  const items = typed.split(field.type === 'numbers' ? /[,\s]+/ : /\s*,\s*/).filter(Boolean)
  if (typed === '' && field.type === 'neurons' && !field.optional) emit('set', [])
  else if (typed === '') emit('set', undefined)
  else if (field.type === 'text' || (field.type === 'neurons' && typed === 'all')) emit('set', typed)
  else
    emit(
      'set',
      field.type === 'neurons' ? items : items.map((item) => (Number.isFinite(Number(item)) ? Number(item) : item)),
    )
}

const several = computed(() => field.type === 'choices' || (field.type === 'column' && field.several === true))
const chosen = computed(() => (several.value ? ((value ?? []) as Level[]) : []))

function toggle(choice: Level): void {
  const kept = (choices.value ?? [])
    .map((each) => each.value)
    .filter((each) => chosen.value.includes(each) !== (each === choice))
  emit('set', kept.length === 0 && field.optional ? undefined : kept)
}
</script>

<template>
  <div v-if="field.type === 'flag'" class="row flag">
    <label class="check"
      ><input type="checkbox" :checked="value === true" @change="emit('set', value !== true)" />{{ label }}</label
    >
    <HelpTip :about="label" :help="{ text: field.help }" />
  </div>
  <FormRow
    v-else
    v-slot="{ id }"
    :label
    :help="field.help"
    :group="several || field.type === 'pair' || field.type === 'filters'"
  >
    <SelectInput
      v-if="choices && !several"
      :id
      :choices
      :empty
      :model-value="value as Optional<Level>"
      @update:model-value="emit('set', $event)"
    />
    <NumberInput
      v-else-if="field.type === 'number'"
      :id
      :required="!field.optional"
      :placeholder="empty"
      :model-value="value as Optional<number>"
      @update:model-value="emit('set', $event)"
    />
    <div v-else-if="several" :class="{ many: field.type === 'column' }">
      <label v-for="choice in choices" :key="choice.value" class="check">
        <input type="checkbox" :checked="chosen.includes(choice.value)" @change="toggle(choice.value)" />{{
          choice.label
        }}
      </label>
      <p v-if="choices?.length === 0" class="faint small">This recording has no other column.</p>
      <p v-else-if="empty && chosen.length === 0" class="faint small">{{ empty }}</p>
    </div>
    <PairField
      v-else-if="field.type === 'pair'"
      :label
      :levels
      :empty
      :model-value="value as Optional<Level[]>"
      @update:model-value="emit('set', $event)"
    />
    <FilterField
      v-else-if="field.type === 'filters'"
      :columns="vocabulary?.columns.trials ?? []"
      :model-value="(value ?? []) as Filter[]"
      @update:model-value="emit('set', $event.length > 0 ? $event : undefined)"
    />
    <TextInput
      v-else
      :id
      :value="text"
      :placeholder="field.empty ?? (field.type === 'neurons' ? 'all, or names with commas' : '')"
      @commit="setText"
    />
  </FormRow>
</template>

<style scoped>
.many {
  max-height: 150px;
  overflow-y: auto;
}

.flag {
  gap: 3px;
  margin: -3px 0;
}
</style>
