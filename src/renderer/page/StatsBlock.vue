<script setup lang="ts">
import type { Cell, Stats } from '../../analyses/kit/page.ts'
import { formatCell, withUnit } from '../../analyses/kit/wording.ts'
import { colourOf } from '../../figures/theme.ts'
import HelpTip from '../controls/HelpTip.vue'
import { isDark } from '../state/theme.ts'

/** `bare` leaves out the card, for numbers that stand within another. */
defineProps<{ stats: Stats; most?: number; bare?: boolean }>()

const isUndefined = (cell: Cell) => cell === null || (typeof cell === 'object' && 'reason' in cell)

/** The value with its unit, and apart from it the error or interval. */
function partsOf({ value, percent, unit = '' }: Stats['items'][number]) {
  const text = formatCell(value, percent)
  if (typeof value === 'string' || isUndefined(value)) return { main: text, unit: '', spread: '' }
  const [, number, spread] = /^(\S+)\s*(.*)$/.exec(text) ?? []
  const main = percent && spread ? `${number}%` : number
  return unit === 'deg' ? { main: withUnit(main, unit), unit: '', spread } : { main, unit, spread }
}
</script>

<template>
  <dl class="stats" :class="bare ? 'bare' : 'card'">
    <div v-for="item in stats.items.slice(0, most)" :key="item.label">
      <dt class="faint small">
        <span v-if="item.ink !== undefined" class="swatch" :style="{ background: colourOf(item.ink, isDark) }" />
        {{ item.label }}
        <HelpTip v-if="item.help" :about="item.label" :help="item.help" />
      </dt>
      <dd :class="isUndefined(item.value) ? 'faint' : typeof item.value === 'string' ? 'words' : 'value'">
        {{ partsOf(item).main }} <span class="faint small">{{ partsOf(item).unit }}</span>
      </dd>
      <dd class="faint small">{{ partsOf(item).spread.replace('[', '95% [') }}</dd>
    </div>
  </dl>
</template>

<style scoped>
.stats {
  display: flex;
  flex-wrap: wrap;
  gap: 10px 24px;
  font-variant-numeric: tabular-nums;

  > div {
    flex: 1 1 auto;
    max-width: 260px;
  }
}

dt {
  display: flex;
  align-items: center;
  gap: 4px;
}

.swatch {
  flex: none;
  width: 8px;
  height: 8px;
  border-radius: 50%;
}

.value {
  font-size: 19px;
  font-weight: 580;
  line-height: 1.3;

  span {
    font-weight: 400;
  }
}

.bare {
  gap: 6px 16px;

  .value {
    font-size: 16px;
  }
}

.words {
  font-size: 14px;
  font-weight: 580;
  line-height: 1.75;
}
</style>
