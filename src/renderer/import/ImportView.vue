<script setup lang="ts">
import { FileDown, FileUp, Plus } from '@lucide/vue'
import { computed, ref, shallowRef } from 'vue'
import { count, withoutFlags } from '../../core/words.ts'
import type { ImportHints } from '../../formats/hints.ts'
import type { FileRef } from '../../service/grants.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import { textDownload } from '../host/blob.ts'
import { call, host, save } from '../host/index.ts'
import { addAndShow } from '../state/actions.ts'
import { useFetched } from '../state/fetched.ts'
import { notify } from '../state/notices.ts'
import { useWorkspace } from '../state/workspace.ts'
import { type Chosen, nameOf, promoted, sortOut, withCompanions, without } from './chosen.ts'
import FileContents from './FileContents.vue'
import ImportFrame from './ImportFrame.vue'
import LayoutForm from './LayoutForm.vue'
import MemberList from './MemberList.vue'
import PreparationForm from './PreparationForm.vue'
import PreviewPane from './PreviewPane.vue'
import QuestionList from './QuestionList.vue'
import { provideSettings } from './settings.ts'
import TextForm from './TextForm.vue'

/** More files of one kind than this are no set of responses, stimuli and labels. */
const MOST_COMPANIONS = 6

const { files } = defineProps<{ files: FileRef[] }>()
const chosen = shallowRef(sortOut(files))
const hints = shallowRef<ImportHints>({})
/** Whether each of several files becomes a recording of its own. The first is then shown, and the rest are read alike. */
const separately = ref(false)
const name = ref(nameOf(chosen.value))

const listed = computed(() => [chosen.value.mains[0], ...chosen.value.companions, ...chosen.value.paired.slice(0, 1)])
const sources = computed(() => {
  const { mains, companions, paired } = chosen.value
  const ids = (refs: FileRef[]) => refs.map(({ id }) => id)
  return { files: ids([mains[0], ...companions]), joined: ids(mains.slice(1)), paired: ids(paired) }
})
const request = () => ({ ...sources.value, hints: hints.value, separately: separately.value })
const { value: inspection, error, pending } = useFetched(request, () => call('import.inspect', request()))

const { settings, change } = provideSettings(hints, () => inspection.value?.settings)
const formFault = ref<string>()
const questions = computed(() => inspection.value?.questions ?? [])
const hasText = computed(
  () =>
    inspection.value?.files.some(({ format }) => format === 'Text table') ??
    /\.(csv|tsv|txt|dat|gz)$/i.test(listed.value[0].name),
)
const members = computed(() => inspection.value?.members ?? [])

const obstacle = computed(() => {
  if (pending.value) return 'Reading…'
  if (formFault.value) return formFault.value
  if (questions.value.length > 0)
    return questions.value.length > 1 ? 'Answer the questions first.' : 'Answer the question first.'
  return inspection.value?.preview ? undefined : 'It cannot be imported as it is.'
})

function rearrange(next: Chosen): void {
  // Companions are known by their places, so a choice among them may now mean another.
  const areFewer =
    next.companions.length + next.paired.length < chosen.value.companions.length + chosen.value.paired.length
  if (String(next.mains.map(({ id }) => id)) !== String(chosen.value.mains.map(({ id }) => id))) {
    if (name.value === nameOf(chosen.value)) name.value = nameOf(next)
    hints.value = {}
    separately.value = false
  } else if (areFewer) {
    const pointing = Object.entries(hints.value).filter(
      ([, value]) => typeof value === 'string' && value.startsWith('@'),
    )
    change(Object.fromEntries(pointing.map(([setting]) => [setting, undefined])))
  }
  chosen.value = next
}

const addFile = async () => rearrange(withCompanions(chosen.value, await host.chooseFiles('data')))

function relate(how: 'neurons' | 'trials' | 'separately'): void {
  separately.value = how === 'separately'
  change({ join: how === 'separately' ? undefined : how })
}

