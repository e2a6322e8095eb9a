import { describe, expect, it } from 'vitest'
import { PRESETS } from '../../src/analyses/presets.ts'
import { InputError } from '../../src/core/errors.ts'
import { parseModelFile } from '../../src/core/models/model-file.ts'
import { editableParameters, withParameter } from '../../src/core/models/parameters.ts'
import { bells, modelFrom } from '../support/models.ts'

const base = PRESETS[0].model
const flat = (name) => ({ family: 'flat', name, background: 3 })
const pair = { ...base, tuning: { family: 'individual', curves: [flat('a'), flat('b')] } }
const correlated = (correlation) => ({ family: 'gaussian', correlation })

describe('the model file', () => {
  it.each(PRESETS)('accepts the preset $id unchanged', ({ model }) => {
    expect(parseModelFile(model, 'preset')).toEqual(model)
  })

  it.each([
    [[], /top level/],
    [{ ...base, window: 0 }, /At window: Must be above zero/],
    [{ ...base, colour: 1 }, /colour/],
    [{ ...base, stimulus: {} }, /exactly one of/],
    [{ ...base, stimulus: { min: 1, max: 1 } }, /max must be above min/],
    [{ ...base, stimulus: { min: 0, max: 1 } }, /does not suit a linear stimulus/],
    [{ ...base, stimulus: { period: 360, values: [10, 5] } }, /must ascend/],
    [{ ...base, stimulus: { period: 360, points: 1e9 } }, /stimulus.points/],
    [{ ...base, stimulus: { period: 360, points: 3, prior: { kind: 'tabulated', weights: [1, 2] } } }, /3 weights/],
    [{ ...base, tuning: { ...base.tuning, neurons: 1e9 } }, /tuning.neurons/],
    [{ ...base, stimulus: { period: 360, points: 9000 }, tuning: { ...base.tuning, neurons: 9000 } }, /limit/],
    [{ ...PRESETS[1].model, tuning: { ...base.tuning, neurons: 5000 } }, /limited to 2000 neurons/],
    [{ ...base, tuning: { ...base.tuning, background: -1 } }, /below zero/],
    [{ ...base, window: 1e9 }, /mean response/],
    [{ ...base, noise: { family: 'gaussian', fano: [1, 2] } }, /one value, or 16/],
    [{ ...base, noise: correlated({ kind: 'uniform', strength: -0.5 }) }, /above -0.0667/],
    [
      {
        ...pair,
        noise: correlated({
          kind: 'matrix',
          matrix: [
            [1, 0.2],
            [0.3, 1],
          ],
        }),
      },
      /symmetric/,
    ],
    [{ ...pair, tuning: { family: 'individual', curves: [flat('a'), flat('a')] } }, /share a name/],
  ])('refuses bad file %# and names the cause', (json, message) => {
    expect(() => parseModelFile(json, 'm.json')).toThrow(InputError)
    expect(() => parseModelFile(json, 'm.json')).toThrow(message)
  })
})

describe('editing a model', () => {
  const valueOf = (model, path) => editableParameters(model).find((each) => each.path === path).value
  const settings = ({ input }) => (input.type === 'choice' ? input.choices.map((c) => c.value) : [input.min, input.max])

  it.each(PRESETS)('reaches both ends of every control of $id, and of those that a choice reveals', ({ model }) => {
    const variants = editableParameters(model)
      .filter(({ input }) => input.type === 'choice')
      .flatMap((parameter) => settings(parameter).map((value) => withParameter(model, parameter.path, value)))
    for (const variant of variants) {
      for (const parameter of editableParameters(variant)) {
        for (const value of settings(parameter)) {
          expect(valueOf(withParameter(variant, parameter.path, value), parameter.path)).toBe(value)
        }
      }
    }
  })

  it('moves per-neuron values in proportion', () => {
    const model = parseModelFile({ ...pair, noise: { family: 'gaussian', fano: [1, 3] } }, 'm')
    expect(withParameter(model, 'noise.fano', 4).noise.fano).toEqual([2, 6])
  })

  it('keeps fitted Fano factors when the window changes', () => {
    const model = parseModelFile({ ...pair, noise: { family: 'gaussian', fano: [1, 3], exponent: 0 } }, 'm')
    expect(withParameter(model, 'window', 0.2).noise.fano).toEqual([2, 6])
  })

  it('doubles a fitted rectified Gaussian’s SD when the window is four times as long', () => {
    const noise = { family: 'rectified-gaussian', intercept: [1, 3], slope: [0.2, 0.5] }
    const model = parseModelFile({ ...pair, noise }, 'm')
    const { intercept, slope } = withParameter(model, 'window', 4 * model.window).noise
    for (const mean of [0, 7]) expect(intercept[1] + slope[1] * 4 * mean).toBeCloseTo(2 * (3 + 0.5 * mean), 12)
  })

  it('refuses unknown parameters and bad values', () => {
    expect(() => withParameter(base, '__proto__.x', 1)).toThrow(/Choose from tuning.neurons/)
    expect(() => withParameter(base, 'window', 'long')).toThrow(/must be a number/)
    expect(() => withParameter(base, 'tuning.neurons', 2.5)).toThrow(InputError)
    expect(() => withParameter(base, 'tuning.family', 'sigmoid')).toThrow(/Choose from/)
  })
})

it('keeps the jitter when the family changes, and refuses shared noise that cannot be', () => {
  const jittered = withParameter(withParameter(modelFrom(bells(4)), 'noise.jitter', 5), 'noise.sharedGain', 0.3)
  expect(jittered.noise).toEqual({ family: 'poisson', jitter: 5, sharedGain: 0.3 })
  expect(withParameter(jittered, 'noise.family', 'gaussian').noise).toEqual({ family: 'gaussian', fano: 1, jitter: 5 })
  expect(() => withParameter(jittered, 'noise.jitter', 0.01)).toThrow(/must be 0, or from 0.09/)
  const factors = (loadings) => bells(2, { family: 'gaussian', correlation: { kind: 'factors', loadings } })
  expect(() => modelFrom(factors([[0.5]]))).toThrow(/need 2 rows/)
  expect(() =>
    modelFrom(
      factors([
        [0.8, 0.8],
        [0, 0],
      ]),
    ),
  ).toThrow(/must sum to at most/)
})
