import { z } from 'zod'
import { InputError, type Warning } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import { groupsToDraw } from '../../core/overview/occupancy.ts'
import { extentOf } from '../../core/recording/counting.ts'
import type { Recording } from '../../core/recording/recording.ts'
import { countableLength, roundLength, slidingWindows, spanAround, timeUnitOf } from '../../core/recording/time-grid.ts'
import { isConfounded } from '../../core/time/resampling.ts'
import { defineAnalysis } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { count, listNames } from '../kit/wording.ts'
import { confoundWarning, placeInTime } from '../shared/decoders/time.ts'
import { summariseStimulus } from '../shared/pairs/summary.ts'
import { IN_TIME, spanFields } from '../shared/timing/time-axis.ts'
import { peakOf, present } from './page.ts'
import type { RasterResult } from './result.ts'
import { tasks } from './tasks.ts'

/** These keep a result to a few megabytes. */
const MOST = { neurons: 48, values: 150_000, stimuli: 500 }
/** The bins in which a continuous stimulus is drawn. */
const STIMULUS_BINS = 12

const options = z.strictObject({
  neurons: field
    .neurons({ label: 'Neurons', help: `Which neurons to show, up to ${MOST.neurons}.`, empty: 'The most active' })
    .optional(),
  ...spanFields,
  step: field
    .number({
      label: 'Bin width',
      help: `The width of the PSTH’s bins, ${IN_TIME}.`,
      empty: 'About 50 bins',
      min: 1e-5,
    })
    .optional(),
})

/** The named neurons, or else the most active, in the recording's order. */
function chooseNeurons(
  { neuronNames }: Recording,
  wanted: 'all' | string[] | undefined,
  means: Float64Array,
  most: number,
) {
  const named = Array.isArray(wanted) && wanted.length > 0 ? wanted : null
  const unknown = named?.filter((name) => !neuronNames.includes(name)) ?? []
  if (unknown.length > 0) {
    throw new InputError(
      'unknown-neuron',
      `There is no neuron ${listNames(unknown)}. Choose from ${listNames(neuronNames)}.`,
    )
  }
  const ranked =
    named?.map((name) => neuronNames.indexOf(name)) ?? range(means.length).sort((a, b) => means[b] - means[a])
  const message = `Only ${count(most, 'neuron')} can be shown at once. Name others to see them.`
  const warnings: Warning[] = wanted !== undefined && ranked.length > most ? [{ code: 'neurons-limited', message }] : []
  return { chosen: ranked.slice(0, most).sort((a, b) => a - b), warnings }
}

export const analysis = defineAnalysis({
  takes: 'recording',
  options,
  pace: 'live',
  async run(context, { neurons: wanted, from, to, step }): Promise<RasterResult> {
    const { recording, dataset, preparation } = context.input
    const { isCounts, neuronNames } = recording
    const {
      stimuli: levels,
      trials: groups,
      extents,
    } = groupsToDraw({ ...recording.stimulus, second: null }, STIMULUS_BINS)
    const stimulus = { ...summariseStimulus(recording.stimulus), levels, continuous: extents !== null }
    if (stimulus.levels.length > MOST.stimuli) {
      throw new InputError(
        'too-many-stimuli',
        `${stimulus.name} has ${stimulus.levels.length} values, which is too many to draw. Keep fewer (--where), or choose another stimulus column.`,
      )
    }
    const { timed, window, means } = await context.run(tasks.timing, { dataset, preparation }, { span: [0, 0.2] })
    const span = spanAround(timed, window, from, to)
    const binWidth = countableLength(timed, step ?? roundLength((span[1] - span[0]) / 40))
    const bins = slidingWindows(span, binWidth, binWidth)
    const [{ time, timeline }] = await placeInTime(context, recording, [groups.flat()], 0.2)
    const testing = { timeline, confounded: isConfounded(time), seed: context.seed }
    const most = Math.max(1, Math.min(MOST.neurons, Math.floor(MOST.values / groups.length / bins.length)))
    const { chosen, warnings } = chooseNeurons(recording, wanted, means, most)

    // Responses that are not spikes, such as fluorescence, are averaged over the file's bins rather than made a rate.
    const scale = 1 / (isCounts ? binWidth : extentOf(timed, bins[0]))
    const timings = await context.map(
      tasks.neuron,
      chosen.map((j) => ({
        timed: { ...timed, neurons: [timed.neurons[j]] },
        groups,
        bins,
        scale,
        isCounts,
        ...testing,
      })),
      { label: 'Binning spikes', span: [0.2, 0.8] },
    )
    const shown = { ...timed, neurons: chosen.map((j) => timed.neurons[j]) }
    const peakP = await context.run(tasks.together, { timed: shown, bins, seed: context.seed }, { span: [0.8, 1] })
    const timeUnit = timeUnitOf(timed)
    return {
      ...{ stimulus, timeUnit, window, span, binWidth, peakP },
      trials: groups.map(({ length }) => length),
      times: bins.map(([start, end]) => Number(((start + end) / 2).toFixed(9))),
      unit: isCounts ? `spikes/${timeUnit === 's' ? 's' : 'bin'}` : '',
      neurons: timings.map((timing, k) => ({ name: neuronNames[chosen[k]], ...timing })),
      population: neuronNames.length,
      warnings: [...warnings, ...(testing.confounded ? [confoundWarning(stimulus.name)] : [])],
    }
  },
  present,
  tidy: (result) =>
    result.neurons.flatMap(({ name, overall }) => {
      const peak = peakOf(overall.mean)
      return [
        { item: name, measure: 'peakResponse', value: overall.mean[peak], unit: result.unit },
        { item: name, measure: 'peakTime', value: result.times[peak], unit: result.timeUnit },
      ]
    }),
})
