<script setup lang="ts">
import { shallowRef, useTemplateRef, watch, watchEffect } from 'vue'

/**
 * Shows `value`, except while the user is typing. Commits on Enter or on leaving the field. Text for which `check` gives
 * a fault is marked and never committed.
 */
const { value = '', check } = defineProps<{ value?: string; check?: (text: string) => string | undefined }>()
const emit = defineEmits<{ commit: [text: string] }>()
const field = useTemplateRef<HTMLInputElement>('field')
const typed = shallowRef<string>()
const fault = shallowRef<string>()

function type(text: string | undefined): void {
  typed.value = text
  fault.value = undefined
}

function commit(): void {
  const text = typed.value?.trim()
  if (text === undefined) return
  fault.value = check?.(text)
  if (fault.value !== undefined) return
  type(undefined)
  if (text !== value) emit('commit', text)
}

watchEffect(() => field.value?.setCustomValidity(fault.value ?? ''), { flush: 'sync' })
watch(
  () => value,
  () => fault.value !== undefined && type(undefined),
)
</script>

<template>
  <input
    ref="field"
    class="input"
    :value="typed ?? value"
    :aria-invalid="fault !== undefined"
    :title="fault"
    :data-committed="typed === undefined ? '' : undefined"
    @input="type(field?.value)"
    @blur="commit"
    @keydown.enter="commit"
  />
</template>
