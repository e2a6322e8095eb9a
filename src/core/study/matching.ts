// Makes recordings comparable: the same number of neurons, the same stimuli in each condition and, where it matters, as
// many trials.
import { InputError } from '../errors.ts'
import { takeColumns, takeRows } from '../numeric/matrix.ts'
import { Random } from '../numeric/random.ts'
import { evenSample } from '../numeric/sampling.ts'
import { quantile, range } from '../numeric/vector.ts'
import { distinctValues, findColumn, takeValues } from '../recording/columns.ts'
import { pooledFactor } from '../recording/doubts/stimulus.ts'
import { choosePair } from '../recording/pairs.ts'
import { createRecording, createStimulus, type Level, type Recording } from '../recording/recording.ts'

export const MOST_CONDITIONS = 12

/** The trials of one condition, a list for each stimulus. A continuous stimulus has one list. */
export interface Condition {
  label: string
  trials: number[][]
}

function trialsByCondition({ responses, trialColumns }: Recording, by: string | undefined) {
  const all = range(responses.rows)
  if (by === undefined) return [{ label: '', rows: all }]
  if (trialColumns.length === 0) throw new InputError('unknown-column', `It has no trial column "${by}".`)
  const { name, values } = findColumn(trialColumns, by)
  const labels = distinctValues(values)
  if (labels.length < 2) throw new InputError('one-condition', `Its trials do not differ in ${name}.`)
  if (labels.length > MOST_CONDITIONS)
    throw new InputError(
      'too-many-conditions',
      `${name} has ${labels.length} values in it, and at most ${MOST_CONDITIONS} can be compared.`,
    )
  return labels.map((label) => ({ label: String(label), rows: all.filter((trial) => values[trial] === label) }))
}

/**
 * Splits the trials by a column, if one is named. Only the stimuli that every condition has are kept, or a difference in
 * what was shown would pass for an effect of the condition.
 */
export function conditionsOf(recording: Recording, by?: string, pair?: readonly [Level, Level]): Condition[] {
  const { stimulus } = recording
  const split = trialsByCondition(recording, by)
  if (stimulus.continuous && !pair) return split.map(({ label, rows }) => ({ label, trials: [rows] }))
  const wanted = pair ? choosePair(stimulus, pair).stimuli : stimulus.levels
  const byLevel = split.map(({ rows }) =>
    wanted.map((level) => rows.filter((trial) => stimulus.levels[stimulus.index[trial]] === level)),
  )
  const shared = range(wanted.length).filter((i) => byLevel.every((lists) => lists[i].length > 0))
  if (shared.length < 2) {
    const cause = by === undefined ? 'It has only one stimulus' : `No two stimuli were shown at every value of ${by}`
    throw new InputError('one-stimulus', `${cause}.`)
  }
  return split.map(({ label }, c) => ({ label, trials: shared.map((i) => byLevel[c][i]) }))
}

/** The condition's trials in the order of the recording, with at most `most` of each stimulus, evenly spread. */
export function trialsOf({ trials }: Condition, most = Infinity): number[] {
  return trials.flatMap((list) => evenSample(list.length, most).map((i) => list[i])).sort((a, b) => a - b)
}

/** The neurons whose response is not the same on every one of these trials. */
export function varyingNeurons({ responses: { data, columns } }: Recording, trials: number[]): number[] {
  return range(columns).filter((j) =>
    trials.some((trial) => data[trial * columns + j] !== data[trials[0] * columns + j]),
  )
}

/** Some trials and neurons of a recording, as a recording. */
export function narrowed(recording: Recording, trials: number[], neurons: number[]): Recording {
  const { stimulus, timing } = recording
  const { name, levels, index, continuous, second } = stimulus
  const take = (values: Float64Array) => Float64Array.from(trials, (trial) => values[trial])
  const values = trials.map((trial) => levels[index[trial]])
  const rest = { continuous, second: second && { ...second, values: take(second.values) } }
  const { responses, stimulus: _, warnings, ...others } = recording
  const design = {
    stimulus: createStimulus(name, stimulus, values, rest),
    trialColumns: takeValues(recording.trialColumns, trials),
  }
  return createRecording(takeColumns(takeRows(responses, trials), neurons), design.stimulus, {
    ...others,
    timing: { ...timing, times: take(timing.times) },
    neuronNames: neurons.map((neuron) => recording.neuronNames[neuron]),
    trialColumns: design.trialColumns,
    neuronColumns: takeValues(recording.neuronColumns, neurons),
    simulation: null,
    // A column that the whole recording pools may be the very one that these trials were chosen by.
    warnings: warnings.flatMap((warning) =>
      warning.code === 'pooled-factor' ? (pooledFactor(design) ?? []) : warning,
    ),
  })
}

const SUBSETS = { least: 4, most: 10 }

/** Random subsets of one size. They are dealt from shuffled packs, so that every neuron is used about equally often. */
export function subsetsOf(neurons: number[], size: number, seed: number): number[][] {
  if (size >= neurons.length) return [neurons]
  const aPack = Math.floor(neurons.length / size)
  const count = Math.min(SUBSETS.most, Math.max(SUBSETS.least, Math.ceil((2 * neurons.length) / size)))
  return range(count).map((i) => {
    const pack = new Random(seed, 'study subsets', Math.floor(i / aPack)).permutation(neurons.length)
    const hand = pack.slice((i % aPack) * size, ((i % aPack) + 1) * size).sort()
    return Array.from(hand, (place) => neurons[place])
  })
}

/**
 * The most that nearly all recordings can offer, of neurons or of trials. One that has under half as many as the lower
 * quartile is passed over, and so left out, since it would cost all the others most of their data.
 */
export function commonAmount(offers: number[]): number | null {
  const usable = offers.filter((offer) => offer >= 1)
  const least = quantile(usable, 0.25) / 2
  return usable.length > 0 ? Math.min(...usable.filter((offer) => offer >= least)) : null
}
