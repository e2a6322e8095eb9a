import { z } from 'zod'
import type { Warning } from '../../core/errors.ts'
import type { Timed } from '../../core/recording/counting.ts'
import { choosePair } from '../../core/recording/pairs.ts'
import type { Window } from '../../core/recording/preparation.ts'
import { countableLength, roundLength, slidingWindows, spanAround, timeUnitOf } from '../../core/recording/time-grid.ts'
import { defineAnalysis, type TidyRow } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { informationUnit } from '../kit/wording.ts'
import { timingTasks } from '../shared/timing/tasks.ts'
import { formatWindow, IN_TIME, spanFields } from '../shared/timing/time-axis.ts'
import { present } from './page.ts'
import type { TimecourseResult, WindowInformation } from './result.ts'
import { tasks } from './tasks.ts'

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
})

/** Windows from `start` that grow by `step` for as long as they end by `end`. */
function growingWindows(start: number, end: number, step: number): Window[] {
  return end - start < step ? [] : slidingWindows([start, end], step, step).map(([, to]) => [start, to])
}

function takeTrials(timed: Timed, places: number[]): Timed {
  const take = (values: number[]) => (values.length > 0 ? places.map((place) => values[place]) : [])
  return { ...timed, trials: take(timed.trials), onsets: take(timed.onsets) }
}

function warningsOf(estimates: WindowInformation[], trials: number): Warning[] {
  const among = (test: (estimate: WindowInformation) => boolean) => estimates.filter(test).length
  const cases = [
    {
      code: 'too-few-trials',
      windows: among(({ biasCorrected }) => biasCorrected === null),
      cause:
        'the bias-corrected estimate is undefined: it needs a neuron that varies, and six more trials than there are such neurons. I_shuffle and I_diag need fewer',
    },
    {
      code: 'diag-undefined',
      windows: among(({ diag }) => diag === null),
      cause: 'I_diag is undefined, since the signal cannot be told from zero',
    },
    {
      code: 'trials-missing',
      windows: among((estimate) => estimate.trials[0] + estimate.trials[1] < trials),
      cause: 'some trials were not recorded throughout, and were left out',
    },
  ]
  return cases
    .filter(({ windows }) => windows > 0)
    .map(({ code, windows, cause }) => ({
      code,
      message: `In ${windows} of the ${estimates.length} windows ${cause}.`,
    }))
}

function tidy(result: TimecourseResult): TidyRow[] {
  const unit = informationUnit(result.stimulus)
  return (['sliding', 'growing'] as const).flatMap((series) =>
    result[series].flatMap(({ window, biasCorrected, ci95, shuffle }) => {
      const item = formatWindow(window, result)
      return [
        { item, measure: `${series}.biasCorrected`, value: biasCorrected, low: ci95?.[0], high: ci95?.[1], unit },
        { item, measure: `${series}.shuffle`, value: shuffle, unit },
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
    const { name, kind, unit, period } = recording.stimulus
    const { stimuli, gap, trials } = choosePair(recording.stimulus, chosen.pair)
    const { timed: all, window } = await context.run(timingTasks.timing, { dataset, preparation }, { span: [0, 0.1] })
    const timed = takeTrials(all, trials.flat())
    const span = spanAround(timed, window, chosen.from, chosen.to)
    const width = countableLength(
      timed,
      chosen.width ?? roundLength(Math.min(window[1] - window[0], span[1] - span[0]) / 5),
    )
    const step = countableLength(timed, chosen.step ?? width / 2)
    const sliding = slidingWindows(span, width, step)
    const estimates = await context.map(
      tasks.estimate,
      [...sliding, ...growingWindows(window[0], span[1], step)].map((each) => ({
        timed,
        first: trials[0].length,
        gap,
        window: each,
      })),
      { label: 'Estimating in each window', span: [0.1, 1] },
    )
    return {
      ...{ stimulus: { name, kind, unit, period }, stimuli, gap, window, width },
      timeUnit: timeUnitOf(timed),
      isCounts: recording.isCounts,
      sliding: estimates.slice(0, sliding.length),
      growing: estimates.slice(sliding.length),
      warnings: warningsOf(estimates, timed.trials.length),
    }
  },
  present,
  tidy,
})
