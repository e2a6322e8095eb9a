import { type DecoderName, fitsPerTask, type Obstacle } from '../../../core/decoding/decoders.ts'
import { trialCount } from '../../../core/decoding/features.ts'
import { InputError } from '../../../core/errors.ts'
import type { Matrix } from '../../../core/numeric/matrix.ts'
import type { Pair } from '../../../core/recording/pairs.ts'
import type { Recording } from '../../../core/recording/recording.ts'
import { isConfounded, type Timeline } from '../../../core/time/resampling.ts'
import { batches, type Runner, type Stage } from '../../kit/tasks.ts'
import { count } from '../../kit/wording.ts'
import type { DecoderResult, Decoders } from './result.ts'
import type { SplitScore } from './summary.ts'
import { tasks } from './tasks.ts'
import { placeInTime, responsesToDecode, type TimeSummary } from './time.ts'

const MOST_FITS = 500_000

export interface DecodeSettings {
  methods: readonly DecoderName[]
  splits: number
  blocked?: boolean
  correlations?: boolean
  permutations?: number
}

function undecoded(obstacle: Obstacle): DecoderResult {
  return { information: null, ci95: null, splitSd: null, training: null, accuracy: null, undefinedSplits: 0, obstacle }
}

export async function crossValidate(
  context: Runner & { seed: number },
  responses: Matrix,
  pairs: { pair: Pair; timeline: Timeline | null; confounded: boolean }[],
  { methods, splits, blocked = false, correlations = false, permutations = 0 }: DecodeSettings,
  { label = 'Training decoders', span: [start, end] = [0, 1] }: Stage = {},
): Promise<Decoders[]> {
  const fits = splits * (1 + permutations)
  if (fits * pairs.length * methods.length > MOST_FITS) {
    throw new InputError(
      'too-many-fits',
      `That is ${count(fits * pairs.length * methods.length, 'fit')}, and the limit is ${count(MOST_FITS, 'fit')}. Choose one pair, or fewer splits or permutations.`,
    )
  }
  const obstacles = await context.map(
    tasks.obstacles,
    pairs.map(({ pair }) => ({ responses, pair, methods })),
    { label, span: [start, start] },
  )
  const decoders = pairs.map((): Decoders => ({}))
  const jobs = pairs.flatMap((each, place) =>
    methods.flatMap((method, m) => {
      const obstacle = obstacles[place][m]
      decoders[place][method] = obstacle ? undecoded(obstacle) : undefined
      return obstacle ? [] : [{ ...each, place, method }]
    }),
  )

  const scheme = { responses, seed: context.seed, splits, blocked, correlations }
  const inputs = jobs.flatMap(({ pair, timeline, method }, job) =>
    batches(fits, fitsPerTask(method, trialCount(pair.trials), responses.columns)).map((batch) => ({
      ...scheme,
      ...batch,
      pair,
      timeline,
      method,
      job,
    })),
  )
  const scores = jobs.map((): SplitScore[] => [])
  const outputs = await context.map(tasks.fit, inputs, { label, span: [start, end] })
  outputs.forEach((batch, i) => scores[inputs[i].job].push(...batch))

  const results = await context.map(
    tasks.summarise,
    jobs.map(({ confounded }, job) => ({ confounded, splits, scores: scores[job] })),
    { label, span: [end, end] },
  )
  jobs.forEach(({ place, method }, job) => (decoders[place][method] = results[job]))
  return decoders
}

/** Cross-validates each decoder on each pair, with splits and permutations that respect the order of its trials. */
export async function decodePairs(
  context: Runner & { seed: number },
  recording: Recording,
  pairs: Pair[],
  settings: DecodeSettings,
  stage: Stage = {},
): Promise<{ decoders: Decoders; time: TimeSummary }[]> {
  const sets = pairs.map(({ trials }) => trials.flat())
  const placed = await placeInTime(context, recording, sets, stage.span?.[0])
  const responses = await responsesToDecode(context, recording, placed, stage.span?.[0])
  const cases = placed.map(({ time, timeline }, i) => ({ pair: pairs[i], timeline, confounded: isConfounded(time) }))
  const decoded = await crossValidate(context, responses, cases, settings, stage)
  return decoded.map((decoders, i) => ({ decoders, time: placed[i].time }))
}
