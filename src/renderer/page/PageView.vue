<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue'
import type { Block, View } from '../../analyses/kit/page.ts'
import type { Remedy } from '../../core/errors.ts'
import type { Edits } from '../../figures/edits.ts'
import type { Call } from '../../service/calls.ts'
import type { FullPage } from '../../service/session/pages.ts'
import CaveatList from './CaveatList.vue'
import { caveatsOf } from './caveats.ts'
import CheckList from './CheckList.vue'
import FigureBlock from './FigureBlock.vue'
import FoldingPart from './FoldingPart.vue'
import { chosenFolds, unfoldsAll } from './folds.ts'
import MethodsBlock from './MethodsBlock.vue'
import NoteBlock from './NoteBlock.vue'
import type { PagePlace } from './place.ts'
import SelectorBar from './SelectorBar.vue'
import StatsBlock from './StatsBlock.vue'
import TableBlock from './TableBlock.vue'

const OPEN_CAVEATS = 2
/** Always the same object, so that a figure is not redrawn for nothing. */
const NO_EDIT = {}

const { page, place, edits } = defineProps<{
  page: FullPage
  calls?: Call[]
  place: PagePlace
  edits: Edits
  stale?: boolean
  /** What the buttons in its notes start analyses of. */
  inputId?: string | null
  onRemedy?: (remedy: Remedy) => unknown
}>()
const emit = defineEmits<{ view: [view: View]; edits: [edits: Edits] }>()

const caveats = computed(() => caveatsOf(page))

/** The first screen ends with the main figure, or the two that share its row. */
const leadCount = computed(() => {
  const first = page.blocks.findIndex(({ type }) => type === 'plot' || type === 'heatmap' || type === 'gallery')
  if (first < 0) return page.blocks.length
  return first + (page.blocks.slice(first, first + 2).every(isHalf) ? 2 : 1)
})

function isHalf(block: Block): boolean {
  return 'half' in block && block.half === true
}

/** A list in which the user picks what the figures show is open too. */
const leads = (block: Block, i: number) => i < leadCount.value || ('selects' in block && block.selects !== undefined)
const foldName = (part: string) => `${place.id}/${part}`

const chosen = (selector?: string) => page.selectors?.find(({ id }) => id === selector)?.value

/** A selector shows the user's choice at once, so the numbers under it are marked until their page has come. */
const awaited = ref(false)
function choose(selector: string, value: string): void {
  awaited.value ||= value !== (place.view[selector] ?? chosen(selector))
  emit('view', { ...place.view, [selector]: value })
}

/** A click on a row or a tile redraws some figure, which may be out of sight. */
const article = useTemplateRef<HTMLElement>('article')
let revealing = false
function chooseAndReveal(selector: string, value: string): void {
  revealing = value !== chosen(selector)
  choose(selector, value)
}
watch(
  () => page,
  async (now, before) => {
    awaited.value = false
    if (!revealing) return
    revealing = false
    const changed = now.blocks.find(
      (block, i) => block.type === 'plot' && JSON.stringify(block) !== JSON.stringify(before.blocks[i]),
    )
    if (changed?.type !== 'plot') return
    chosenFolds.set(foldName(changed.id), true)
    await nextTick()
    article.value
      ?.querySelector(`[data-block="${CSS.escape(changed.id)}"]`)
      ?.scrollIntoView({ block: 'nearest', behavior: 'smooth' })
  },
  { flush: 'post' },
)
</script>

<template>
  <article ref="article" class="page" :class="{ stale: stale || awaited }">
    <p class="headline">{{ page.headline }}</p>
    <CaveatList :caveats :open="OPEN_CAVEATS" :disabled="stale" :on-remedy />
    <SelectorBar v-if="page.selectors?.length" :selectors="page.selectors" :view="place.view" @choose="choose" />
    <template v-for="(block, i) in page.blocks" :key="'id' in block ? block.id : i">
      <StatsBlock v-if="block.type === 'stats'" :stats="block" />
      <NoteBlock v-else-if="block.type === 'note'" :note="block" :input-id="inputId ?? null" />
      <FoldingPart
        v-else
        :name="foldName(block.id)"
        :leads="leads(block, i)"
        :class="{ half: isHalf(block) }"
        :data-block="block.id"
      >
        <TableBlock
          v-if="block.type === 'table'"
          :table="block"
          :place
          :chosen="chosen(block.selects?.selector)"
          @choose="chooseAndReveal"
        />
        <FigureBlock
          v-else
          :figure="block"
          :place
          :edit="edits[block.id] ?? NO_EDIT"
          :chosen="chosen(block.type === 'gallery' ? block.selects?.selector : undefined)"
          @choose="chooseAndReveal"
          @edit="emit('edits', { ...edits, [block.id]: $event })"
        />
      </FoldingPart>
    </template>
    <FoldingPart v-if="page.checks?.length" :name="foldName('/checks')"
      ><CheckList :checks="page.checks"
    /></FoldingPart>
    <FoldingPart :name="foldName('/methods')"><MethodsBlock :page :calls /></FoldingPart>
    <label class="check faint small"
      ><input v-model="unfoldsAll" type="checkbox" />Unfold everything, on every page</label
    >
  </article>
</template>

<style scoped>
.page {
  display: flex;
  flex-wrap: wrap;
  gap: 12px;

  > * {
    flex: 1 1 100%;
    min-width: 0;
    scroll-margin-top: 46px;
  }

  > .half {
    flex-basis: max(330px, 45%);
  }

  &.stale {
    filter: grayscale(0.85);
    /* A page that is replaced at once does not flicker. */
    transition: filter 0s 150ms;
  }
}
</style>
