import { InputError } from '../../core/errors.ts'
import { Random } from '../../core/numeric/random.ts'
import { range } from '../../core/numeric/vector.ts'
import { describeRule, findColumn } from '../../core/recording/columns.ts'
import { choosePair, neighbouringPairs, type Pair } from '../../core/recording/pairs.ts'
import type { Filter } from '../../core/recording/preparation.ts'
import type { Level, Recording, Stimulus } from '../../core/recording/recording.ts'
import type { Context } from '../kit/analysis.ts'
import { formatPair } from '../kit/wording.ts'
import { tasks } from './tasks.ts'

export interface TrialSet {
  label: string
  recording: Recording
  pair: Pair
  /** For each trial of the recording, a key that is the same in both sets for the same trial. */
  rows: unknown[]
}

interface Wanted {
  pair?: [Level, Level]
  testPair?: [Level, Level]
  testWhere?: Filter[]
}

/** The neighbouring pair farthest along from the training pair that shares no stimulus with it, if there is one. */
function distantPair(stimulus: Stimulus, train: Pair): Pair {
  const pairs = neighbouringPairs(stimulus)
  const start = Math.max(
    0,
    pairs.findIndex(({ stimuli }) => stimuli[0] === train.stimuli[0]),
  )
  const opposite = (start + Math.floor(pairs.length / 2)) % pairs.length
  const candidates = [...pairs.slice(opposite), ...pairs.slice(0, opposite)]
  return candidates.find(({ stimuli }) => !stimuli.some((level) => train.stimuli.includes(level))) ?? train
}

function describe(recording: TrialSet['recording'], pair: Pair, filters: Filter[]): string {
  return [formatPair(pair.stimuli, recording.stimulus), ...filters.map(describeRule)].join(', ')
}

/** The training and test sets. A test filter replaces the recording's filter on the same column, and keeps the others. */
export async function chooseSets(
  context: Context<'recording', unknown>,
  { pair: wanted, testPair, testWhere = [] }: Wanted,
): Promise<[TrialSet, TrialSet]> {
  const { recording, dataset, preparation } = context.input
  const pair = choosePair(recording.stimulus, wanted)
  if (testWhere.length === 0) {
    const other = testPair ? choosePair(recording.stimulus, testPair) : distantPair(recording.stimulus, pair)
    const setOf = (each: Pair) => ({
      label: describe(recording, each, []),
      recording,
      pair: each,
      rows: range(recording.responses.rows),
    })
    return [setOf(pair), setOf(other)]
  }
  const columnOf = ({ column }: Filter) => findColumn(dataset.trialColumns, column)
  const isReplaced = (rule: Filter) => testWhere.some((filter) => columnOf(filter) === columnOf(rule))
  const where = [...preparation.where.filter((filter) => !isReplaced(filter)), ...testWhere]
  const inputs = [preparation, { ...preparation, where, minimumMean: null }].map((each) => ({
    dataset,
    preparation: each,
    neurons: recording.neuronNames,
  }))
  const [train, test] = await context.map(tasks.select, inputs, { label: 'Choosing trials', span: [0, 0.05] })
  const other = choosePair(test.recording.stimulus, testPair ?? pair.stimuli)
  return [
    { recording, rows: train.rows, pair, label: describe(recording, pair, preparation.where.filter(isReplaced)) },
    { ...test, pair: other, label: describe(test.recording, other, testWhere) },
  ]
}

/** The keys of the trials that are in both sets, in a list for each stimulus of the first. */
export function sharedTrials([train, test]: [TrialSet, TrialSet]): unknown[][] {
  const tested = new Set(test.pair.trials.flat().map((trial) => test.rows[trial]))
  return train.pair.trials.map((trials) => trials.map((trial) => train.rows[trial]).filter((key) => tested.has(key)))
}

/** Gives a random half of the shared trials to each set. */
export function splitShared(sets: [TrialSet, TrialSet], seed: number): [TrialSet, TrialSet] {
  const dealt = sharedTrials(sets).flatMap((keys, side) => new Random(seed, 'shared-trials', side).shuffled(keys))
  const keep = (set: TrialSet, hand: number): TrialSet => {
    const lost = new Set(dealt.filter((_, k) => k % 2 !== hand))
    const [first, second] = set.pair.trials.map((trials) => trials.filter((trial) => !lost.has(set.rows[trial])))
    if (first.length === 0 || second.length === 0) {
      throw new InputError(
        'too-few-trials',
        `Splitting the shared trials leaves ${set.label} with none of one stimulus. Choose sets that share no trials.`,
      )
    }
    return { ...set, pair: { ...set.pair, trials: [first, second] } }
  }
  return [keep(sets[0], 0), keep(sets[1], 1)]
}
