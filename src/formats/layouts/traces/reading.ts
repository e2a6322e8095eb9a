// Reads traces a tile at a time, into rows that are frames, or means of frames where those are too many to keep.
import type { Control } from '../../../core/errors.ts'
import { quantile, range } from '../../../core/numeric/vector.ts'
import { placesBetween } from '../../../core/recording/counting.ts'
import type { Pools, Traces } from '../../../core/recording/dataset.ts'
import type { Window } from '../../../core/recording/preparation.ts'
import { checkLimit } from '../../limits.ts'
import { eachTerm, type TraceSource } from './terms.ts'

/** The most memory that a recording's traces may take. A session stores them, and reads them whole. */
export const MOST_TRACE_BYTES = 400e6
/** Into how many parts a window is cut where frames are pooled: the most that fit. */
const PARTS = [20, 10, 5, 2, 1]

/** Consecutive frames that become one row: the first, and the one after the last. */
export type Run = readonly [number, number]

/** Whether every value is exactly a number of single precision, going by the types in which they are stored. */
function isSingle({ terms, offset }: TraceSource): boolean {
  const isNarrow = (values: ArrayBufferView) =>
    ![Float64Array, Int32Array, Uint32Array].some((type) => values instanceof type)
  return offset === 0 && terms.every(({ matrix, weight }) => weight === 1 && isNarrow(matrix.read(0, 1)))
}

function shared<Values>(
  type: { new (buffer: ArrayBuffer): Values; BYTES_PER_ELEMENT: number },
  length: number,
): Values {
  checkLimit('bytes', length * type.BYTES_PER_ELEMENT)
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT) as unknown as ArrayBuffer)
}

function accumulate(source: TraceSource, rowOf: Int32Array, sums: Traces['values'], control: Control): void {
  const width = source.neuronNames.length
  eachTerm(source, control, ({ values, start, size, strides: [down, across] }, weight) => {
    for (let a = 0; a < size[0]; a++) {
      const row = rowOf[start[0] + a]
      if (row < 0) continue
      const [from, to] = [a * down, row * width + start[1]]
      for (let b = 0; b < size[1]; b++) sums[to + b] += weight * values[from + b * across]
    }
  })
}

/** Runs × neurons: the mean of each run's frames, or NaN if it has none. The runs must not overlap. */
export function meansOf(source: TraceSource, runs: readonly Run[], control: Control): Float64Array {
  const width = source.neuronNames.length
  const means = shared(Float64Array, runs.length * width)
  const rowOf = new Int32Array(source.frames).fill(-1)
  runs.forEach(([first, end], row) => rowOf.fill(row, first, end))
  accumulate(source, rowOf, means, control)
  runs.forEach(([first, end], row) => {
    for (let at = row * width; at < (row + 1) * width; at++) means[at] = means[at] / (end - first) + source.offset
  })
  return means
}

function framesOf(source: TraceSource, control: Control): Traces['values'] {
  const size = source.frames * source.neuronNames.length
  const values = isSingle(source) ? shared(Float32Array, size) : shared(Float64Array, size).fill(source.offset)
  accumulate(source, Int32Array.from(range(source.frames)), values, control)
  return values
}

/** The edges of the windows, and steps of a `parts`-th of the first from a little before them all to a little after. */
function cutsFor(windows: readonly Window[], parts: number): number[] {
  const [[from, to]] = windows
  const edges = windows.flat()
  const step = (to - from) / parts
  const spare = Math.floor(parts / 2) * step
  const [first, last] = [
    Math.floor((Math.min(...edges, from - spare) - from) / step + 1e-9),
    Math.ceil((Math.max(...edges, to + spare) - from) / step - 1e-9),
  ]
  const steps =
    parts > 1 && last - first < 400
      ? range(last - first + 1).map((k) => Number((from + (first + k) * step).toFixed(9)))
      : []
  return [...new Set([...edges, ...steps.filter((cut) => edges.every((edge) => Math.abs(edge - cut) > 1e-9))])].sort(
    (a, b) => a - b,
  )
}

/** The frames near the onsets, in runs that no cut of any trial falls within. */
function runsBetween(times: Float64Array, onsets: Float64Array, cuts: readonly number[]): Run[] {
  const [isCut, isNear] = [new Uint8Array(times.length + 1), new Uint8Array(times.length)]
  for (const onset of onsets) {
    const places = cuts.map((cut) => placesBetween(times, onset + cut, Infinity)[0])
    for (const place of places) isCut[place] = 1
    isNear.fill(1, places[0], places[places.length - 1])
  }
  const edges = range(times.length + 1).filter((place) => isCut[place])
  return edges.slice(1).flatMap((end, k) => (isNear[edges[k]] ? [[edges[k], end] as const] : []))
}

export interface Pooling extends Pools {
  runs: Run[]
}

/** How to pool traces that would take more than `budget` bytes, so that the windows stay exact. `null` if they fit. */
export function poolingFor(
  source: TraceSource,
  times: Float64Array,
  trials: { onsets: readonly number[]; windows: readonly Window[] },
  budget = MOST_TRACE_BYTES,
): Pooling | null {
  const neurons = source.neuronNames.length
  if (source.frames * neurons * (isSingle(source) ? 4 : 8) <= budget) return null
  const onsets = Float64Array.from(trials.onsets).filter(Number.isFinite)
  const plans = PARTS.map((parts) => cutsFor(trials.windows, parts)).map((cuts) => ({
    cuts,
    runs: runsBetween(times, onsets, cuts),
  }))
  const { cuts, runs } = plans.find((plan) => 8 * plan.runs.length * neurons <= budget) ?? plans[plans.length - 1]
  return { cuts, runs, onsets, frames: Int32Array.from(runs, ([first, end]) => end - first) }
}

/** The usual time from one frame to the next. Some clocks tick more slowly than frames come, and stamp several alike. */
export function framePeriod(times: Float64Array): number {
  return quantile(
    times
      .subarray(1)
      .map((time, k) => time - times[k])
      .filter((step) => step > 0),
    0.5,
  )
}

export function readTraces(source: TraceSource, times: Float64Array, pooling: Pooling | null, control: Control) {
  const clock = {
    kind: 'traces',
    period: framePeriod(times),
    span: [times[0], times[times.length - 1]] as Window,
  } as const
  if (!pooling) return { ...clock, times, values: framesOf(source, control) }
  const { runs, ...pools } = pooling
  return {
    ...clock,
    pools,
    times: Float64Array.from(runs, ([first]) => times[first]),
    values: meansOf(source, runs, control),
  }
}
