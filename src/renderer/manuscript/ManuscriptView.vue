<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { computed, onBeforeUnmount, ref, shallowRef, watch } from 'vue'
import {
  type BlockPlace,
  columnCount,
  type Composition,
  MOST_COLUMNS,
  MOST_PANELS,
  type Panel,
} from '../../figures/composition.ts'
import type { FigureRow } from '../../service/store/figures.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import FormRow from '../controls/FormRow.vue'
import MenuButton from '../controls/MenuButton.vue'
import NumberInput from '../controls/NumberInput.vue'
import SelectInput from '../controls/SelectInput.vue'
import { toBlob } from '../host/blob.ts'
import { call, copyText, save } from '../host/index.ts'
import { menuItem } from '../state/commands.ts'
import { useDraft } from '../state/draft.ts'
import { useFetched } from '../state/fetched.ts'
import { useWorkspace } from '../state/workspace.ts'
import ItemLayout from '../workspace/ItemLayout.vue'
import PanelCard from './PanelCard.vue'
import PanelPicker from './PanelPicker.vue'

const COLUMNS = Array.from({ length: MOST_COLUMNS }, (_, i) => ({ value: i + 1, label: String(i + 1) }))
const FORMATS = [
  { label: 'PDF…', format: 'pdf' },
  { label: 'SVG, with Live Text…', format: 'svg' },
  { label: 'PNG, at 600 DPI…', format: 'png' },
] as const
/** The preview is at most this many times the printed size. */
const ZOOM = 1.5

const { figure } = defineProps<{ figure: FigureRow }>()
const { id } = figure
const workspace = useWorkspace()

const draft = useDraft(
  () => figure.composition,
  (composition) => call('figure.edit', { id, composition }),
)
const panels = computed(() => draft.value.panels)
const picking = ref(false)

const set = (changes: Partial<Composition>) => draft.set({ ...draft.value, ...changes })
const within = (value: number | undefined, least: number, most: number) =>
  Math.min(most, Math.max(least, value ?? least))
const splice = (at: number, removed: number, ...added: Panel[]) =>
  set({ panels: panels.value.toSpliced(at, removed, ...added) })
const add = (places: BlockPlace[]) => splice(panels.value.length, 0, ...places.map((place) => ({ place })))
const swap = (at: number) => splice(at, 2, panels.value[at + 1], panels.value[at])

/** Whatever the panels come from, so that they follow it. */
const sources = () =>
  [...workspace.analyses, ...workspace.batches].filter((item) =>
    figure.composition.panels.some(({ place }) => place.id === item.id),
  )
const {
  value: shown,
  error,
  pending,
} = useFetched(
  () => [figure, sources(), workspace.inputs],
  () => call('figure.preview', { id }),
)
const preview = shallowRef('')
watch(shown, (now) => {
  URL.revokeObjectURL(preview.value)
  preview.value = now ? URL.createObjectURL(toBlob(now.svg, 'image/svg+xml')) : ''
})
onBeforeUnmount(() => URL.revokeObjectURL(preview.value))

const faulty = computed(
  () => shown.value?.panels.filter(({ problem }) => problem !== null).map(({ letter }) => letter) ?? [],
)
const saving = [
  FORMATS.map(({ label, format }) => ({
    label,
    run: async () => save(await call('figure.export', { id, settings: { format, dpi: 600 } })),
  })),
  [{ label: 'Source Data and Caption…', run: async () => save(await call('figure.sourceData', { id })) }],
]
const menu = computed(() => [[menuItem('rename')], [menuItem('delete')]])
</script>

<template>
  <ItemLayout :title="figure.name" :subtitle="`A manuscript figure, ${draft.value.width} mm wide`" :menu>
    <template #options>
      <button class="button primary" :disabled="panels.length >= MOST_PANELS" @click="picking = true">
        <Plus />Add panels…
      </button>
      <FormRow
        v-slot="{ id: field }"
        label="Width (mm)"
        help="Journals take about 85 mm for one column, 114 for one and a half, and 170 to 183 for two."
      >
        <NumberInput
          :id="field"
          required
          :model-value="draft.value.width"
          @update:model-value="set({ width: within($event, 40, 600) })"
        />
      </FormRow>
      <FormRow v-slot="{ id: field }" label="Columns">
        <SelectInput
          :id="field"
          :choices="COLUMNS"
          empty="Automatic"
          :model-value="draft.value.columns"
          @update:model-value="set({ columns: $event })"
        />
      </FormRow>
      <FormRow v-slot="{ id: field }" label="Type size (pt)">
        <NumberInput
          :id="field"
          required
          :model-value="draft.value.typeSize"
          @update:model-value="set({ typeSize: within($event, 5, 14) })"
        />
      </FormRow>
      <label class="check"
        ><input
          type="checkbox"
          :checked="draft.value.capitals"
          @change="set({ capitals: !draft.value.capitals })"
        />Capital letters</label
      >
      <label class="check"
        ><input
          type="checkbox"
          :checked="draft.value.sharesLegends"
          @change="set({ sharesLegends: !draft.value.sharesLegends })"
        />One legend for panels that agree</label
      >
    </template>
    <template #actions>
      <MenuButton :groups="saving" :disabled="panels.length === 0 || faulty.length > 0">Save the figure</MenuButton>
    </template>
    <CalloutBox v-if="draft.refusal" tone="error">That change is not saved. {{ draft.refusal }}</CalloutBox>
    <CalloutBox v-if="error" tone="error">{{ error }}</CalloutBox>
    <CalloutBox v-else-if="panels.length === 0" tone="advice">
      Add any figures of this session as panels. They follow their analyses, and are marked when those are out of date.
    </CalloutBox>
    <template v-else-if="shown">
      <CalloutBox v-if="faulty.length > 0" tone="caution">
        The figure cannot be saved while a panel is missing or out of date: {{ faulty.join(', ') }}.
      </CalloutBox>
      <div class="paper" :aria-busy="pending">
        <img :src="preview" :alt="shown.caption" :style="{ width: `${ZOOM * draft.value.width}mm` }" />
      </div>
      <section class="card stack" aria-label="Panels">
        <PanelCard
          v-for="(live, i) in shown.panels.slice(0, panels.length)"
          :key="i"
          :panel="panels[i]"
          :live
          :columns="columnCount(draft.value)"
          :is-first="i === 0"
          :is-last="i === panels.length - 1"
          @change="splice(i, 1, $event)"
          @move="swap(Math.min(i, i + $event))"
          @remove="splice(i, 1)"
        />
      </section>
      <section class="card stack" aria-label="Draft caption">
        <div class="row">
          <h2 class="grow">Draft caption</h2>
          <button class="button" @click="copyText(shown.caption)">Copy</button>
        </div>
        <p>{{ shown.caption }}</p>
      </section>
    </template>
    <PanelPicker v-if="picking" :room="MOST_PANELS - panels.length" @add="add" @close="picking = false" />
  </ItemLayout>
</template>

<style scoped>
.paper {
  padding: 12px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: #fff;
  text-align: center;
}

img {
  max-width: 100%;
}
</style>
