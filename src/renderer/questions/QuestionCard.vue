<script setup lang="ts">
import { ArrowRight, Layers, Play } from '@lucide/vue'
import { computed, useId, useTemplateRef, watch, watchEffect } from 'vue'
import { obstacleTo, type Traits } from '../../analyses/catalog/needs.ts'
import { answerTo, type Question } from '../../analyses/catalog/questions.ts'
import type { NamedField } from '../../analyses/kit/fields.ts'
import type { Vocabulary } from '../../service/handlers/inputs.ts'
import type { AnalysisState } from '../../service/session/runs.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import { call } from '../host/index.ts'
import OptionField from '../options/OptionField.vue'
import OwnValues from '../options/OwnValues.vue'
import { useNearness } from '../page/observed.ts'
import { takeDetour } from '../state/actions.ts'
import { runCommand } from '../state/commands.ts'
import { once } from '../state/gestures.ts'
import { useWorkspace } from '../state/workspace.ts'
import RunStatus from '../workspace/RunStatus.vue'
import AnalysisLinks from './AnalysisLinks.vue'
import AnswerBody from './AnswerBody.vue'
import { dueAnswers, dueKey } from './eagerness.ts'

const { question, inputId, traits, vocabulary, isNext } = defineProps<{
  question: Question
  inputId: string
  traits: Traits
  vocabulary: Vocabulary
  /** Whether the questions above it are no longer being worked on. */
  isNext: boolean
}>()
const workspace = useWorkspace()
const heading = useId()

const answer = computed(() => answerTo(question, traits))
const kind = computed(() => answer.value && workspace.kindOf(answer.value.kind))
const analysis = computed(() => answer.value && workspace.firstOf(inputId, answer.value.kind))
const others = computed(() =>
  question.kinds.filter((each) => each !== answer.value?.kind && each !== question.answers[0].kind),
)
const obstacle = computed(() => obstacleTo(question.answers[0], traits))
const remark = computed(() => analysis.value && answer.value?.remark?.(analysis.value.options, traits))

/** A choice among nothing is left out, such as of a neuron column where there is none. */
function hasChoices(field: NamedField): boolean {
  if (field.type === 'column') return vocabulary.columns[field.of].length > 0
  return field.type !== 'recording' || workspace.inputs.filter(({ type }) => type === 'recording').length > 1
}

const asked = computed(() =>
  (kind.value?.fields ?? [])
    .filter((field) => answer.value?.asks?.includes(field.name) && hasChoices(field))
    .map((field, i) =>
      i > 0 ? field : { ...field, label: field.label.replace(/^Or (.)/, (_, first: string) => first.toUpperCase()) },
    ),
)

/** The ways to put a question exclude one another. */
async function ask(name: string, value: unknown): Promise<void> {
  if (!analysis.value) return
  const { id, options, seed } = analysis.value
  const cleared = Object.fromEntries(answer.value?.asks?.map((each) => [each, undefined]) ?? [])
  await call('analysis.configure', { id, options: { ...options, ...cleared, [name]: value }, seed })
}

const isUnderWay = ({ status, stale }: AnalysisState) => status === 'running' && !stale
const start = (unasked: boolean) => call('question.answer', { inputId, question: question.id, unasked })

// An answer follows what is changed on this page. Out of sight, a quick one waits its turn and a slow one waits to be seen.
const key = dueKey(inputId, question.id)
const card = useTemplateRef<HTMLElement>('card')
const isNear = useNearness(card)
watch(
  () => ({
    kind: answer.value?.kind,
    basis: analysis.value && JSON.stringify([analysis.value.options, workspace.input?.edition]),
  }),
  (now, before) => {
    if (now.kind !== before.kind || (before.basis && now.basis && now.basis !== before.basis)) dueAnswers.add(key)
  },
)
async function answerIfDue(): Promise<void> {
  if (!dueAnswers.has(key) || !kind.value) return
  if (!isNear.value && !(isNext && kind.value.pace === 'live' && !traits.isLarge)) return
  const present = analysis.value
  if (!present) {
    // It stays due until it exists, so that the card does not fall back to its button meanwhile.
    await once(key, () => start(true).finally(() => dueAnswers.delete(key)))
    return
  }
  dueAnswers.delete(key)
  if (kind.value.pace === 'slow' && (present.stale || present.status !== 'done') && !isUnderWay(present))
    await call('analysis.run', { id: present.id })
}
watchEffect(() => void answerIfDue())
</script>

<template>
  <section ref="card" class="card stack question" :data-question="question.id" :aria-labelledby="heading">
    <header class="row">
      <h2 :id="heading" class="grow">{{ question.title }}</h2>
      <button v-if="analysis" class="button quiet open" :title="kind?.summary" @click="workspace.select(analysis.id)">
        {{ analysis.name }}, in full<ArrowRight />
      </button>
    </header>
    <CalloutBox v-if="obstacle">
      {{ obstacle.reason }} {{ kind ? `So the answer is from “${kind.title}”.` : '' }}
      <template v-if="obstacle.remedy" #actions>
        <button class="button" @click="takeDetour(inputId, obstacle.remedy)">{{ obstacle.remedy.label }}</button>
      </template>
    </CalloutBox>
    <template v-if="analysis">
      <div v-if="asked.length > 0" class="asked">
        <OptionField
          v-for="field in asked"
          :key="field.name"
          :field
          :vocabulary
          :input-id
          :value="analysis.options[field.name]"
          @set="ask(field.name, $event)"
        />
      </div>
      <p v-if="remark" class="faint">{{ remark }}</p>
      <OwnValues :analysis />
      <RunStatus :analysis inline />
      <AnswerBody :key="analysis.id" :analysis :guide="answer?.guide" />
    </template>
    <div v-else-if="kind" class="row waiting" :class="{ due: dueAnswers.has(key) }">
      <button class="button" @click="start(false)"><Play />Answer</button>
      <span class="faint">By {{ kind.title }}: {{ kind.summary }}</span>
    </div>
    <AnalysisLinks
      :label="analysis?.status === 'failed' || !kind ? 'Try instead' : 'Go further'"
      :input-id
      :kinds="others"
      :traits
    >
      <button v-if="question.id === 'conditions'" class="button small" @click="runCommand('batch')">
        <Layers class="faint" />Across recordings and animals…
      </button>
    </AnalysisLinks>
  </section>
</template>

<style scoped>
.question {
  gap: 8px;
  padding: 10px 16px 12px;
  scroll-margin-top: 12px;
}

h2 {
  color: var(--accent);
  font-size: 14.5px;
}

.open {
  margin-right: -8px;
  color: var(--accent);
}

.asked {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(200px, 1fr));
  gap: 8px 12px;
}

/* As tall as the answer to come, so that the page does not jump and later answers stay out of sight until then. */
.due {
  align-items: baseline;
  min-height: 300px;
}
</style>
