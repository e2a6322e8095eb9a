<script setup lang="ts">
import { computed } from 'vue'
import { formatNumber } from '../../analyses/kit/wording.ts'
import type { Level } from '../../core/recording/recording.ts'
import TextInput from '../controls/TextInput.vue'
import { useSettings } from './settings.ts'

defineProps<{ values: Level[] }>()
const { settings, change } = useSettings()

const blank = computed(() => settings.value.blank ?? [])
const rename = computed(() => settings.value.rename ?? [])
const same = (a: Level, b: Level) => String(a) === String(b)
const show = (value: Level) => (typeof value === 'number' ? formatNumber(value, 6) : value)
const isBlank = (value: Level) => blank.value.some((each) => same(each, value))

function toggle(value: Level): void {
  change({ blank: isBlank(value) ? blank.value.filter((each) => !same(each, value)) : [...blank.value, value] })
}

function setName(from: Level, text: string): void {
  const others = rename.value.filter((each) => !same(each.from, from))
  const number = Number(text.replace('−', '-'))
  change({ rename: text === '' ? others : [...others, { from, to: Number.isFinite(number) ? number : text }] })
}
</script>

<template>
  <details>
    <summary>
      Blanks, renaming and merging{{ blank.length + rename.length > 0 ? ` (${blank.length + rename.length})` : '' }}
    </summary>
    <p class="faint small">Blank trials are left out. Values that are given the same name become one stimulus.</p>
    <div class="values">
      <template v-for="value in values" :key="value">
        <span class="clip" :title="String(value)">{{ show(value) }}</span>
        <TextInput
          :aria-label="`Rename ${show(value)}`"
          placeholder="As it is"
          :disabled="isBlank(value)"
          :value="rename.find(({ from }) => same(from, value))?.to.toString()"
          @commit="setName(value, $event)"
        />
        <label class="check">
          <input
            type="checkbox"
            :aria-label="`Blank: ${show(value)}`"
            :checked="isBlank(value)"
            @change="toggle(value)"
          />Blank
        </label>
      </template>
    </div>
  </details>
</template>

<style scoped>
.values {
  display: grid;
  grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) auto;
  gap: 4px 10px;
  align-items: center;
  max-height: 260px;
  margin-top: 6px;
  padding: 2px;
  overflow-y: auto;
}
</style>
