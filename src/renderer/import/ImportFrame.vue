<script setup lang="ts">
import { ref } from 'vue'
import { call } from '../host/index.ts'
import { pointOutMistyping } from '../state/gestures.ts'
import { useWorkspace } from '../state/workspace.ts'

/** `add` makes the recording and shows it. `obstacle` says why that cannot be done yet. */
const { add, job } = defineProps<{
  title: string
  action: string
  job: string
  obstacle?: string
  /** Set where what is added takes its files’ names. */
  unnamed?: boolean
  add: () => Promise<void>
}>()
const name = defineModel<string>('name', { required: true })
const workspace = useWorkspace()
const adding = ref(false)

async function commit(): Promise<void> {
  if (pointOutMistyping()) return
  adding.value = true
  try {
    await add()
  } finally {
    adding.value = false
  }
}

async function cancel(): Promise<void> {
  // The page hears of a job only after a moment, so the service is asked.
  const running = adding.value && (await call('app.state', {})).jobs.find(({ title }) => title === job)
  if (running) await call('job.cancel', { id: running.id })
  else workspace.screen = null
}
</script>

<template>
  <main class="import">
    <header class="row">
      <h1 class="clip grow">{{ title }}</h1>
      <slot name="tools" />
    </header>
    <div class="columns" :class="{ narrow: !$slots.contents }" :inert="adding">
      <section v-if="$slots.contents" class="stack" aria-label="What the file holds" tabindex="0">
        <slot name="contents" />
      </section>
      <section class="stack settings" aria-label="How to read it"><slot /></section>
      <section class="stack" aria-label="Preview" tabindex="0"><slot name="preview" /></section>
    </div>
    <footer class="row">
      <label v-if="!unnamed" class="row">Name <input v-model="name" class="input name" maxlength="200" /></label>
      <span class="faint grow obstacle" role="status">{{ adding ? `${job}…` : obstacle }}</span>
      <button class="button" @click="cancel">Cancel</button>
      <button class="button primary" :disabled="adding || obstacle !== undefined || !name.trim()" @click="commit">
        {{ action }}
      </button>
    </footer>
  </main>
</template>

<style scoped>
.import {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
}

header,
footer {
  padding: 10px 16px;
  background: var(--paper);
}

header {
  border-bottom: 1px solid var(--line);
}

footer {
  border-top: 1px solid var(--line);
}

.columns {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(220px, 3fr) minmax(300px, 360px) minmax(280px, 4fr);

  &.narrow {
    grid-template-columns: 360px minmax(0, 760px);
  }

  > section {
    padding: 14px 16px;
    overflow-y: auto;
  }
}

.columns > section > :deep(*) {
  flex: none;
}

.settings {
  gap: 10px;
  border-inline: 1px solid var(--line);
  background: var(--paper);
}

.settings :deep(.pair) {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 8px 10px;
}

.settings :deep(.eyebrow:not(:first-child)) {
  margin-top: 8px;
}

.columns :deep(.remedy) {
  height: auto;
  min-height: 28px;
  padding-block: 3px;
  text-align: left;
  white-space: normal;
}

.name {
  width: 280px;
}

.obstacle {
  text-align: right;
}
</style>
