import type { Warning } from '../../../../core/errors.ts'
import { featureWidth } from '../../../../core/models/tuning.ts'
import { row } from '../../../../core/numeric/matrix.ts'
import { evenSample } from '../../../../core/numeric/sampling.ts'
import { confusionBins } from '../../../../core/shannon/confusion.ts'
import { type Samples, samplesDrawn, worstError } from '../../../../core/shannon/monte-carlo.ts'
import type { SampledCurve } from '../../../../core/shannon/regime.ts'
import { meanOf, type Sampled } from '../../../../core/shannon/tally.ts'
import { formatNumber } from '../../../kit/wording.ts'
import { levelAt, SATURATION } from '../summary.ts'
import type { Curves, Information, NeuronResult, Shape } from './result.ts'
import type { NeuronDetail, Plan, Setup } from './setup.ts'
import { NO_SHAPE, readCurve, type Readings, shapeOf } from './shape.ts'

const CONFUSION_BINS = 72
const MOST_CONFUSION_ROWS = 200

export interface Parts {
  plan: Plan
  setup: Setup
  /** For each of the plan's neurons, or empty if none were wanted. */
  details: NeuronDetail[]
  /** At each stimulus, then at each probe, then over the ensemble. Empty for a lone neuron, which is summed exactly. */
  drawn: Samples[]
  names: string[]
}

/** A result that is not `finished` is a preview, which is not yet expected to meet its target error. */
export function assemble(parts: Parts, finished = true): Information {
  const { plan, setup, drawn } = parts
  const { stimuli, overview, entropy } = setup
  const total = meanOverEnsemble(parts, 0)
  return {
    stimuli: stimuli.map((stimulus) => levelAt(setup.population.space, stimulus)),
    ...curvesOf(parts, 0),
    prior: setup.prior,
    samples: stimuli.map((_, s) => (setup.exact ? 0 : samplesDrawn(drawn[s]))),
    fisher: setup.fisher,
    ssiFisher: setup.ssiFisher,
    mutualInformation: total?.value ?? null,
    mutualInformationSe: total?.error ?? null,
    meanFisher: overview?.mean ?? null,
    iFisher: overview?.iFisher ?? null,
    entropy,
    marginal: plan.neurons.map((_, k) => neuronResult(parts, k)),
    confusion: plan.extras.includes('confusion') ? confusionOf(parts) : null,
    nodes: setup.grid.stimuli.length,
    warnings: [
      ...ensembleWarnings(total, entropy),
      ...(finished ? samplingWarnings(parts) : []),
      ...setup.warnings,
      ...precisionWarnings(parts),
    ],
  }
}

/** To 1e-9 bit, so that a neuron which adds nothing reads 0 and not its rounding error. */
function rounded({ value, error }: Sampled): Sampled {
  return { value: Math.round(value * 1e9) / 1e9 + 0, error: Math.round(error * 1e9) / 1e9 }
}

/** Index 0 is the population's, and 1 + k the marginal of neuron k. A lone neuron's marginal is all there is. */
function curvesOf({ setup: { exact, stimuli }, drawn }: Parts, index: number): Curves {
  const none = stimuli.map(() => 0)
  if (exact) {
    const [ssi, surprise] = [exact.ssi, exact.surprise].map((curve) => curve.slice(0, stimuli.length))
    return { ssi, ssiSe: none, surprise, surpriseSe: none }
  }
  const specific = stimuli.map((_, s) => rounded(meanOf(drawn[s].specific, index)))
  const surprise = stimuli.map((_, s) => rounded(meanOf(drawn[s].surprise, index)))
  return {
    ssi: specific.map(({ value }) => value),
    ssiSe: specific.map(({ error }) => error),
    surprise: surprise.map(({ value }) => value),
    surpriseSe: surprise.map(({ error }) => error),
  }
}

function probedOf({ setup: { exact, stimuli, probes }, drawn }: Parts, index: number): SampledCurve | null {
  if (!probes) return null
  const read = (s: number) => (exact ? { value: exact.ssi[s], error: 0 } : rounded(meanOf(drawn[s].specific, index)))
  const found = probes.map((_, p) => read(stimuli.length + p))
  return { stimuli: probes, values: found.map(({ value }) => value), errors: found.map(({ error }) => error) }
}

function meanOverEnsemble({ plan, setup: { exact }, drawn }: Parts, index: number): Sampled | null {
  // A fit's mutual information needs its refits at every stimulus.
  if (exact && (plan.withEnsemble || !plan.untuned)) return { value: exact.mutualInformation, error: 0 }
  return plan.withEnsemble ? rounded(meanOf(drawn[drawn.length - 1].specific, index)) : null
}

