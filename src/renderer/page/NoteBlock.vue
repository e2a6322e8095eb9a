<script setup lang="ts">
import type { Note } from '../../analyses/kit/page.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import { openAnalysis } from '../state/actions.ts'

/** Its buttons start analyses of `inputId`. */
defineProps<{ note: Note; inputId: string | null }>()
</script>

<template>
  <CalloutBox :tone="note.tone">
    <h2 v-if="note.title">{{ note.title }}</h2>
    <p v-for="paragraph in note.paragraphs" :key="paragraph">{{ paragraph }}</p>
    <div v-if="note.actions?.length" class="row wrap">
      <button
        v-for="{ label, kind, options } in note.actions"
        :key="label"
        class="button"
        @click="openAnalysis(kind, inputId, options)"
      >
        {{ label }}
      </button>
    </div>
  </CalloutBox>
</template>
