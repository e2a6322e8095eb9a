// How far along the stimulus a cubic follows the tuning curves. Beyond that its slope is biased, and its misfit moves all
// neurons together, as information-limiting noise does. The limits here are measured in validation/fisher.
import { UNWATCHED } from '../errors.ts'
import { columnSquares, orthonormalise, projectRows, removeFit } from '../numeric/least-squares.ts'
import { fromRows, type Matrix, row, takeBlock, takeRows } from '../numeric/matrix.ts'
import { rowGram } from '../numeric/products.ts'
import { runSample, stretchSample } from '../numeric/sampling.ts'
import { dot, range, sum } from '../numeric/vector.ts'
import type { Drift } from '../time/whitening.ts'
import { GROUPS } from './jackknife.ts'
import { whitened } from './linear-model.ts'
import {
  DEGREE,
  type Experiment,
  placesWithin,
  polynomialDesign,
  type Surroundings,
  termsOf,
  valuesAmong,
} from './sites.ts'

/** The widest span that is chosen, as a share of the range of the stimulus. A line may be one long slope, and a circle cannot. */
const WIDEST = { circle: 1 / 8, line: 1 / 6 }
/** Spans are tried in steps of √2, down to a sixteenth of the widest. */
const [STEP, STEPS] = [Math.SQRT2, 9]
/** A span needs this many trials for each term of the polynomial. */
const TRIALS_PER_TERM = 8
/** Standard errors by which misfit must exceed chance, and by which it must then do so one step wider. */
const EVIDENCE = { first: 2.5, next: 4 }
/** A misfit that could move the information by less than this is let pass. One step narrower, it is a quarter as large. */
const TOLERATED = 0.1
/** The check looks at this many neurons, and this many responses. */
const SAMPLED = { neurons: 256, responses: 1e6 }

/** The stimulus about one place, and the drift by which its trials are whitened for the check. */
export interface Locale {
  experiment: Experiment
  around: Surroundings
  drift: Drift | null
}

/** Σ aᵢ·aⱼ over every two different rows, which is unbiased for the squared length of their sum, and its standard error. */
function crossProducts(parts: Matrix): { size: number; error: number } {
  const products = rowGram(parts).data.filter((_, at) => at % (parts.rows + 1) !== 0)
  return { size: sum(products), error: Math.sqrt(2 * dot(products, products)) }
}

/**
 * By how many standard errors terms of the next two degrees beat chance, or 0 if they are too small to matter. Separate stretches of time must
 * agree on them, which asks neither for Gaussian noise nor for independent neurons. `null` if it cannot be tested.
 */
function misfitOver({ experiment, around, drift }: Locale, span: number): number | null {
  const { responses, coordinates } = experiment
  const neurons = runSample(responses.columns, SAMPLED.neurons)
  const all = placesWithin(around, span)
  const places = stretchSample(all.length, SAMPLED.responses / neurons.length).map((k) => all[k])
  const [slope, ...curves] = termsOf(coordinates.length, 1, DEGREE)
  const further = termsOf(coordinates.length, DEGREE + 1, DEGREE + 2)
  const design = polynomialDesign(experiment, around, { at: [], span }, places, [...curves, slope, ...further])
  const x = whitened({ design, drift }, design.x)
  const basis = orthonormalise(x)
  const slopeColumn = x.columns - further.length - 1
  const cubic = basis.kept.indexOf(slopeColumn) + 1
  if (cubic === 0 || cubic === basis.kept.length || x.rows < 2 * x.columns) return null

  const y = whitened({ design, drift }, takeBlock(responses, design.trials, neurons))
  const total = columnSquares(y)
  const slopes = row(removeFit({ vectors: { ...basis.vectors, rows: cubic } }, y), cubic - 1)
  const scales = columnSquares(y).map((squares, j) =>
    squares > 1e-20 * total[j] ? Math.sqrt((x.rows - cubic) / squares) : 0,
  )
  const extra = takeRows(basis.vectors, range(basis.kept.length).slice(cubic))
  const edge = (group: number) => Math.ceil((group * x.rows) / GROUPS)
  const parts = fromRows(
    range(GROUPS).map((g) =>
      projectRows(extra, y, edge(g), edge(g + 1)).data.map((value, at) => value * scales[at % neurons.length]),
    ),
  )
  const misfit = crossProducts(parts)
  if (!(misfit.size > 0)) return 0

  // Each further term would move the slope by about its own size, and what it leaves in the residuals counts as noise.
  const signal = sum(slopes.map((value, j) => (scales[j] > 0 ? (value * scales[j]) ** 2 - 1 : 0)))
  const matters = !(signal > 0) || Math.sqrt(misfit.size / signal) + misfit.size / x.rows > TOLERATED
  return matters ? misfit.size / misfit.error : 0
}

/** Whether the tuning clearly bends more over the span than a cubic can follow. `null` if that cannot be tested. */
export function misfits(locale: Locale, span: number): boolean | null {
  const evidence = misfitOver(locale, span)
  return evidence === null ? null : evidence > EVIDENCE.next
}

/** The spans that may be chosen, ascending. Those beyond the usual widest are for places with few trials or values. */
function ladder({ coordinates, period }: Experiment): { span: number; usual: boolean }[] {
  const extent = (values: Float64Array) =>
    values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b))
  const widest = period === null ? WIDEST.line * Math.max(...coordinates.map(extent)) : WIDEST.circle * period
  return range(STEPS + 5).map((k) => ({
    span: Number((widest * STEP ** (k + 1 - STEPS)).toPrecision(3)),
    usual: k < STEPS,
  }))
}

/**
 * The span to use: one step inside the widest over which the cubic shows no misfit. The check uses terms that are
 * orthogonal to the slope, so choosing by it does not flatter the estimate.
 */
export function chooseSpan(locale: Locale, control = UNWATCHED): { span: number; misfit: boolean | null } {
  const { experiment, around } = locale
  const terms = 1 + termsOf(experiment.coordinates.length, 1, DEGREE).length + (experiment.covariates?.columns ?? 0)
  const isUsable = (span: number) => {
    const trials = placesWithin(around, span).map((place) => around.order[place])
    return trials.length >= TRIALS_PER_TERM * terms && valuesAmong(around, trials, DEGREE + 1) > DEGREE
  }
  const steps = ladder(experiment)
  const narrowest = steps.findIndex(({ span }) => isUsable(span))
  if (narrowest < 0) return { span: steps[steps.length - 1].span, misfit: null }
  const found = new Map<number, number | null>()
  const beyond = (step: number) => {
    control.checkpoint()
    if (!found.has(step)) found.set(step, misfitOver(locale, STEP * steps[step].span))
    return found.get(step) ?? 0
  }
  // Real misfit grows fast with the span, so one that is no plainer at the next step was chance.
  let chosen = narrowest
  while (steps[chosen + 1]?.usual && !(beyond(chosen + 1) > EVIDENCE.first && beyond(chosen + 2) > EVIDENCE.next))
    chosen++
  const isChecked = (found.get(chosen) ?? Infinity) <= EVIDENCE.next
  const { span } = steps[chosen]
  return { span, misfit: isChecked ? false : misfits(locale, span) }
}
