<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Remedy } from '../../core/errors.ts'
import { count } from '../../core/words.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import type { Caveat } from './caveats.ts'

/** Beyond `open` they are folded, so that the result stays in sight. Remedies are offered only if someone listens. */
const { caveats, open } = defineProps<{
  caveats: Caveat[]
  open: number
  disabled?: boolean
  onRemedy?: (remedy: Remedy) => unknown
}>()

const unfolded = ref(false)
const shown = computed(() => (unfolded.value ? caveats : caveats.slice(0, open)))
</script>

<template>
  <CalloutBox v-if="caveats.length > 0" tone="caution" class="caveats">
    <p v-for="{ text, remedies } in shown" :key="text">
      {{ text }}
      <template v-if="onRemedy">
        <button
          v-for="remedy in remedies"
          :key="remedy.label"
          class="button remedy"
          :disabled
          @click="onRemedy(remedy)"
        >
          {{ remedy.label }}
        </button>
      </template>
    </p>
    <button v-if="caveats.length > open" class="more" :aria-expanded="unfolded" @click="unfolded = !unfolded">
      {{ unfolded ? 'Show fewer' : `Show ${count(caveats.length - open, 'more caveat')}` }}
    </button>
  </CalloutBox>
</template>

<style scoped>
.caveats {
  font-size: 12px;
}

.remedy {
  max-width: 100%;
  height: auto;
  min-height: 24px;
  margin: 2px 4px 0 0;
  padding: 0 8px;
  white-space: normal;
}

.more {
  align-self: start;
  color: var(--caution);
  font-weight: 600;
}
</style>
