<script setup lang="ts">
import { CircleCheck, CircleDashed, TriangleAlert } from '@lucide/vue'
import { computed } from 'vue'
import type { Check } from '../../analyses/kit/page.ts'
import FoldingCard from './FoldingCard.vue'

const { checks } = defineProps<{ checks: Check[] }>()
const ICONS = { pass: CircleCheck, caution: TriangleAlert, untested: CircleDashed }
const VERDICTS = { caution: 'to beware of', pass: 'passed', untested: 'untested' }

const gist = computed(() =>
  Object.entries(VERDICTS)
    .flatMap(([verdict, words]) => {
      const { length } = checks.filter(({ status }) => status === verdict)
      return length > 0 ? `${length} ${words}` : []
    })
    .join(', '),
)
</script>

<template>
  <FoldingCard title="Checks" :gist>
    <p v-for="{ label, status, detail } in checks" :key="label">
      <component :is="ICONS[status]" :class="status" role="img" :aria-label="status" />
      <span
        ><b>{{ label }}.</b> {{ detail }}</span
      >
    </p>
  </FoldingCard>
</template>

<style scoped>
p {
  display: flex;
  gap: 8px;
}

b {
  font-weight: 600;
}

svg {
  margin-top: 2px;
  color: var(--faint);

  &.pass {
    color: var(--good);
  }

  &.caution {
    color: var(--caution);
  }
}
</style>