async function loadRecipe(): Promise<void> {
  const file = (await host.chooseFiles('json')).at(0)
  if (!file) return
  hints.value = await call('import.readRecipe', { file: file.id })
  if (hints.value.join) separately.value = false
}

const workspace = useWorkspace()

const saveRecipe = () =>
  save(textDownload(`${name.value}.recipe.json`, `${JSON.stringify(inspection.value?.recipe, null, 2)}\n`))

async function add(): Promise<void> {
  const input = { ...sources.value, recipe: inspection.value?.recipe ?? undefined }
  if (!separately.value) return addAndShow('import.commit', { ...input, name: name.value })
  const from = workspace.place
  const { ids, failures } = await call('import.commitEach', { ...input, hints: { counts: hints.value.counts } })
  if (failures.length > 0) {
    const causes = failures.slice(0, 3).map(withoutFlags).join(' ')
    notify(`${count(failures.length, 'file')} could not be imported. ${causes}`, { isError: true })
  }
  if (ids.length > 0 && workspace.place === from) workspace.select(ids[0])
}
</script>

<template>
  <ImportFrame
    v-model:name="name"
    :title="`Import ${chosen.mains.length > 1 ? count(chosen.mains.length, 'file') : listed[0].name}`"
    :action="separately ? `Import ${count(members.length, 'recording')}` : 'Import'"
    :unnamed="separately"
    job="Importing"
    :obstacle
    :add
  >
    <template #tools>
      <button class="button quiet" @click="loadRecipe"><FileUp />Load recipe…</button>
      <button class="button quiet" :disabled="obstacle !== undefined" @click="saveRecipe">
        <FileDown />Save recipe…
      </button>
    </template>

    <template #contents>
      <MemberList
        v-if="members.length > 1"
        :members
        :paired="chosen.paired"
        :relation="separately ? 'separately' : (settings.join ?? undefined)"
        @relate="relate"
      />
      <FileContents
        v-for="(file, i) in listed"
        :key="`${i} ${file.id}`"
        :name="inspection?.files.at(i)?.name ?? file.name"
        :contents="inspection?.files.at(i)"
        :used="[settings.counts, settings.events, settings.track, settings.stimulusStream]"
        :companion="i > 0"
        @remove="rearrange(without(chosen, file))"
        @promote="rearrange(promoted(chosen, file))"
      />
      <button class="button" @click="addFile"><Plus />Add a file of trials, stimuli or a track…</button>
    </template>

    <LayoutForm v-if="inspection" :inspection />
    <PreparationForm
      v-if="inspection?.choices"
      v-model:fault="formFault"
      :choices="inspection.choices"
      :preview="inspection.preview"
    />
    <TextForm v-if="hasText" :open="error !== undefined" />

    <template #preview>
      <CalloutBox v-if="error" tone="error">{{ error }}</CalloutBox>
      <template v-else-if="inspection">
        <QuestionList
          v-slot="{ setting }"
          :questions
          :files="inspection.files"
          :pending
          @answer="change"
          @add-file="addFile"
        >
          <template v-if="setting === 'join' && members.length > 1">
            <button class="button remedy" :disabled="pending" @click="relate('separately')">
              Each is a recording of its own
            </button>
            <button
              v-if="chosen.mains.length > 1 && chosen.mains.length <= MOST_COMPANIONS"
              class="button remedy"
              :disabled="pending"
              @click="rearrange(promoted(chosen, listed[0]))"
            >
              The first has the responses, and the rest describe its trials
            </button>
          </template>
        </QuestionList>
        <PreviewPane
          :preview="inspection.preview"
          :problem="questions.length > 0 ? null : inspection.problem"
          :warnings="inspection.warnings"
          :provisional="questions.length > 0"
          :partial="!inspection.complete"
          :picture="inspection.picture"
          :occupancy="inspection.occupancy"
          :pending
        />
      </template>
    </template>
  </ImportFrame>
</template>
