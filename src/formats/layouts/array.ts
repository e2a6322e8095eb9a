import { InputError, type Warning } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import { takeValues } from '../../core/recording/columns.ts'
import { type Bins, ELEMENT_COLUMN, REPEAT_COLUMN } from '../../core/recording/dataset.ts'
import { raise } from '../../core/recording/doubts/doubt.ts'
import type { Column } from '../../core/recording/recording.ts'
import { roughly } from '../../core/words.ts'
import { binsAsNeurons, paddedTimes, zeroPaddedBins } from '../doubts/axes.ts'
import { PLAUSIBLE } from '../doubts/clocks.ts'
import type { Guess } from '../guess.ts'
import type { Axis } from '../recipe.ts'
import type { Entry } from '../tree/entries.ts'
import { type NumberArray, sizeOf } from '../tree/node.ts'
import type { Vector } from '../tree/table.ts'
import { chooseAxes, isStimulusLike } from './axes.ts'
import { listsNeurons } from './keys.ts'
import { describesSibling, labelsAround, warnOfOrder, withUniqueNames } from './labels.ts'
import { looksLikeTimes, vectorsInList } from './lists.ts'
import {
  mentionsResponses,
  namesBinTimes,
  namesNeuronFact,
  namesResponse,
  namesStimulus,
  surelyNamesSpikeTimes,
  unitIn,
} from './names.ts'
import { cellVerdicts, nameNeurons } from './neurons.ts'
import { FIT, type LayoutReader, orNumbered, toColumn } from './plan.ts'
import { looksLikeClock } from './series.ts'
import { probeAxes } from './spikes/shapes.ts'
import { Arrangement, sharedLengths, type Stack, stackOf } from './stack.ts'
import { PER_SECOND } from './time-units.ts'

function secondsPerUnit(guess: Guess, times: Vector, step: number): number {
  const given = guess.hints.timeUnit ?? unitIn(times)
  if (given === 'samples')
    throw new InputError(
      'wrong-unit',
      `Give the unit of ${times.name} as s, ms or us, or the width of a bin (--bin-width).`,
    )
  const question = `${times.name} rises in steps of ${roughly(step)}. In which unit?`
  const inSeconds = step < 0.9 && step * times.length < PLAUSIBLE.trial
  const unit = given ?? (inSeconds ? 's' : step >= 5 ? 'ms' : guess.ask('timeUnit', question, ['ms', 's'] as const))
  return 1 / PER_SECOND[guess.settle('timeUnit', unit)]
}

/**
 * The bins' width and first edge in seconds, from the hints or from the file's vector of times. That holds edges if it has
 * one value more than there are bins or falls on multiples of the width, and otherwise centres.
 */
function clockOf(guess: Guess, entry: Entry, bins: number): { width: number | null; start: number } {
  const width = guess.settle('binWidth', guess.hints.binWidth ?? null)
  const start = guess.settle('binStart', guess.hints.binStart ?? null)
  const times = [bins, bins + 1].flatMap((length) => labelsAround(guess, entry, length)).find(namesBinTimes)
  if (width !== null || !times) return { width, start: width === null ? 0 : (start ?? 0) }
  const values = times.numbers().read(0, times.length)
  const step = (values[values.length - 1] - values[0]) / (values.length - 1)
  if (!(step > 0) || values.some((value, i) => !(Math.abs(value - values[0] - i * step) < 0.05 * step))) {
    guess.warn('uneven-bins', `${times.name} does not rise in equal steps, so time is counted in bins.`)
    return { width: null, start: 0 }
  }
  const scale = secondsPerUnit(guess, times, step)
  const onEdges = Math.abs(values[0] / step - Math.round(values[0] / step)) < 0.01 && !/cent/i.test(times.name)
  const first = times.length > bins || onEdges ? values[0] : values[0] - step / 2
  return { width: Number((step * scale).toPrecision(7)), start: start ?? Number((first * scale).toPrecision(7)) }
}

/** Labels of conditions are repeated for each of their trials. */
function conditionColumns(labels: readonly Vector[], repeats: readonly number[]): Column[] {
  const conditions = repeats.flatMap((length, condition) => range(length).map(() => condition))
  return [
    ...takeValues(labels.map(toColumn), conditions),
    { name: ELEMENT_COLUMN, values: conditions.map((condition) => condition + 1) },
    { name: REPEAT_COLUMN, values: repeats.flatMap((length) => range(length).map((i) => i + 1)) },
  ]
}

/** Before the axes are settled: asks about an array whose values look like padded spike times. */
function askIfTimes(guess: Guess, entry: Entry, { blocks }: Stack): void {
  if (guess.hints.layout === 'array') return
  // A large array is not read twice if it starts with small whole numbers, as counts do.
  const areCounts = (block: NumberArray) =>
    sizeOf(block) > 1e5 && block.read(0, 1e4).every((value) => (value & 127) === value)
  const probes = blocks
    .slice(0, 20)
    .filter((block) => sizeOf(block) > 0 && !areCounts(block))
    .map(probeAxes)
  const along = range(probes.at(0)?.length ?? 0).map((axis) => probes.flatMap((probe) => probe.at(axis) ?? []))
  guess.stopFor('layout', paddedTimes, { name: entry.path, along })
  if (!surelyNamesSpikeTimes(entry)) return
  guess.stopToAsk('layout', `${entry.path} is named like spike times. Does it hold those, or counts?`, [
    { label: 'Spike times', hints: { layout: 'spikes' } },
    { label: 'Counts', hints: { layout: 'array' } },
  ])
}

