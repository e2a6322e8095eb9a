<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { computed, nextTick, reactive, useTemplateRef, watch } from 'vue'
import { runCommand } from '../state/commands.ts'
import { useWorkspace } from '../state/workspace.ts'
import SideBarRow from './SideBarRow.vue'
import { rowKey, type TreeRow, treeRows } from './tree.ts'

const DOUBLE_CLICK_MILLISECONDS = 1000

const workspace = useWorkspace()
const tree = useTemplateRef<HTMLElement>('tree')
const opened = reactive(new Map<string, boolean>())
const selectedKey = computed(() => {
  const { selected, place } = workspace
  return rowKey(selected?.id, selected?.id === place.id ? place.question : undefined)
})
const select = ({ id, question }: TreeRow) => workspace.select(id, question)
const rows = computed(() => (workspace.session ? treeRows(workspace.session, opened, selectedKey.value) : []))

const hasRecording = computed(() => workspace.inputs.some(({ type }) => type === 'recording'))

function toggle({ id, expanded }: TreeRow): void {
  workspace.select(id)
  opened.set(id, !expanded)
}

const rename = ({ question }: TreeRow) => question !== undefined || runCommand('rename')

/** A double click renames, but not one that began in a dialog which has since closed over this row. */
let clicked: { key: string; at: number } | undefined
async function onClick(row: TreeRow, { detail, timeStamp }: MouseEvent): Promise<void> {
  if (detail < 2) {
    clicked = { key: row.key, at: timeStamp }
    select(row)
  } else if (clicked?.key === row.key && timeStamp - clicked.at < DOUBLE_CLICK_MILLISECONDS) await rename(row)
}

async function onKey(event: KeyboardEvent): Promise<void> {
  const at = rows.value.findIndex(({ key }) => key === selectedKey.value)
  const row = rows.value[at]
  const step = (to: number) => () => select(rows.value[Math.max(0, Math.min(rows.value.length - 1, to))])
  const expand = (wanted: boolean) => () => {
    if (row.expanded === !wanted) toggle(row)
  }
  const actions: Partial<Record<string, () => unknown>> = {
    ArrowDown: step(at + 1),
    ArrowUp: step(at - 1),
    Home: step(0),
    End: step(Infinity),
    ArrowRight: expand(true),
    ArrowLeft: expand(false),
    F2: () => rename(row),
    // Held down, it would go on to the recording, and then to the next.
    Delete: () => event.repeat || row.question !== undefined || runCommand('delete'),
  }
  const action = actions[event.key]
  if (!action) return
  event.preventDefault()
  await action()
}

watch(selectedKey, async () => {
  await nextTick()
  tree.value?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' })
})
</script>

<template>
  <nav class="sidebar" aria-label="Session">
    <button class="button new" @click="runCommand('newAnalysis')"><Plus />New analysis</button>
    <div
      ref="tree"
      class="tree"
      role="tree"
      aria-label="Studies, recordings, models and analyses"
      tabindex="0"
      :aria-activedescendant="`row-${selectedKey}`"
      @keydown="onKey"
    >
      <SideBarRow
        v-for="row in rows"
        :key="row.key"
        :row
        :selected="row.key === selectedKey"
        @click="onClick(row, $event)"
        @toggle="toggle(row)"
      />
    </div>
    <button v-if="hasRecording" class="button quiet faint" @click="runCommand('batch')">New study…</button>
    <button v-if="hasRecording" class="button quiet faint" @click="runCommand('newFigure')">
      New manuscript figure
    </button>
    <button class="button quiet faint" @click="runCommand('addSample')">Examples and models…</button>
  </nav>
</template>

<style scoped>
.sidebar {
  display: flex;
  flex-direction: column;
  gap: 6px;
  padding: 10px 8px 6px;
  border-right: 1px solid var(--line);
}

.tree {
  flex: 1;
  overflow-y: auto;
  border-bottom: 1px solid var(--line);
  outline: none;

  &:focus-visible [aria-selected='true'] {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
}
</style>
