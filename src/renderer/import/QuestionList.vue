<script setup lang="ts">
import { withoutFlags } from '../../core/words.ts'
import type { Candidate, Question } from '../../formats/guess.ts'
import type { ImportHints } from '../../formats/hints.ts'
import type { Contents } from '../../formats/tree/contents.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import NumberInput from '../controls/NumberInput.vue'
import SelectInput from '../controls/SelectInput.vue'
import { numberFieldOf, placeName } from './fields.ts'

/** More candidates than this go in a list rather than on buttons. */
const MOST_BUTTONS = 8

/**
 * While a reading is `pending`, the questions are those of the last one. They are about to move or change, so a click
 * could miss, or land on another answer.
 */
const { files } = defineProps<{ questions: Question[]; files: Contents[]; pending: boolean }>()
const emit = defineEmits<{ answer: [ImportHints]; addFile: [] }>()

/** A label that is only a flag's value is put in words. */
function wording({ setting, inWords }: Question, { label, hints }: Candidate): string {
  if (inWords) return label
  if (hints.window) return `${hints.window[0]} to ${hints.window[1]} s`
  if (hints.sampleRate) return hints.sampleRate < 1000 ? `${hints.sampleRate} Hz` : `${hints.sampleRate / 1000} kHz`
  if (setting === 'layout') return label.replace(/^\w+, (.)/, (_, first: string) => first.toUpperCase())
  if (setting === 'bin') return `${label} s`
  if (label.startsWith('@')) return placeName({ files }, label)
  return hints.axes ? label.replaceAll(',', ' × ') : label
}

/** A typed number stands for the first candidate's, and confirms whatever else that assumes. */
function type({ setting, candidates }: Question, value?: number): void {
  if (value !== undefined && value > 0) emit('answer', { ...candidates.at(0)?.hints, [setting]: value })
}

const takesNumber = ({ setting, inWords }: Question) => !inWords && numberFieldOf(setting) !== undefined
const takesFile = ({ setting, candidates, inWords }: Question) =>
  candidates.length === 0 || (setting === 'events' && inWords)
</script>

<template>
  <CalloutBox
    v-for="question in questions"
    :key="question.setting"
    tone="advice"
    role="group"
    :aria-label="withoutFlags(question.message)"
  >
    <p>{{ withoutFlags(question.message) }}</p>
    <SelectInput
      v-if="question.candidates.length > MOST_BUTTONS"
      :choices="question.candidates.map((candidate, i) => ({ value: i, label: wording(question, candidate) }))"
      empty="Choose…"
      aria-label="Answer"
      :disabled="pending"
      @update:model-value="(i) => i !== undefined && $emit('answer', question.candidates[i].hints)"
    />
    <div v-else class="row wrap answers">
      <button
        v-for="candidate in question.candidates"
        :key="candidate.label"
        class="button remedy"
        :disabled="pending"
        @click="$emit('answer', candidate.hints)"
      >
        {{ wording(question, candidate) }}
      </button>
      <slot :setting="question.setting" />
      <NumberInput
        v-if="takesNumber(question)"
        class="number"
        aria-label="Answer"
        :placeholder="question.candidates.length > 0 ? 'Another' : 'Type it'"
        @update:model-value="type(question, $event)"
      />
      <button v-else-if="takesFile(question)" class="button" :disabled="pending" @click="$emit('addFile')">
        Add a file…
      </button>
      <span v-if="question.setting === 'window'" class="faint small">or drag it on the picture</span>
    </div>
  </CalloutBox>
</template>

<style scoped>
.answers {
  gap: 5px;
}

.number {
  width: 90px;
}
</style>
