import type { Heatmap } from '../../kit/page.ts'
import { formatToError } from '../../kit/wording.ts'

/** The cells of a plane that have a value: where each lies along the two coordinates, whose bins have these centres. */
export interface Cells {
  centres: number[][]
  cells: { places: number[] }[]
}

/** A row for each value of the second coordinate, with `null` where the stimulus never was. */
export function mapOf({ centres: [along, across], cells }: Cells, values: readonly number[]): (number | null)[][] {
  const map = across.map(() => along.map((): number | null => null))
  cells.forEach(({ places: [i, j] }, k) => (map[j][i] = values[k]))
  return map
}

/** The axes of a map, with as many digits as tell its cells apart. */
export function planeAxes(names: string[], unit: string, centres: number[][]): Pick<Heatmap, 'x' | 'y'> {
  const [x, y] = centres.map((each, axis) => ({
    label: names[axis],
    unit,
    categories: each.map((centre) => formatToError(centre, 5 * (each[1] - each[0]))),
  }))
  return { x, y }
}
