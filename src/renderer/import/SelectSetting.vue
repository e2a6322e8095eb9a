<script setup lang="ts">
import FormRow from '../controls/FormRow.vue'
import SelectInput from '../controls/SelectInput.vue'
import { type SettingOf, useSettings } from './settings.ts'

/** `empty` offers to leave the setting to be guessed, and `none` to say that there is none. `usual` is shown while it has no value. */
defineProps<{
  name: SettingOf<string | number>
  label: string
  choices: readonly { value: string | number; label: string }[]
  help?: string
  empty?: string
  none?: string
  usual?: string | number
}>()
const { settings, change } = useSettings()
</script>

<template>
  <FormRow v-slot="{ id }" :label :help>
    <SelectInput
      :id
      :choices
      :empty="empty ?? none"
      :model-value="settings[name] ?? usual"
      @update:model-value="change({ [name]: $event ?? (none === undefined ? undefined : null) })"
    />
  </FormRow>
</template>
