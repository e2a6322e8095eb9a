<script setup lang="ts">
import { provide } from 'vue'
import { chosenFolds, FOLD, unfoldsAll } from './folds.ts'

/** Lets the card within fold. It starts folded unless it `leads`. */
const { name, leads } = defineProps<{ name: string; leads?: boolean }>()

const isOpen = () => chosenFolds.get(name) ?? (leads || unfoldsAll.value)
provide(FOLD, { isOpen, toggle: () => chosenFolds.set(name, !isOpen()) })
</script>

<template>
  <div class="part"><slot /></div>
</template>

<style scoped>
.part {
  display: grid;
  grid-template-columns: minmax(0, 1fr);

  &:has(> .folded) {
    align-self: start;
    margin-bottom: -6px;
  }
}
</style>