/** Neuron k's marginal SSI and its SSI alone, each with its readings at the landmarks. */
function neuronCurves(parts: Parts, k: number) {
  const { plan, setup, details } = parts
  const { population, stimuli } = setup
  const { landmarks = null, single = null } = details.at(k) ?? {}
  const width = featureWidth(population.curves[plan.neurons[k]], population.space)
  const subject = { stimulus: plan.model.stimulus, landmarks, width, fisher: setup.singleFisher?.[k] ?? null }
  const read = (values: number[], errors: number[], probes: SampledCurve | null) => {
    const curve = { stimuli, values, errors }
    return { curve, readings: plan.at ? null : readCurve(curve, probes, subject) }
  }
  const curves = curvesOf(parts, k + 1)
  const marginal = read(curves.ssi, curves.ssiSe, probedOf(parts, k + 1))
  return {
    subject,
    curves,
    marginal,
    alone:
      single &&
      read(
        single.ssi,
        stimuli.map(() => 0),
        single.probes,
      ),
  }
}

export function neuronReadings(parts: Parts, k: number): Record<'marginal' | 'alone', Readings | null> {
  const { marginal, alone } = neuronCurves(parts, k)
  return { marginal: marginal.readings, alone: alone?.readings ?? null }
}

function neuronResult(parts: Parts, k: number): NeuronResult {
  const { plan, setup, details, names } = parts
  const neuron = plan.neurons[k]
  const { subject, curves, marginal, alone } = neuronCurves(parts, k)
  const { fisher } = subject
  const total = meanOverEnsemble(parts, k + 1)
  const { single = null, marginalFisher = null, ssiFisherWithout = null } = details.at(k) ?? {}
  const shape = ({ curve, readings }: typeof marginal): Shape => {
    if (plan.at) return NO_SHAPE
    return plan.untuned?.includes(neuron)
      ? { ...NO_SHAPE, regime: fisher && 'untuned' }
      : shapeOf(curve, readings, subject)
  }
  const withoutProbes = ({ probes, ...rest }: NonNullable<typeof single>) => rest
  return {
    neuron: names[neuron],
    ...curves,
    mutualInformation: total?.value ?? null,
    mutualInformationSe: total?.error ?? null,
    ...shape(marginal),
    tuning: setup.tuning[k],
    fisher,
    marginalFisher,
    ssiFisher: ssiFisherWithout && (setup.ssiFisher?.map((whole, s) => whole - ssiFisherWithout[s]) ?? null),
    single: single && alone && { ...withoutProbes(single), ...shape(alone) },
  }
}

function confusionOf({ setup, drawn }: Parts): Information['confusion'] {
  const { population, grid, stimuli, exact } = setup
  const bins = confusionBins(population.space, grid, CONFUSION_BINS)
  if (bins.centres.length > MOST_CONFUSION_ROWS) return null
  const rows = evenSample(stimuli.length, stimuli.length > MOST_CONFUSION_ROWS ? CONFUSION_BINS + 1 : stimuli.length)
  const posterior = (s: number) =>
    exact ? row(exact.posteriors, s) : drawn[s].posterior.map((total) => total / samplesDrawn(drawn[s]))
  return {
    stimuli: rows.map((s) => levelAt(population.space, stimuli[s])),
    beliefs: bins.centres.map((centre) => levelAt(population.space, centre)),
    probabilities: rows.map((s) => bins.pool(posterior(s))),
  }
}

function ensembleWarnings(total: Sampled | null, entropy: number | null): Warning[] {
  if (!total) {
    const message =
      'Mutual information and the shapes of the curves need the whole ensemble, and only some stimuli were asked for.'
    return [{ code: 'chosen-stimuli', message }]
  }
  if (entropy === null || total.value <= SATURATION * entropy) return []
  const message = `The information (${formatNumber(total.value)} bits) is nearly all that these stimuli can give (${formatNumber(entropy)} bits), which flattens the SSI and hides what each neuron adds. Use more stimuli or a continuous ensemble, fewer neurons, or a shorter window.`
  return [{ code: 'saturated-ensemble', message }]
}

function precisionWarnings({ plan, setup, details }: Parts): Warning[] {
  const lacksSingle = plan.extras.includes('single') && details.some(({ single }) => !single)
  if (!lacksSingle && !(setup.fisherEverywhere && !setup.ssiFisher)) return []
  const message = 'SSI_Fisher, or the SSI of some neurons alone, is left out: there is too little noise to sum over.'
  return [{ code: 'too-precise', message }]
}

function samplingWarnings({ plan: { stopping }, drawn }: Parts): Warning[] {
  const worst = Math.max(0, ...drawn.map(worstError))
  if (stopping.samples !== undefined || worst <= stopping.error) return []
  const message = `Sampling stopped at its limit, with errors of up to ${formatNumber(worst, 2)} bit. Ask for a smaller target error, which raises the limit, or set the number of samples, to go further.`
  return [{ code: 'sample-cap', message }]
}
