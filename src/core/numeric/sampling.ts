import { range } from './vector.ts'

/** At most `most` of the indices 0 … length − 1, evenly spread from the first to the last. */
export function evenSample(length: number, most: number): number[] {
  if (length <= most) return range(length)
  return range(most).map((i) => Math.round((i * (length - 1)) / (most - 1)))
}

/** Doubles to a cache line. */
const RUN = 8

/** Like `evenSample`, but in short runs of neighbours. Such columns of a large matrix are several times quicker to read. */
export function runSample(length: number, most: number): number[] {
  if (length <= most) return range(length)
  const runs = evenSample(Math.floor(length / RUN), Math.floor(most / RUN))
  return runs.flatMap((run) => range(RUN).map((i) => RUN * run + i))
}

const STRETCHES = 4

/** Like `evenSample`, but in a few unbroken stretches, which keeps neighbours in time together. */
export function stretchSample(length: number, most: number): number[] {
  if (length <= most) return range(length)
  const each = Math.floor(most / STRETCHES)
  return evenSample(length - each + 1, STRETCHES).flatMap((start) => range(each).map((k) => start + k))
}
