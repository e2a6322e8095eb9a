import { z } from 'zod'
import { InputError } from '../errors.ts'
import { findInconsistency } from './consistency.ts'
import { MODEL_LIMITS } from './limits.ts'

const real = z.number().min(-MODEL_LIMITS.magnitude).max(MODEL_LIMITS.magnitude)
const nonNegative = real.min(0)
const positive = real.min(1 / MODEL_LIMITS.magnitude, 'Must be above zero')
const variance = real.min(1 / MODEL_LIMITS.magnitude ** 2, 'Must be above zero')
const fraction = z.number().min(0).max(1)
const label = z.string().max(500)
const neuronCount = z.int().min(1).max(MODEL_LIMITS.neurons)
const perStimulus = <Item extends z.ZodType>(item: Item) => z.array(item).min(2).max(MODEL_LIMITS.stimuli)
/** One value for all neurons, or one for each. */
const perNeuron = (value: z.ZodNumber) => z.union([value, z.array(value).min(1).max(MODEL_LIMITS.neurons)])

const prior = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('uniform') }),
  z.strictObject({ kind: z.literal('peaked'), centre: real, width: positive }),
  z.strictObject({ kind: z.literal('tabulated'), weights: perStimulus(nonNegative) }),
])

const stimulus = z.strictObject({
  name: label.optional(),
  unit: label.optional(),
  period: positive.optional(),
  min: real.optional(),
  max: real.optional(),
  log: z.boolean().optional(),
  categories: perStimulus(z.union([real, label])).optional(),
  points: z.int().min(2).max(MODEL_LIMITS.stimuli).optional(),
  values: perStimulus(real).optional(),
  arcs: z
    .array(z.strictObject({ start: nonNegative, length: positive }))
    .min(1)
    .max(MODEL_LIMITS.arcs)
    .optional(),
  prior: prior.optional(),
})

const rates = { background: real, amplitude: real }

/** The families that have a preferred stimulus, each with the fields in `extra`. */
function shapes<Extra extends z.ZodRawShape>(extra: Extra) {
  return [
    z.strictObject({
      family: z.enum(['circular-gaussian', 'gaussian', 'sigmoid']),
      ...extra,
      ...rates,
      width: positive,
    }),
    z.strictObject({ family: z.literal('two-peaked'), ...extra, ...rates, width: positive, opposite: fraction }),
    z.strictObject({
      family: z.literal('rectified-cosine'),
      ...extra,
      ...rates,
      threshold: z.number().min(-1).max(0.999),
    }),
  ] as const
}

const named = { name: label.optional() }

const curve = z.discriminatedUnion('family', [
  ...shapes({ ...named, preferred: real }),
  z.strictObject({ family: z.literal('flat'), ...named, background: real }),
  z.strictObject({
    family: z.literal('smooth'),
    ...named,
    link: z.enum(['log', 'identity']),
    coefficients: z.array(real).min(4).max(MODEL_LIMITS.splineCoefficients),
  }),
  z.strictObject({ family: z.literal('per-category'), ...named, rates: perStimulus(real) }),
])

const tuning = z.discriminatedUnion('family', [
  ...shapes({ neurons: neuronCount }),
  z.strictObject({
    family: z.literal('individual'),
    curves: z.array(curve).min(1).max(MODEL_LIMITS.neurons),
    neurons: neuronCount.optional(),
    scale: positive.optional(),
    background: nonNegative.optional(),
  }),
])

const coefficient = z.number().min(-1).max(1)
const correlation = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('uniform'), strength: coefficient }),
  z.strictObject({ kind: z.literal('localized'), strength: coefficient, range: positive }),
  z.strictObject({
    kind: z.literal('matrix'),
    strength: fraction.default(1),
    matrix: z.array(z.array(coefficient).max(MODEL_LIMITS.correlatedNeurons)).max(MODEL_LIMITS.correlatedNeurons),
  }),
  z.strictObject({
    kind: z.literal('factors'),
    strength: fraction.default(1),
    loadings: z.array(z.array(coefficient).min(1).max(MODEL_LIMITS.factors)).max(MODEL_LIMITS.neurons),
  }),
])

const jittered = { jitter: nonNegative.optional() }

const noise = z.discriminatedUnion('family', [
  z.strictObject({
    family: z.literal('poisson'),
    sharedGain: nonNegative.max(MODEL_LIMITS.sharedGain).optional(),
    ...jittered,
  }),
  z.strictObject({ family: z.literal('negative-binomial'), dispersion: perNeuron(nonNegative.max(1000)), ...jittered }),
  z.strictObject({
    family: z.literal('gaussian'),
    fano: perNeuron(variance).default(1),
    exponent: z.number().min(0).max(2).optional(),
    correlation: correlation.optional(),
    ...jittered,
  }),
  z.strictObject({
    family: z.literal('rectified-gaussian'),
    scale: positive.default(1),
    intercept: perNeuron(positive).default(0.048),
    slope: perNeuron(nonNegative).default(0.052),
    ...jittered,
  }),
])

export const modelFileSchema = z.strictObject({
  stimulus,
  window: positive,
  tuning,
  noise,
  gain: z.strictObject({ depth: z.number().min(-10).max(1), centre: real, width: positive }).optional(),
  task: z.strictObject({ alternatives: z.int().min(2).max(16), spacing: positive }).optional(),
})

/** An encoding model as it is saved: plain JSON. docs/models.md describes each field. */
export type ModelFile = z.output<typeof modelFileSchema>
export type StimulusSpec = ModelFile['stimulus']
export type CurveSpec = z.output<typeof curve>
export type NoiseSpec = ModelFile['noise']
export type CorrelationSpec = z.output<typeof correlation>

/** Checks parsed JSON, and fills in defaults. `origin` names it in messages. */
export function parseModelFile(json: unknown, origin: string): ModelFile {
  const parsed = modelFileSchema.safeParse(json)
  const fault = parsed.success ? findInconsistency(parsed.data) : describeIssues(parsed.error)
  if (parsed.success && fault === undefined) return parsed.data
  throw new InputError('bad-model', `${origin} is not a valid model. ${fault ?? ''}`)
}

function describeIssues({ issues }: z.ZodError): string {
  const first = issues.slice(0, 3).map(({ path, message }) => {
    return `At ${path.length > 0 ? z.core.toDotPath(path) : 'the top level'}: ${message.slice(0, 200)}.`
  })
  return first.join(' ') + (issues.length > 3 ? ` There are ${issues.length - 3} more faults.` : '')
}
