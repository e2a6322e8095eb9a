import { z } from 'zod'
import { InputError, type Warning } from '../../core/errors.ts'
import type { ModelFile } from '../../core/models/model-file.ts'
import { neuronNames } from '../../core/models/space.ts'
import { defineAnalysis } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { within } from '../kit/tasks.ts'
import { formatNumber, listNames } from '../kit/wording.ts'
import { shownIntervals, tidyRow } from '../shared/models/drawing.ts'
import { fitFields } from '../shared/models/fit-options.ts'
import { type FitEvidence, modelOf } from '../shared/models/model-of.ts'
import { everyNeuron, findNeurons, marginalField, samplingFields, typicalNeuron } from '../shared/models/options.ts'
import { summarise } from '../shared/models/summary.ts'
import { measureInformation } from '../shared/models/information/measure.ts'
import type { Information } from '../shared/models/information/result.ts'
import { boundOf } from '../shared/models/verdict.ts'
import { present } from './page.ts'
import type { Step, SweepResult } from './result.ts'
import { variantsOf } from './variants.ts'

const MOST_STEPS = 50
/** The name under which a regular population's middle neuron is followed, as its number may change with the size. */
const MIDDLE = 'middle'

const PARAMETERS = {
  window: 'Count window',
  'tuning.neurons': 'Number of neurons',
  'tuning.width': 'Tuning width',
  'tuning.amplitude': 'Amplitude',
  'tuning.background': 'Background rate',
  'tuning.scale': 'Rate factor of a fit',
  'tuning.opposite': 'Second peak',
  'tuning.threshold': 'Cosine threshold',
  'noise.fano': 'Fano factor',
  'noise.exponent': 'Variance exponent',
  'noise.dispersion': 'Dispersion',
  'noise.scale': 'Rectified noise level',
  'noise.jitter': 'Stimulus jitter',
  'noise.sharedGain': 'Shared gain',
  'noise.correlation.strength': 'Correlation strength',
  'noise.correlation.range': 'Correlation range',
  'stimulus.points': 'Number of stimuli',
  'stimulus.prior.centre': 'Prior centre',
  'stimulus.prior.width': 'Prior width',
  'gain.depth': 'Modulation depth',
  'gain.centre': 'Adapting stimulus',
  'gain.width': 'Modulation width',
}

const options = z.strictObject({
  parameter: field
    .choice({
      label: 'Parameter',
      help: 'What to vary. It must be one that this model has.',
      choices: Object.entries(PARAMETERS).map(([value, label]) => ({ value, label })),
    })
    .default('window'),
  values: field.numbers({ label: 'Values', help: 'The values to try.', empty: 'Across its usual range' }).optional(),
  marginal: marginalField('All fitted, or the middle one'),
  ...samplingFields(0.01),
  ...fitFields,
})

/** The neurons to follow in this variant, and their names. One that it no longer has is passed over. */
function followed(model: ModelFile, wanted?: 'all' | string[]): { neurons: number[]; names: string[] } {
  if (!wanted && model.tuning.family !== 'individual') return { neurons: [typicalNeuron(model)], names: [MIDDLE] }
  const all = neuronNames(model)
  const present = Array.isArray(wanted) ? wanted.filter((name) => all.includes(name)) : wanted
  const neurons = present ? findNeurons(model, present) : everyNeuron(model).neurons
  return { neurons, names: neurons.map((i) => all[i]) }
}

function stepOf(value: number, { heldOutBits, fit }: FitEvidence, information: Information, names: string[]): Step {
  const { stimuli, ssi, ssiSe, ssiCi95, mutualInformation, mutualInformationSe, mutualInformationCi95 } = information
  const { iFisher, iFisherCi95, meanFisher, meanFisherCi95 } = information
  const marginal = information.marginal.map((each, k) => {
    const { bestStimulus, peakToFlank, peakToFlankSe, peakToFlankCi95, regime, similarity } = each
    const curve = { ssi: each.ssi, ssiSe: each.ssiSe, ssiCi95: each.ssiCi95 }
    return { neuron: names[k], ...curve, bestStimulus, peakToFlank, peakToFlankSe, peakToFlankCi95, regime, similarity }
  })
  const bound = { heldOutBits: heldOutBits ?? null, heldOutBitsSe: fit && boundOf(fit).bitsSe }
  const totals = {
    mutualInformation,
    mutualInformationSe,
    mutualInformationCi95,
    iFisher,
    iFisherCi95,
    meanFisher,
    meanFisherCi95,
  }
  return { value, ...totals, ...bound, stimuli, ssi, ssiSe, ssiCi95, marginal }
}

