import { type Control, UNWATCHED } from '../../errors.ts'
import { dot, range, sum } from '../../numeric/vector.ts'
import type { CurveSpec } from '../model-file.ts'
import { spaceOf } from '../space.ts'
import { rateAt } from '../tuning.ts'
import { type Candidate, fitCurve, freedomOf } from './curves.ts'
import type { Design } from './design.ts'
import type { Fold } from './folds.ts'
import { type Neurons, observe, summariseTrials } from './observations.ts'
import { misfit, type Observations } from './scoring.ts'
import type { Setting } from './shaped.ts'

/** A later, more flexible candidate must gain this much held-out log-likelihood, in nats, to displace an earlier one. */
const PARSIMONY = 1
/** One shape must gain this much over another. Chance favours the steeper of two that fit alike, which inflates information. */
const CHANGE_OF_SHAPE = 3

/** What a neuron's fit shows, in the recording's own units: responses in one window. */
export interface NeuronFit {
  curve: CurveSpec
  /** At each level. */
  means: number[]
  standardErrors: number[]
  /** The share of the variance among those means that the curve accounts for; `null` if they are all equal. */
  explained: number | null
  /** Held-out log-likelihood gained over a flat curve, in bits a trial. The family was chosen without those trials. */
  heldOutGain: number
}

/** Whether held-out trials are 20 times likelier under the curve than under a flat one, which noise achieves in about 2%. */
export function isTuned({ curve, heldOutGain }: NeuronFit, trials: number): boolean {
  return curve.family !== 'flat' && heldOutGain * trials > Math.log2(20)
}

/** A curve, and what is needed to fit it again in its own family. */
export interface Trained {
  curve: CurveSpec
  smoothing?: number
}

export interface NeuronTraining {
  fit: NeuronFit
  all: Trained
  /** For each fold: the curve chosen and fitted on its training trials, then the same fitted to each inner split. */
  byFold: Trained[][]
}

export function settingOf({ stimulus, spacing, continuous }: Design): Setting {
  return { space: spaceOf(stimulus), spacing, pooled: continuous }
}

function fitAgain({ curve, smoothing }: Trained, data: Observations, setting: Setting): Trained {
  return { curve: fitCurve({ family: curve.family, smoothing }, data, setting, curve), smoothing }
}

/** Every neuron's curve fitted to these trials, in the family that it has, starting from where it is. */
export function refitCurves(design: Design, trials: Int32Array, curves: Trained[], control: Control): Trained[] {
  const [summary, setting] = [summariseTrials(design, trials, { from: 0, to: curves.length }), settingOf(design)]
  return curves.map((trained, neuron) => {
    control.checkpoint()
    return fitAgain(trained, observe(design, summary, neuron), setting)
  })
}

function choose(candidates: Candidate[], losses: number[]): number {
  const margin = ({ family }: Candidate, rival: Candidate) =>
    family === 'flat' || family === rival.family ? PARSIMONY : CHANGE_OF_SHAPE
  return losses.reduce(
    (best, value, c) => (value < losses[best] - margin(candidates[best], candidates[c]) ? c : best),
    0,
  )
}

function ratesOf(curve: CurveSpec, { stimuli }: Observations, { space }: Setting): number[] {
  return stimuli.map((level) => rateAt(curve, space, level).value)
}

/** Fits every candidate, and chooses among them by Akaike's estimate of their likelihood on new trials. */
function fitEach(candidates: Candidate[], data: Observations, setting: Setting) {
  const curves: CurveSpec[] = []
  // Each smooth curve starts from the one before.
  for (const candidate of candidates)
    curves.push(fitCurve(candidate, data, setting, candidate.family === 'smooth' ? curves.at(-1) : undefined))
  const rates = curves.map((curve) => ratesOf(curve, data, setting))
  const best = choose(
    candidates,
    curves.map((curve, c) => misfit(data, rates[c]) + freedomOf(curve, candidates[c], setting)),
  )
  return { rates, best, chosen: { curve: curves[best], smoothing: candidates[best].smoothing } }
}

