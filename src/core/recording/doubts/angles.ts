// Doubts about the unit and the period of the stimulus.
import { listNames, roughly } from '../../words.ts'
import type { Stimulus } from '../recording.ts'
import { equalStepsBehind, isRadians } from '../stimulus-values.ts'
import { defineDoubt } from './doubt.ts'
import type { DesignFacts } from './facts.ts'

/** Whether ascending levels are multiples of 2.5° or 11.25° written in radians, or fill a turn without repeating. */
export function looksLikeRadians(levels: readonly number[]): boolean {
  const [least, most] = [levels[0], levels[levels.length - 1]]
  if (levels.length < 2 || least < -Math.PI - 0.01 || most > 2 * Math.PI + 0.01) return false
  if (levels.length > 72) return Math.abs(most - least - 2 * Math.PI) < 0.2
  const onGrid = (step: number) =>
    levels.every((level) => Math.abs(level - step * Math.round(level / step)) < (levels.length > 3 ? 1e-3 : 1e-4))
  return most - least > 0.1 && (onGrid(Math.PI / 72) || onGrid(Math.PI / 16))
}

/** 360 or 180, if ascending levels in degrees go once round that circle in equal steps. */
export function periodFilledBy(levels: readonly number[]): number | null {
  const span = levels[levels.length - 1] - levels[0]
  const step = span / (levels.length - 1)
  if (levels.length < 4 || levels.some((level, i) => Math.abs(level - levels[0] - i * step) > 1)) return null
  if (Math.abs(span - 360) <= 1) return 360
  return [360, 180].find((period) => Math.abs(span + step - period) <= 1) ?? null
}

/** The numbers in the stimulus's column, ascending, but for those that are blank. */
const numbersIn = ({ written }: DesignFacts) => [...Float64Array.from(new Set(written)).filter(Number.isFinite).sort()]

/** The levels of a stimulus whose values are numbers that recur. */
const anglesOf = ({ kind, continuous, levels }: Stimulus) =>
  kind === 'categorical' || continuous ? [] : levels.map(Number)

/** The same, if they could be degrees and have no period. */
const openAngles = (stimulus: Stimulus) =>
  stimulus.period === null && ['', 'deg'].includes(stimulus.unit) ? anglesOf(stimulus) : []

const setPeriod = (period: number) => [{ label: `Set the period to ${period}`, hints: { period } }]

export const degreesAsRadians = defineDoubt({
  code: 'looks-like-degrees',
  evidence(facts: DesignFacts) {
    if (facts.stimulus.kind === 'categorical' || !isRadians(facts.preparation.stimulus.unit)) return null
    const most = numbersIn(facts).at(-1) ?? 0
    return most > 4 * Math.PI ? most : null
  },
  message: (most, { stimulus }) =>
    `${stimulus.name} was read as radians, but reaches ${roughly(most)}. If it is in degrees, set its unit to deg.`,
  remedies: () => [{ label: 'It is in degrees', hints: { unit: 'deg' } }],
})

export const radiansAsDegrees = defineDoubt({
  code: 'looks-like-radians',
  evidence(facts: DesignFacts) {
    const { stimulus, preparation } = facts
    const isOpen = stimulus.kind !== 'categorical' && ['', 'deg'].includes(preparation.stimulus.unit)
    return isOpen && looksLikeRadians(numbersIn(facts)) ? stimulus.levels.map(Number) : null
  },
  message: (levels, { stimulus }) =>
    `The values of ${stimulus.name} (${listNames(
      levels.map((level, i) => (i < 4 ? roughly(level) : '')),
      4,
    )}) look like radians. If they are, set the unit to rad, or information per degree will be 3,283 times too large.`,
  remedies: () => [{ label: 'They are radians', hints: { unit: 'rad', period: 360 } }],
})

export const roundedAngles = defineDoubt({
  code: 'rounded-angles',
  evidence({ stimulus }: DesignFacts) {
    const angles = anglesOf(stimulus)
    const exact = stimulus.period === null || angles.length === 0 ? null : equalStepsBehind(angles, stimulus.period)
    const i = exact?.findIndex((angle, place) => angle !== angles[place]) ?? 0
    return exact && { written: angles[i], meant: exact[i] }
  },
  message: ({ written, meant }, { stimulus }) =>
    `${stimulus.name} looks rounded: ${written} may stand for ${roughly(meant)}, which changes the gaps between stimuli. If so, restore equal steps (--equal-steps).`,
  remedies: () => [{ label: 'Restore equal steps', hints: { equalSteps: true } }],
})

export const halfCircle = defineDoubt({
  code: 'looks-like-orientation',
  evidence: ({ stimulus }: DesignFacts) =>
    stimulus.period === 360 && periodFilledBy(anglesOf(stimulus)) === 180 ? 180 : null,
  message: (_, { stimulus }) =>
    `${stimulus.name} covers only half of its period of 360. If it is an orientation, the period is 180.`,
  remedies: setPeriod,
})

export const sameAngleTwice = defineDoubt({
  code: 'same-angle-twice',
  evidence({ stimulus }: DesignFacts) {
    const angles = openAngles(stimulus)
    return angles.length <= 361 ? (angles.find((angle) => angle <= 0 && angles.includes(angle + 360)) ?? null) : null
  },
  message: (twin, { stimulus }) =>
    `${stimulus.name} has both ${twin} and ${twin + 360}, which count as two stimuli. If they are one direction, set the period to 360.`,
  remedies: () => setPeriod(360),
})

export const openCircle = defineDoubt({
  code: 'looks-circular',
  evidence: ({ stimulus }: DesignFacts) => periodFilledBy(openAngles(stimulus)),
  message: (period, { stimulus }) =>
    `${stimulus.name} goes round a circle in equal steps, but has no period. If it is an angle, set the period to ${period}.`,
  remedies: setPeriod,
})

/** The period of a tracked variable that leaps from one end of its range to the other, and otherwise moves in small steps. */
export function wrapsAround(samples: Float64Array): number | null {
  const valid = samples.filter(Number.isFinite)
  const extent = valid.reduce((a, b) => Math.max(a, b), -Infinity) - valid.reduce((a, b) => Math.min(a, b), Infinity)
  const period = [2 * Math.PI, 360, Math.PI, 180].find((each) => Math.abs(extent / each - 1) < 0.03)
  const leaps = (share: number) => valid.filter((sample, k) => Math.abs(sample - valid[k - 1]) > share * extent).length
  return period !== undefined && leaps(0.8) > leaps(0.4) / 2 ? period : null
}

/** The unit and period of an angle whose values span `period`. */
export const spaceOfTurn = (period: number) =>
  period < 7 ? { unit: 'rad', period: period > 4 ? 360 : 180 } : { unit: 'deg', period }

export const trackWraps = defineDoubt({
  code: 'track-wraps',
  evidence({ stimulus, source, track }: DesignFacts) {
    const samples = track?.columns.find(({ name }) => name === source.name)?.samples
    return samples && stimulus.kind === 'linear' ? wrapsAround(samples) : null
  },
  message: (period, { stimulus }) =>
    `${stimulus.name} leaps from one end of its range to the other, as an angle does, but has no period. A bin that holds such a leap gets a mean in the opposite direction. Set the unit to ${spaceOfTurn(period).unit} and the period to ${spaceOfTurn(period).period} (--unit, --period).`,
  remedies: (period) => [{ label: 'It is an angle', hints: spaceOfTurn(period) }],
})
