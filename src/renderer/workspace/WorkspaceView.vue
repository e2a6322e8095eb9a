<script setup lang="ts">
import ManuscriptView from '../manuscript/ManuscriptView.vue'
import { useWorkspace } from '../state/workspace.ts'
import AnalysisView from './AnalysisView.vue'
import BatchView from './BatchView.vue'
import InputView from './InputView.vue'
import SideBar from './SideBar.vue'

const workspace = useWorkspace()
</script>

<template>
  <div class="workspace" :class="{ alone: !workspace.showsSidebar }">
    <SideBar v-show="workspace.showsSidebar" />
    <AnalysisView v-if="workspace.analysis" :key="workspace.analysis.id" :analysis="workspace.analysis" />
    <BatchView v-else-if="workspace.batch" :key="workspace.batch.id" :batch="workspace.batch" />
    <ManuscriptView v-else-if="workspace.figure" :key="workspace.figure.id" :figure="workspace.figure" />
    <InputView v-else-if="workspace.input" :key="workspace.input.id" :input="workspace.input" />
  </div>
</template>

<style scoped>
.workspace {
  display: grid;
  grid-template: minmax(0, 1fr) / clamp(200px, 17vw, 270px) minmax(0, 1fr);

  &.alone {
    grid-template-columns: minmax(0, 1fr);
  }
}
</style>
