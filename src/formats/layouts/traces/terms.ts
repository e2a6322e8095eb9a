// Traces as a matrix of frames × neurons that has not been read.
import { type Control, InputError } from '../../../core/errors.ts'
import type { Column } from '../../../core/recording/recording.ts'
import { type NumberArray, sizeOf, stage } from '../../tree/node.ts'
import { eachTile, firstColumns, type Tile } from '../../tree/tiles.ts'
import type { TimeSeries } from '../nwb-series.ts'
import type { Series } from '../series.ts'

/** A matrix, or for each neuron a matrix of one column, with what to multiply it by before it is added in. */
interface Term {
  matrix: NumberArray
  neuron: number
  weight: number
}

export interface TraceSource {
  frames: number
  neuronNames: string[]
  neuronColumns: Column[]
  /** Each value is the sum of the terms, plus `offset`. */
  terms: Term[]
  offset: number
  series?: TimeSeries
  /** The first column of the matrix, where that holds the frames' times and is no neuron. */
  clock?: Series
}

/** Visits every term of every value, in tiles of frames × neurons. */
export function eachTerm({ terms }: TraceSource, control: Control, visit: (tile: Tile, weight: number) => void): void {
  terms.forEach(({ matrix, neuron, weight }, k) => {
    eachTile(matrix, stage(control, k / terms.length, (k + 1) / terms.length), (tile) =>
      visit({ ...tile, start: [tile.start[0], tile.start[1] + neuron] }, weight),
    )
  })
}

export const asColumn = (vector: NumberArray): NumberArray => ({
  ...vector,
  shape: [sizeOf(vector), 1],
  order: 'row',
  chunks: undefined,
})

export function fromVectors(
  vectors: readonly NumberArray[],
  neuronNames: string[],
  neuronColumns: Column[],
): TraceSource {
  const frames = sizeOf(vectors[0])
  const odd = vectors.findIndex((vector) => sizeOf(vector) !== frames)
  if (odd >= 0)
    throw new InputError(
      'traces-differ',
      `Neuron ${neuronNames[0]} has ${frames} frames, but ${neuronNames[odd]} has ${sizeOf(vectors[odd])}. Give every neuron the same frames, with NaN where it has none.`,
    )
  return {
    frames,
    neuronNames,
    neuronColumns,
    offset: 0,
    terms: vectors.map((vector, neuron) => ({ matrix: asColumn(vector), neuron, weight: 1 })),
  }
}

/** The traces of the first neurons only. */
export function firstNeurons(source: TraceSource, most: number): TraceSource {
  const terms = source.terms
    .filter(({ neuron }) => neuron < most)
    .map((term) => ({ ...term, matrix: firstColumns(term.matrix, most - term.neuron) }))
  return { ...source, terms, neuronNames: source.neuronNames.slice(0, most) }
}