/** Asks about a matrix whose neurons look like the time bins of one. */
function askIfBins(guess: Guess, entry: Entry, axes: Axis[]): void {
  const { node } = entry
  if (guess.hints.axes || node.kind !== 'numbers' || node.shape.length !== 2 || axes.length !== 2) return
  const along = axes.indexOf('neuron')
  const [neurons, trials] = [node.shape[along], node.shape[1 - along]]
  const isClock = (vector: Vector) => namesBinTimes(vector) && looksLikeClock({ vector })
  const clock = [neurons, neurons + 1]
    .filter((length) => length !== trials)
    .flatMap((length) => labelsAround(guess, entry, length))
    .find(isClock)
  guess.stopFor('axes', binsAsNeurons, {
    ...{ name: entry.path, trials, neurons, clock: clock?.name },
    sample: () => probeAxes(node)[along],
    asTime: { axes: axes.with(along, 'time') },
    asNeurons: { axes },
  })
}

/** Leaves the padding out of each trial's length, and raises the doubt that zeros are padding too. */
function unpadded(activity: Bins, padding: number | null, warnings: Warning[]): Bins {
  const { values, bins } = activity
  const lengths = sharedLengths(activity, padding ?? NaN)
  const ends = padding === null && bins > 3 ? sharedLengths(activity, 0) : lengths
  if (ends.some((end, trial) => lengths[trial] - end > 1)) {
    const active = new Float64Array(bins)
    for (let first = 0; first < values.length; first += bins)
      for (let bin = 0; bin < bins; bin++) if (values[first + bin]) active[bin]++
    warnings.push(...raise([zeroPaddedBins], { lengths, ends, active }))
  }
  return { ...activity, lengths }
}

/** Marks the padding of counts as missing. Zero is also a response, so it is padding only where all neurons have it. */
function dropPadding(values: Bins['values'], neurons: number, padding: number): void {
  for (let first = 0; first < values.length; first += neurons) {
    const trial = values.subarray(first, first + neurons)
    if (padding !== 0) trial.forEach((value, j) => value === padding && (trial[j] = NaN))
    else if (trial.every((value) => value === 0)) trial.fill(NaN)
  }
}

export const array: LayoutReader = {
  fit(guess, entry) {
    const stack = stackOf(entry.node)
    if (!stack) return FIT.none
    if (describesSibling(guess, entry) || cellVerdicts(entry.name, entry.node).length > 0) return FIT.ifChosen
    const isOneNeuron = () => namesResponse(entry) && !listsNeurons(labelsAround(guess, entry, stack.shape[0]))
    if (stack.shape.length === 1 && !isOneNeuron()) return FIT.ifChosen
    if (namesStimulus(entry) && !mentionsResponses(entry)) return FIT.ifChosen
    if (stack.outer > 0 && stack.shape.length === 2 && stack.shape[1] <= 3) return FIT.ifChosen
    if (looksLikeTimes(vectorsInList(entry.node) ?? [])) return FIT.ifChosen
    const labelled = stack.shape.some(
      (length, i) => !stack.ragged[i] && labelsAround(guess, entry, length).some(isStimulusLike),
    )
    return labelled ? FIT.good : FIT.perhaps
  },

  plan(guess, entry) {
    const stack = stackOf(entry.node)
    if (!stack) throw new InputError('wrong-layout', `${entry.path} is not an array of one to four dimensions.`)
    askIfTimes(guess, entry, stack)
    const axes = chooseAxes(guess, entry, stack)
    askIfBins(guess, entry, axes)
    const arranged = new Arrangement(stack, axes)
    const { trials, neurons, bins, repeats } = arranged
    const labels = labelsAround(guess, entry, axes.includes('condition') ? repeats.length : trials)
    const trialColumns = axes.includes('condition')
      ? conditionColumns(labels, repeats)
      : orNumbered(guess, labels.map(toColumn), trials)
    if (trialColumns.length === 0) {
      throw new InputError(
        'no-stimulus',
        `No vector has a value for each of the ${trials} trials. Assign the axes otherwise, or add a file that holds one (--events).`,
      )
    }
    warnOfOrder(guess, trialColumns)
    const around = neurons > 1 ? labelsAround(guess, entry, neurons) : []
    const facts = labels.at(0)?.length === neurons ? around.filter(namesNeuronFact) : around
    const clock = axes.includes('time') ? clockOf(guess, entry, bins) : null
    const padding = guess.settle('padding', guess.hints.padding ?? null)
    return {
      neuronNames: entry.matches ?? nameNeurons(guess, facts, neurons),
      trialColumns: withUniqueNames(trialColumns),
      neuronColumns: withUniqueNames(facts.map(toColumn)),
      timing: clock ? { kind: 'bins', width: clock.width } : { kind: 'totals' },
      size: trials * neurons * bins,
      read(control, warnings) {
        const { values, areCounts } = arranged.read(clock !== null, control)
        if (clock)
          return unpadded({ kind: 'bins', values, bins, lengths: arranged.lengths(), ...clock }, padding, warnings)
        if (padding !== null) dropPadding(values, neurons, padding)
        return {
          kind: 'totals',
          responses: { rows: trials, columns: neurons, data: values as Float64Array },
          areCounts: areCounts && padding === null,
        }
      },
    }
  },
}
