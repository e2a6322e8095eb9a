import { z } from 'zod'
import { stacked } from '../../core/decoding/features.ts'
import { argmax } from '../../core/numeric/vector.ts'
import type { Timed } from '../../core/recording/counting.ts'
import { choosePair, type Pair } from '../../core/recording/pairs.ts'
import type { Window } from '../../core/recording/preparation.ts'
import { countableLength, roundLength, slidingWindows, spanAround, timeUnitOf } from '../../core/recording/time-grid.ts'
import { isConfounded } from '../../core/time/resampling.ts'
import { defineAnalysis, type TidyRow } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { informationUnit } from '../kit/wording.ts'
import { placeInTime } from '../shared/decoders/time.ts'
import { chooseSize, keyOf, planSites, subsetsFor } from '../shared/pairs/measure.ts'
import { SIZE } from '../shared/pairs/options.ts'
import { type Source, sourceOf } from '../shared/pairs/source.ts'
import { summariseStimulus, tidyInterval } from '../shared/pairs/summary.ts'
import { timingTasks } from '../shared/timing/tasks.ts'
import { formatWindow, IN_TIME, spanFields } from '../shared/timing/time-axis.ts'
import { present } from './page.ts'
import { leadingIn, leadingMeasure, type TimecourseResult, type WindowInformation } from './result.ts'
import { tasks } from './tasks.ts'
import { warningsOf } from './warnings.ts'

/** Fewer relabellings are made of many trials. Either way 5% is a whole rank. */
const RELABELLINGS = { usual: 999, ofMany: 199, many: 1000 }

const options = z.strictObject({
  pair: field.pair({ label: 'Stimuli', help: 'The two stimuli to tell apart.', empty: 'The first two' }).optional(),
  width: field
    .number({
      label: 'Window width',
      help: `The width of the sliding window, ${IN_TIME}.`,
      empty: 'Automatic',
      min: 1e-5,
    })
    .optional(),
  step: field
    .number({
      label: 'Step',
      help: `How far the window slides, or grows, each time, ${IN_TIME}.`,
      empty: 'Half the width',
      min: 1e-5,
    })
    .optional(),
  ...spanFields,
  size: SIZE,
})

/** Windows from `start` that grow by `step` for as long as they end by `end`. */
function growingWindows(start: number, end: number, step: number): Window[] {
  return end - start < step ? [] : slidingWindows([start, end], step, step).map(([, to]) => [start, to])
}

function takeTrials(timed: Timed, places: number[]): Timed {
  const take = (values: number[]) => (values.length > 0 ? places.map((place) => values[place]) : [])
  return { ...timed, trials: take(timed.trials), onsets: take(timed.onsets) }
}

/** The pair and its source, with its trials numbered from 0 as a window's responses will have them. */
function renumber(pair: Pair, source: Source) {
  const [first, second] = stacked(pair.trials)
  const { timing } = source.experiment
  const times = Float64Array.from(pair.trials.flat(), (trial) => timing.times[trial])
  const own: Pair = { ...pair, trials: [first, second] }
  return {
    pair: own,
    times,
    source: { ...source, experiment: { ...source.experiment, coordinates: [], timing: { ...timing, times } } },
  }
}

function peakOf(sliding: WindowInformation[]): TimecourseResult['peak'] {
  const measure = leadingMeasure(sliding)
  const clear = sliding.flatMap(({ p, ...each }) => (p != null && p <= 0.05 ? [{ ...each, p }] : []))
  const best = clear.at(argmax(clear.map((each) => leadingIn(each)[measure] ?? -Infinity)))
  return best ? { window: best.window, p: best.p } : null
}

function tidy(result: TimecourseResult): TidyRow[] {
  const unit = informationUnit(result.stimulus)
  return (['sliding', 'growing'] as const).flatMap((series) =>
    result[series].flatMap(({ window, biasCorrected, ci95, shuffle, shuffleCi95 = null, atSize }) => {
      const item = formatWindow(window, result)
      return [
        tidyInterval(item, `${series}.biasCorrected`, { value: biasCorrected, ci95 }, unit),
        tidyInterval(item, `${series}.shuffle`, { value: shuffle, ci95: shuffleCi95 }, unit),
        ...(atSize
          ? [tidyInterval(item, `${series}.atSize`, { value: atSize.biasCorrected, ci95: atSize.ci95 }, unit)]
          : []),
      ]
    }),
  )
}

export const analysis = defineAnalysis({
  takes: 'recording',
  options,
  pace: 'live',
  async run(context, chosen): Promise<TimecourseResult> {
    const { recording, dataset, preparation } = context.input
    const { seed } = context
    const pair = choosePair(recording.stimulus, chosen.pair)
    const { stimuli, gap, trials } = pair
    const { timed: all, window } = await context.run(timingTasks.timing, { dataset, preparation }, { span: [0, 0.1] })
    const timed = takeTrials(all, trials.flat())
    const span = spanAround(timed, window, chosen.from, chosen.to)
    const width = countableLength(
      timed,
      chosen.width ?? roundLength(Math.min(window[1] - window[0], span[1] - span[0]) / 5),
    )
    const step = countableLength(timed, chosen.step ?? width / 2)
    const sliding = slidingWindows(span, width, step)
    const windows = [...sliding, ...growingWindows(window[0], span[1], step)]

    const { source } = sourceOf(recording, { drift: 'auto' })
    const size = chooseSize(await planSites(context, source, recording.stimulus, [pair], [0.1, 0.1]), chosen.size)
    const [{ time, timeline: whole }] = await placeInTime(context, recording, [trials.flat()], 0.1)
    const { times, ...own } = renumber(pair, source)
    const timeline = whole && { ...whole, times }
    const relabellings = times.length > RELABELLINGS.many ? RELABELLINGS.ofMany : RELABELLINGS.usual
    const relabelling = { groups: own.pair.trials, count: relabellings, timeline, seed }
    const labels = isConfounded(time) ? null : await context.run(tasks.labellings, relabelling, { span: [0.1, 0.1] })
    const subsets = subsetsFor(size, seed, keyOf(pair), windows.length)
    const outputs = await context.map(
      tasks.estimate,
      windows.map((each, k) => ({
        ...own,
        timed,
        timeline,
        subsets,
        window: each,
        labels: k < sliding.length ? labels : null,
      })),
      { label: 'Estimating in each window', span: [0.1, 1] },
    )
    const statistics = outputs.slice(0, sliding.length).map((each) => each.statistics)
    const tested = (await context.run(tasks.familywiseP, statistics, { span: [1, 1] })).map((p, k) => ({
      ...outputs[k].found,
      p,
    }))
    const result = {
      ...{ stimulus: summariseStimulus(recording.stimulus), stimuli, gap, window, width, size, relabellings, time },
      timeUnit: timeUnitOf(timed),
      isCounts: recording.isCounts,
      recordedApart: recording.recordedApart,
      sliding: tested,
      growing: outputs.slice(sliding.length).map(({ found }) => found),
      peak: peakOf(tested),
    }
    return { ...result, warnings: warningsOf(result, times.length) }
  },
  present,
  tidy,
})
