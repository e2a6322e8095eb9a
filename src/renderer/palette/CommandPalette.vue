<script setup lang="ts">
import { computed, nextTick, ref, useId, watch } from 'vue'
import ModalDialog from '../controls/ModalDialog.vue'
import { useVocabulary } from '../state/vocabulary.ts'
import { useWorkspace } from '../state/workspace.ts'
import { type Entry, paletteEntries } from './entries.ts'
import { search } from './search.ts'

const MOST_SHOWN = 40

const emit = defineEmits<{ close: [] }>()
const workspace = useWorkspace()
const list = useId()

/** A study, or a tool that takes no data, has no recording of its own. */
const input = workspace.input ?? workspace.inputs.at(-1)
const { value: vocabulary } = useVocabulary(() => input?.id)
const entries = computed(() => paletteEntries({ input, traits: vocabulary.value?.traits }))

const query = ref('')
const found = computed(() =>
  query.value.trim() === ''
    ? entries.value.filter(({ type, obstacle }) => !obstacle && type !== 'Option' && type !== 'Session')
    : search(entries.value, query.value).slice(0, MOST_SHOWN),
)

const active = ref(0)
watch(query, () => (active.value = 0))

async function move(by: number): Promise<void> {
  active.value = Math.max(0, Math.min(found.value.length - 1, active.value + by))
  await nextTick()
  document.getElementById(`${list}-${active.value}`)?.scrollIntoView({ block: 'nearest' })
}

async function choose(entry: Entry | undefined): Promise<void> {
  if (!entry || (entry.obstacle && !entry.explain)) return
  emit('close')
  // The dialog gives the focus back in a task of its own, which would take it from whatever the entry opens.
  await nextTick()
  await new Promise((resume) => setTimeout(resume))
  await (entry.obstacle ? entry.explain?.() : entry.run())
}
</script>

<template>
  <ModalDialog
    title="Find"
    :description="
      input ? `Analyses and options are those of ${input.name}.` : 'A question, analysis, option or command.'
    "
    :width="640"
    @close="emit('close')"
    @submit="choose(found.at(active))"
  >
    <input
      v-model="query"
      class="input query"
      role="combobox"
      aria-label="Find"
      aria-expanded="true"
      :aria-controls="list"
      :aria-activedescendant="found.length > 0 ? `${list}-${active}` : undefined"
      placeholder="Such as d prime, noise correlations or count window"
      @keydown.down.prevent="move(1)"
      @keydown.up.prevent="move(-1)"
    />
    <div class="found">
      <ul :id="list" role="listbox" aria-label="Found">
        <li
          v-for="(entry, i) in found"
          :id="`${list}-${i}`"
          :key="i"
          class="row"
          role="option"
          :aria-selected="i === active"
          :aria-disabled="Boolean(entry.obstacle)"
          @pointermove="active = i"
          @click="choose(entry)"
        >
          <span class="faint small type">{{ entry.type }}</span>
          <span class="grow">
            <b>{{ entry.title }}</b>
            <span class="faint small clip detail">{{ entry.obstacle ?? entry.detail }}</span>
          </span>
          <span class="faint small clip place">{{ entry.place }}</span>
        </li>
      </ul>
      <p v-if="found.length === 0" class="faint">Nothing has those words. Try fewer, or others.</p>
    </div>
  </ModalDialog>
</template>

<style scoped>
.query {
  flex: none;
  height: 34px;
  font-size: 14px;
}

/* Of one height whatever is found, so that the field stays where it is. */
.found {
  height: min(400px, 100vh - 200px);
}

ul {
  max-height: 100%;
  overflow-y: auto;
}

li {
  align-items: baseline;
  padding: 5px 8px;
  border-radius: var(--radius);
  cursor: pointer;

  &[aria-selected='true'] {
    background: var(--accent-wash);
  }

  &[aria-disabled='true'] {
    color: var(--faint);
    cursor: default;
  }
}

b {
  font-weight: 560;
}

.type {
  flex: none;
  width: 62px;
}

.detail {
  display: block;
}

.place {
  max-width: 35%;
}
</style>
