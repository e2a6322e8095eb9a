import { greatestGroup, highestBinP } from '../../core/decoding/peak.ts'
import type { Control } from '../../core/errors.ts'
import { fromRows, type Matrix, row } from '../../core/numeric/matrix.ts'
import { Random } from '../../core/numeric/random.ts'
import { mean, range, standardDeviation, sum } from '../../core/numeric/vector.ts'
import { countWindow, spikesOnTrial, type Timed } from '../../core/recording/counting.ts'
import type { Window } from '../../core/recording/preparation.ts'
import type { Timeline } from '../../core/time/resampling.ts'
import { defineTasks } from '../kit/tasks.ts'
import { timingTasks } from '../shared/timing/tasks.ts'
import { isSelective, type NeuronTiming, type Psth } from './result.ts'

/** A raster shows as many trials of each stimulus as keep it under these. */
const RASTER = { spikes: 8000, rows: 600 }
/** How many times labels are dealt anew, and trials turned in time, to find what chance gives. */
const REDRAWS = 99

interface NeuronInput {
  /** With one neuron. */
  timed: Timed
  /** The places in `timed.trials` of each stimulus's trials. */
  groups: number[][]
  bins: Window[]
  /** Turns a count in one bin into the unit shown. */
  scale: number
  isCounts: boolean
  timeline: Timeline | null
  confounded: boolean
  seed: number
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

/** Trials × bins, with each trial's mean standing in where it was not recorded. */
function filled(counts: Float64Array[], trials: readonly number[]): Matrix {
  return fromRows(
    trials.map((trial) => {
      const values = counts.map((bin) => bin[trial])
      const level = mean(values.filter(Number.isFinite)) || 0
      return values.map((value) => (Number.isFinite(value) ? value : level))
    }),
  )
}

/** For each bin, each trial's response summed over the neurons. */
function countBins(timed: Timed, bins: Window[], control: Control): Float64Array[] {
  return bins.map((bin) => {
    const counts = countWindow(timed, bin, { checkpoint: () => control.checkpoint() })
    return counts.columns === 1
      ? counts.data
      : Float64Array.from(range(counts.rows), (trial) => sum(row(counts, trial)))
  })
}

function neuron(input: NeuronInput, control: Control): Omit<NeuronTiming, 'name'> {
  const { timed, groups, bins, scale, isCounts, timeline, confounded, seed } = input
  const counts = countBins(timed, bins, control)
  const random = new Random(seed, 'raster', timed.neurons[0])
  const whole = filled(counts, range(timed.trials.length))
  const totals = range(whole.rows).map((trial) => sum(row(whole, trial)))
  const { group, p } = greatestGroup(totals, groups, REDRAWS, timeline, random)
  const preferred = { stimulus: group, p: confounded ? null : p }
  return {
    overall: psthOf(counts, groups.flat(), scale),
    byStimulus: groups.map((trials) => psthOf(counts, trials, scale)),
    raster: isCounts ? rasterOf(timed, groups, [bins[0][0], bins[bins.length - 1][1]]) : null,
    preferred,
    peakP: highestBinP(isSelective({ preferred }) ? filled(counts, groups[group]) : whole, REDRAWS, random),
  }
}

function together({ timed, bins, seed }: Pick<NeuronInput, 'timed' | 'bins' | 'seed'>, control: Control): number {
  return highestBinP(
    filled(countBins(timed, bins, control), range(timed.trials.length)),
    REDRAWS,
    new Random(seed, 'together'),
  )
}

export const tasks = { ...timingTasks, ...defineTasks('raster', { neuron, together }) }
