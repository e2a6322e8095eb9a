<script setup lang="ts">
import type { Inspection } from '../../formats/index.ts'
import CheckSetting from './CheckSetting.vue'
import type { Field } from './fields.ts'
import NumberSetting from './NumberSetting.vue'
import SelectSetting from './SelectSetting.vue'

defineProps<{ fields: Field[]; inspection: Inspection }>()
</script>

<template>
  <template v-for="field in fields" :key="field.label">
    <CheckSetting v-if="field.type === 'check'" :name="field.name">{{ field.label }}</CheckSetting>
    <NumberSetting
      v-else-if="field.type === 'number'"
      :name="field.name"
      :label="field.label"
      :help="field.help"
      :placeholder="field.placeholder"
      :accept="field.accept"
    />
    <SelectSetting
      v-else
      :name="field.name"
      :label="field.label"
      :help="field.help"
      :choices="field.choices(inspection)"
      :none="field.none"
      :usual="field.usual"
    />
  </template>
</template>
