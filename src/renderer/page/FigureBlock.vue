<script setup lang="ts">
import { Pencil } from '@lucide/vue'
import { computed, defineAsyncComponent, ref } from 'vue'
import type { Figure, Gallery } from '../../analyses/kit/page.ts'
import type { FigureEdit } from '../../figures/edits.ts'
import { toBlob } from '../host/blob.ts'
import { call } from '../host/index.ts'
import { addingMenu } from '../manuscript/adding.ts'
import { notify } from '../state/notices.ts'
import BlockCard from './BlockCard.vue'
import FigureEditor from './FigureEditor.vue'
import GalleryGrid from './GalleryGrid.vue'
import { numbersMenu, type PagePlace } from './place.ts'
import SaveFigureDialog from './SaveFigureDialog.vue'

const ChartCanvas = defineAsyncComponent(() => import('./ChartCanvas.vue'))

const { figure, place, edit } = defineProps<{
  figure: Figure | Gallery
  place: PagePlace
  edit: FigureEdit
  chosen?: string
}>()
const emit = defineEmits<{ edit: [edit: FigureEdit]; choose: [selector: string, value: string] }>()

const editing = ref(false)
const saving = ref(false)
const here = computed(() => ({ ...place, block: figure.id }))

async function copy(): Promise<void> {
  const image = call('export.figure', { place: here.value, edit, settings: { format: 'png' } }).then((drawn) =>
    toBlob(drawn, 'image/png'),
  )
  await navigator.clipboard.write([new ClipboardItem({ 'image/png': image })])
  notify('Copied.')
}

const exports = computed(() => [
  [
    { label: 'Copy Figure', run: copy },
    { label: 'Save Figure…', run: () => (saving.value = true) },
  ],
  addingMenu(here.value),
  numbersMenu(here.value),
])
</script>

<template>
  <BlockCard :title="figure.title" :caption="figure.caption" :exports>
    <template #tools>
      <button
        class="button icon"
        :aria-label="`Edit ${figure.title}`"
        title="Edit axes, labels and series"
        :aria-expanded="editing"
        @click="editing = !editing"
      >
        <Pencil />
      </button>
    </template>
    <FigureEditor v-if="editing" :figure :edit @edit="emit('edit', $event)" />
    <GalleryGrid
      v-if="figure.type === 'gallery'"
      :gallery="figure"
      :edit
      :chosen
      @choose="(selector, value) => emit('choose', selector, value)"
    />
    <div v-else class="frame" :class="[figure.type, { half: figure.half }]"><ChartCanvas :figure :edit /></div>
    <SaveFigureDialog v-if="saving" :title="figure.title" :place="here" :edit @close="saving = false" />
  </BlockCard>
</template>

<style scoped>
.frame {
  position: relative;
  height: clamp(290px, 42vh, 400px);

  &.heatmap {
    height: 400px;
  }

  &.half {
    height: 280px;
  }
}
</style>
