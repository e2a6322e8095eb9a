import type { Warning } from '../../../core/errors.ts'
import type { CurveSpec, ModelFile, NoiseSpec } from '../../../core/models/model-file.ts'
import { isFloored, type Noise } from '../../../core/models/noise.ts'
import { countNeurons, countStimuli, extentOf, type Space, spaceOf, wrap } from '../../../core/models/space.ts'
import { FAMILY_LABELS, type Family } from '../../../core/models/tuning.ts'
import type { Matrix } from '../../../core/numeric/matrix.ts'
import { mean } from '../../../core/numeric/vector.ts'
import { signedDifference } from '../../../core/recording/pairs.ts'
import { axisUnit, type Level } from '../../../core/recording/recording.ts'
import type { FisherOverview } from '../../../core/shannon/fisher-estimator.ts'
import { count, formatLevel, formatNumber, listNames, withUnit } from '../../kit/wording.ts'

/** Information saturates an ensemble when it passes this share of its entropy. */
export const SATURATION = 0.95

/** A fitted curve's best stimulus is stated to within this share of the range. */
const BEST_WITHIN = 1 / 12

/** What a result keeps of its model, to word its page. */
export interface ModelSummary {
  space: Space
  neurons: number
  /** The number of stimuli in the ensemble; `null` if it is continuous. */
  points: number | null
  /** A sentence for a methods section. */
  description: string
}

export function summarise(model: ModelFile): ModelSummary {
  const space = spaceOf(model.stimulus)
  const neurons = countNeurons(model)
  const description =
    `The model had ${count(neurons, 'neuron')} with ${describeTuning(model, space)}${describeGain(model, space)}, ` +
    `and ${describeNoise(model.noise)}.${describeJitter(model.noise, space)} The stimulus ensemble was ${describeEnsemble(model, space)}.`
  return { space, neurons, points: countStimuli(model.stimulus), description }
}

/** A model's own coordinate as the user knows it: a category's name in place of its position, or a value for its logarithm. */
export function levelAt({ categories, log }: Space, stimulus: number): Level {
  return categories?.[stimulus] ?? (log ? Number((2 ** stimulus).toPrecision(12)) : stimulus)
}

/** Whether two of these stimuli, by their places, are too near to count as different best stimuli. */
export function isNearBest(space: Space, stimuli: readonly number[]): (a: number, b: number) => boolean {
  const reach = space.categories ? 0 : (1 - 1e-9) * BEST_WITHIN * extentOf(space)
  return (a, b) => Math.abs(signedDifference(stimuli[a], stimuli[b], space.period)) < reach
}

const formatPlace = (place: number, space: Space) => formatLevel(levelAt(space, place), space)
export const formatGap = (width: number, space: Space) => withUnit(formatNumber(width, 6), axisUnit(space))

const familyName = (family: Family) => FAMILY_LABELS[family].toLowerCase().replace('gaussian', 'Gaussian')

/** `3 flat and 109 smooth`. */
function tallyFamilies(curves: CurveSpec[]): string {
  const families = [...new Set(curves.map(({ family }) => family))]
  return listNames(families.map((name) => `${curves.filter((c) => c.family === name).length} ${familyName(name)}`))
}

function describeTuning(model: ModelFile, space: Space): string {
  const { tuning, window } = model
  if (tuning.family === 'individual') {
    const { curves, scale = 1, background = 0 } = tuning
    const changes = [
      tallyFamilies(curves.slice(0, countNeurons(model))),
      ...(scale === 1 ? [] : [`scaled by ${formatNumber(scale)}`]),
      ...(background === 0 ? [] : [`raised by ${formatNumber(background)} spikes/s`]),
      ...(window === 1 ? [] : [`counted for ${formatNumber(window)} s`]),
    ]
    return `individual tuning curves (${changes.join('; ')})`
  }
  const shape = 'width' in tuning ? `width ${formatGap(tuning.width, space)}` : `threshold ${tuning.threshold}`
  const second = 'opposite' in tuning ? `, second peak ${tuning.opposite} of the first` : ''
  const rates = `background ${tuning.background} and amplitude ${tuning.amplitude} spikes/s`
  const spread = tuning.neurons > 1 ? 'evenly spaced ' : ''
  return `${spread}${familyName(tuning.family)} tuning (${shape}${second}; ${rates}; counted for ${formatNumber(window)} s)`
}

function describeGain({ gain }: ModelFile, space: Space): string {
  if (!gain) return ''
  return ` whose gain was modulated to a depth of ${gain.depth} at ${formatPlace(gain.centre, space)} (width ${formatGap(gain.width, space)})`
}

