import { z } from 'zod'
import { InputError, type Warning } from '../../core/errors.ts'
import { spanningStimuli } from '../../core/models/ensemble.ts'
import type { ModelFile } from '../../core/models/model-file.ts'
import { placements } from '../../core/shannon/forced-choice.ts'
import { type Context, defineAnalysis } from '../kit/analysis.ts'
import { within } from '../kit/tasks.ts'
import { tidyRow } from '../shared/models/drawing.ts'
import { fitFields } from '../shared/models/fit-options.ts'
import { modelOf } from '../shared/models/model-of.ts'
import {
  chooseNeurons,
  chooseSpacings,
  rangeWarnings,
  spaced,
  spacingFields,
  surveyedResult,
} from '../shared/models/spacings.ts'
import { tidySpacings } from '../shared/models/spacings-page.ts'
import { correctSpaced } from '../shared/models/spacings-refits.ts'
import { summarise } from '../shared/models/summary.ts'
import { agreedClosest, distanceMap, glanceAt, measure, readings } from './measure.ts'
import { closestPair, present } from './page.ts'
import type { ChernoffResult } from './result.ts'
import { tasks } from './tasks.ts'

const MAP_STIMULI = 36
const MOST_CATEGORIES = 200

function jitterWarnings({ noise }: ModelFile): Warning[] {
  const message =
    'Under stimulus jitter the Chernoff distance has no closed form. It is taken as 1/(1/D + 8ε²/Δ²), where D is the distance without jitter, which is exact only for straight tuning curves and Gaussian noise. The forced-choice analysis needs no such approximation.'
  return noise.jitter
    ? [
        {
          code: 'approximate-chernoff',
          message,
          remedies: [{ label: 'Use the forced-choice SSI', kind: 'task', options: {} }],
        },
      ]
    : []
}

/** Categories have no spacing, and so only the map. */
async function mapCategories(
  context: Context<'either', ChernoffResult>,
  source: Awaited<ReturnType<typeof modelOf>>,
): Promise<ChernoffResult> {
  const { model, spans } = source
  const stimuli = spanningStimuli(model.stimulus, MAP_STIMULI)
  if (stimuli.length > MOST_CATEGORIES) {
    throw new InputError('too-many-stimuli', `A map of distances takes ${MOST_CATEGORIES} categories. Keep fewer.`)
  }
  const population = await context.run(tasks.populationOf, model, { span: within(spans.measuring, 0, 0) })
  const map = await distanceMap(context, population, stimuli, spans.measuring)
  const first = {
    model: summarise(model),
    ...source.evidence,
    stimuli: [],
    neurons: [],
    spacings: [],
    map,
    warnings: source.warnings,
  }
  if (source.untuned) context.preview(() => first)
  const { refits, evidence, warnings } = await source.refit(spans.refitting)
  const closest =
    refits && (await agreedClosest(context, [model, ...refits.models], { map, stimuli }, spans.remeasuring))
  return { ...first, ...evidence, ...(closest && { closest }), warnings }
}

export const analysis = defineAnalysis({
  takes: 'either',
  options: z.strictObject({ ...spacingFields, ...fitFields }),
  pace: 'slow',
  async run(context, { spacing: wanted, marginal, ...fitting }): Promise<ChernoffResult> {
    const source = await modelOf(context, fitting, 0.4)
    const { model, untuned, spans } = source
    if (model.stimulus.categories && !wanted && !marginal) return mapCategories(context, source)
    const { neurons, names } = chooseNeurons(model, marginal)
    const surveyed = await context.run(tasks.survey, { model, neurons }, { span: within(spans.measuring, 0, 0) })
    const { population, stimuli, limits } = surveyed
    const gaps = chooseSpacings(model, surveyed, 2, wanted)
    const ground = surveyedResult(source, surveyed, names)
    const sets = gaps.map((spacing) =>
      stimuli.map((at) => placements(population.space, at, { alternatives: 2, spacing, ...limits })),
    )
    const jobs = sets.map((each) => ({ without: [null, ...neurons], pairs: each.flat() }))
    const part = (span: [number, number], i: number) => within(span, i / (gaps.length + 1), (i + 1) / (gaps.length + 1))
    const spacings = []
    for (const [i, spacing] of gaps.entries()) {
      const found = readings(sets[i], await measure(context, { population, ...jobs[i] }, part(spans.measuring, i)))
      spacings.push(
        spaced(
          ground,
          spacing,
          found.map((each) => each?.map((value) => ({ value, error: 0 })) ?? null),
        ),
      )
    }
    const map = await distanceMap(
      context,
      population,
      spanningStimuli(model.stimulus, MAP_STIMULI),
      part(spans.measuring, gaps.length),
    )
    const own = [...jitterWarnings(model), ...rangeWarnings(spacings)]
    const first = { ...ground, spacings: [...spacings], map, warnings: [...source.warnings, ...own] }
    if (untuned) context.preview(() => first)
    const { refits, evidence, warnings } = await source.refit(spans.refitting)
    for (let i = 0; refits && i < gaps.length; i++) {
      const quick = await glanceAt(context, [model, ...refits.models], jobs[i], part(spans.remeasuring, i))
      const doubted = neurons.map((neuron) => untuned?.includes(neuron) ?? false)
      spacings[i] = correctSpaced(
        ground,
        spacings[i],
        quick.map((each) => readings(sets[i], each)),
        doubted,
      )
    }
    return { ...first, ...evidence, spacings, warnings: [...warnings, ...own] }
  },
  present: (result, _options, view) => present(result, view),
  tidy: (result) =>
    result.model.space.categories
      ? [tidyRow('', 'leastChernoffDistance', closestPair(result).value, null, result.closest?.ci95, 'nats')]
      : tidySpacings(result, 'meanChernoffDistance', 'nats'),
})
