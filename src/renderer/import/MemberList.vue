<script setup lang="ts">
import { count } from '../../core/words.ts'
import type { FileRef } from '../../service/grants.ts'
import SelectInput from '../controls/SelectInput.vue'
import { labelled } from './edits.ts'

const RELATIONS = labelled({
  neurons: 'Each holds further neurons',
  trials: 'Each holds further trials',
  separately: 'Each is a recording of its own',
})
type Relation = (typeof RELATIONS)[number]['value']

/** Several files of responses, and what they are to each other, once that has been said. */
defineProps<{ members: string[]; paired: FileRef[]; relation?: Relation }>()
defineEmits<{ relate: [Relation] }>()
</script>

<template>
  <article class="card stack">
    <h2>{{ count(members.length, 'file') }}</h2>
    <SelectInput
      v-if="relation"
      aria-label="What the files are to each other"
      :choices="RELATIONS"
      :model-value="relation"
      @update:model-value="$event && $emit('relate', $event)"
    />
    <ol class="small" tabindex="0" aria-label="Files of responses">
      <li v-for="(name, i) in members" :key="i" class="clip" :title="name">
        {{ name }} <span v-if="paired.at(i)" class="faint">with {{ paired[i].name }}</span>
      </li>
    </ol>
    <p class="faint small">The first is shown below. The rest are read in the same way.</p>
  </article>
</template>

<style scoped>
ol {
  max-height: 140px;
  margin: 0;
  padding: 0;
  overflow-y: auto;
  list-style: none;
}
</style>