const typical = (value: number | number[]) =>
  Array.isArray(value) ? `${formatNumber(mean(value))} on average` : formatNumber(value)

function describeJitter({ jitter }: NoiseSpec, space: Space): string {
  return jitter
    ? ` On each trial all neurons saw the stimulus with one Gaussian error, of SD ${withUnit(formatNumber(jitter), axisUnit(space))}.`
    : ''
}

function describeNoise(noise: NoiseSpec): string {
  if (noise.family === 'poisson') {
    const { sharedGain } = noise
    return sharedGain
      ? `Poisson noise under a gamma-distributed gain shared by all neurons (SD ${formatNumber(sharedGain)})`
      : 'independent Poisson noise'
  }
  if (noise.family === 'negative-binomial') {
    return `independent negative binomial noise (dispersion ${typical(noise.dispersion)})`
  }
  if (noise.family === 'rectified-gaussian') return `independent rectified Gaussian noise (level ${noise.scale})`
  const { exponent = 1, fano, correlation } = noise
  const law =
    exponent === 0
      ? 'a constant variance for each neuron'
      : exponent === 1
        ? `Fano factor ${typical(fano)}`
        : `variance F·meanᵖ, with p = ${exponent} and F = ${typical(fano)}`
  if (!correlation) return `independent Gaussian noise (${law})`
  if (correlation.kind === 'matrix' || correlation.kind === 'factors') {
    const scaled = correlation.strength === 1 ? '' : ` scaled by ${correlation.strength}`
    const form =
      correlation.kind === 'matrix'
        ? 'a full correlation matrix'
        : `correlations from ${count(correlation.loadings[0].length, 'shared factor')}`
    return `Gaussian noise with ${form}${scaled} (${law})`
  }
  const reach = correlation.kind === 'localized' ? ` and range ${formatNumber(correlation.range)}` : ''
  return `Gaussian noise with ${correlation.kind} correlations of strength ${formatNumber(correlation.strength)}${reach} (${law})`
}

function describeEnsemble({ stimulus }: ModelFile, space: Space): string {
  const { prior } = stimulus
  const points = countStimuli(stimulus)
  const between = (from: number, to: number) => `from ${formatPlace(from, space)} to ${formatPlace(to, space)}`
  const extent = between(space.min, space.max)
  const arcs = stimulus.arcs?.map(({ start, length }) => between(start, wrap(start + length, space)))
  const members =
    points === null
      ? `continuous ${arcs ? listNames(arcs) : extent}`
      : space.categories
        ? `${points} categories`
        : `${points} values ${extent}`
  const peak = prior?.kind === 'peaked' ? ` (centre ${prior.centre}, width ${prior.width})` : ''
  return `${members}${space.log ? ' on a logarithmic axis' : ''}, with a ${prior?.kind ?? 'uniform'} prior${peak}`
}

/** Why Fisher information, its mean or I_Fisher is `null`. Categories have no overview. */
export function fisherWarnings({ stimulus }: ModelFile, overview: FisherOverview | null): Warning[] {
  if (!overview) {
    const message = 'Fisher information is undefined for categories, which have no small differences between them.'
    return [{ code: 'no-fisher', message }]
  }
  const warnings: Warning[] = []
  if (overview.mean === null) {
    const message =
      'The mean Fisher information is undefined, because it grows without limit where a rectified cosine falls to a rate of zero and its noise vanishes. Add a background rate to get it.'
    warnings.push({ code: 'no-mean-fisher', message })
  }
  if (overview.iFisher === null) {
    const message = stimulus.values
      ? 'I_Fisher is undefined for a list of stimuli. Use a continuous ensemble to get it.'
      : 'I_Fisher is undefined, because the Fisher information is zero for some stimuli.'
    warnings.push({ code: 'no-i-fisher', message })
  }
  return warnings
}

/** Gaussian noise that shrinks with the mean makes a nearly silent neuron as precise as the variance floor allows. */
export function vanishingNoiseWarnings(noise: Noise, { data, columns }: Matrix): Warning[] {
  if (noise.law !== 'gaussian') return []
  const floored = (at: number) => isFloored(noise, at % columns, data[at])
  // A neuron that is silent throughout is floored everywhere, and harmless.
  if (data.every((_, at) => floored(at) === floored(at % columns))) return []
  const message =
    'Some rates fall so near zero that their Gaussian noise all but vanishes, which makes the information unrealistically high. Add a background rate, or use Poisson noise.'
  return [{ code: 'vanishing-noise', message }]
}
