<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue'
import { agree, SHARED_FIELDS } from '../../analyses/catalog/shared-options.ts'
import type { NamedField } from '../../analyses/kit/fields.ts'
import { withoutFlags } from '../../core/words.ts'
import type { ImportHints } from '../../formats/hints.ts'
import type { Vocabulary } from '../../service/handlers/inputs.ts'
import type { InputState } from '../../service/session/session.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import { call } from '../host/index.ts'
import { forNewStimulus } from '../import/edits.ts'
import PreparationForm from '../import/PreparationForm.vue'
import { provideSettings } from '../import/settings.ts'
import WindowPicture from '../import/WindowPicture.vue'
import OptionField from '../options/OptionField.vue'
import { useFetched } from '../state/fetched.ts'
import { messageOf } from '../state/notices.ts'
import { useWorkspace } from '../state/workspace.ts'

/** What is chosen once for all of a recording's questions. */
const { input, vocabulary } = defineProps<{ input: InputState; vocabulary?: Vocabulary }>()
const { id } = input
const workspace = useWorkspace()

/** The pair leads. A continuous stimulus has none, unless one is left from before it was. */
const pair = computed(() =>
  SHARED_FIELDS.filter(
    ({ type, name }) => type === 'pair' && (!vocabulary?.traits?.continuous || name in input.shared),
  ),
)
const others = SHARED_FIELDS.filter(({ type }) => type !== 'pair')
const chosen = computed(() =>
  others.filter((field) => !agree(field, input.shared[field.name], undefined)).map(({ label }) => label),
)

const bind = (field: NamedField) => ({
  field,
  vocabulary,
  inputId: id,
  value: input.shared[field.name] ?? field.default,
  onSet: (value: unknown) => call('recording.share', { id, option: field.name, value }),
})

/** The user's changes, until the recording has taken them. Those that it refuses stay on show, to be put right. */
const hints = shallowRef<ImportHints>({})
const refusal = ref<string>()
const formFault = ref<string>()
const { value: prepared, error } = useFetched(
  () => input.edition,
  () => call('recording.preview', { id, hints: {}, pictured: true }),
)
let sent: ImportHints | undefined

function revert(): void {
  hints.value = {}
  refusal.value = undefined
}

async function send(wanted: ImportHints): Promise<void> {
  if (Object.keys(wanted).length === 0) return
  try {
    await call('recording.change', { id, hints: wanted })
    sent = wanted
    refusal.value = undefined
  } catch (fault) {
    if (hints.value === wanted) refusal.value = withoutFlags(messageOf(fault))
  }
}

// One at a time, and only the latest of those that waited.
let sending = Promise.resolve()
watch(hints, (wanted) => {
  sending = sending.then(() => (hints.value === wanted ? send(wanted) : undefined))
})
watch(prepared, () => (hints.value === sent || refusal.value !== undefined) && revert())

provideSettings(hints, () => prepared.value?.settings, forNewStimulus)
</script>

<template>
  <h2 class="eyebrow">For all questions</h2>
  <OptionField v-for="field in pair" :key="field.name" v-bind="bind(field)" />
  <details>
    <summary>{{ chosen.length > 0 ? `Also set: ${chosen.join(', ')}` : 'Covariates, drift and size' }}</summary>
    <div class="stack"><OptionField v-for="field in others" :key="field.name" v-bind="bind(field)" /></div>
  </details>
  <CalloutBox v-if="error" tone="error" class="small">{{ error }}</CalloutBox>
  <CalloutBox v-if="refusal ?? formFault" tone="error" class="small refusal">
    {{ refusal ?? formFault }} The answers are for the last choices that worked.
    <button v-if="refusal" class="button" @click="revert">Go back to those</button>
  </CalloutBox>
  <p v-if="workspace.studyOf(id)" class="faint small">
    Its window and filters are those of its study. To try others, use Adjust a Copy in the ⋯ menu.
  </p>
  <div v-else-if="prepared" class="stack preparation">
    <PreparationForm v-model:fault="formFault" :choices="prepared.choices" :preview="prepared.preview" />
    <WindowPicture v-if="prepared.picture" :picture="prepared.picture" />
  </div>
</template>

<style scoped>
.refusal {
  position: sticky;
  z-index: 2;
  top: 0;
}

.preparation {
  gap: 8px;
}

.preparation :deep(.pair) {
  display: grid;
  grid-template-columns: 1fr 1fr;
  align-items: end;
  gap: 8px;
}

.preparation :deep(.pair > :last-child:nth-child(odd)) {
  grid-column: 1 / -1;
}

.preparation :deep(details .pair) {
  grid-template-columns: 1fr;
}

.preparation :deep(.eyebrow) {
  margin-top: 8px;
}

.preparation :deep(.picture) {
  padding: 6px;
}

.preparation :deep(figcaption .grow) {
  flex-basis: 100%;
}

.preparation :deep(figcaption),
.preparation :deep(.rule > .row) {
  flex-wrap: wrap;
}
</style>
