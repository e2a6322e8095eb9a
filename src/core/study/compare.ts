// Compares conditions or groups across recordings. An animal's recordings are averaged, since they are no independent
// replicates of it, and the test is over animals.
import { mean, sum } from '../numeric/vector.ts'
import { centreOf, type Contrast, contrast, holm, type Scale } from './contrast.ts'

export interface Reading {
  value: number
  /** For trial noise. A null end is unbounded. */
  ci95: [number | null, number | null] | null
}

/** One recording's value, in one condition or group. */
export interface Observation extends Reading {
  recording: string
  /** Null throughout a study that does not know its animals. */
  animal: string | null
  label: string
}

export type Replicate = 'animal' | 'recording'

export interface Test extends Contrast {
  over: Replicate
  paired: boolean
  /** The units in the baseline and in the other. If they are paired, they are the same. */
  n: [number, number]
  /** Units that have a value, but not of the kind that this test needs. */
  leftOut: string[]
}

export interface Comparison {
  label: string
  baseline: string
  /** Over animals if there are enough, else over recordings, and null if there are too few of those too. */
  test: Test | null
  /** `test.p`, adjusted for the number of comparisons. */
  pHolm: number | null
  /** Given beside a test over so few animals that it can find next to nothing. */
  acrossRecordings: Test | null
}

export interface Summary {
  over: Replicate
  scale: Scale
  animals: (Reading & { name: string; label: string; recordings: number })[]
  groups: (Reading & { label: string; n: number })[]
  comparisons: Comparison[]
}

const Z_95 = 1.959964
/** With fewer animals than this on a side, the test across recordings is given too. */
const FEW_ANIMALS = 3

const distinct = <Item>(items: Item[]) => [...new Set(items)]

/** The mean of independent readings. Their distances to each end of their intervals add in squares. */
function pooled(readings: Reading[]): Reading {
  const value = mean(readings.map((each) => each.value))
  const end = (side: 0 | 1) => {
    const reach = Math.sqrt(sum(readings.map((each) => ((each.ci95?.[side] ?? NaN) - each.value) ** 2)))
    return Number.isNaN(reach) ? null : value + ((2 * side - 1) * reach) / readings.length
  }
  return { value, ci95: readings.every(({ ci95 }) => ci95) ? [end(0), end(1)] : null }
}

function unitsOf(observations: Observation[], label: string, over: Replicate) {
  const own = observations.filter((each) => each.label === label)
  return distinct(own.map((each) => each[over] ?? '')).map((name) => {
    const readings = own.filter((each) => (each[over] ?? '') === name)
    return { name, label, recordings: readings.length, ...pooled(readings) }
  })
}

/**
 * The logarithm of a noisy estimate is too low by about half its squared relative error, which would make the side with
 * fewer trials seem the weaker. So ratios need every value to be three standard errors above zero.
 */
function scaleFor(units: Reading[], wanted: Scale): Scale {
  const isClear = ({ value, ci95 }: Reading) => value > (3 * Math.max(0, value - (ci95?.[0] ?? value))) / Z_95
  return wanted === 'ratio' && units.every(isClear) ? 'ratio' : 'difference'
}

/** Paired if the units that have both values are the greater part of the evidence, and else Welch's on those that have one. */
function testOf(observations: Observation[], labels: [string, string], over: Replicate, scale: Scale): Test | null {
  const [a, b] = labels.map((label) => unitsOf(observations, label, over))
  const shared = a.map(({ name }) => name).filter((name) => b.some((each) => each.name === name))
  const apart = [a, b].map((units) => units.filter(({ name }) => !shared.includes(name)))
  const paired = shared.length >= Math.max(2, Math.min(apart[0].length, apart[1].length))
  const sides = paired ? [a, b].map((units) => shared.flatMap((name) => units.filter((u) => u.name === name))) : apart
  if (sides.some(({ length }) => length < 2)) return null
  const [baseline, other] = sides.map((units) => units.map(({ value }) => value))
  return {
    ...contrast(baseline, other, paired, scaleFor(sides.flat(), scale)),
    over,
    paired,
    n: [baseline.length, other.length],
    leftOut: paired ? apart.flat().map(({ name }) => name) : shared,
  }
}

/** A recording that was measured in several conditions counts only if it has both of these. */
function relevant(observations: Observation[], labels: [string, string], within: boolean): Observation[] {
  const own = observations.filter(({ label }) => labels.includes(label))
  return within ? own.filter(({ recording }) => own.filter((each) => each.recording === recording).length === 2) : own
}

/** Each label after the first against the first. `within` says that they are conditions within recordings. */
export function summarise(observations: Observation[], labels: string[], within: boolean, wanted: Scale): Summary {
  const knowsAnimals = observations.length > 0 && observations.every(({ animal }) => animal !== null)
  const tests = labels.slice(1).map((label) => {
    const pair: [string, string] = [labels[0], label]
    const across = (over: Replicate) => testOf(relevant(observations, pair, within), pair, over, wanted)
    const animals = knowsAnimals ? across('animal') : null
    const isWeak = animals !== null && Math.min(...animals.n) < FEW_ANIMALS
    const recordings = isWeak || !animals ? across('recording') : null
    const addsNothing = !recordings || !animals || sum(recordings.n) <= sum(animals.n)
    return {
      label,
      baseline: labels[0],
      test: animals ?? recordings,
      acrossRecordings: addsNothing ? null : recordings,
    }
  })
  const adjusted = holm(tests.map(({ test }) => test?.p ?? null))
  const animals = knowsAnimals ? labels.flatMap((label) => unitsOf(observations, label, 'animal')) : []
  const overAnimals = tests.length > 0 ? tests.some(({ test }) => test?.over === 'animal') : animals.length > 1
  const over = overAnimals ? 'animal' : 'recording'
  const units = labels.map((label) => unitsOf(observations, label, over))
  const scale = scaleFor(units.flat(), wanted)
  return {
    over,
    scale,
    animals,
    groups: units.map((own, i) => {
      const values = own.map(({ value }) => value)
      return { label: labels[i], ...centreOf(values, scale), n: own.length }
    }),
    comparisons: tests.map((each, i) => ({ ...each, pHolm: adjusted[i] })),
  }
}
