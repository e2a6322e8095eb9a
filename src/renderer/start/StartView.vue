<script setup lang="ts">
import { Upload } from '@lucide/vue'
import { createAnalysis } from '../state/actions.ts'
import { runCommand } from '../state/commands.ts'
import { useWorkspace } from '../state/workspace.ts'
import RecentList from './RecentList.vue'
import SampleList from './SampleList.vue'

const workspace = useWorkspace()
</script>

<template>
  <main class="start">
    <div class="columns">
      <header>
        <h1>How much do your neurons say about the stimulus?</h1>
        <p class="faint">
          Fisher information, decoding and stimulus-specific information, with error bars and the reasons to trust them.
        </p>
      </header>
      <section class="stack" aria-label="Your data">
        <div class="stack zone">
          <Upload class="symbol" />
          <h2>Drop a recording here</h2>
          <p class="faint">
            MATLAB, NWB, NumPy, R, CSV, Excel, Parquet, or a Kilosort or suite2p folder. You can also paste cells from a
            spreadsheet.
          </p>
          <div class="row wrap">
            <button class="button primary" @click="runCommand('importFile')">Import a file…</button>
            <button class="button" @click="runCommand('importFolder')">Folder…</button>
            <button class="button" @click="runCommand('openSession')">Open a session…</button>
          </div>
        </div>
        <RecentList />
      </section>
      <section class="stack" aria-label="Examples">
        <SampleList />
        <h2 class="eyebrow tools">Without data</h2>
        <div class="row wrap">
          <button
            v-for="{ kind, title, summary } in workspace.tools"
            :key="kind"
            class="button"
            :title="summary"
            @click="createAnalysis(kind, null)"
          >
            {{ title }}
          </button>
        </div>
      </section>
    </div>
  </main>
</template>

<style scoped>
.start {
  display: grid;
  padding: 24px 32px;
  overflow-y: auto;
}

.columns {
  display: grid;
  grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
  gap: 22px 36px;
  width: min(100%, 1120px);
  margin: auto;
}

header {
  grid-column: 1 / -1;
}

h1 {
  font-size: 24px;
  letter-spacing: -0.015em;
}

.zone {
  align-items: center;
  gap: 8px;
  padding: 30px 22px;
  border: 1.5px dashed var(--line-strong);
  border-radius: 10px;
  background: var(--paper);
  text-align: center;

  h2 {
    font-size: 15px;
  }

  .row {
    justify-content: center;
    margin-top: 8px;
  }

  .symbol {
    width: 26px;
    height: 26px;
    color: var(--accent);
  }
}

.tools {
  margin-bottom: -4px;
}
</style>
