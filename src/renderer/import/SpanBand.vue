<script setup lang="ts">
import { computed, onUnmounted, shallowRef, useTemplateRef, watch } from 'vue'
import { formatNumber } from '../../analyses/kit/wording.ts'
import type { Window } from '../../core/recording/preparation.ts'
import type { ResponsePicture } from '../../formats/picture.ts'
import { type Grip, moved } from './spans.ts'

/** A run of key presses is one change, since each change reads the file again. */
const PAUSE_MS = 350
const KEY_STEPS: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: -1e6,
  End: 1e6,
}

/** A stretch of time on its parent, which spans the picture. It is moved by pointer or by keys, whole or by an edge. */
const { picture, span, name } = defineProps<{ picture: ResponsePicture; span: Window; name: string }>()
const emit = defineEmits<{ change: [Window] }>()

const band = useTemplateRef<HTMLElement>('band')
const draft = shallowRef<Window>()
const shown = computed(() => draft.value ?? span)
const range = computed(() => [picture.edges[0], picture.edges[picture.edges.length - 1]])
const say = (time: number) => formatNumber(time, 5)
const text = computed(() => `${say(shown.value[0])} to ${say(shown.value[1])} ${picture.timeUnit}`)

const place = computed(() => {
  const [first, last] = range.value
  const [left, right] = shown.value.map((time) => Math.max(0, Math.min(100, (100 * (time - first)) / (last - first))))
  return { left: `${left}%`, width: `${right - left}%` }
})

const grips = computed(() => [
  {
    grip: 'start' as const,
    label: `${name} start`,
    now: shown.value[0],
    said: `${say(shown.value[0])} ${picture.timeUnit}`,
  },
  { grip: 'both' as const, label: name, now: shown.value[0], said: text.value },
  {
    grip: 'end' as const,
    label: `${name} end`,
    now: shown.value[1],
    said: `${say(shown.value[1])} ${picture.timeUnit}`,
  },
])

let held: { grip: Grip; x: number; from: Window } | undefined
let timer: ReturnType<typeof setTimeout> | undefined

function commit(): void {
  clearTimeout(timer)
  if (draft.value && String(draft.value) !== String(span)) emit('change', draft.value)
  else draft.value = undefined
  held = undefined
}
watch(
  () => String(span),
  () => held ?? (draft.value = undefined),
)
onUnmounted(() => clearTimeout(timer))

function hold(grip: Grip, event: PointerEvent): void {
  if (event.button !== 0 || !(event.currentTarget instanceof HTMLElement)) return
  event.currentTarget.setPointerCapture(event.pointerId)
  held = { grip, x: event.clientX, from: shown.value }
}

function drag({ clientX }: PointerEvent): void {
  const width = band.value?.parentElement?.clientWidth
  if (!held || !width || clientX === held.x) return
  draft.value = moved(picture, held.from, held.grip, ((clientX - held.x) / width) * (range.value[1] - range.value[0]))
}

function press(grip: Grip, event: KeyboardEvent): void {
  const steps = KEY_STEPS[event.key]
  if (steps === undefined) return
  event.preventDefault()
  draft.value = moved(picture, shown.value, grip, steps * (event.shiftKey ? 10 : 1) * picture.grid.step)
  clearTimeout(timer)
  timer = setTimeout(commit, PAUSE_MS)
}
</script>

<template>
  <div ref="band" class="band" :style="place">
    <span class="small tag" aria-hidden="true">{{ draft ? text : name }}</span>
    <div
      v-for="{ grip, label, now, said } in grips"
      :key="grip"
      :class="['grip', grip]"
      role="slider"
      tabindex="0"
      :aria-label="label"
      :aria-valuemin="Math.min(now, range[0])"
      :aria-valuemax="Math.max(now, range[1])"
      :aria-valuenow="now"
      :aria-valuetext="said"
      :title="`${name}: ${text}`"
      @pointerdown="hold(grip, $event)"
      @pointermove="drag"
      @lostpointercapture="commit"
      @keydown="press(grip, $event)"
      @blur="held ?? commit()"
    />
  </div>
</template>

<style scoped>
.band {
  position: absolute;
  border-inline: 1.5px solid var(--tone);
  background: color-mix(in srgb, var(--tone) 13%, transparent);
  inset-block: 0;
}

.tag {
  position: absolute;
  bottom: 100%;
  left: 50%;
  color: var(--tone);
  font-weight: 600;
  white-space: nowrap;
  translate: -50%;
}

.grip {
  position: absolute;
  touch-action: none;
  inset-block: 0;
}

.both {
  cursor: grab;
  inset-inline: 0;
}

.start,
.end {
  z-index: 1;
  width: 14px;
  cursor: ew-resize;

  &::after {
    position: absolute;
    border-radius: 3px;
    background: var(--tone);
    content: '';
    inset: calc(50% - 11px) 4px;
  }
}

.start {
  left: -8px;
}

.end {
  right: -8px;
}
</style>
