import { varianceInflation } from '../../core/decoding/own-drift.ts'
import { type Control, InputError } from '../../core/errors.ts'
import { Random } from '../../core/numeric/random.ts'
import { type Sample, sampleOf } from '../../core/numeric/sample.ts'
import { mean, range } from '../../core/numeric/vector.ts'
import { type NeuronProfile, profileNeurons } from '../../core/overview/neurons.ts'
import {
  levelDesign,
  residualsAbout,
  splineDesign,
  tuningAgainstShifts,
  tuningUnderDrift,
} from '../../core/overview/noise.ts'
import { binLabel, type Grouping, groupsToDraw } from '../../core/overview/occupancy.ts'
import type { Recording } from '../../core/recording/recording.ts'
import { inTimeOrder } from '../../core/time/arrangement.ts'
import { type Dependence, dependenceOf } from '../../core/time/dependence.ts'
import { isConfounded, needsStretches, timelineOf } from '../../core/time/resampling.ts'
import { defineTasks } from '../kit/tasks.ts'
import { count } from '../kit/wording.ts'
import { rounded, summariseCorrelations } from './correlations.ts'
import type { NeuronSummary } from './result.ts'

/** Neurons × stimuli. */
const MOST_TUNING_POINTS = 200_000
const MOST_CATEGORIES = 5000
const TUNED_P = 0.01

type Surveyed = Pick<Recording, 'responses' | 'isCounts' | 'neuronNames' | 'stimulus' | 'timing' | 'recordedApart'>

const roundedOrNull = (value: number | null) => (value === null ? null : rounded(value))

/** How many times drift multiplies the variance of each stimulus's mean, where it does not move them all alike. */
function inflations({ trials }: Grouping, { times }: Surveyed['timing'], dependence: Dependence): number[] {
  const { drift } = dependence
  return trials.map((each) => {
    if (!drift || !needsStretches(dependence)) return 1
    return varianceInflation(
      each.map(() => 1),
      inTimeOrder(times, each).map((trial) => times[trial]),
      drift,
    )
  })
}

/** Rounded to a hundredth of its standard error, so that a large baseline does not flatten the curve. */
function tuningOf(samples: Sample[], i: number, inflation: number[]): NeuronSummary['tuning'] {
  const sem = samples.map(({ squares, trials: { length } }, k) =>
    length > 1 ? Math.sqrt((inflation[k] * squares[i]) / (length - 1) / length) : null,
  )
  const digits = (k: number) =>
    Math.min(15, Math.max(4, 3 + Math.ceil(Math.log10(Math.abs(samples[k].mean[i]) / (sem[k] || Infinity)))))
  return {
    mean: samples.map((sample, k) => Number(sample.mean[i].toPrecision(digits(k)))),
    sem: sem.map(roundedOrNull),
  }
}

function summariseNeurons(
  profiles: NeuronProfile[],
  samples: Sample[],
  recording: Surveyed,
  grouping: Grouping,
  dependence: Dependence,
): NeuronSummary[] {
  const { neuronNames, timing } = recording
  const { stimuli, plane, extents } = grouping
  const ranked = range(profiles.length).sort((i, j) => (profiles[j].explained ?? -1) - (profiles[i].explained ?? -1))
  const drawn = new Set(ranked.slice(0, MOST_TUNING_POINTS / stimuli.length))
  const secondOf = (cell: number) =>
    plane && extents && binLabel(recording.stimulus, extents[1], plane.centres[1][plane.cells[cell].places[1]])
  const inflation = inflations(grouping, timing, dependence)
  return profiles.map(({ p, preferred, ...profile }, i) => {
    const isTuned = (p ?? 1) < TUNED_P
    return {
      name: neuronNames[i],
      mean: rounded(profile.mean),
      fano: roundedOrNull(profile.fano),
      preferred: isTuned ? stimuli[preferred] : null,
      ...(plane && { preferredSecond: isTuned ? secondOf(preferred) : null }),
      explained: roundedOrNull(profile.explained),
      p: isConfounded(dependence) ? null : roundedOrNull(p),
      trend: roundedOrNull(profile.trend),
      problems: profile.problems,
      copyOf: profile.copyOf === null ? null : neuronNames[profile.copyOf],
      tuning: drawn.has(i) ? tuningOf(samples, i, inflation) : null,
    }
  })
}

function survey({ recording, seed }: { recording: Surveyed; seed: number }, outer: Control) {
  const { responses, isCounts, neuronNames, stimulus, timing, recordedApart } = recording
  const { kind, levels, index, name } = stimulus
  if (kind === 'categorical' && levels.length > MOST_CATEGORIES) {
    throw new InputError(
      'too-many-stimuli',
      `${name} has ${count(levels.length, 'category', 'categories')}, which is too many to draw. Choose another stimulus column.`,
    )
  }
  const control = { checkpoint: () => outer.checkpoint() }
  const grouping = groupsToDraw(stimulus)
  const { stimuli, trials, extents, plane } = grouping
  const samples = trials.map((each, level) => {
    outer.checkpoint((0.3 * level) / trials.length)
    return sampleOf(responses, each)
  })
  const design = extents ? splineDesign(extents) : levelDesign(index)
  const smooth = extents && residualsAbout(responses, design, control)
  const plain = profileNeurons(samples, isCounts, timing.times, smooth)
  const dependence = dependenceOf(recording, undefined, control)
  outer.checkpoint(0.5)
  const { arrangement, drift } = dependence
  const tested =
    arrangement === 'sequential'
      ? tuningAgainstShifts(responses, design, timing.times, new Random(seed, 'shifts'), control)
      : arrangement === 'blocks' && drift && tuningUnderDrift(responses, design, timing.times, drift, control)
  const profiles = plain.map((profile, i) => (tested && profile.p !== null ? { ...profile, p: tested.p[i] } : profile))
  outer.checkpoint(0.8)
  const pairing = { neuronNames, seed, timeline: timelineOf(dependence, timing.times) }
  const noise = smooth ?? { samples, parameters: samples.length }
  return {
    stimuli,
    trials: trials.map(({ length }) => length),
    continuous: extents !== null,
    plane,
    meanResponse: mean(profiles.map((profile) => profile.mean)),
    neurons: summariseNeurons(profiles, samples, recording, grouping, dependence),
    noiseCorrelations: recordedApart ? null : summariseCorrelations(profiles, samples, noise, pairing, control),
    time: { ...dependence, unit: timing.unit },
    ...(tested ? { testedTrials: tested.trials } : {}),
  }
}

export const tasks = defineTasks('overview', { survey })
