import { adjacentPlaces, informationByStimulus } from '../../core/decoding/reconstruction/performance.ts'
import { InputError } from '../../core/errors.ts'
import { range, sum } from '../../core/numeric/vector.ts'
import { gapBetween, type Pair } from '../../core/recording/pairs.ts'
import { axisUnit } from '../../core/recording/recording.ts'
import { isConfounded } from '../../core/time/resampling.ts'
import { type Context, defineAnalysis, type TidyRow } from '../kit/analysis.ts'
import type { Stage } from '../kit/tasks.ts'
import { formatLevel, listNames } from '../kit/wording.ts'
import { measureDirectly } from '../shared/decoders/direct.ts'
import { confoundWarning, placeInTime, PSEUDO_POPULATION, responsesToDecode } from '../shared/decoders/time.ts'
import { OBSTACLES } from '../shared/decoders/wording.ts'
import { summariseStimulus, tidyInterval } from '../shared/pairs/summary.ts'
import { applicable, placeOf, reliabilityWarnings } from '../shared/pairs/warnings.ts'
import { options } from './options.ts'
import { present } from './page.ts'
import type { Setup } from './planning.ts'
import type { Reconstructed, ReconstructResult } from './result.ts'
import { tasks } from './tasks.ts'

const NOT_RUN: Reconstructed = { accuracy: null, rmsError: null, confusion: null, byStimulus: null }

/** The Fisher information at each stimulus, for the Cramér–Rao bound. */
async function measureInformation(
  context: Context<'recording'>,
  { plan: { layout, extents }, stimuli, groups }: Setup,
) {
  if (layout.shape === 'categories' || extents || context.input.recording.recordedApart)
    return { fisher: stimuli.map(() => null), warnings: [] }
  const { recording } = context.input
  const { stimulus } = recording
  const pairs = adjacentPlaces(layout).map(([a, b]): Pair => ({
    stimuli: [stimuli[a], stimuli[b]],
    gap: gapBetween(stimulus, stimuli[a], stimuli[b]),
    trials: [groups[a], groups[b]],
  }))
  const direct = await measureDirectly(context, recording, pairs, [0.8, 1])
  const fisher = informationByStimulus(
    layout,
    direct.map((found) => found.direct?.biasCorrected ?? null),
  )
  const unknown = stimuli.filter((_, k) => fisher[k] === null).map((level) => formatLevel(level, stimulus))
  const message = `There is no Cramér–Rao bound at ${listNames(unknown)}. It needs a positive direct estimate of information, and so more trials in a pair than there are neurons.`
  const places = pairs.map((pair, i) => placeOf(pair, direct[i].census, stimulus))
  return {
    fisher,
    warnings: [...applicable([unknown.length > 0, 'bound-undefined', message]), ...reliabilityWarnings(places)],
  }
}

function tidy({ decoders, stimulus }: ReconstructResult): TidyRow[] {
  return Object.entries(decoders).flatMap(([item, found]) => {
    const { accuracy, accuracyCi95 = null, rmsError, rmsErrorCi95 = null, medianError, medianErrorCi95 = null } = found
    const unit = axisUnit(stimulus)
    return [
      tidyInterval(item, 'accuracy', { value: accuracy, ci95: accuracyCi95 }, ''),
      tidyInterval(item, 'rmsError', { value: rmsError, ci95: rmsErrorCi95 }, unit),
      ...(medianError === undefined
        ? []
        : [tidyInterval(item, 'medianError', { value: medianError, ci95: medianErrorCi95 }, unit)]),
    ]
  })
}

export const analysis = defineAnalysis({
  takes: 'recording',
  options,
  pace: 'slow',
  async run(context, chosen): Promise<ReconstructResult> {
    const { recording } = context.input
    const { stimulus, isCounts, recordedApart, timing } = recording
    const label = 'Decoding held-out trials'
    const atStart: Stage = { label, span: [0, 0] }
    const setup = await context.run(tasks.setUp, { stimulus, isCounts, options: chosen }, atStart)
    const { stimuli, groups, plane, wanted } = setup
    const [placed] = await placeInTime(context, recording, [groups.flat()])
    const { time, timeline } = placed
    const plan = { ...setup.plan, timeline }
    const warnings = [
      ...(isConfounded(time) ? [confoundWarning(stimulus.name)] : []),
      ...(recordedApart ? [PSEUDO_POPULATION] : []),
      ...setup.warnings,
    ]
    const trials = groups.map((each) => each.length)
    const empty: ReconstructResult = {
      stimulus: summariseStimulus(recording.stimulus),
      stimuli,
      positions: plan.layout.positions,
      trials,
      continuous: stimulus.continuous,
      plane,
      likelihood: plan.likelihood,
      discrete: plan.discrete,
      chance: Math.max(...trials) / sum(trials),
      decoders: Object.fromEntries(wanted.map((method) => [method, NOT_RUN])),
      fisher: stimuli.map(() => null),
      calibration: null,
      grid: [],
      posteriors: [],
      time,
      recordedApart,
      warnings,
    }

    const responses = await responsesToDecode(context, recording, [placed])
    const data = { responses, groups: stimulus.continuous ? [range(responses.rows)] : groups }
    if (plan.likelihood === 'poisson' && !isCounts && (await context.run(tasks.hasNegative, data, atStart))) {
      throw new InputError(
        'negative-counts',
        'Poisson counts cannot be negative, and some responses are. Use the Gaussian likelihood.',
      )
    }
    const { varies, noiseless } = await context.run(tasks.survey, data, atStart)
    if (!varies) {
      const code = 'no-varying-neurons'
      return { ...empty, warnings: [...warnings, { code, message: OBSTACLES[code].advice }] }
    }
    const { seed } = context
    const scheme = { groups: data.groups, count: chosen.folds, blocked: chosen.blocked, timeline, seed }
    const inputs = (await context.run(tasks.split, scheme, atStart)).map((split) => ({ responses, split, plan }))
    const parts = await context.map(tasks.fold, inputs, { label, span: [0, 0.8] })
    const { fisher, warnings: unbounded } = await measureInformation(context, setup)
    const found = { groups, plan, parts, fisher, dependence: time, times: timing.times, seed }
    const merged = await context.run(tasks.merge, found, { label, span: [1, 1] })
    const decoders = { ...empty.decoders, ...merged.decoders }
    const names = listNames(noiseless.map((i) => recording.neuronNames[i]))
    const leftOut = applicable([
      noiseless.length > 0,
      'noiseless-neurons',
      `Left out for telling stimuli apart with no noise at all, which suggests an artefact or a column that is not a neuron: ${names}.`,
    ])
    return {
      ...empty,
      ...merged,
      decoders,
      fisher,
      folds: parts.length,
      warnings: [...warnings, ...leftOut, ...unbounded],
    }
  },
  present,
  tidy,
})
