import { mean } from '../numeric/vector.ts'
import { axisUnit } from '../recording/recording.ts'
import type { ModelFile, NoiseSpec } from './model-file.ts'
import { countNeurons, countStimuli, evenlySpaced, extentOf, type Space, spaceOf } from './space.ts'
import { FAMILY_LABELS, FAMILY_SPACES } from './tuning.ts'

/** `min` and `max` are a slider's range. Values beyond it may still be valid. */
interface Slider {
  min: number
  max: number
  step: number
  log?: boolean
  unit?: string
}

/** One control of the model editor, and one thing that a sweep can move. */
export interface EditableParameter {
  path: string
  group: string
  label: string
  help: string
  value: number | string
  input: ({ type: 'number' } & Slider) | { type: 'choice'; choices: { value: string; label: string }[] }
}

type Control = Omit<EditableParameter, 'group'>

export const NOISE_LABELS: Record<NoiseSpec['family'], string> = {
  poisson: 'Poisson',
  'negative-binomial': 'Negative binomial',
  gaussian: 'Gaussian',
  'rectified-gaussian': 'Rectified Gaussian',
}

/** A tabulated prior with more weights than this is edited in the file. */
const MOST_WEIGHTS = 24
const RATE = 'spikes/s'

/** What can be moved in this model, in the order shown. */
export function editableParameters(model: ModelFile): EditableParameter[] {
  const space = spaceOf(model.stimulus)
  const groups = {
    Population: tuningControls(model, space),
    Noise: [windowControl(model), ...noiseControls(model)],
    'Shared noise': sharedControls(model, space),
    Correlations: correlationControls(model, space),
    Stimulus: [...ensembleControls(model), ...priorControls(model, space)],
    'Gain modulation': gainControls(model, space),
  }
  return Object.entries(groups).flatMap(([group, controls]) => controls.map((control) => ({ ...control, group })))
}

function slider(path: string, label: string, help: string, current: number | number[], range: Slider): Control {
  const value = Array.isArray(current) ? mean(current) : current
  return {
    path,
    label,
    help: Array.isArray(current) ? `${help} This is the mean over neurons, which move in proportion.` : help,
    value,
    input: { type: 'number', ...range, min: Math.min(range.min, value), max: Math.max(range.max, value) },
  }
}

function choice(path: string, label: string, help: string, value: string, labels: Record<string, string>): Control {
  const choices = Object.entries(labels).map(([each, text]) => ({ value: each, label: text }))
  return { path, label, help, value, input: { type: 'choice', choices } }
}

function positionRange(space: Space): Slider {
  const step = 10 ** Math.floor(Math.log10(extentOf(space) / 200))
  return { min: space.min, max: space.max, step, unit: axisUnit(space) }
}

function widthRange(space: Space): Slider {
  const { step, unit } = positionRange(space)
  return { min: 2 * step, max: extentOf(space) / 2, step, unit, log: true }
}

function tuningControls(model: ModelFile, space: Space): Control[] {
  const { tuning } = model
  const size = (max: number, help: string) =>
    slider('tuning.neurons', 'Neurons', help, countNeurons(model), { min: 1, max, step: 1, log: true })
  const background = (value: number, label: string, help: string) =>
    slider('tuning.background', label, help, value, { min: 0, max: 50, step: 0.5, unit: RATE })
  if (tuning.family === 'individual') {
    const factor = { min: 0.1, max: 10, step: 0.01, log: true }
    return [
      size(tuning.curves.length, 'Keeps this many neurons, from the first on.'),
      slider('tuning.scale', 'Rate factor', 'Multiplies every tuning curve.', tuning.scale ?? 1, factor),
      background(tuning.background ?? 0, 'Added background', 'A rate added to every tuning curve.'),
    ]
  }
  const families = (['circular-gaussian', 'two-peaked', 'gaussian', 'sigmoid', 'rectified-cosine'] as const)
    .filter((family) => FAMILY_SPACES[family].includes(space.kind))
    .map((family) => [family, FAMILY_LABELS[family]] as const)
  const height = { min: 1, max: 200, step: 1, log: true, unit: RATE }
  const share = { min: 0, max: 1, step: 0.01 }
  const cut = { min: -1, max: 0.95, step: 0.01 }
  return [
    size(512, 'Their preferred stimuli are evenly spaced.'),
    choice('tuning.family', 'Tuning', 'The shape of every tuning curve.', tuning.family, Object.fromEntries(families)),
    'width' in tuning
      ? slider('tuning.width', 'Width', 'σ of a bell, or ω of a sigmoid.', tuning.width, widthRange(space))
      : slider('tuning.threshold', 'Threshold', 'The cosine is cut off below this.', tuning.threshold, cut),
    ...('opposite' in tuning
      ? [slider('tuning.opposite', 'Second peak', 'Its height, as a share of the first.', tuning.opposite, share)]
      : []),
    slider('tuning.amplitude', 'Amplitude', 'The peak rate less the background.', tuning.amplitude, height),
    background(tuning.background, 'Background', 'The rate far from the preferred stimulus.'),
  ]
}

function windowControl({ window }: ModelFile): Control {
  const range = { min: 0.005, max: 5, step: 0.001, log: true, unit: 's' }
  return slider('window', 'Count window', 'The time over which spikes are counted.', window, range)
}

