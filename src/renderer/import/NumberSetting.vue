<script setup lang="ts">
import FormRow from '../controls/FormRow.vue'
import NumberInput from '../controls/NumberInput.vue'
import { type SettingOf, useSettings } from './settings.ts'

/** `accept` turns what was typed into a value that the setting can have. By default, only one above zero will do. */
const { accept = (value: number) => (value > 0 ? value : null) } = defineProps<{
  name: SettingOf<number>
  label: string
  /** What it means to leave the field empty. */
  placeholder: string
  /** The value of an empty field, for a setting that cannot be `null`. */
  blank?: number
  help?: string
  accept?: (value: number) => number | null
}>()
const { settings, change } = useSettings()
</script>

<template>
  <FormRow v-slot="{ id }" :label :help>
    <NumberInput
      :id
      :placeholder
      :model-value="settings[name] ?? undefined"
      @update:model-value="change({ [name]: $event === undefined ? (blank ?? null) : accept($event) })"
    />
  </FormRow>
</template>
