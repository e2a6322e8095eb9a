import { InputError, type Warning } from '../errors.ts'
import { wanders } from '../time/arrangement.ts'
import { findLostNeurons } from '../time/lost-neurons.ts'
import { count, listNames } from '../words.ts'
import { findColumn } from './columns.ts'
import type { Description } from './dataset.ts'
import type { Preparation } from './preparation.ts'
import type { Column, Recording, Timing } from './recording.ts'
import { isRadians } from './stimulus-values.ts'

function timesIn({ name, values }: Column, trials: readonly number[]): Float64Array {
  return Float64Array.from(trials, (trial) => {
    const value = values[trial]
    if (typeof value === 'number') return value
    throw new InputError(
      'bad-trial-time',
      `${name} is ${value === null ? 'missing' : `"${value}"`} on trial ${trial + 1}, so it cannot say when trials happened. Choose another column (--trial-time), or leave that trial out.`,
    )
  })
}

/** The places that the trials would have had if each stimulus's, in their order, were spread evenly over the recording. */
function unsortedPlaces({ values }: Column): number[] {
  const totals = new Map<unknown, number>()
  const ranks = values.map((value) => {
    const rank = totals.get(value) ?? 0
    totals.set(value, rank + 1)
    return rank
  })
  return values.map((value, trial) => (values.length * (ranks[trial] + 0.5)) / (totals.get(value) ?? 1))
}

/**
 * When each of the kept trials happened: by the column that the user named, else by `onsets`, which has the seconds of
 * every trial in the file, else by its place in the file.
 */
export function timingOf(
  { trialColumns }: Pick<Description, 'trialColumns'>,
  { trialTime, sortedByStimulus, sequential, stimulus }: Preparation,
  trials: readonly number[],
  onsets: ArrayLike<number> | null,
): Timing {
  if (trialTime !== null) return { times: timesIn(findColumn(trialColumns, trialTime), trials), unit: '', sequential }
  if (onsets && !sortedByStimulus)
    return { times: Float64Array.from(trials, (trial) => onsets[trial]), unit: 's', sequential }
  const places = sortedByStimulus ? unsortedPlaces(findColumn(trialColumns, stimulus.column)) : null
  return { times: Float64Array.from(trials, (trial) => places?.[trial] ?? trial), unit: 'trials', sequential }
}

function sequenceWarnings(
  description: Description,
  preparation: Preparation,
  trials: readonly number[],
  { stimulus, timing }: Recording,
): Warning[] {
  if (timing.sequential || stimulus.kind === 'categorical') return []
  const { values } = findColumn(description.trialColumns, preparation.stimulus.column)
  const scale = isRadians(preparation.stimulus.unit) ? 180 / Math.PI : 1
  const unbinned = Float64Array.from(trials, (trial) => scale * Number(values[trial]))
  if (!wanders(unbinned, stimulus.period)) return []
  const message = `${stimulus.name} changes little from one row to the next, so the rows look like consecutive moments, which are not independent trials. Their order is allowed for. If that is what they are, say so (--sequential).`
  return [
    {
      code: 'looks-sequential',
      message,
      remedies: [{ label: 'They are consecutive moments', hints: { sequential: true } }],
    },
  ]
}

function lossWarnings(recording: Recording): Warning[] {
  const found = findLostNeurons(recording)
  if (found.length === 0) return []
  const names = found.map(({ neuron }) => recording.neuronNames[neuron])
  const listed = found.map(
    ({ change, trial }, k) => `${names[k]} (${change === 'lost' ? 'lost after' : 'appears at'} trial ${trial + 1})`,
  )
  const message = `${count(found.length, 'neuron')} fired during only part of the recording: ${listNames(listed)}. The silence of a unit that the sorter lost is not a response, and passes for variance and correlation. Leave ${found.length === 1 ? 'it' : 'them'} out, or keep only the trials in which all were present.`
  const whereNeuron = [{ column: 'neuron', test: 'is-not', values: names }]
  return [{ code: 'neurons-lost', message, remedies: [{ label: 'Leave these neurons out', hints: { whereNeuron } }] }]
}

/** What the order of the trials shows that the user has not said. `trials` are the recording's places in the file. */
export function timeWarnings(
  description: Description,
  preparation: Preparation,
  trials: readonly number[],
  recording: Recording,
): Warning[] {
  return [...sequenceWarnings(description, preparation, trials, recording), ...lossWarnings(recording)]
}
