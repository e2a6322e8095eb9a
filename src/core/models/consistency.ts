// The rules of a model file that span several fields. Each check gives a sentence for the user, or nothing.
import { dot } from '../numeric/vector.ts'
import { gapsOf } from '../recording/pairs.ts'
import { leastJitter } from './jitter.ts'
import { MODEL_LIMITS } from './limits.ts'
import type { CorrelationSpec, CurveSpec, ModelFile, StimulusSpec } from './model-file.ts'
import { countNeurons, countStimuli, extentOf, type Space, spaceOf } from './space.ts'
import { curveSpecs, FAMILY_SPACES, rateBounds } from './tuning.ts'

type Fault = string | undefined

/** The first contradiction in a model whose fields are each well formed. */
export function findInconsistency(model: ModelFile): Fault {
  return (
    checkRange(model.stimulus) ??
    checkArcs(model.stimulus) ??
    checkEnsemble(model) ??
    checkTuning(model) ??
    checkJitter(model) ??
    checkNoise(model)
  )
}

function checkRange({ period, min, max, categories, log }: StimulusSpec): Fault {
  const forms = [period, min ?? max, categories].filter((form) => form !== undefined)
  if (forms.length !== 1) return 'Give the stimulus exactly one of: period; min and max; categories.'
  if (categories && new Set(categories.map(String)).size < categories.length) return 'A category is listed twice.'
  if (period !== undefined || categories) return log ? 'Only a stimulus on a line can be logarithmic.' : undefined
  if (log && Math.max(Math.abs(min ?? 0), Math.abs(max ?? 0)) > 1000) {
    return 'With stimulus.log, min and max are in octaves: give their logarithms to base 2.'
  }
  if (min === undefined || max === undefined) return 'A stimulus on a line needs both min and max.'
  return max - min > 1e-9 * Math.max(Math.abs(min), Math.abs(max)) ? undefined : 'stimulus.max must be above min.'
}

function checkArcs({ arcs, period, points, values }: StimulusSpec): Fault {
  if (!arcs) return undefined
  if (period === undefined || (points ?? values)) return 'stimulus.arcs need a period, and no points or values.'
  const starts = arcs.map(({ start }) => start)
  const apart = gapsOf(starts, period).every((gap, i) => starts[i] < period && arcs[i].length < gap)
  return apart ? undefined : `stimulus.arcs must start in ascending order below ${period}, and not meet.`
}

function checkWidth(what: string, width: number, space: Space): Fault {
  const least = extentOf(space) / MODEL_LIMITS.widthsInRange
  if (width >= least * (1 - 1e-9)) return undefined
  return `The ${what} is too narrow to sum over this range. Give it a width of ${Number(least.toPrecision(3))} or more, or shorten the range.`
}

function checkEnsemble(model: ModelFile): Fault {
  const { points, values, prior } = model.stimulus
  const { kind, min, max } = spaceOf(model.stimulus)
  const count = countStimuli(model.stimulus)
  if (kind === 'categorical' && (points ?? values ?? model.gain ?? model.task ?? prior?.kind === 'peaked')) {
    return 'Categories have no order, so they take no points, values, peaked prior, gain or task.'
  }
  if (points !== undefined && values) return 'Give stimulus.points or stimulus.values, not both.'
  const outside = (value: number) => value < min || value > max || (kind === 'circular' && value === max)
  if (values?.some((value, i) => outside(value) || value <= values[i - 1])) {
    return `stimulus.values must ascend, from ${min} to ${kind === 'circular' ? 'below ' : ''}${max}.`
  }
  if (prior?.kind === 'tabulated') {
    if (count !== null && prior.weights.length !== count) return `The prior needs ${count} weights, one a stimulus.`
    if (prior.weights.filter((weight) => weight > 0).length < 2) return 'The prior needs two weights above zero.'
  }
  if ((count ?? 0) * countNeurons(model) > MODEL_LIMITS.cells) {
    return `Stimuli × neurons is above the limit of ${MODEL_LIMITS.cells}. Use fewer of either.`
  }
  return prior?.kind === 'peaked' ? checkWidth('prior', prior.width, spaceOf(model.stimulus)) : undefined
}

