<script setup lang="ts">
import { computed } from 'vue'

const { bars } = defineProps<{ caption: string; bars: { amount: number; title: string; label: string }[] }>()
const most = computed(() => Math.max(...bars.map(({ amount }) => amount)))
</script>

<template>
  <figure>
    <figcaption class="faint small">{{ caption }}</figcaption>
    <div class="bars" :class="{ dense: bars.length > 40, few: bars.every(({ label }) => label) }">
      <div v-for="({ amount, title, label }, i) in bars" :key="i" class="slot" :title>
        <div v-if="amount > 0" class="bar" :style="{ height: `${(100 * amount) / most}%` }" />
        <span class="tick faint">{{ label }}</span>
      </div>
    </div>
  </figure>
</template>

<style scoped>
.bars {
  display: flex;
  gap: 3px;
  height: 36px;
  margin: 4px 0 18px;

  &.dense {
    gap: 0;
  }
}

.slot {
  position: relative;
  display: flex;
  flex: 1;
  align-items: end;
  justify-content: center;
  min-width: 0;
}

.bar {
  width: 100%;
  max-width: 48px;
  min-height: 1px;
  border-radius: 2px 2px 0 0;
  background: var(--accent);
  opacity: 0.75;
}

.tick {
  position: absolute;
  top: 100%;
  max-width: 52px;
  overflow: hidden;
  font-size: 11px;
  text-overflow: ellipsis;
  white-space: nowrap;

  .few & {
    max-width: 100%;
  }
}
</style>
