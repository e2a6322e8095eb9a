<script setup lang="ts">
import { computed, nextTick, watch } from 'vue'
import { answerTo, type Question, questionOf, QUESTIONS } from '../../analyses/catalog/questions.ts'
import type { Traits } from '../../analyses/catalog/needs.ts'
import type { Vocabulary } from '../../service/handlers/inputs.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import { suits, useWorkspace } from '../state/workspace.ts'
import AnalysisLinks from './AnalysisLinks.vue'
import { dueAnswers, dueKey, isFirstSight } from './eagerness.ts'
import QuestionCard from './QuestionCard.vue'

const { inputId, traits } = defineProps<{ inputId: string; traits: Traits; vocabulary: Vocabulary }>()
const workspace = useWorkspace()

const open = computed(() =>
  QUESTIONS.filter((question) => {
    const answer = answerTo(question, traits)
    return answer && !workspace.firstOf(inputId, answer.kind) && !dueAnswers.has(dueKey(inputId, question.id))
  }),
)

function isAwaited(question: Question): boolean {
  const answer = answerTo(question, traits)
  if (!answer) return false
  return dueAnswers.has(dueKey(inputId, question.id)) || workspace.firstOf(inputId, answer.kind)?.status === 'running'
}

function answerAll(): void {
  for (const { id } of open.value) dueAnswers.add(dueKey(inputId, id))
}

const isNew = isFirstSight(inputId) && workspace.analysesOf(inputId).length === 0 && !workspace.studyOf(inputId)
if (isNew) answerAll()

/** An analysis that no question has claimed is still offered. */
const unclaimed = computed(() =>
  workspace.kinds.filter((entry) => suits(entry, 'recording') && !questionOf(entry.kind)).map(({ kind }) => kind),
)

watch(
  () => workspace.place,
  async ({ question }) => {
    await nextTick()
    if (question) document.querySelector(`[data-question="${question}"]`)?.scrollIntoView()
    else document.querySelector('main')?.scrollTo(0, 0)
  },
  { immediate: true },
)
</script>

<template>
  <CalloutBox v-if="open.length > 2" tone="advice">
    {{ open.length }} questions have not been asked of this recording yet.
    <template #actions><button class="button" @click="answerAll">Answer them</button></template>
  </CalloutBox>
  <QuestionCard
    v-for="(question, i) in QUESTIONS"
    :key="question.id"
    :question
    :input-id
    :traits
    :vocabulary
    :is-next="!QUESTIONS.slice(0, i).some(isAwaited)"
  />
  <AnalysisLinks label="Other analyses" :input-id :kinds="unclaimed" :traits />
</template>