function checkTuning(model: ModelFile): Fault {
  const { tuning } = model
  if (tuning.family === 'individual' && countNeurons(model) > tuning.curves.length) {
    return `tuning.neurons is above the ${tuning.curves.length} curves that are listed.`
  }
  const curves = curveSpecs(model)
  if (new Set(curves.map(({ name }, i) => name ?? String(i))).size < curves.length) return 'Two neurons share a name.'
  const space = spaceOf(model.stimulus)
  for (const [i, curve] of curves.entries()) {
    const fault = checkFamily(curve, space) ?? checkRates(curve, model)
    if (fault) return tuning.family === 'individual' ? `At tuning.curves[${i}]: ${fault}` : fault
  }
  return undefined
}

function checkFamily(curve: CurveSpec, space: Space): Fault {
  const { kind, max } = space
  if (!FAMILY_SPACES[curve.family].includes(kind)) return `${curve.family} tuning does not suit a ${kind} stimulus.`
  if (curve.family === 'per-category' && curve.rates.length !== max + 1) return `Give ${max + 1} rates, one a category.`
  return 'width' in curve ? checkWidth('tuning', curve.width, space) : undefined
}

function checkRates(curve: CurveSpec, { tuning, noise, window, gain }: ModelFile): Fault {
  const { scale = 1, background = 0 } = tuning.family === 'individual' ? tuning : {}
  const [lowest, highest] = rateBounds(curve).map((rate) => rate * scale + background)
  if (lowest < 0 && !(noise.family === 'gaussian' && noise.exponent === 0)) {
    return 'The rate falls below zero, which only Gaussian noise with exponent 0 allows.'
  }
  const largest = window * Math.max(highest, -lowest) * Math.max(1, 1 - (gain?.depth ?? 0))
  if (largest <= MODEL_LIMITS.meanResponse) return undefined
  return `The mean response in one window is above the limit of ${MODEL_LIMITS.meanResponse}. Lower the rate or the window.`
}

function checkJitter(model: ModelFile): Fault {
  const { jitter } = model.noise
  if (!jitter) return undefined
  const space = spaceOf(model.stimulus)
  if (space.categories) return 'Categories have no small differences between them, so they take no jitter.'
  const [least, most] = [leastJitter(space, countNeurons(model)), extentOf(space) * MODEL_LIMITS.jitterShare]
  if (jitter >= least && jitter <= most) return undefined
  return `The jitter must be 0, or from ${Number((1.005 * least).toPrecision(3))} to ${most}, which is a quarter of the range.`
}

function checkNoise(model: ModelFile): Fault {
  const { tuning, noise } = model
  const listed = tuning.family === 'individual' ? tuning.curves.length : tuning.neurons
  for (const [name, value] of Object.entries(noise)) {
    if (Array.isArray(value) && value.length !== listed) return `noise.${name} needs one value, or ${listed}.`
  }
  if (noise.family !== 'gaussian' || !noise.correlation) return undefined
  if (noise.correlation.kind !== 'factors' && countNeurons(model) > MODEL_LIMITS.correlatedNeurons) {
    return `Correlated noise is limited to ${MODEL_LIMITS.correlatedNeurons} neurons. Use fewer, or correlations of the kind factors.`
  }
  if (noise.correlation.kind === 'localized' && model.stimulus.categories) {
    return 'Localized correlations need a numeric stimulus.'
  }
  return checkCorrelation(noise.correlation, listed)
}

function checkCorrelation(correlation: CorrelationSpec, neurons: number): Fault {
  if (correlation.kind === 'localized') return undefined
  if (correlation.kind === 'uniform') {
    const lowest = -1 / Math.max(1, neurons - 1)
    if (correlation.strength > lowest && correlation.strength < 1) return undefined
    return `A uniform correlation among ${neurons} neurons must lie above ${lowest.toPrecision(3)} and below 1.`
  }
  if (correlation.kind === 'factors') {
    const { loadings } = correlation
    if (loadings.length !== neurons || loadings.some((row) => row.length !== loadings[0].length)) {
      return `The loadings need ${neurons} rows of equal length, one a neuron.`
    }
    const sound = loadings.every((row) => dot(row, row) <= MODEL_LIMITS.sharedVariance)
    return sound ? undefined : `The squares of a neuron’s loadings must sum to at most ${MODEL_LIMITS.sharedVariance}.`
  }
  const { matrix } = correlation
  if (matrix.length !== neurons || matrix.some((row) => row.length !== neurons)) {
    return `The correlation matrix must be ${neurons} × ${neurons}.`
  }
  const sound = matrix.every((row, i) =>
    row.every((value, j) => Math.abs(value - (i === j ? 1 : matrix[j][i])) <= 1e-9),
  )
  return sound ? undefined : 'The correlation matrix must be symmetric, with ones on its diagonal.'
}
