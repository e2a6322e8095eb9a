<script lang="ts">
import { reactive } from 'vue'
import type { FigureSettings } from '../../service/export/settings.ts'

/** Kept from one figure to the next, since a manuscript wants them all alike. */
const settings = reactive<FigureSettings>({ format: 'svg', width: 170, height: 100, dpi: 300 })
</script>

<script setup lang="ts">
import { onBeforeUnmount, shallowRef, watch } from 'vue'
import type { FigureEdit } from '../../figures/edits.ts'
import type { BlockPlace } from '../../service/handlers/exports.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import FormRow from '../controls/FormRow.vue'
import ModalDialog from '../controls/ModalDialog.vue'
import NumberInput from '../controls/NumberInput.vue'
import SelectInput from '../controls/SelectInput.vue'
import { toBlob } from '../host/blob.ts'
import { call, save } from '../host/index.ts'
import { useFetched } from '../state/fetched.ts'

const FORMATS = [
  { value: 'svg', label: 'SVG, with live text' },
  { value: 'pdf', label: 'PDF' },
  { value: 'png', label: 'PNG' },
] as const

const { place, edit } = defineProps<{ title: string; place: BlockPlace; edit: FigureEdit }>()
const emit = defineEmits<{ close: [] }>()

const { value: drawn, error } = useFetched(
  () => [settings.width, settings.height, settings.dpi],
  () => call('export.figure', { place, edit, settings: { ...settings, format: 'svg' } }),
)
const preview = shallowRef('')
watch(drawn, (svg) => {
  URL.revokeObjectURL(preview.value)
  preview.value = svg ? URL.createObjectURL(toBlob(svg, 'image/svg+xml')) : ''
})
onBeforeUnmount(() => URL.revokeObjectURL(preview.value))

async function submit(): Promise<void> {
  const figure = await call('export.figure', { place, edit, settings })
  emit('close')
  await save(figure)
}
</script>

<template>
  <ModalDialog title="Save figure" :description="title" :width="700" @close="emit('close')" @submit="submit">
    <div class="settings">
      <FormRow v-slot="{ id }" label="Format"><SelectInput :id v-model="settings.format" :choices="FORMATS" /></FormRow>
      <FormRow v-slot="{ id }" label="Width (mm)"><NumberInput :id v-model="settings.width" required /></FormRow>
      <FormRow v-slot="{ id }" label="Height (mm)"><NumberInput :id v-model="settings.height" required /></FormRow>
      <FormRow v-slot="{ id }" label="DPI"
        ><NumberInput :id v-model="settings.dpi" required :disabled="settings.format !== 'png'"
      /></FormRow>
    </div>
    <CalloutBox v-if="error" tone="error">{{ error }}</CalloutBox>
    <div v-else class="preview"><img v-if="preview" :src="preview" alt="The figure as it will be saved" /></div>
    <template #actions><button class="button primary" :disabled="error !== undefined">Save…</button></template>
  </ModalDialog>
</template>

<style scoped>
.settings {
  display: grid;
  grid-template-columns: 2fr 1fr 1fr 1fr;
  gap: 10px;
}

.preview {
  display: flex;
  align-items: center;
  justify-content: center;
  height: 400px;
  padding: 10px;
  border-radius: var(--radius);
  background: var(--inset);
}

img {
  max-width: 100%;
  max-height: 100%;
}
</style>
