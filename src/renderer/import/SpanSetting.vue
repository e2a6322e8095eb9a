<script setup lang="ts">
import { onUnmounted, ref, watch, watchEffect } from 'vue'
import FormRow from '../controls/FormRow.vue'
import NumberInput from '../controls/NumberInput.vue'
import { useSettings } from './settings.ts'

const { name, noun } = defineProps<{
  name: 'window' | 'baselineWindow'
  noun: string
  labels: string[]
  placeholders: string[]
  help?: string
}>()
const fault = defineModel<string | undefined>('fault')
const { settings, change } = useSettings()

/** The edges as typed. They make a span only once both are there, and in order. */
const edges = ref<(number | undefined)[]>([])
watch(
  () => String(settings.value[name] ?? ''),
  () => (edges.value = [...(settings.value[name] ?? [])]),
  { immediate: true },
)

watchEffect(() => {
  const [from, to] = edges.value
  if (from === undefined || to === undefined) fault.value = from === to ? undefined : `Give both ends of the ${noun}.`
  else fault.value = from < to ? undefined : `The ${noun} must end after it starts.`
})
onUnmounted(() => (fault.value = undefined))

function setEdge(place: number, time?: number): void {
  edges.value[place] = time
  const [from, to] = edges.value
  if (from === undefined && to === undefined) change({ [name]: null })
  else if (from !== undefined && to !== undefined && from < to) change({ [name]: [from, to] })
}
</script>

<template>
  <FormRow v-for="(label, i) in labels" v-slot="{ id }" :key="i" :label :help="i === 0 ? help : undefined">
    <NumberInput :id :placeholder="placeholders[i]" :model-value="edges[i]" @update:model-value="setEdge(i, $event)" />
  </FormRow>
</template>
