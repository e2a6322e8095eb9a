<script setup lang="ts">
import { computed } from 'vue'
import { agree, isShared } from '../../analyses/catalog/shared-options.ts'
import type { AnalysisState } from '../../service/session/runs.ts'
import { call } from '../host/index.ts'
import { useWorkspace } from '../state/workspace.ts'

/** Points out where an analysis departs from what its recording's analyses share, and offers both ways to agree. */
const { analysis } = defineProps<{ analysis: AnalysisState }>()
const workspace = useWorkspace()

const input = computed(() => workspace.inputs.find(({ id, type }) => id === analysis.inputId && type === 'recording'))
const own = computed(() => {
  const shared = input.value?.shared
  if (!shared || analysis.batchStep !== null) return []
  return (workspace.kindOf(analysis.kind)?.fields ?? []).filter(
    (field) => isShared(field) && !agree(field, analysis.options[field.name], shared[field.name]),
  )
})

const share = (option: string) =>
  call('recording.share', { id: input.value?.id ?? '', option, value: analysis.options[option] })

function follow(name: string): Promise<unknown> {
  const { id, options, seed } = analysis
  return call('analysis.configure', { id, options: { ...options, [name]: input.value?.shared[name] }, seed })
}
</script>

<template>
  <p v-for="{ name, label } in own" :key="name" class="faint small">
    “{{ label }}” is set differently here than for the rest of this recording.
    <button class="link" @click="share(name)">Apply this setting to the others</button>, or
    <button class="link" @click="follow(name)">change it back to theirs</button>.
  </p>
</template>
