// A fitted model's measures, corrected for bias and given intervals by the same measures of its refits.
import type { Warning } from '../../../../core/errors.ts'
import {
  agreedBest,
  correct,
  type Corrected,
  correctCurve,
  correctSquare,
  type Interval,
  type RefittedCurve,
  variesBeyondError,
} from '../../../../core/models/fit/correction.ts'
import { dot, sum } from '../../../../core/numeric/vector.ts'
import { count, formatNumber } from '../../../kit/wording.ts'
import type { Refits } from '../fitting/refits.ts'
import { isNearBest, levelAt } from '../summary.ts'
import { agreedShape, overruled } from './agreement.ts'
import { neuronReadings, type Parts } from './assemble.ts'
import type { Glance } from './glance.ts'
import type { Curves, Information, NeuronResult } from './result.ts'

/** One of the fitted model, one of each refit, and one of each rival. */
export interface Glances {
  fitted: Glance
  refitted: Glance[]
  rivals: Glance[]
}

interface Ground {
  parts: Parts
  glances: Glances
  refits: Refits
}

const split = (estimates: Corrected[]) =>
  [estimates.map(({ value }) => value), estimates.map(({ ci95 }) => ci95)] as const

/** Index 0 is the population's, and 1 + k the marginal of neuron k. `doubt` is a further standard error. */
function curveOf(
  { glances }: Ground,
  curves: Curves,
  measure: 'ssi' | 'surprise',
  index: number,
  doubt = 0,
): RefittedCurve {
  const fitted = glances.fitted[measure][index]
  return {
    values: curves[measure],
    errors: curves[`${measure}Se`].map((error) => Math.hypot(error, doubt)),
    deviations: glances.refitted.map((each) => each[measure][index].map((value, s) => value - fitted[s])),
  }
}

/** The mutual information is the SSI's mean over the prior, and so is its deviation. */
function totalDeviation({ parts, glances }: Ground, other: Glance, index: number): number {
  const { prior } = parts.setup
  return (dot(prior, other.ssi[index]) - dot(prior, glances.fitted.ssi[index])) / sum(prior)
}

function correctAll(ground: Ground, raw: Information | NeuronResult, index: number, doubt: number) {
  const { entropy } = ground.parts.setup
  const curve = curveOf(ground, raw, 'ssi', index, doubt)
  const [ssi, ssiCi95] = split(correctCurve(curve, index === 0 ? [-Infinity, entropy ?? Infinity] : undefined))
  const [surprise, surpriseCi95] = split(correctCurve(curveOf(ground, raw, 'surprise', index, doubt)))
  const deviations = ground.glances.refitted.map((each) => totalDeviation(ground, each, index))
  const error = Math.hypot(raw.mutualInformationSe ?? 0, doubt)
  const total =
    raw.mutualInformation === null
      ? null
      : correct({ value: raw.mutualInformation, error }, deviations, [0, entropy ?? Infinity])
  const mutualInformationCi95: Interval | null = total && [ground.refits.informative ? total.ci95[0] : 0, total.ci95[1]]
  return {
    curve,
    fields: { ssi, ssiCi95, surprise, surpriseCi95, mutualInformation: total?.value ?? null, mutualInformationCi95 },
  }
}

function correctNeuron(ground: Ground, raw: NeuronResult, k: number): { result: NeuronResult; disputed: boolean } {
  const { parts, glances, refits } = ground
  const { population, stimuli } = parts.setup
  const untuned = parts.plan.untuned?.includes(parts.plan.neurons[k]) ?? false
  const doubt = untuned ? refits.undetected / 2 : 0
  const { curve, fields } = correctAll(ground, raw, k + 1, doubt)
  const own = neuronReadings(parts, k)
  const shape = agreedShape(raw, own.marginal, glances, (each) => each.readings[k])
  const disputed = overruled(shape, own.marginal, glances, (each) => each.readings[k])
  const best = untuned || parts.plan.at ? null : agreedBest(curve, isNearBest(population.space, stimuli))
  const aloneOf = (each: Glance) => each.alone[k]?.mutualInformation ?? 0
  const deviations = glances.refitted.map((each) => aloneOf(each) - aloneOf(glances.fitted))
  const alone = raw.single && correct({ value: raw.single.mutualInformation, error: doubt }, deviations, [0, Infinity])
  const result = {
    ...raw,
    ...fields,
    ...shape,
    ...(disputed && { regime: 'undecided' as const }),
    bestStimulus: best === null ? null : levelAt(population.space, stimuli[best]),
    single: raw.single &&
      alone && {
        ...raw.single,
        ...agreedShape(raw.single, own.alone, glances, (each) => each.alone[k]?.readings ?? null),
        bestStimulus: null,
        mutualInformation: alone.value,
        mutualInformationCi95: alone.ci95,
      },
  }
  return { result, disputed }
}

