import { z } from 'zod'
import type { Warning } from '../../core/errors.ts'
import { defineAnalysis } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { count, informationUnit } from '../kit/wording.ts'
import { driftWarnings, obstacleWarnings, RECORDED_APART, summariseTime } from '../shared/pairs/caveats.ts'
import { MODEL_OPTIONS, ONE_PAIR, PLACE_OPTIONS } from '../shared/pairs/options.ts'
import { planOne } from '../shared/pairs/sources.ts'
import { labelOf, summariseStimulus, tidyInterval } from '../shared/pairs/summary.ts'
import { applicable, censusWarnings } from '../shared/pairs/warnings.ts'
import { measureScaling, type Scaling } from '../shared/scaling/measure.ts'
import { DEFAULT_MAX_SIZE } from '../shared/scaling/schedule.ts'
import { present } from './page.ts'
import type { ScalingResult } from './result.ts'

const options = z.object({
  pair: ONE_PAIR,
  orderings: field
    .number({
      label: 'Orderings',
      help: 'How many random orders of the neurons are averaged. Unless chosen, 1,000, or fewer for large populations.',
      empty: 'Automatic',
      integer: true,
      min: 1,
      max: 1e6,
    })
    .optional(),
  maxSize: field
    .number({
      label: 'Largest size',
      help: 'The curve stops at this many neurons. Time grows with its cube.',
      integer: true,
      min: 1,
      max: 10_000,
      advanced: true,
    })
    .default(DEFAULT_MAX_SIZE),
  ...MODEL_OPTIONS,
  ...PLACE_OPTIONS,
})

const DOUBTS = {
  'too-far': 'it would reach too far beyond the sizes that these trials can measure to be checked',
  mispredicts: 'the same extrapolation from smaller subsets misses the largest that was measured',
  imprecise: 'its interval spans more than a factor of four',
}

function fitWarnings({ fit, direct, plan, census }: Scaling): Warning[] {
  if (!fit) {
    const reason =
      plan.omissions.length === 0
        ? 'it has too few sizes. It needs at least 4 varying neurons, 11 trials in all and 3 of each stimulus'
        : 'what one neuron adds to it cannot be told from zero'
    return [
      { code: 'no-fit', message: `The curve was not fitted, so there is no ceiling, N95 or extrapolation: ${reason}.` },
    ]
  }
  const rival = fit.assumed.ceiling.value === null ? 'linear growth' : 'a curve that bends but never levels off'
  return applicable(
    [
      !direct && fit.doubt !== null,
      'no-extrapolation',
      `The curve is not extrapolated to all ${count(census.distinct, 'neuron')}: ${DOUBTS[fit.doubt ?? 'too-far']}. Report the information at a stated size, beside a decoder’s lower bound.`,
    ],
    [
      !direct && fit.doubt === null,
      'extrapolated',
      `The information of all ${count(census.distinct, 'neuron')} is an extrapolation from sizes up to ${plan.fitted}. It is too low if the real curve flattens more slowly than the fit.`,
    ],
    [
      fit.ceiling.value === null,
      'no-ceiling',
      `These data do not bound the ceiling or N95, because they do not rule out ${rival}. Only lower bounds are given.`,
    ],
    [
      fit.keepsRising,
      'curve-keeps-rising',
      'The curve flattens more slowly than the limited fit, so whatever is read from that fit is probably too low.',
    ],
  )
}

function describe({ census, direct, shuffle, plan, information, band, fit }: Scaling) {
  const full = direct ?? (fit?.doubt === null ? fit.reading : null)
  return {
    neurons: census.distinct,
    orderings: plan.orderings,
    jackknifeGroups: plan.omissions.length,
    sizes: information.map((_, n) => n + 1),
    information,
    informationCi95: information.map((_, n) => band.at(n) ?? null),
    shuffled: information.map((_, n) => ((shuffle ?? 0) * (n + 1)) / census.distinct),
    fullPopulation: full?.value ?? null,
    fullPopulationCi95: full?.ci95 ?? null,
    extrapolated: !direct && full !== null,
    ceiling: fit?.ceiling.value ?? null,
    ceilingCi95: fit?.ceiling.ci95 ?? null,
    n95: fit?.n95.value ?? null,
    n95Ci95: fit?.n95.ci95 ?? null,
    fit: fit && {
      largestSize: plan.fitted,
      limited: {
        perNeuron: fit.limited.perNeuron,
        inverseCeiling: fit.limited.bend / fit.limited.perNeuron,
        ...fit.assumed,
      },
      rival: fit.rival,
      unlimited: { perNeuron: fit.unlimited.perNeuron },
      atFullSize: fit.reading,
      doubt: fit.doubt,
      keepsRising: fit.keepsRising,
    },
  }
}

export const analysis = defineAnalysis({
  takes: 'recording',
  pace: 'slow',
  options,
  async run(context, { orderings, maxSize, ...chosen }): Promise<ScalingResult> {
    const { stimulus, neuronNames, recordedApart } = context.input.recording
    const { cell, described, covariates, warnings } = await planOne(context, context.input.recording, chosen, [0, 0.05])
    const measured = await measureScaling(
      context,
      cell,
      { orderings, maxSize: recordedApart ? 0 : maxSize, seed: context.seed },
      [0.05, 1],
    )
    const scaling = recordedApart ? { ...measured, direct: null } : measured
    const caveats = [
      ...driftWarnings([cell]),
      ...warnings,
      ...obstacleWarnings([cell]),
      ...censusWarnings([{ label: cell.label, census: scaling.census }], neuronNames),
      ...fitWarnings(scaling),
    ]
    return {
      stimulus: summariseStimulus(stimulus),
      ...described,
      covariates,
      recordedApart,
      time: summariseTime(cell),
      ...describe(scaling),
      warnings: recordedApart ? [RECORDED_APART] : caveats,
    }
  },
  present,
  tidy: (result) =>
    (['fullPopulation', 'ceiling', 'n95'] as const).map((measure) =>
      tidyInterval(
        labelOf(result, result.stimulus),
        measure,
        { value: result[measure], ci95: result[`${measure}Ci95`] },
        measure === 'n95' ? 'neurons' : informationUnit(result.stimulus),
      ),
    ),
})
