import { loadAnalysis } from '../../src/analyses/catalog/index.ts'
import type { RecordingInput } from '../../src/analyses/kit/analysis.ts'
import { fromRows, type Matrix, row, share } from '../../src/core/numeric/matrix.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { dot, mean, range } from '../../src/core/numeric/vector.ts'
import type { Dataset } from '../../src/core/recording/dataset.ts'
import { type PreparationInput, preparationSchema } from '../../src/core/recording/preparation.ts'
import { prepare } from '../../src/core/recording/prepare.ts'
import type { TruePair } from '../../src/core/simulation/truth.ts'
import { inlineContext } from '../inline.ts'
import type { Rate } from '../study.ts'

/** How the noise lingers. Only `own` is what the fitted temporal covariance assumes. */
export type Lingering = 'none' | 'own' | 'shared' | 'uneven' | 'counts'

const MODES = 3
const SHARED = 0.25

/** Trials × series of unit variance, of which `slow(i)` has the timescale `timescale(i)`. */
function noise(
  trials: number,
  series: number,
  slow: (i: number) => number,
  timescale: (i: number) => number,
  random: Random,
) {
  const state = range(series).map(() => random.normal())
  const [shares, kept] = [range(series).map(slow), range(series).map((i) => Math.exp(-1 / timescale(i)))]
  return range(trials).map(() =>
    shares.map((part, i) => {
      state[i] = kept[i] * state[i] + Math.sqrt(1 - kept[i] ** 2) * random.normal()
      return Math.sqrt(part) * state[i] + Math.sqrt(1 - part) * random.normal()
    }),
  )
}

/** Von Mises neurons of unit variance, a quarter of it in three shared modes. `gain` is the height of their tuning. */
export function neurons(count: number, gain: number, random: Random) {
  const preferred = range(count).map(() => 2 * Math.PI * random.uniform())
  const loadings = fromRows(range(count).map(() => range(MODES).map(() => Math.sqrt(SHARED / MODES) * random.normal())))
  const at = (degrees: number) =>
    preferred.map((peak) => gain * Math.exp(2 * (Math.cos((degrees * Math.PI) / 180 - peak) - 1)))
  return {
    pair: (a: number, b: number, gap = b - a): TruePair => ({
      slope: Float64Array.from(at(b), (rate, i) => (rate - at(a)[i]) / gap),
      own: new Float64Array(count).fill(1 - SHARED),
      loadings,
    }),
    at,
    draw(stimuli: readonly number[], lingering: Lingering, timescale: number, source: Random): Matrix {
      const slow = {
        none: () => 0,
        own: () => 0.2,
        shared: (i: number) => (i < count ? 0 : 0.9),
        uneven: (i: number) => (i % 4 === 0 ? 0.6 : 0.03),
        counts: () => 1,
      }[lingering]
      const scale = (i: number) => timescale * (lingering === 'uneven' ? 4 ** ((i % 3) - 1) : 1)
      const rows = noise(stimuli.length, count + MODES, slow, scale, source).map((z, t) => {
        const modes = z.slice(count)
        return at(stimuli[t]).map((rate, i) => {
          const value = Math.sqrt(1 - SHARED) * z[i] + dot(row(loadings, i), modes)
          return lingering === 'counts' ? source.poisson((2 + 2 * rate) * Math.exp(0.3 * value)) : rate + value
        })
      })
      return share(fromRows(rows))
    },
  }
}

export const LINGERING: Record<Lingering, string> = {
  none: 'independent trials',
  own: 'every neuron drifts',
  shared: 'three shared modes drift',
  uneven: 'a quarter of the neurons drift, at three timescales',
  counts: 'counts with drifting gains',
}

export const directions = (count: number) => range(count).map((k) => (360 * k) / count)
export const interleaved = (levels: number[], trials: number, random: Random) =>
  random.shuffled(range(trials).flatMap(() => levels))
export const inBlocks = (levels: number[], trials: number, block: number) =>
  range(trials * levels.length).map((trial) => levels[Math.floor(trial / block) % levels.length])

/** A heading that takes steps of this SD. */
export function wandering(moments: number, step: number, random: Random): number[] {
  let heading = 360 * random.uniform()
  return range(moments).map(() => (heading = (heading + 360 + step * random.normal()) % 360))
}

/** A recording of directions, unless the choices say otherwise. */
export function sessionOf(
  activity: Matrix | Dataset['activity'],
  stimuli: readonly number[],
  {
    stimulus,
    ...choices
  }: Partial<Omit<PreparationInput, 'stimulus'>> & { stimulus?: Partial<PreparationInput['stimulus']> } = {},
  columns: Record<string, number[]> = {},
): RecordingInput {
  const count =
    'kind' in activity
      ? activity.kind === 'bins'
        ? activity.values.length / activity.bins / stimuli.length
        : 0
      : activity.columns
  const dataset: Dataset = {
    activity: 'kind' in activity ? activity : { kind: 'totals', responses: activity },
    neuronNames: range(count).map(String),
    trialColumns: Object.entries({ stimulus: [...stimuli], ...columns }).map(([name, values]) => ({ name, values })),
    neuronColumns: [],
    simulation: null,
    warnings: [],
  }
  const preparation = preparationSchema.parse({
    stimulus: { column: 'stimulus', unit: 'deg', period: 360, ...stimulus },
    ...choices,
  })
  return { type: 'recording', dataset, preparation, recording: prepare(dataset, preparation) }
}

/** Runs an analysis on this thread. The caller names the type of its result. */
export async function analysed(kind: string, input: RecordingInput, options: object = {}, seed = 0): Promise<unknown> {
  const analysis = await loadAnalysis(kind)
  return analysis.run(inlineContext(input, { seed }), analysis.options.parse(options))
}

/** One outcome for each of `runs` seeded sessions. */
export async function repeated<T>(name: string, runs: number, run: (random: Random) => T | Promise<T>): Promise<T[]> {
  const outcomes: T[] = []
  for (const repeat of range(runs)) outcomes.push(await run(new Random(0, name, repeat)))
  return outcomes
}

export const covers = (interval: readonly (number | null)[] | null | undefined, truth: number): boolean =>
  !!interval && Number(interval[0]) <= truth && truth <= (interval[1] ?? Infinity)

/** A row of the table. It holds unless it is worse than `nominal` by more than 2.5 standard errors. */
export function rateOf(
  subject: string,
  design: string,
  measure: Rate['measure'],
  outcomes: boolean[],
  nominal?: number,
): Rate {
  const [rate, runs] = [mean(outcomes.map(Number)), outcomes.length]
  const aim = nominal ?? { coverage: 0.95, 'false alarms': 0.05, detections: 0.8 }[measure]
  const margin = 2.5 * Math.sqrt((aim * (1 - aim)) / runs)
  return {
    subject,
    design,
    measure,
    rate,
    runs,
    holds: measure === 'false alarms' ? rate <= aim + margin : rate >= aim - margin,
  }
}