/** One warning of each kind, in the words of its first occurrence, with the values at which it arose. */
function mergeWarnings(raised: { value: number; warning: Warning }[], steps: number): Warning[] {
  return [...new Set(raised.map(({ warning }) => warning.code))].map((code) => {
    const [first, ...rest] = raised.filter(({ warning }) => warning.code === code)
    if (rest.length + 1 === steps && rest.every(({ warning }) => warning.message === first.warning.message))
      return first.warning
    const also = rest.length > 0 ? ` Likewise at ${listNames(rest.map(({ value }) => formatNumber(value)))}.` : ''
    return { ...first.warning, message: `At ${formatNumber(first.value)}: ${first.warning.message}${also}` }
  })
}

export const analysis = defineAnalysis({
  takes: 'either',
  options,
  pace: 'slow',
  async run(context, { parameter, values: wanted, marginal, error, samples, ...fitting }): Promise<SweepResult> {
    if (wanted && wanted.length > MOST_STEPS)
      throw new InputError('too-many-values', `Give at most ${MOST_STEPS} values.`)
    const source = await modelOf(context, fitting, 0.1)
    const { model, spans } = source
    if (marginal) findNeurons(model, marginal)
    const variants = variantsOf(context, source, parameter, fitting)
    const values = [...new Set(wanted ?? variants.usualValues)].sort((a, b) => a - b)
    // Each step comes with its intervals, so the refits are made first.
    const span: [number, number] = [spans.measuring[0], 1]
    const first = source.untuned ? 0.05 : 0
    const { evidence, warnings } = await source.refit(within(span, 0, first))
    const steps: Step[] = []
    const raised: { value: number; warning: Warning }[] = []
    const result = (): SweepResult => ({
      model: summarise(model),
      ...evidence,
      parameter: variants.parameter,
      windowMethod: variants.windowMethod,
      steps: [...steps],
      warnings: [...(variants.windowMethod === 'recounted' ? [] : warnings), ...mergeWarnings(raised, steps.length)],
    })
    for (const [i, value] of values.entries()) {
      const part = (from: number, to: number) =>
        within(within(span, first, 1), (i + from) / values.length, (i + to) / values.length)
      const variant = await variants.at(value, part(0, 0.2))
      const { neurons, names } = followed(variant.model, marginal)
      const plan = {
        model: variant.model,
        neurons,
        untuned: variant.untuned,
        extras: [],
        stopping: { error, samples },
        withEnsemble: true,
      }
      const measured = await measureInformation(context, plan, part(0.2, 0.6))
      const refitted = await variant.refit(part(0.6, 0.7))
      const information = await measured.withRefits(refitted.refits, part(0.7, 1))
      steps.push(stepOf(value, refitted.evidence, information, names))
      raised.push(...[...refitted.warnings, ...information.warnings].map((warning) => ({ value, warning })))
      context.preview(result)
    }
    return result()
  },
  present: (result, _options, view) => present(result, view),
  tidy: ({ steps, parameter, fit }) =>
    steps.flatMap(({ value, mutualInformation, mutualInformationSe, mutualInformationCi95, iFisher, iFisherCi95 }) => [
      tidyRow(
        `${parameter.path} = ${value}`,
        'mutualInformation',
        mutualInformation,
        mutualInformationSe,
        shownIntervals({ fit }, mutualInformationCi95),
      ),
      tidyRow(`${parameter.path} = ${value}`, 'iFisher', iFisher, null, iFisherCi95),
    ]),
})
