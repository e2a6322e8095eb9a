<script setup lang="ts">
import { type SettingOf, useSettings } from './settings.ts'

defineProps<{ name: SettingOf<boolean> }>()
const { settings, change } = useSettings()
</script>

<template>
  <label class="check">
    <input type="checkbox" :checked="settings[name] === true" @change="change({ [name]: !settings[name] })" /><slot />
  </label>
</template>
