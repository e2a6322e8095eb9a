import type { Random } from '../numeric/random.ts'
import { range } from '../numeric/vector.ts'

export const SCHEDULES = ['interleaved', 'blocks', 'continuous', 'wandering'] as const
export type Schedule = (typeof SCHEDULES)[number]

/** Whether the schedule draws its stimuli from a range, and not from the list. */
export const isUnlisted = (schedule?: Schedule): boolean => schedule === 'continuous' || schedule === 'wandering'

/** A wandering stimulus turns by this share of its range from one moment to the next, and keeps this much of its speed. */
const TURNING = { step: 1 / 30, persistence: 0.7 }

interface Plan {
  schedule?: Schedule
  stimuli: number[]
  /** At each of `stimuli`. The schedules that do not repeat them have as many trials in all. */
  trials: number
  block?: number
}

/** A walk with momentum from 0 to 1, which goes round a circle and bounces off the ends of a line. */
function wander(moments: number, isCircle: boolean, random: Random): number[] {
  const { step, persistence } = TURNING
  let [place, speed] = [random.uniform(), 0]
  return range(moments).map(() => {
    speed = persistence * speed + Math.sqrt(1 - persistence ** 2) * step * random.normal()
    place += speed
    return isCircle ? place - Math.floor(place) : Math.abs(place - 2 * Math.round(place / 2))
  })
}

/** The stimulus on each trial. Interleaved rounds show each once in a fresh order; blocks go through the list in turn. */
export function drawSchedule({ schedule, stimuli, trials, block = 1 }: Plan, period: number | null, random: Random) {
  if (schedule === 'blocks') {
    const lengths = range(Math.ceil(trials / block)).map((k) => Math.min(block, trials - k * block))
    return lengths.flatMap((length) => stimuli.flatMap((stimulus) => range(length).map(() => stimulus)))
  }
  if (!isUnlisted(schedule)) return range(trials).flatMap(() => random.shuffled(stimuli))
  const total = trials * stimuli.length
  const [from, to] = period === null ? [Math.min(...stimuli), Math.max(...stimuli)] : [0, period]
  const places =
    schedule === 'wandering' ? wander(total, period !== null, random) : range(total).map(() => random.uniform())
  return places.map((place) => Number((from + place * (to - from)).toFixed(4)) % (period ?? Infinity))
}
