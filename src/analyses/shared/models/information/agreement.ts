// A fitted neuron's regime is stated only where the refits agree on it.
import { correct, type Corrected } from '../../../../core/models/fit/correction.ts'
import { type Regime, TRANSITION_BAND } from '../../../../core/shannon/regime.ts'
import type { Information, Shape } from './result.ts'
import type { Readings } from './shape.ts'

/** A ratio whose whole interval is this near 1 is in transition. */
const TRANSITION_REACH = 0.2

interface Among<Glance> {
  fitted: Glance
  refitted: Glance[]
  rivals: Glance[]
}

type Reader<Glance> = (glance: Glance) => Readings | null

const regimeWithheld = ({ regime }: Shape): Regime | null =>
  regime === null || regime === 'untuned' ? regime : 'undecided'

/** A fitted model's measures with no verdict, and no intervals yet. */
export function withheld(information: Information): Information {
  const strip = <S extends Shape>(shape: S): S => ({ ...shape, bestStimulus: null, regime: regimeWithheld(shape) })
  const none = { ssiCi95: null, mutualInformationCi95: null }
  const marginal = information.marginal.map((each) => ({
    ...strip(each),
    ...none,
    single: each.single && strip(each.single),
  }))
  return { ...information, ...none, marginal }
}

/** The corrected value of a·peak + b·flank. `null` if a refit has no landmarks to read. */
function combined<Glance>(
  [a, b]: number[],
  own: Readings,
  { fitted, refitted }: Among<Glance>,
  pick: Reader<Glance>,
): Corrected | null {
  const value = ({ peak, flank }: Readings) => a * peak.value + b * flank.value
  const [base, others] = [pick(fitted), refitted.flatMap((each) => pick(each) ?? [])]
  if (!base || others.length < refitted.length) return null
  const error = Math.hypot(a * own.peak.error, b * own.flank.error)
  return correct(
    { value: value(own), error },
    others.map((each) => value(each) - value(base)),
  )
}

/** The ratio's interval is Fieller's: every ρ for which that of peak − ρ·flank holds zero. */
export function agreedShape<Glance>(raw: Shape, own: Readings | null, glances: Among<Glance>, pick: Reader<Glance>) {
  const undecided = { regime: regimeWithheld(raw), peakToFlank: null, peakToFlankSe: null, peakToFlankCi95: null }
  if (!own || undecided.regime !== 'undecided') return undecided
  const [peak, flank, gap] = [
    [1, 0],
    [0, 1],
    [1, -1],
  ].map((weights) => combined(weights, own, glances, pick))
  if (!peak || !flank || !gap) return undecided
  const clear =
    (gap.ci95[0] > 0 || gap.ci95[1] < 0) &&
    Math.abs(gap.value) > Math.max(1e-9, TRANSITION_BAND * Math.abs(flank.value))
  const side = gap.value > 0 ? 'peak' : 'flank'
  if (flank.ci95[0] <= 1e-9) return { ...undecided, regime: clear ? side : undecided.regime } as const
  const [p, f, g] = [peak, flank, gap].map(({ value, ci95 }) => (ci95[1] - value) ** 2)
  const [a, b, c] = [flank.value ** 2 - f, peak.value * flank.value - (p + f - g) / 2, peak.value ** 2 - p]
  const reach = Math.sqrt(Math.max(0, b * b - a * c))
  const interval: [number, number] = [(b - reach) / a, (b + reach) / a]
  const level = interval.every((end) => Math.abs(end - 1) < TRANSITION_REACH)
  const regime: Regime = clear ? side : level ? 'transition' : 'undecided'
  return { regime, peakToFlank: peak.value / flank.value, peakToFlankSe: raw.peakToFlankSe, peakToFlankCi95: interval }
}

/** Whether a noise law that fits about as well puts the neuron in the opposite regime. */
export function overruled<Glance>(
  { regime }: { regime: Regime | null },
  own: Readings | null,
  glances: Among<Glance>,
  pick: Reader<Glance>,
): boolean {
  if (regime !== 'peak' && regime !== 'flank') return false
  const gap = (readings: Readings | null) => (readings ? readings.peak.value - readings.flank.value : NaN)
  const sign = regime === 'peak' ? 1 : -1
  return glances.rivals.some((rival) => sign * (gap(own) + gap(pick(rival)) - gap(pick(glances.fitted))) < 0)
}