function correctFisher({ glances: { fitted, refitted }, parts }: Ground, raw: Information) {
  const defined = (pick: (each: Glance) => number | null) => {
    const [own, others] = [pick(fitted), refitted.flatMap((each) => pick(each) ?? [])]
    return own !== null && others.length === refitted.length ? { own, others } : null
  }
  const [bits, level] = [defined(({ iFisher }) => iFisher), defined(({ meanFisher }) => meanFisher)]
  const iFisher =
    bits && raw.iFisher !== null
      ? correct(
          { value: raw.iFisher, error: 0 },
          bits.others.map((each) => each - bits.own),
        )
      : null
  const meanFisher = level && raw.meanFisher !== null ? correctSquare(raw.meanFisher, level.others, level.own) : null
  const curve = parts.setup.fisher?.map((value, s) =>
    correctSquare(
      value,
      refitted.map(({ fisher }) => fisher?.[s] ?? 0),
    ),
  )
  const [fisher, fisherCi95] = curve ? split(curve) : [null, null]
  return {
    fisher,
    fisherCi95,
    iFisher: iFisher?.value ?? raw.iFisher,
    iFisherCi95: iFisher?.ci95 ?? null,
    meanFisher: meanFisher?.value ?? raw.meanFisher,
    meanFisherCi95: meanFisher?.ci95 ?? null,
  }
}

function rivalWarnings(ground: Ground, total: number | null, interval: Interval | null, disputed: number): Warning[] {
  const sentences = ground.refits.rivals.flatMap(({ noise }, r) => {
    const theirs = (total ?? 0) + totalDeviation(ground, ground.glances.rivals[r], 0)
    const outside = interval && (theirs < interval[0] || theirs > interval[1])
    return outside
      ? [`With ${noise}, the information is about ${formatNumber(theirs)} bits, which is outside the interval.`]
      : []
  })
  if (disputed > 0)
    sentences.push(`The regime of ${count(disputed, 'neuron')} depends on the law, and is left undecided.`)
  const message = `Other noise laws fit the held-out trials about as well as the chosen one, and disagree with it. ${sentences.join(' ')}`
  return sentences.length > 0 ? [{ code: 'noise-laws-disagree', message }] : []
}

export function withIntervals(raw: Information, ground: Ground): Information {
  const { population, stimuli } = ground.parts.setup
  const { curve, fields } = correctAll(ground, raw, 0, 0)
  const neurons = raw.marginal.map((each, k) => correctNeuron(ground, each, k))
  const varies = ground.refits.informative && stimuli.length > 1 && variesBeyondError(curve)
  const best = varies && !ground.parts.plan.at ? agreedBest(curve, isNearBest(population.space, stimuli)) : null
  const disputed = neurons.filter((each) => each.disputed).length
  const { mutualInformation, ssi, fisher, iFisher } = raw
  return {
    ...raw,
    ...fields,
    ...correctFisher(ground, raw),
    varies,
    bestStimulus: best === null ? null : levelAt(population.space, stimuli[best]),
    uncorrected: { mutualInformation, ssi, fisher, iFisher },
    marginal: neurons.map(({ result }) => result),
    warnings: [
      ...raw.warnings,
      ...rivalWarnings(ground, fields.mutualInformation, fields.mutualInformationCi95, disputed),
    ],
  }
}
