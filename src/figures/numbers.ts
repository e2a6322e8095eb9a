import type { Axis, Cell, Figure, Gallery, Heatmap, Series, Table } from '../analyses/kit/page.ts'
import type { Sheet, Value } from '../core/sheet.ts'
import { axisTitle, distinctName } from './labels.ts'

/** A column of estimates becomes up to five: the value, its error, the ends of its interval, and why it is missing. */
function fromTable({ columns, rows }: Table): Sheet {
  const estimate = (cell: Cell) => (typeof cell === 'object' && cell !== null && 'value' in cell ? cell : undefined)
  const extras: Record<string, (cell: Cell) => Value | undefined> = {
    error: (cell) => estimate(cell)?.error,
    low: (cell) => estimate(cell)?.interval?.[0],
    high: (cell) => estimate(cell)?.interval?.[1],
    note: (cell) => (typeof cell === 'object' && cell !== null && 'reason' in cell ? cell.reason : undefined),
  }
  const parts = columns.flatMap((column, j) => [
    { name: axisTitle(column), read: (row: Cell[]) => (typeof row[j] === 'object' ? estimate(row[j])?.value : row[j]) },
    ...Object.entries(extras)
      .filter(([, read]) => rows.some((row) => read(row[j]) !== undefined))
      .map(([name, read]) => ({ name: `${column.label} ${name}`, read: (row: Cell[]) => read(row[j]) })),
  ])
  return { columns: parts.map(({ name }) => name), rows: rows.map((row) => parts.map(({ read }) => read(row) ?? null)) }
}

/** A slight line only joins the points of another series. */
const isData = ({ slight, draw }: Series) => !slight || draw !== 'line'

/** A row a point. Each series says which quantity it holds, since a plot may have two y axes. */
function fromSeries(
  groups: { title: string | null; series: Series[] }[],
  axes: { x: Axis; y: Axis; right?: Axis },
): Sheet {
  const rows = groups.flatMap(({ title, series }) =>
    series.flatMap(({ x, y, low, high, labels, right }, place) =>
      x.map((at, i): Value[] => {
        const quantity = axisTitle((right && axes.right) || axes.y)
        return [
          title,
          distinctName(series[place], series),
          labels?.[i] ?? null,
          axes.x.categories?.[Math.round(at)] ?? at,
          quantity,
          y[i],
          low?.[i] ?? null,
          high?.[i] ?? null,
        ]
      }),
    ),
  )
  const columns = ['panel', 'series', 'label', axisTitle(axes.x), 'quantity', 'value', 'low', 'high']
  const used = columns.map((name, j) => name === 'value' || rows.some((row) => row[j] !== null))
  return { columns: columns.filter((_, j) => used[j]), rows: rows.map((row) => row.filter((_, j) => used[j])) }
}

function fromHeatmap({ x, y, values, scale }: Heatmap): Sheet {
  const rows = values.flatMap((row, j) => row.map((value, i) => [x.categories[i], y.categories[j], value]))
  return { columns: [`x: ${axisTitle(x)}`, `y: ${axisTitle(y)}`, axisTitle(scale)], rows }
}

/** The numbers in a table or behind a figure, unrounded. */
export function numbersOf(block: Table | Figure | Gallery): Sheet {
  switch (block.type) {
    case 'table':
      return fromTable(block)
    case 'plot':
      return fromSeries([{ title: null, series: block.series.filter(isData) }], block)
    case 'gallery':
      return fromSeries(block.items, block)
    case 'heatmap':
      return fromHeatmap(block)
  }
}
