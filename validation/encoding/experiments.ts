// Recordings simulated from a known model, under designs that keep or break the assumptions of its fit.
import type { RecordingInput } from '../../src/analyses/kit/analysis.ts'
import { analysis as ssi } from '../../src/analyses/ssi/analysis.ts'
import type { SsiResult } from '../../src/analyses/ssi/result.ts'
import { UNWATCHED } from '../../src/core/errors.ts'
import { drawDependent } from '../../src/core/models/draw.ts'
import { normalsInTime } from '../../src/core/models/fit/refit.ts'
import type { ModelFile } from '../../src/core/models/model-file.ts'
import { populationOf, tuningAt } from '../../src/core/models/population.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { createRecording, createStimulus, type Recording } from '../../src/core/recording/recording.ts'
import type { Drift } from '../../src/core/time/whitening.ts'
import { inlineContext } from '../inline.ts'
import type { Rate } from '../study.ts'
import { modelFrom } from './models.ts'

export interface Experiment {
  /** For the table. */
  design: string
  model: ModelFile
  /** The direction on each trial. */
  schedule: (random: Random) => number[]
  drift?: Drift
  sequential?: boolean
  /** Changes each response after it is drawn. */
  distort?: (response: number, random: Random) => number
}

/** Bells of uneven place, width and height, of which a share are `tuned`. Responses are in one window of 1 s. */
export function population(neurons: number, noise: unknown, { height = 6, tuned = 1, background = 1 } = {}): ModelFile {
  const random = new Random(neurons, 'population')
  const curves = range(neurons).map((i) => ({
    family: 'circular-gaussian',
    preferred: 360 * random.uniform(),
    width: 33 + 24 * random.uniform(),
    background,
    amplitude: i < tuned * neurons ? (height * random.gamma(4)) / 4 : 0,
  }))
  return modelFrom({ stimulus: { period: 360 }, window: 1, tuning: { family: 'individual', curves }, noise })
}

const directions = (count: number) => range(count).map((k) => (360 * k) / count)

export const SCHEDULES = {
  interleaved: (count: number, repeats: number) => (random: Random) =>
    range(repeats).flatMap(() => random.shuffled(directions(count))),
  blocks: (count: number, blocks: number, length: number) => (random: Random) =>
    range(blocks).flatMap(() =>
      random.shuffled(directions(count)).flatMap((direction) => range(length).fill(direction)),
    ),
  continuous: (trials: number) => (random: Random) => range(trials).map(() => 360 * random.uniform()),
  wandering: (moments: number, step: number) => (random: Random) => {
    let heading = 0
    return range(moments).map(() => (heading = (heading + 360 + step * random.normal()) % 360))
  },
}

export function record({ model, schedule, drift, sequential = false, distort }: Experiment, run: number): Recording {
  const random = new Random(run, 'experiment')
  const values = schedule(random)
  const times = Float64Array.from(values.keys())
  const timeline = drift ? { arrangement: 'blocks' as const, drift, times } : null
  const truth = populationOf(model)
  const seen = values.map((value) => value + truth.noise.jitter * random.normal())
  const normals = (columns: number) => normalsInTime(values.length, columns, timeline, random)
  const drawn = drawDependent(
    truth.noise,
    tuningAt(truth, seen, UNWATCHED).means,
    range(values.length),
    normals,
    random,
  )
  const responses = distort ? { ...drawn, data: drawn.data.map((response) => distort(response, random)) } : drawn
  const stimulus = createStimulus('direction', { kind: 'circular', unit: 'deg', period: 360 }, values)
  return createRecording(responses, stimulus, { timing: { times, unit: 'trials', sequential } })
}

/** What an analysis is given, for one that reads the recording and at most the kind of its dataset. */
export function contextOf(recording: Recording, seed: number) {
  const dataset = { activity: { kind: 'totals', responses: recording.responses } }
  return inlineContext({ type: 'recording', recording, dataset } as RecordingInput, { seed })
}

export function ssiOf(subject: Recording | ModelFile, seed: number, options: object): Promise<SsiResult> {
  const context =
    'responses' in subject
      ? contextOf(subject, seed)
      : inlineContext({ type: 'model' as const, model: subject }, { seed })
  return ssi.run({ ...context, preview: () => undefined }, ssi.options.parse(options))
}

export const covers = (interval: readonly number[] | null | undefined, truth: number | null | undefined) =>
  !!interval && typeof truth === 'number' && interval[0] <= truth && truth <= interval[1]

/** The row for some outcomes in each run. It holds unless it is two standard errors, by runs, on the wrong side of `limit`. */
export function rateOf(
  subject: string,
  design: string,
  measure: Rate['measure'],
  runs: boolean[][],
  limit?: number,
): Rate {
  const outcomes = runs.flat()
  const rate = outcomes.filter(Boolean).length / Math.max(1, outcomes.length)
  if (limit === undefined) return { subject, design, measure, rate, runs: runs.length }
  const margin = 2 * Math.sqrt((limit * (1 - limit)) / runs.length)
  return {
    subject,
    design,
    measure,
    rate,
    runs: runs.length,
    holds: measure === 'false alarms' ? rate <= limit + margin : rate >= limit - margin,
  }
}
