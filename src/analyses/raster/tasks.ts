import type { Control } from '../../core/errors.ts'
import { columnMeans } from '../../core/numeric/matrix.ts'
import { mean, standardDeviation } from '../../core/numeric/vector.ts'
import { countWindow, spikesOnTrial, type Timed } from '../../core/recording/counting.ts'
import type { Dataset } from '../../core/recording/dataset.ts'
import type { Preparation, Window } from '../../core/recording/preparation.ts'
import { prepareTimed } from '../../core/recording/prepare.ts'
import { defineTasks } from '../kit/tasks.ts'
import type { NeuronTiming, Psth } from './result.ts'

/** A raster shows as many trials of each stimulus as keep it under these. */
const RASTER = { spikes: 8000, rows: 600 }

interface NeuronInput {
  /** With one neuron. */
  timed: Timed
  /** The places in `timed.trials` of each stimulus's trials. */
  groups: number[][]
  bins: Window[]
  /** Turns a count in one bin into the unit shown. */
  scale: number
  isCounts: boolean
}

const rounded = (value: number) => (Number.isFinite(value) ? Number(value.toPrecision(5)) : null)

/** `counts[bin][trial]` averaged over those of the listed trials that were recorded in each bin. */
function psthOf(counts: Float64Array[], trials: number[], scale: number): Psth {
  const samples = counts.map((bin) => trials.map((trial) => scale * bin[trial]).filter(Number.isFinite))
  return {
    mean: samples.map((sample) => rounded(mean(sample))),
    se: samples.map((sample) => rounded(standardDeviation(sample) / Math.sqrt(sample.length))),
  }
}

function rasterOf(timed: Timed, groups: number[][], span: Window): number[][][] {
  const raster = groups.map((): number[][] => [])
  const repeats = groups.reduce((most, { length }) => Math.max(most, length), 0)
  let [spikes, rows] = [0, 0]
  for (let repeat = 0; repeat < repeats && spikes < RASTER.spikes && rows < RASTER.rows; repeat++) {
    groups.forEach((trials, level) => {
      if (repeat >= trials.length) return
      const times = spikesOnTrial(timed, trials[repeat], span).slice(0, RASTER.spikes)
      raster[level].push(times.map((time) => Number(time.toFixed(4))))
      ;[spikes, rows] = [spikes + times.length, rows + 1]
    })
  }
  return raster
}

export const tasks = defineTasks('raster', {
  /** The recording's trials and neurons with their timing, and each neuron's mean response in its count window. */
  timing({ dataset, preparation }: { dataset: Dataset; preparation: Preparation }, control: Control) {
    const { timed, window, responses } = prepareTimed(dataset, preparation, control)
    return { timed, window, means: columnMeans(responses) }
  },

  neuron({ timed, groups, bins, scale, isCounts }: NeuronInput, control: Control): Omit<NeuronTiming, 'name'> {
    const counts = bins.map((bin) => countWindow(timed, bin, { checkpoint: () => control.checkpoint() }).data)
    return {
      overall: psthOf(counts, groups.flat(), scale),
      byStimulus: groups.map((trials) => psthOf(counts, trials, scale)),
      raster: isCounts ? rasterOf(timed, groups, [bins[0][0], bins[bins.length - 1][1]]) : null,
    }
  },
})