function noiseControls({ noise }: ModelFile): Control[] {
  const family = choice('noise.family', 'Noise', 'How responses vary between trials.', noise.family, NOISE_LABELS)
  const factor = { min: 0.1, max: 10, step: 0.01, log: true }
  const upToTwo = { min: 0, max: 2, step: 0.01 }
  switch (noise.family) {
    case 'poisson':
      return [family]
    case 'negative-binomial':
      return [family, slider('noise.dispersion', 'Dispersion', 'α in variance = μ + αμ².', noise.dispersion, upToTwo)]
    case 'gaussian':
      return [
        family,
        slider('noise.fano', 'Fano factor', 'F in variance = F·meanᵖ.', noise.fano, factor),
        slider('noise.exponent', 'Exponent', 'p in variance = F·meanᵖ.', noise.exponent ?? 1, upToTwo),
      ]
    case 'rectified-gaussian':
      return [family, slider('noise.scale', 'Noise level', 'A in SD = A(a + b·mean).', noise.scale, factor)]
  }
}

function sharedControls({ noise }: ModelFile, space: Space): Control[] {
  const controls: Control[] = []
  if (space.kind !== 'categorical') {
    const { step, unit } = positionRange(space)
    const help =
      'The SD of an error in the stimulus that every neuron sees alike. It limits information, however many neurons there are.'
    controls.push(
      slider('noise.jitter', 'Stimulus jitter', help, noise.jitter ?? 0, {
        min: 0,
        max: extentOf(space) / 10,
        step: step / 2,
        unit,
      }),
    )
  }
  if (noise.family === 'poisson') {
    const help = 'The SD of a factor of mean 1 that multiplies every neuron’s rate on a trial.'
    controls.push(
      slider('noise.sharedGain', 'Shared gain', help, noise.sharedGain ?? 0, { min: 0, max: 1, step: 0.01 }),
    )
  }
  return controls
}

function correlationControls({ noise }: ModelFile, space: Space): Control[] {
  if (noise.family !== 'gaussian') return []
  const { correlation } = noise
  const kind = choice('noise.correlation.kind', 'Structure', 'Which pairs share noise.', correlation?.kind ?? 'none', {
    none: 'Independent',
    uniform: 'Uniform',
    ...(space.kind !== 'categorical' && { localized: 'Localized' }),
    ...(correlation?.kind === 'matrix' && { matrix: 'Fitted' }),
    ...(correlation?.kind === 'factors' && { factors: 'Fitted factors' }),
  })
  if (!correlation) return [kind]
  const [help, max] =
    correlation.kind === 'matrix' || correlation.kind === 'factors'
      ? ['Multiplies every fitted correlation.', 1]
      : ['The largest correlation.', 0.9]
  const strength = slider('noise.correlation.strength', 'Strength', help, correlation.strength, {
    min: 0,
    max,
    step: 0.01,
  })
  if (correlation.kind !== 'localized') return [kind, strength]
  const decay = 'Correlations fall by e over this difference in preferred stimulus.'
  return [kind, strength, slider('noise.correlation.range', 'Range', decay, correlation.range, widthRange(space))]
}

function ensembleControls({ stimulus }: ModelFile): Control[] {
  if (stimulus.categories) return []
  const current = countStimuli(stimulus) === null ? 'continuous' : 'discrete'
  const labels = { continuous: 'Continuous', discrete: 'Discrete' }
  const ensemble = choice('stimulus.ensemble', 'Ensemble', 'Any value in the range, or a few.', current, labels)
  if (stimulus.points === undefined || stimulus.prior?.kind === 'tabulated') return [ensemble]
  const range = { min: 2, max: 720, step: 1, log: true }
  return [ensemble, slider('stimulus.points', 'Stimuli', 'They are evenly spaced.', stimulus.points, range)]
}

function priorControls({ stimulus }: ModelFile, space: Space): Control[] {
  const { prior } = stimulus
  const kind = choice('stimulus.prior.kind', 'Prior', 'How likely each stimulus is.', prior?.kind ?? 'uniform', {
    uniform: 'Uniform',
    ...(space.kind !== 'categorical' && { peaked: 'Peaked' }),
    tabulated: 'Tabulated',
  })
  if (prior?.kind === 'peaked') {
    return [
      kind,
      slider('stimulus.prior.centre', 'Prior centre', 'The likeliest stimulus.', prior.centre, positionRange(space)),
      slider('stimulus.prior.width', 'Prior width', 'σ of the prior’s bell.', prior.width, widthRange(space)),
    ]
  }
  if (prior?.kind !== 'tabulated' || prior.weights.length > MOST_WEIGHTS) return [kind]
  const places = stimulus.categories ?? stimulus.values ?? evenlySpaced(space, prior.weights.length)
  const weights = prior.weights.map((weight, i) => {
    const label = `Weight at ${typeof places[i] === 'number' ? Number(places[i].toPrecision(4)) : places[i]}`
    return slider(`stimulus.prior.weights.${i}`, label, 'Only ratios matter.', weight, { min: 0, max: 5, step: 0.05 })
  })
  return [kind, ...weights]
}

function gainControls({ gain }: ModelFile, space: Space): Control[] {
  if (space.kind === 'categorical') return []
  const help = 'Adaptation lowers the gain of the neurons that prefer one stimulus.'
  const kind = choice('gain.kind', 'Gain', help, gain ? 'modulated' : 'none', { none: 'Even', modulated: 'Modulated' })
  if (!gain) return [kind]
  const depth = { min: -1, max: 1, step: 0.01 }
  return [
    kind,
    slider('gain.depth', 'Depth', 'The share of gain lost at the centre. Below zero, gain rises.', gain.depth, depth),
    slider('gain.centre', 'Adapting stimulus', 'The centre of the modulation.', gain.centre, positionRange(space)),
    slider('gain.width', 'Modulation width', 'σ of the modulation’s bell.', gain.width, widthRange(space)),
  ]
}
