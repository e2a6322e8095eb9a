<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue'
import type { ImportHints } from '../../formats/hints.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import { call } from '../host/index.ts'
import { addAndShow } from '../state/actions.ts'
import { useFetched } from '../state/fetched.ts'
import { useWorkspace } from '../state/workspace.ts'

import ImportFrame from './ImportFrame.vue'
import { forNewStimulus } from './edits.ts'
import PreparationForm from './PreparationForm.vue'
import PreviewPane from './PreviewPane.vue'
import { provideSettings } from './settings.ts'

const { id } = defineProps<{ id: string }>()
const original = useWorkspace().inputs.find((input) => input.id === id)?.name ?? 'Recording'
const name = ref(`${original.slice(0, 180)}, adjusted`)
const hints = shallowRef<ImportHints>({})

const request = () => ({ id, hints: hints.value, pictured: true })
const { value: adjusted, error, pending } = useFetched(request, () => call('recording.preview', request()))
const formFault = ref<string>()

const obstacle = computed(() => {
  if (pending.value) return 'Counting…'
  if (formFault.value) return formFault.value
  if (Object.keys(hints.value).length === 0) return 'Nothing has been changed yet.'
  return adjusted.value?.preview ? undefined : 'These choices leave no recording.'
})

provideSettings(hints, () => adjusted.value?.settings, forNewStimulus)

async function add(): Promise<void> {
  const { preparation } = adjusted.value ?? (await call('recording.preview', request()))
  return addAndShow('recording.adjust', { id, name: name.value, preparation })
}
</script>

<template>
  <ImportFrame v-model:name="name" :title="`Adjust ${original}`" action="Add recording" job="Adjusting" :obstacle :add>
    <template #tools><span class="faint">This adds a recording. The original and its results stay.</span></template>
    <PreparationForm
      v-if="adjusted"
      v-model:fault="formFault"
      :choices="adjusted.choices"
      :preview="adjusted.preview"
    />
    <template #preview>
      <CalloutBox v-if="error" tone="error">{{ error }}</CalloutBox>
      <PreviewPane
        v-else-if="adjusted"
        :preview="adjusted.preview"
        :problem="adjusted.problem"
        :warnings="adjusted.preview?.warnings ?? []"
        :picture="adjusted.picture"
        :occupancy="adjusted.occupancy"
        :pending
      />
    </template>
  </ImportFrame>
</template>
