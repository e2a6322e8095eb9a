<script setup lang="ts">
import { ArrowDown, ArrowUp, Pencil, X } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { Panel } from '../../figures/composition.ts'
import type { CallOutput } from '../../service/handlers/index.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import NumberInput from '../controls/NumberInput.vue'
import SelectInput from '../controls/SelectInput.vue'
import { call } from '../host/index.ts'
import FigureEditor from '../page/FigureEditor.vue'
import { useWorkspace } from '../state/workspace.ts'

const { panel, live, columns } = defineProps<{
  panel: Panel
  live: CallOutput<'figure.preview'>['panels'][number]
  columns: number
  isFirst: boolean
  isLast: boolean
}>()
const emit = defineEmits<{ change: [panel: Panel]; move: [by: number]; remove: [] }>()
const workspace = useWorkspace()

const editing = ref(false)
const spans = computed(() =>
  Array.from({ length: columns }, (_, i) => ({ value: i + 1, label: i === 0 ? '1 column' : `${i + 1} columns` })),
)
const exists = computed(() => [...workspace.analyses, ...workspace.batches].some(({ id }) => id === panel.place.id))
const set = (changes: Partial<Panel>) => emit('change', { ...panel, ...changes })
const runAgain = ({ owner, id }: Panel['place']) => call(owner === 'batch' ? 'study.measure' : 'analysis.run', { id })
</script>

<template>
  <div class="stack panel" role="group" :aria-label="`Panel ${live.letter}`">
    <div class="row">
      <b class="letter">{{ live.letter }}</b>
      <div class="grow">
        <p class="clip">{{ live.figure?.title ?? 'Missing' }}</p>
        <button
          v-if="exists"
          class="faint small clip origin"
          title="Open its page"
          @click="workspace.select(panel.place.id)"
        >
          {{ live.origin }}
        </button>
      </div>
      <SelectInput
        v-if="columns > 1"
        class="size"
        aria-label="Width"
        :choices="spans"
        :model-value="Math.min(columns, panel.span ?? 1)"
        @update:model-value="set({ span: $event })"
      />
      <NumberInput
        class="size"
        aria-label="Height (mm)"
        placeholder="Height, mm"
        :model-value="panel.height"
        @update:model-value="set({ height: ($event && Math.min(300, Math.max(30, $event))) || undefined })"
      />
      <button
        class="button icon"
        aria-label="Edit axes, labels and series"
        title="Edit axes, labels and series"
        :aria-expanded="editing"
        :disabled="!live.figure"
        @click="editing = !editing"
      >
        <Pencil />
      </button>
      <button
        class="button icon"
        aria-label="Move earlier"
        title="Move earlier"
        :disabled="isFirst"
        @click="emit('move', -1)"
      >
        <ArrowUp />
      </button>
      <button
        class="button icon"
        aria-label="Move later"
        title="Move later"
        :disabled="isLast"
        @click="emit('move', 1)"
      >
        <ArrowDown />
      </button>
      <button class="button icon" aria-label="Remove" title="Remove" @click="emit('remove')"><X /></button>
    </div>
    <CalloutBox v-if="live.problem" tone="caution">
      <p>{{ live.problem }}</p>
      <div v-if="exists" class="row"><button class="button" @click="runAgain(panel.place)">Run it again</button></div>
    </CalloutBox>
    <FigureEditor
      v-if="editing && live.figure"
      :figure="live.figure"
      :edit="panel.edit ?? live.edit"
      is-panel
      @edit="set({ edit: Object.keys($event).length > 0 ? $event : undefined })"
    />
  </div>
</template>

<style scoped>
.panel {
  gap: 6px;
}

.letter {
  width: 14px;
  font-size: 15px;
}

.origin {
  display: block;
  max-width: 100%;

  &:hover {
    text-decoration: underline;
  }
}

.size {
  flex: none;
  width: 100px;
}
</style>
