import { z } from 'zod'
import type { Warning } from '../../core/errors.ts'
import { defineAnalysis } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { batches, within } from '../kit/tasks.ts'
import { listNames } from '../kit/wording.ts'
import { fitFields } from '../shared/models/fit-options.ts'
import { type Backing, modelOf } from '../shared/models/model-of.ts'
import { samplingFields } from '../shared/models/options.ts'
import {
  chooseNeurons,
  chooseSpacings,
  rangeWarnings,
  type Spaced,
  spaced,
  spacingFields,
  type SpacingResult,
  surveyedResult,
} from '../shared/models/spacings.ts'
import { presentSpacings, tidySpacings } from '../shared/models/spacings-page.ts'
import { correctSpaced } from '../shared/models/spacings-refits.ts'
import { formatGap, SATURATION } from '../shared/models/summary.ts'
import { tasks } from './tasks.ts'

const STIMULI_PER_TASK = 4
/** At each stimulus and each of its places among the alternatives. */
const REFIT_SAMPLES = 96

const options = z.strictObject({
  alternatives: field
    .number({
      label: 'Alternatives',
      help: 'How many evenly spaced stimuli the choice is among.',
      empty: 'The model’s, or 2',
      integer: true,
      min: 2,
      max: 16,
    })
    .optional(),
  ...spacingFields,
  ...samplingFields(0.005),
  ...fitFields,
})

interface TaskResult extends SpacingResult {
  alternatives: number
}

function saturationWarnings({ spacings, model }: SpacingResult, alternatives: number): Warning[] {
  const ceiling = SATURATION * Math.log2(alternatives)
  const easy = spacings.filter(({ values }) => values.every((value) => value === null || value > ceiling))
  if (easy.length === 0) return []
  const gaps = listNames(easy.map(({ spacing }) => formatGap(spacing, model.space)))
  const message = `The population all but never errs at a spacing of ${gaps}, so one neuron adds almost nothing there. Use a finer spacing, fewer neurons or a shorter window.`
  return [{ code: 'saturated-ensemble', message }]
}

export const analysis = defineAnalysis({
  takes: 'either',
  options,
  pace: 'slow',
  async run(context, { alternatives: asked, spacing, marginal, error, samples, ...fitting }): Promise<TaskResult> {
    const source = await modelOf(context, fitting, 0.3)
    const { model, untuned, spans } = source
    const { neurons, names } = chooseNeurons(model, marginal)
    const surveyed = await context.run(tasks.survey, { model, neurons }, { span: within(spans.measuring, 0, 0) })
    const { population, stimuli, limits } = surveyed
    const alternatives = asked ?? model.task?.alternatives ?? 2
    const gaps = chooseSpacings(model, surveyed, alternatives, spacing)
    const ground = surveyedResult(source, surveyed, names)
    const spacings: Spaced[] = []
    const result = ({ evidence, warnings }: Backing): TaskResult => {
      const sofar = { ...ground, ...evidence, spacings: [...spacings], alternatives }
      return {
        ...sofar,
        warnings: [...warnings, ...saturationWarnings(sofar, alternatives), ...rangeWarnings(spacings)],
      }
    }
    const jobAt = (i: number) => ({ neurons, task: { alternatives, spacing: gaps[i], ...limits }, seed: context.seed })
    const stage = (label: string, span: [number, number], i: number) => ({
      label,
      span: within(span, i / gaps.length, (i + 1) / gaps.length),
    })
    for (const [i, gap] of gaps.entries()) {
      const job = { ...jobAt(i), population, stopping: { error, samples } }
      const jobs = batches(stimuli.length, STIMULI_PER_TASK).map(({ from, to }) => ({
        ...job,
        stimuli: stimuli.slice(from, to),
      }))
      spacings.push(
        spaced(
          ground,
          gap,
          (await context.map(tasks.choose, jobs, stage('Sampling choices', spans.measuring, i))).flat(),
        ),
      )
      context.preview(() => result(source))
    }
    const refitted = await source.refit(spans.refitting)
    const stopping = { error, samples: Math.min(samples ?? Infinity, REFIT_SAMPLES) }
    const doubted = neurons.map((neuron) => untuned?.includes(neuron) ?? false)
    for (let i = 0; refitted.refits && i < gaps.length; i++) {
      const jobs = [model, ...refitted.refits.models].map((each) => ({ ...jobAt(i), model: each, stimuli, stopping }))
      const quick = await context.map(tasks.glance, jobs, stage('Measuring the refits', spans.remeasuring, i))
      spacings[i] = correctSpaced(ground, spacings[i], quick, doubted)
    }
    return result(refitted)
  },
  present: (result, _options, view) =>
    presentSpacings(result, view, {
      name: 'SSI',
      unit: 'bits',
      situation: `In a choice among ${result.alternatives}`,
      methods: `The SSI of each stimulus in a ${result.alternatives}-alternative forced choice was estimated by Monte Carlo, and averaged over the stimulus’s places among the evenly spaced alternatives (Yarrow and Seriès 2015).`,
    }),
  tidy: (result) => tidySpacings(result, 'meanSsi', 'bits'),
})
