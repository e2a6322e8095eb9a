<script setup lang="ts">
import { computed, nextTick, watch } from 'vue'
import { questionOf, QUESTIONS } from '../../analyses/catalog/questions.ts'
import type { Traits } from '../../analyses/catalog/needs.ts'
import type { Vocabulary } from '../../service/handlers/inputs.ts'
import { suits, useWorkspace } from '../state/workspace.ts'
import AnalysisLinks from './AnalysisLinks.vue'
import { dueAnswers, isFirstSight } from './eagerness.ts'
import QuestionCard from './QuestionCard.vue'

const { inputId } = defineProps<{ inputId: string; traits: Traits; vocabulary: Vocabulary }>()
const workspace = useWorkspace()

const isNew = isFirstSight(inputId) && workspace.analysesOf(inputId).length === 0 && !workspace.studyOf(inputId)
if (isNew) for (const { id } of QUESTIONS) dueAnswers.add(`${inputId}/${id}`)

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
  <QuestionCard v-for="question in QUESTIONS" :key="question.id" :question :input-id :traits :vocabulary />
  <AnalysisLinks label="Other analyses" :input-id :kinds="unclaimed" :traits />
</template>
