import { InputError } from '../../core/errors.ts'
import { sharedZeros } from '../../core/numeric/matrix.ts'
import { range } from '../../core/numeric/vector.ts'
import { findNamed, type Value } from '../../core/recording/columns.ts'
import type { Totals } from '../../core/recording/dataset.ts'
import { compareLevels } from '../../core/recording/recording.ts'
import { count } from '../../core/words.ts'
import { trialsOfTheirOwn } from '../doubts/identity.ts'
import type { Guess } from '../guess.ts'
import { checkLimit } from '../limits.ts'
import type { Node } from '../tree/node.ts'
import { type Table, tablesOf, type Vector } from '../tree/table.ts'
import {
  chooseNeuronId,
  columnsOf,
  isConstantWithin,
  type Keys,
  keysOf,
  listsNeurons,
  occasionAmong,
  trialKeys,
} from './keys.ts'
import { withLabelsAround } from './labels.ts'
import {
  namesCounter,
  namesNeuronId,
  namesResponse,
  namesSpikeTimes,
  namesStimulus,
  namesTrialFact,
  namesTrialId,
} from './names.ts'
import { FIT, type LayoutReader } from './plan.ts'

const longest = (node: Node): Table | undefined =>
  tablesOf(node)
    .filter(({ columns }) => columns.length >= 3)
    .toSorted((a, b) => b.rows - a.rows)
    .at(0)

/** Repeat numbers serve where there are no trial numbers. */
function likelyTrialIds(columns: readonly Vector[]): Vector[] {
  const trials = columns.filter(namesTrialId)
  return trials.length > 0 ? trials : columns.filter(({ name }) => /^rep(eat|etition)?$/i.test(name))
}

function likelyResponses(columns: readonly Vector[]): Vector[] {
  const named = columns.filter(namesResponse)
  return named.length > 0
    ? named
    : columns.filter((each) => !each.isText && !namesStimulus(each) && !namesTrialFact(each))
}

function readCells(response: Vector, trials: Keys, neurons: Keys, absent: number): Totals {
  const values = response.numbers().read(0, response.length)
  const responses = sharedZeros(trials.ids.length, neurons.ids.length)
  const seen = new Uint8Array(responses.data.length)
  responses.data.fill(absent)
  values.forEach((value, row) => {
    const at = trials.index[row] * responses.columns + neurons.index[row]
    if (seen[at]) {
      throw new InputError(
        'repeated-row',
        `Neuron ${neurons.ids[neurons.index[row]]} has a second row for trial ${trials.ids[trials.index[row]]}: row ${row + 1} of the table. Keep one row for each, or choose other columns (--trial-id, --neuron-id).`,
      )
    }
    seen[at] = 1
    responses.data[at] = value
  })
  return { kind: 'totals', responses }
}

/** Neurons that were recorded apart number their trials as they please. Trials come in the order of their numbers. */
function ownTrials(trial: Vector, factors: readonly Vector[]): Keys {
  const labels = trial
    .values()
    .map((id, row) => (id === null ? null : JSON.stringify([id, ...factors.map((factor) => factor.values()[row])])))
  const { ids, firstRows, index } = keysOf(trial.name, labels)
  const numberOf = (key: number) => trial.values()[firstRows[key]] ?? 0
  const order = range(ids.length).sort((a, b) => compareLevels(numberOf(a), numberOf(b)))
  const places = new Map(order.map((key, place) => [key, place]))
  return {
    ids: order.map(numberOf),
    firstRows: order.map((key) => firstRows[key]),
    index: index.map((key) => places.get(key) ?? 0),
  }
}

/** Whether trials are numbered afresh for each stimulus, and each neuron has every number up to some last one. */
function lacksOnlyLast(neurons: Keys, trials: Keys, trial: Vector): boolean {
  const [numbers, repeats] = [new Set(trial.values()).size, neurons.ids.map(() => new Map<Value, number>())]
  trial
    .values()
    .forEach((id, row) => repeats[neurons.index[row]].set(id, (repeats[neurons.index[row]].get(id) ?? 0) + 1))
  const falls = (times: Map<Value, number>) =>
    [...times].every(([id, seen]) => typeof id === 'number' && (id <= 1 || seen <= (times.get(id - 1) ?? 0)))
  return numbers < trials.ids.length && repeats.every(falls)
}

function meaningOfAbsence(
  guess: Guess,
  absences: number,
  signs: () => { occasion?: string; lacksOnlyLast: boolean },
): 'zero' | 'missing' | null {
  if (guess.hints.recordedApart) return guess.hints.absent ?? 'missing'
  if (absences > 0 && !guess.hints.absent) guess.stopFor('recordedApart', trialsOfTheirOwn, { absences, ...signs() })
  const question = `There is no row for ${count(absences, 'pair')} of a trial and a neuron. Was the response zero, or not recorded?`
  return guess.hints.absent ?? (absences > 0 ? guess.ask('absent', question, ['zero', 'missing'] as const) : null)
}

export const long: LayoutReader = {
  fit(_, { node }) {
    const columns = longest(node)?.columns
    if (!columns) return FIT.none
    const hasResponse = columns.some(namesResponse) || !columns.some(namesSpikeTimes)
    // Without a column of trials it is still a long table, and must not be taken for a wide one.
    const neuron = columns.find(namesNeuronId)
    const isLong = neuron && hasResponse && (columns.some(namesResponse) || likelyTrialIds(columns).length > 0)
    return isLong && !listsNeurons(columns) ? FIT.good : FIT.ifChosen
  },

  plan(guess, entry) {
    const columns = longest(entry.node)?.columns ?? []
    if (columns[0].length === 0) throw new InputError('no-trials', 'The table has a header, but no rows. Add them.')
    const without = (...taken: Vector[]) => columns.filter((column) => !taken.includes(column))
    const { neuron, parts } = chooseNeuronId(guess, columns)
    const trial = guess.column(
      'trialId',
      without(...parts),
      likelyTrialIds(without(...parts)),
      'Which column numbers the trials?',
    )
    const rest = without(...parts, trial)
    const response = guess.column('response', rest, likelyResponses(rest), 'Which column holds the responses?')

    const neurons = keysOf(neuron.name, neuron.values())
    const facts = without(...parts, trial, response)
    const stimulus = findNamed(facts, guess.hints.stimulus ?? '')
    const designed = facts.filter(
      (each) => each === stimulus || namesStimulus(each) || (namesTrialFact(each) && !namesCounter(each)),
    )
    const factors = designed.filter((each) => !isConstantWithin(neurons, each))
    const occasion = occasionAmong(neurons, facts)
    const trials =
      (guess.hints.recordedApart ?? false) || occasion ? ownTrials(trial, factors) : trialKeys(trial, factors)
    const size = trials.ids.length * neurons.ids.length
    checkLimit('values', size)
    const absent = guess.settle(
      'absent',
      meaningOfAbsence(guess, size - response.length, () => ({
        occasion: occasion?.name,
        lacksOnlyLast: lacksOnlyLast(neurons, trials, trial),
      })),
    )
    const own = columnsOf(trials, [trial, ...facts])
    return {
      neuronNames: neurons.ids.map(String),
      trialColumns: withLabelsAround(guess, entry, own, trials.ids.length, own[0]),
      neuronColumns: columnsOf(
        neurons,
        facts.filter((each) => !findNamed(own, each.name)),
      ),
      timing: { kind: 'totals' },
      size,
      read: () => readCells(response, trials, neurons, absent === 'zero' ? 0 : NaN),
    }
  },
}
