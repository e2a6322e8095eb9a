<script setup lang="ts">
import { Plus, X } from '@lucide/vue'
import { computed } from 'vue'
import type { TableRow } from '../../service/store/batches.ts'
import type { BatchState } from '../../service/session/session.ts'
import type { Design } from '../../service/study/design.ts'
import TextInput from '../controls/TextInput.vue'

/** Offered to a study whose table is still empty. */
const USUAL_COLUMNS = ['animal', 'group']
const LONGEST_CELL = 200

const { batch } = defineProps<{ batch: BatchState }>()
const emit = defineEmits<{ edit: [changes: { design?: Design; rows?: TableRow[] }] }>()

const columns = computed(() => {
  const known = [...batch.items.flatMap(({ labels }) => Object.keys(labels)), ...(batch.design.columns ?? [])]
  const offered = batch.design.columns === undefined && known.every((name) => USUAL_COLUMNS.includes(name))
  return [...new Set([...(offered ? USUAL_COLUMNS : []), ...known])]
})

const cellOf = ({ labels }: TableRow, column: string) => (Object.hasOwn(labels, column) ? labels[column] : '')
const changed = ({ file, member, labels, included }: TableRow, changes: Partial<TableRow>) => ({
  file,
  member,
  labels,
  included,
  ...changes,
})

/** Writes a block of cells whose top left is at this row and column. */
function write(top: number, left: number, block: string[][]): void {
  const rows = batch.items.slice(top, top + block.length).map((item, i) => {
    const cells = columns.value
      .slice(left, left + block[i].length)
      .map((name, j) => [name, block[i][j].trim().slice(0, LONGEST_CELL)] as const)
    return changed(item, { labels: { ...item.labels, ...Object.fromEntries(cells) } })
  })
  emit('edit', { rows })
}

/** Cells copied from a spreadsheet fill the rows below and the columns to the right. */
function paste(event: ClipboardEvent, top: number, left: number): void {
  const lines =
    event.clipboardData
      ?.getData('text/plain')
      .replace(/\r?\n$/, '')
      .split(/\r?\n/) ?? []
  const block = lines.map((line) => line.split('\t'))
  if (block.flat().length < 2) return
  event.preventDefault()
  write(top, left, block)
}

/** Enter goes down a column, as in a spreadsheet. */
function stepDown({ target }: KeyboardEvent): void {
  const cell = target instanceof Element ? target.closest('td') : null
  const below = cell?.parentElement?.nextElementSibling?.children[cell.cellIndex]?.querySelector('input')
  below?.focus()
  below?.select()
}

function addColumn(name: string): void {
  if (name !== '') emit('edit', { design: { ...batch.design, columns: [...new Set([...columns.value, name])] } })
}

function removeColumn(name: string): void {
  const { by, cluster } = batch.design
  const rows = batch.items.map((item) =>
    changed(item, { labels: Object.fromEntries(Object.entries(item.labels).filter(([key]) => key !== name)) }),
  )
  const kept = { by: by === name ? undefined : by, cluster: cluster === name ? undefined : cluster }
  emit('edit', { rows, design: { ...batch.design, ...kept, columns: columns.value.filter((each) => each !== name) } })
}
</script>

<template>
  <section class="card stack" aria-label="What each recording is">
    <div class="row">
      <div class="grow">
        <h2>What each recording is</h2>
        <p class="faint small">
          Type in the cells, or paste columns from a spreadsheet. Untick a recording to leave it out.
        </p>
      </div>
      <Plus class="faint" />
      <TextInput
        class="new"
        aria-label="New column"
        placeholder="New column, such as area"
        maxlength="100"
        @commit="addColumn"
      />
    </div>
    <div class="scroller">
      <table>
        <thead>
          <tr>
            <th scope="col">Recording</th>
            <th v-for="name in columns" :key="name" scope="col">
              <span class="row">
                <span class="grow clip">{{ name }}</span>
                <button
                  class="button icon"
                  :aria-label="`Remove the column ${name}`"
                  title="Remove this column"
                  @click="removeColumn(name)"
                >
                  <X />
                </button>
              </span>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(item, i) in batch.items" :key="`${item.member}:${item.file}`">
            <th scope="row">
              <label class="check">
                <input
                  type="checkbox"
                  :checked="item.included"
                  @change="emit('edit', { rows: [changed(item, { included: !item.included })] })"
                />{{ item.name }}
              </label>
            </th>
            <td v-for="(name, j) in columns" :key="name" @paste="paste($event, i, j)" @keydown.enter="stepDown">
              <TextInput
                :aria-label="`${name} of ${item.name}`"
                :maxlength="LONGEST_CELL"
                :value="cellOf(item, name)"
                @commit="write(i, j, [[$event]])"
              />
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </section>
</template>

<style scoped>
.new {
  flex: none;
  width: 190px;
}

.scroller {
  max-height: 264px;
  overflow: auto;
}

table {
  width: 100%;
  border-collapse: collapse;
}

th {
  padding: 0 8px 0 2px;
  font-weight: inherit;
  text-align: left;
  overflow-wrap: anywhere;
}

thead th {
  position: sticky;
  z-index: 1;
  top: 0;
  background: var(--paper);
  font-weight: 600;
}

td {
  width: 170px;
  min-width: 90px;
  padding: 1px 2px;
}
</style>
