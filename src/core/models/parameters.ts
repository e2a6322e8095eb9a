import { InputError } from '../errors.ts'
import { linspace, mean } from '../numeric/vector.ts'
import { type EditableParameter, editableParameters } from './editable.ts'
import { type ModelFile, parseModelFile } from './model-file.ts'
import { countStimuli, extentOf, spaceOf } from './space.ts'

export { type EditableParameter, editableParameters }

/** The parameter at `path`, among those that apply to this model. */
export function findParameter(model: ModelFile, path: string): EditableParameter {
  const parameters = editableParameters(model)
  const found = parameters.find((parameter) => parameter.path === path)
  if (found) return found
  const paths = parameters.map((parameter) => parameter.path).join(', ')
  throw new InputError('unknown-parameter', `This model has no parameter "${path}". Choose from ${paths}.`)
}

/** A new valid model with one parameter changed. Changing a family or a kind fills in its defaults. */
export function withParameter(model: ModelFile, path: string, value: number | string): ModelFile {
  const { input, label, value: current } = findParameter(model, path)
  const origin = `The model with ${path} = ${value}`
  if (input.type === 'number') {
    if (typeof value !== 'number') throw new InputError('bad-parameter', `${label} must be a number, not "${value}".`)
    return parseModelFile(withNumber(model, path, value), origin)
  }
  const choices = input.choices.map((choice) => choice.value)
  if (typeof value !== 'string' || !choices.includes(value)) {
    throw new InputError('bad-parameter', `${label} cannot be "${value}". Choose from ${choices.join(', ')}.`)
  }
  return value === current ? model : parseModelFile(replace(model, ...choose(model, path, value)), origin)
}

type Tree = Record<string, unknown>

/** A copy with the value at a dotted path replaced by `change(old)`, or removed if that is undefined. */
function replace(node: unknown, path: string, change: (old: unknown) => unknown): unknown {
  const [key, ...rest] = path.split('.')
  const tree = node as Tree
  const value = rest.length > 0 ? replace(tree[key], rest.join('.'), change) : change(tree[key])
  if (Array.isArray(node)) return node.with(Number(key), value)
  return Object.fromEntries(Object.entries({ ...tree, [key]: value }).filter(([, each]) => each !== undefined))
}

/** Where each neuron has its own value, the parameter is their mean and they move in proportion. */
function withNumber(model: ModelFile, path: string, value: number): unknown {
  const base = path === 'window' ? keepingFanoFactors(model, value) : model
  return replace(base, path, (old) => {
    if (!Array.isArray(old) || mean(old) === 0) return value
    const factor = value / mean(old)
    return old.map((each: number) => each * factor)
  })
}

/** A fitted exponent or slope describes the stimuli within one window. Across windows, variance grows as the mean does. */
function keepingFanoFactors(model: ModelFile, window: number): ModelFile {
  const { noise } = model
  const ratio = window / model.window
  if (ratio <= 0) return model
  if (noise.family === 'rectified-gaussian' && Array.isArray(noise.intercept) && Array.isArray(noise.slope)) {
    // With k the ratio, an SD of a + bμ must become √k·(a + bμ) at the mean kμ.
    const intercept = noise.intercept.map((each) => each * Math.sqrt(ratio))
    return { ...model, noise: { ...noise, intercept, slope: noise.slope.map((each) => each / Math.sqrt(ratio)) } }
  }
  if (noise.family !== 'gaussian' || !Array.isArray(noise.fano)) return model
  const factor = ratio ** (1 - (noise.exponent ?? 1))
  return { ...model, noise: { ...noise, fano: noise.fano.map((each) => each * factor) } }
}

/** The branch of the model that a choice replaces, and what replaces it. */
function choose(model: ModelFile, path: string, choice: string): [string, (old: unknown) => unknown] {
  const space = spaceOf(model.stimulus)
  const { jitter } = model.noise
  const width = extentOf(space) / 12
  const centre = (space.min + space.max) / 2
  const from = (branch: string, options: Tree): [string, () => unknown] => [branch, () => options[choice]]
  switch (path) {
    case 'stimulus.ensemble':
      return ['stimulus', () => withEnsemble(model, choice)]
    case 'stimulus.prior.kind':
      return from('stimulus.prior', {
        peaked: { kind: choice, centre, width: 2 * width },
        tabulated: { kind: choice, weights: linspace(1, 1, countStimuli(model.stimulus) ?? 8) },
      })
    case 'tuning.family':
      return ['tuning', (old) => withFamily(old as Tree, choice, width)]
    case 'noise.family':
      return [
        'noise',
        () => ({
          family: choice,
          ...(choice === 'negative-binomial' && { dispersion: 0.2 }),
          ...(jitter && { jitter }),
        }),
      ]
    case 'noise.correlation.kind':
      return from('noise.correlation', {
        uniform: { kind: choice, strength: 0.2 },
        localized: { kind: choice, strength: 0.2, range: width },
      })
    default:
      return from('gain', { modulated: { depth: 0.9, centre, width } })
  }
}

function withEnsemble({ stimulus }: ModelFile, choice: string): Tree {
  const { points, values, arcs, prior, ...rest } = stimulus
  const weights = prior?.kind === 'tabulated' ? prior.weights.length : undefined
  return { ...rest, ...(prior && { prior }), ...(choice === 'discrete' && { points: weights ?? 24 }) }
}

function withFamily({ neurons, background, amplitude, width }: Tree, family: string, usualWidth: number): Tree {
  const common = { family, neurons, background, amplitude }
  if (family === 'rectified-cosine') return { ...common, threshold: 0.14 }
  return { ...common, width: width ?? usualWidth, ...(family === 'two-peaked' && { opposite: 0.5 }) }
}
