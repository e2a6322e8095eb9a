// Where a numeric axis starts and ends, and which values it marks.
import type { Axis } from '../analyses/kit/page.ts'
import { formatNumber } from '../analyses/kit/wording.ts'
import { range } from '../core/numeric/vector.ts'

export interface Scale {
  min: number
  max: number
  log: boolean
  ticks: { value: number; label: string }[]
}

/** Whether ticks that are this share of the axis apart leave room for these labels. */
export type HasRoom = (share: number, labels: string[]) => boolean

/** An axis runs on to the next tick, unless that would add more than this share of empty space, or nearly a whole step. */
const MOST_WASTE = 0.2
const PADDING = 0.03
const DEGREE_STEPS = [30, 45, 90, 180, 360]

const tidy = (value: number) => Number(value.toPrecision(12))

/** How far along the axis a value lies, from 0 to 1. */
export function shareOf({ min, max, log }: Scale, value: number): number {
  return log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min)
}

/** With as few digits as tell each from the next. */
function labelled(values: number[]): Scale['ticks'] {
  const isExact = (digits: number) => values.every((value) => Number(value.toPrecision(digits)) === value)
  const digits = range(12).find((fewer) => isExact(fewer + 1)) ?? 11
  return values.map((value) => ({ value, label: formatNumber(value, digits + 1) }))
}

function withStep(axis: Axis, [low, high]: [number, number], step: number): Scale {
  const end = (value: number, sign: number) => {
    const round = sign * Math.ceil(tidy((sign * value) / step)) * step
    return tidy(
      Math.abs(round - value) <= Math.min(MOST_WASTE * (high - low), 0.8 * step)
        ? round
        : value + sign * PADDING * (high - low),
    )
  }
  const [min, max] = [axis.min ?? end(low, -1), axis.max ?? end(high, 1)]
  const [first, last] = [Math.ceil(tidy(min / step)), Math.floor(tidy(max / step))]
  const steps = range(last - first + 1).map((i) => tidy((first + i) * step) + 0)
  // An end that was asked for is marked, if it is a short number that stands clear of the last tick.
  const marksEnd = max === axis.max && max === Number(max.toPrecision(3)) && max - last * step > 0.75 * step
  return { min, max, log: false, ticks: labelled(marksEnd ? [...steps, max] : steps) }
}

/** The finest of the candidates whose labels have room. Failing that, the coarsest that still has two ticks. */
function finestWithRoom(candidates: Scale[], hasRoom: HasRoom): Scale {
  const readable = candidates.filter(({ ticks }) => ticks.length >= 2)
  const fits = (scale: Scale) => {
    const shares = scale.ticks.map(({ value }) => shareOf(scale, value))
    const closest = Math.min(...shares.slice(1).map((share, i) => share - shares[i]))
    return hasRoom(
      closest,
      scale.ticks.map(({ label }) => label),
    )
  }
  return readable.find(fits) ?? readable.at(-1) ?? candidates[0]
}

/** The asked ends, or else those of the data, opened out if they do not enclose anything. */
function spanOf({ min, max }: Axis, [low, high]: [number, number]): [number, number] {
  const [from, to] = [min ?? low, max ?? high]
  if (tidy(to) > tidy(from)) return [from, to]
  const reach = Math.abs(min ?? to) / 2 || 1
  return min !== undefined ? [from, from + reach] : [to - reach, max ?? to + reach]
}

function linearScale(asked: Axis, extent: [number, number], hasRoom: HasRoom): Scale {
  const span = spanOf(asked, extent)
  const axis = { ...asked, max: asked.max === span[1] ? asked.max : undefined }
  const length = span[1] - span[0]
  const power = Math.floor(Math.log10(length)) - 1
  const decimal = range(3).flatMap((i) => [1, 2, 5].map((multiple) => Number(`${multiple}e${power + i}`)))
  const steps = axis.unit === 'deg' && length >= 135 && length <= 720 ? DEGREE_STEPS : decimal
  const candidates = steps.filter((step) => length / step <= 12).map((step) => withStep(axis, span, step))
  return finestWithRoom(candidates, hasRoom)
}

/** Ticks at 1, 2 and 5 where there is room, and else at powers of ten, or at every few of them. */
function logScale(axis: Axis, [low, high]: [number, number], hasRoom: HasRoom): Scale {
  const positive = (value?: number) => (value !== undefined && value > 0 ? value : undefined)
  const from = positive(axis.min) ?? positive(Math.min(low, (positive(axis.max) ?? Infinity) / 2)) ?? 0.1
  const asked = positive(axis.max) ?? high
  const to = asked > from ? asked : 2 * from
  const first = Math.floor(Math.log10(from))
  const powers = range(Math.ceil(Math.log10(to)) - first + 1).map((i) => first + i)
  const top = Math.floor(tidy(Math.log10(to)))
  const at = (multiples: number[], every = 1) =>
    powers
      .filter((power) => (top - power) % every === 0)
      .flatMap((power) => multiples.map((m) => Number(`${m}e${power}`)))
  const steps = at([1, 2, 5])
  const min = positive(axis.min) ?? steps.findLast((step) => step <= from) ?? from
  const max = to === axis.max ? to : (steps.find((step) => step >= to) ?? to)
  const sets = [steps, ...[1, 2, 3, 5, 10, 50].map((every) => at([1], every))]
  const within = sets.map((values) => values.filter((value) => value >= min && value <= max))
  const candidates = [...within, [min, max]].map((values) => ({ min, max, log: true, ticks: labelled(values) }))
  return finestWithRoom(candidates, hasRoom)
}

/** `extent` is the range of the data. Ends that the axis asks for are kept. */
export function numericScale(axis: Axis, extent: [number, number], hasRoom: HasRoom): Scale {
  return (axis.log ? logScale : linearScale)(axis, extent, hasRoom)
}
