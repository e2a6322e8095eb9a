import { type Control, InputError } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import type { Bins } from '../../core/recording/dataset.ts'
import { checkLimit } from '../limits.ts'
import type { Axis } from '../recipe.ts'
import { eachBlock, type Node, type NumberArray, type Numbers, sizeOf, stage, stridesOf } from '../tree/node.ts'

/** An array, or a list of arrays seen as one. Axes of length one are left out, but for those of a plain matrix. */
export interface Stack {
  blocks: NumberArray[]
  /** The axes of the list, then those of its arrays, at their greatest lengths. */
  shape: number[]
  /** How many of the axes are the list's. */
  outer: number
  /** For each axis, whether its length differs between the arrays. */
  ragged: boolean[]
  /** Where each of the remaining axes is among those of a block. */
  inner: number[]
}

export function stackOf(node: Node): Stack | null {
  if ((node.kind !== 'numbers' && node.kind !== 'list') || sizeOf(node) <= 1) return null
  if (node.kind === 'list' && node.at(0).kind !== 'numbers') return null
  const elements = node.kind === 'list' ? range(sizeOf(node)).map((i) => node.at(i)) : [node]
  const blocks = elements.filter((element) => element.kind === 'numbers')
  const filled = blocks.filter((block) => sizeOf(block) > 0)
  if (blocks.length < elements.length || filled.length === 0) return null
  const lengths = (axis: number) => filled.map(({ shape }) => shape.at(axis) ?? 1)
  const greatest = (axis: number) => lengths(axis).reduce((a, b) => Math.max(a, b))
  const rank = filled.reduce((most, { shape }) => Math.max(most, shape.length), 0)
  const inner = range(rank).filter((axis) => greatest(axis) > 1)
  const outer = node.kind === 'list' ? node.shape.filter((length) => length > 1) : []
  const shape = [...outer, ...inner.map(greatest)]
  const ragged = [...outer.map(() => false), ...inner.map((axis) => new Set(lengths(axis)).size > 1)]
  return shape.length <= 4 ? { blocks, shape, outer: outer.length, ragged, inner } : null
}

/** Whether the axes can be so assigned: only a condition's trials, and a trial's bins, may differ in number. */
export function allows({ shape, outer, ragged }: Stack, axes: readonly Axis[]): boolean {
  const inList = (axis: Axis) => axes.slice(0, outer).includes(axis)
  const mayDiffer = (axis: Axis) => (axis === 'trial' ? inList('condition') : axis === 'time' && !inList('neuron'))
  const distinct = new Set(axes).size === shape.length && axes.length === shape.length
  return distinct && axes.includes('trial') && axes.every((axis, i) => !ragged[i] || mayDiffer(axis))
}

/** A Stack with its axes assigned. Trials are numbered condition by condition. */
export class Arrangement {
  readonly neurons: number
  readonly bins: number
  readonly trials: number
  /** How many trials each condition has. */
  readonly repeats: number[]
  private readonly firstTrials: number[]
  private readonly stack: Stack
  private readonly axes: readonly Axis[]

  constructor(stack: Stack, axes: readonly Axis[]) {
    this.stack = stack
    this.axes = axes
    this.neurons = this.lengthOf('neuron')
    this.bins = this.lengthOf('time')
    checkLimit('neurons', this.neurons)
    checkLimit('trials', this.lengthOf('condition') * this.lengthOf('trial'))
    this.repeats = range(this.lengthOf('condition')).map(() => this.lengthOf('trial'))
    if (this.isOuter('condition') && !this.isOuter('trial')) {
      this.repeats.fill(0)
      stack.blocks.forEach((block, b) => {
        const condition = this.placeOf(b, 'condition')
        this.repeats[condition] = Math.max(this.repeats[condition], this.lengthIn(block, 'trial'))
      })
    }
    let total = 0
    this.firstTrials = this.repeats.map((repeats) => (total += repeats) - repeats)
    this.trials = total
    checkLimit('values', this.trials * this.neurons * this.bins)
  }

  private isOuter(axis: Axis): boolean {
    return this.axes.slice(0, this.stack.outer).includes(axis)
  }

  private lengthOf(axis: Axis): number {
    return this.axes.includes(axis) ? this.stack.shape[this.axes.indexOf(axis)] : 1
  }

  private lengthIn(block: NumberArray, axis: Axis): number {
    if (sizeOf(block) === 0) return 0
    if (!this.axes.includes(axis) || this.isOuter(axis)) return 1
    return block.shape.at(this.stack.inner[this.axes.indexOf(axis) - this.stack.outer]) ?? 1
  }

  /** Where block `b` lies along an axis of the list. 0 for any other axis. */
  private placeOf(b: number, axis: Axis): number {
    if (!this.isOuter(axis)) return 0
    const before = sizeOf({ shape: this.stack.shape.slice(0, this.axes.indexOf(axis)) })
    return Math.floor(b / before) % this.lengthOf(axis)
  }