/** Every neuron's curve, chosen in that way on all trials. */
export function chooseCurves(design: Design, candidates: Candidate[], control: Control): Trained[] {
  const neurons = { from: 0, to: design.responses.columns }
  const [summary, setting] = [summariseTrials(design, everyTrial(design), neurons), settingOf(design)]
  return range(neurons.to).map((neuron) => {
    control.checkpoint()
    return fitEach(candidates, observe(design, summary, neuron), setting).chosen
  })
}

/** One neuron's trials, as each part of the cross-validation sees them. */
interface Views {
  all: Observations
  folds: { training: Observations; heldOut: Observations; inner: Observations[] }[]
}

/**
 * Fits each candidate, ordered from the least flexible, and chooses by held-out likelihood. Nothing about a held-out trial
 * may reach the curve that is tested on it, so each fold chooses for itself too.
 */
function train({ all, folds }: Views, candidates: Candidate[], setting: Setting) {
  const tried = folds.map(({ training, heldOut, inner }) => {
    const loss = (rates: number[]) => misfit({ ...heldOut, dispersion: all.dispersion }, rates)
    const { rates, best, chosen } = fitEach(candidates, training, setting)
    const losses = rates.map(loss)
    const gain = loss(ratesOf(fitCurve({ family: 'flat' }, training, setting), all, setting)) - losses[best]
    return { losses, gain, trained: [chosen, ...inner.map((data) => fitAgain(chosen, data, setting))] }
  })
  const winner =
    candidates[
      choose(
        candidates,
        candidates.map((_, c) => sum(tried.map(({ losses }) => losses[c]))),
      )
    ]
  const curve = fitCurve(winner, all, setting)
  return {
    all: { curve, smoothing: winner.smoothing },
    byFold: tried.map(({ trained }) => trained),
    gain: sum(tried.map(({ gain }) => gain)),
    rates: ratesOf(curve, all, setting),
  }
}

export function fitNeurons(
  { design, folds, candidates }: { design: Design; folds: Fold[]; candidates: Candidate[] },
  neurons: Neurons,
  control: Control = UNWATCHED,
): NeuronTraining[] {
  const summarise = (trials: Int32Array) => summariseTrials(design, trials, neurons)
  const [whole, setting] = [summarise(everyTrial(design)), settingOf(design)]
  const parts = folds.map(({ training, heldOut, inner }) =>
    [training, heldOut, ...inner.map((split) => split.training)].map(summarise),
  )
  return range(neurons.to - neurons.from).map((offset) => {
    control.checkpoint(offset / (neurons.to - neurons.from))
    const neuron = neurons.from + offset
    const views: Views = {
      all: observe(design, whole, neuron),
      folds: parts.map((summaries) => {
        const [training, heldOut, ...inner] = summaries.map((summary) => observe(design, summary, neuron))
        return { training, heldOut, inner }
      }),
    }
    const { all, byFold, gain, rates } = train(views, candidates, setting)
    const error = (squares: number, trials: number) =>
      Math.sqrt((design.designEffect * squares) / Math.max(1, trials - 1) / trials)
    const fit = {
      curve: all.curve,
      means: whole.means(neuron),
      standardErrors: whole.squares(neuron).map((squares, l) => error(squares, whole.trials[l])),
      explained: explainedShare(views.all.rates, rates, whole.trials),
      heldOutGain: (gain * Math.LOG2E) / design.levelOf.length,
    }
    return { fit, all, byFold }
  })
}

export function everyTrial({ levelOf }: Design): Int32Array {
  return levelOf.map((_, trial) => trial)
}

function explainedShare(means: number[], fitted: number[], trials: number[]): number | null {
  const overall = dot(means, trials) / sum(trials)
  const squares = (about: (level: number) => number) => sum(means.map((mean, l) => trials[l] * (mean - about(l)) ** 2))
  const total = squares(() => overall)
  return total > 1e-20 * sum(trials) * overall ** 2 ? Math.max(0, 1 - squares((l) => fitted[l]) / total) : null
}
