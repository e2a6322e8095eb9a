<script lang="ts">
/** Someone who works in Python wants it on every page. */
const preferred = ref<Call['language']>()
</script>

<script setup lang="ts">
import { Copy } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { Call } from '../../service/calls.ts'
import { copyText } from '../host/index.ts'

const { calls } = defineProps<{ calls: Call[] }>()
const shown = computed(() => calls.find(({ language }) => language === preferred.value) ?? calls[0])
</script>

<template>
  <div class="stack calls">
    <div class="row languages" role="group" aria-label="Language">
      <button
        v-for="{ language } in calls"
        :key="language"
        class="button quiet small"
        :aria-pressed="language === shown.language"
        @click="preferred = language"
      >
        {{ language }}
      </button>
      <span class="grow" />
      <button class="button icon" aria-label="Copy the command" title="Copy" @click="copyText(shown.text)">
        <Copy />
      </button>
    </div>
    <pre class="code" data-command>{{ shown.text }}</pre>
  </div>
</template>

<style scoped>
.calls,
.languages {
  gap: 4px;
}

[aria-pressed='true'] {
  border-color: var(--line-strong);
  font-weight: 600;
}
</style>
