<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Purpose } from '../../bridge/host.ts'
import type { FileRef } from '../../service/grants.ts'
import FormRow from '../controls/FormRow.vue'
import ModalDialog from '../controls/ModalDialog.vue'
import { call, host, save } from '../host/index.ts'
import { useWorkspace } from '../state/workspace.ts'

/** Starts a study like the recording `inputId`, or else like the first, or adds to the study `batchId`. */
const { inputId, batchId } = defineProps<{ inputId?: string; batchId?: string }>()
const emit = defineEmits<{ close: [] }>()
const workspace = useWorkspace()

const recordings = workspace.inputs.filter(({ type }) => type === 'recording')
const example = batchId === undefined ? (recordings.find(({ id }) => id === inputId) ?? recordings.at(0)) : undefined
const present = workspace.batches.find(({ id }) => id === batchId)?.items.map((item) => item.inputId) ?? [example?.id]
const candidates = recordings.filter(({ id }) => !present.includes(id))
const analyses = example ? workspace.analysesOf(example.id).filter(({ status }) => status !== 'failed') : []

const analysisIds = ref(
  analyses.filter(({ id, kind }) => id === workspace.analysis?.id && kind !== 'overview').map(({ id }) => id),
)
const others = ref<string[]>([])
/** Each file, followed by its companions. */
const sources = ref<FileRef[][]>([])

const description = example
  ? `It starts with ${example.name}. Files that you add are read with its recipe. A file that holds many recordings gives them all, so if its own file holds more, add that too.`
  : 'Choose the same files to resume, or others to add them. Whatever is finished is kept.'
const isReady = computed(() => sources.value.length + others.value.length > 0)
const hasAll = computed(() => others.value.length === candidates.length)
const additions = () => ({ others: others.value, sources: sources.value.map((files) => files.map(({ id }) => id)) })
const request = () => ({ inputId: example?.id ?? '', analysisIds: analysisIds.value, ...additions() })

async function add(purpose: Purpose): Promise<void> {
  sources.value.push(...(await host.chooseFiles(purpose)).map((file) => [file]))
}

async function addCompanion(files: FileRef[]): Promise<void> {
  files.push(...(await host.chooseFiles('data')))
}

async function start(): Promise<void> {
  workspace.select(
    await (batchId === undefined
      ? call('batch.start', request())
      : call('batch.continue', { id: batchId, ...additions() })),
  )
  emit('close')
}

async function writeScript(): Promise<void> {
  const script = await call('batch.slurm', request())
  emit('close')
  await save(script)
}
</script>

<template>
  <ModalDialog
    :title="example ? 'New study' : 'Add to the study'"
    :description
    :width="600"
    @close="emit('close')"
    @submit="start"
  >
    <FormRow label="Files" group>
      <div class="row">
        <button type="button" class="button" @click="add('many')">Add files…</button>
        <button type="button" class="button" @click="add('folder')">Add sorter folders…</button>
        <span v-if="sources.length > 0" class="faint">{{ sources.length }} chosen</span>
      </div>
      <div v-for="(files, i) in sources" :key="files[0].id" class="row">
        <span class="clip grow">{{ files.map(({ name }) => name).join(' + ') }}</span>
        <button
          type="button"
          class="button quiet small"
          title="A second file that the recipe needs, such as an event table"
          @click="addCompanion(files)"
        >
          Add companion…
        </button>
        <button type="button" class="button quiet small" @click="sources.splice(i, 1)">Remove</button>
      </div>
    </FormRow>
    <FormRow v-if="candidates.length > 0" label="Recordings of this session" group>
      <label v-if="candidates.length > 1" class="check"
        ><input type="checkbox" :checked="hasAll" @change="others = hasAll ? [] : candidates.map(({ id }) => id)" />All
        {{ candidates.length }}</label
      >
      <div class="list">
        <label v-for="{ id, name } in candidates" :key="id" class="check"
          ><input v-model="others" type="checkbox" :value="id" />{{ name }}</label
        >
      </div>
    </FormRow>
    <FormRow
      v-if="analyses.length > 0"
      label="Analyses to repeat"
      help="These are run on every recording, with the same options. The comparison across recordings does not need any."
      group
    >
      <div class="list">
        <label v-for="{ id, name } in analyses" :key="id" class="check"
          ><input v-model="analysisIds" type="checkbox" :value="id" />{{ name }}</label
        >
      </div>
    </FormRow>
    <template #actions>
      <button v-if="example" type="button" class="button" :disabled="sources.length === 0" @click="writeScript">
        Save a Slurm script…
      </button>
      <button class="button primary" :disabled="!isReady">Run here</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.list {
  display: grid;
  grid-template-columns: 1fr 1fr;
  max-height: 150px;
  overflow-y: auto;
  overflow-wrap: anywhere;
}
</style>