  private firstTrialOf(b: number): number {
    return this.firstTrials[this.placeOf(b, 'condition')] + this.placeOf(b, 'trial')
  }

  /** How many bins each trial has. */
  lengths(): Int32Array {
    const lengths = new Int32Array(this.trials).fill(this.bins)
    if (this.isOuter('time') || this.isOuter('neuron')) return lengths
    this.stack.blocks.forEach((block, b) => {
      const repeats = this.isOuter('trial') ? 1 : this.lengthIn(block, 'trial')
      for (const condition of range(this.isOuter('condition') ? 1 : this.repeats.length)) {
        const first = this.firstTrialOf(b) + this.firstTrials[condition]
        lengths.fill(this.lengthIn(block, 'time'), first, first + repeats)
      }
    })
    return lengths
  }

  /** Trials × neurons × bins, in the narrowest type that holds them if `narrow`, and otherwise in doubles. */
  read(narrow: boolean, control: Control): { values: Bins['values']; areCounts: boolean } {
    const { blocks, inner, outer } = this.stack
    const perTrial = this.neurons * this.bins
    const steps = { time: 1, neuron: this.bins, trial: perTrial, condition: perTrial * this.lengthOf('trial') }
    const hasGaps =
      blocks.some((block) => this.lengthIn(block, 'trial') < this.repeats[0] && this.isOuter('neuron')) ||
      (!narrow && blocks.some((block) => sizeOf(block) === 0))
    let target = allocate(narrow && !hasGaps ? Uint8Array : Float64Array, this.trials * perTrial)
    let areCounts = !hasGaps
    if (hasGaps) target.fill(NaN)
    blocks.forEach((block, b) => {
      const base = this.firstTrialOf(b) * perTrial + this.placeOf(b, 'neuron') * this.bins + this.placeOf(b, 'time')
      const strides = stridesOf(block)
      const walk = inner
        .map((axis, i) => ({
          length: block.shape.at(axis) ?? 1,
          stride: strides.at(axis) ?? 1,
          step: steps[this.axes[outer + i]],
        }))
        .filter(({ length }) => length > 1)
        .sort((x, y) => x.stride - y.stride)
      eachBlock(block, stage(control, b / blocks.length, (b + 1) / blocks.length), (values, offset) => {
        areCounts &&= [Uint8Array, Uint16Array, Uint32Array].some((type) => values instanceof type)
        target = widenFor(target, values)
        scatter(values, offset, walk, target, base)
      })
    })
    return { values: target, areCounts }
  }
}

type Storage = Uint8ArrayConstructor | Float32ArrayConstructor | Float64ArrayConstructor

export function allocate(type: Storage, length: number): Bins['values'] {
  try {
    return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT) as unknown as ArrayBuffer)
  } catch {
    throw new InputError('too-large', 'There is not enough memory for these responses. Save a smaller part.')
  }
}

/** `target`, or a copy of it in a type that also holds `values` exactly. */
export function widenFor(target: Bins['values'], values: Numbers): Bins['values'] {
  if (target instanceof Float64Array || values instanceof Uint8Array) return target
  let i = 0
  if (target instanceof Uint8Array) while (i < values.length && (values[i] & 255) === values[i]) i++
  if (i === values.length) return target
  while (i < values.length && Object.is(Math.fround(values[i]), values[i])) i++
  if (i === values.length && target instanceof Float32Array) return target
  const wider = allocate(i === values.length ? Float32Array : Float64Array, target.length)
  wider.set(target)
  return wider
}

/** An axis of a block: its length, and the distances between neighbours along it in the source and in the target. */
interface Walk {
  length: number
  stride: number
  step: number
}

/** Copies values that start at `offset` in their source, whose axes `walk` lists from the fastest to the slowest. */
function scatter(values: Numbers, offset: number, walk: readonly Walk[], target: Bins['values'], base: number): void {
  if (walk.every(({ stride, step }) => stride === step)) {
    target.set(values, base + offset)
    return
  }
  const { length, step } = walk[0]
  for (let i = 0; i < values.length;) {
    let at = base
    for (const axis of walk) at += (Math.floor((offset + i) / axis.stride) % axis.length) * axis.step
    const end = Math.min(values.length, i + length - ((offset + i) % length))
    for (; i < end; i++, at += step) target[at] = values[i]
  }
}

/** Each trial's length without the bins at its end in which every neuron has the padding. */
export function sharedLengths(
  { values, bins, lengths }: Pick<Bins, 'values' | 'bins' | 'lengths'>,
  padding: number,
): Int32Array {
  const neurons = values.length / lengths.length / bins
  if (values instanceof Uint8Array && Number.isNaN(padding)) return lengths
  return lengths.map((length, trial) => {
    let longest = 0
    for (let neuron = 0; neuron < neurons && longest < length; neuron++) {
      const first = (trial * neurons + neuron) * bins
      let end = length
      while (end > longest && (values[first + end - 1] === padding || Number.isNaN(values[first + end - 1]))) end--
      longest = end
    }
    return longest
  })
}
