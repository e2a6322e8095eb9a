// From spikes that are timed within sweeps to a plan. Each sweep keeps its own clock.
import { type Control, InputError } from '../../../core/errors.ts'
import { quantile, range } from '../../../core/numeric/vector.ts'
import { findNamed } from '../../../core/recording/columns.ts'
import { type Ragged, START_COLUMN } from '../../../core/recording/dataset.ts'
import type { Column } from '../../../core/recording/recording.ts'
import { PLAUSIBLE, restarts, trialNotInSeconds } from '../../doubts/clocks.ts'
import type { Guess } from '../../guess.ts'
import { checkLimit } from '../../limits.ts'
import { withUniqueNames } from '../labels.ts'
import { namesOnset, unitIn } from '../names.ts'
import { askForWindow, chooseOnset, chooseWindow, rises, timesIn } from '../onsets.ts'
import type { Plan } from '../plan.ts'
import { chooseClocks, firstSampleOf, perSecondOf } from '../time-units.ts'
import { wantsTrack } from '../track.ts'
import { eachItsOwn, type SweptSpikes } from './swept.ts'
import { readTrains } from './trains.ts'

interface Timing {
  trialColumns: Column[]
  /** How many of the file's units make a second. */
  spikes: number
  events: number
}

/** How far each spike lies from its trial's time in a column, or from zero. NaN for a spike that is in no trial. */
function distances({ times, sweeps, sweepCount }: SweptSpikes, ofTrial: Int32Array, origin?: Column): Float64Array {
  const origins = new Float64Array(sweepCount).fill(NaN)
  ofTrial.forEach((sweep, trial) => (origins[sweep] = origin ? Number(origin.values[trial] ?? NaN) : 0))
  return Float64Array.from(sweeps, (sweep, i) => Math.abs(times[i] - origins[sweep]))
}

const greatest = (values: ArrayLike<number>, sign = 1) =>
  sign *
  Float64Array.from(values).reduce(
    (most, value) => (Number.isFinite(value) ? Math.max(most, sign * value) : most),
    -Infinity,
  )

/** The columns that a trial's spikes keep close to, as they do if both are on the clock of the session. */
function sessionOnsets(spikes: SweptSpikes, ofTrial: Int32Array): Column[] {
  return spikes.trialColumns.filter((column) => {
    const times = timesIn(column)
    const spread = quantile(times, 1) - quantile(times, 0)
    return (
      times.length > column.values.length / 2 &&
      spread > 0 &&
      greatest(distances(spikes, ofTrial, column)) <= spread / 3
    )
  })
}

/** Where spikes are timed from the start of a trial, the stimulus may come on then, or at a time that a column gives. */
function chooseTrialOnset(guess: Guess, { trialColumns }: SweptSpikes, onSession: Column[]): Column {
  const start = { name: START_COLUMN, values: [] }
  const named = trialColumns.filter(namesOnset)
  const liesInTrials = (column: Column) => timesIn(column).some((time) => time !== 0) && !rises(column)
  const likely = onSession.length > 0 ? onSession.filter(namesOnset) : [...named.filter(liesInTrials), start]
  const offered = onSession.length > 0 ? [...new Set([...onSession, ...trialColumns])] : [start, ...trialColumns]
  return guess.column('onset', offered, likely, 'From which time should the window be measured?')
}

/** Each sweep is one trial. Its spikes are timed from its start, or are on the session's clock with a column of onsets. */
function timeByTrial(guess: Guess, spikes: SweptSpikes, ofTrial: Int32Array): Timing {
  const { name, times, sweeps, sweepCount } = spikes
  const onSession = sessionOnsets(spikes, ofTrial)
  const onset = chooseTrialOnset(guess, spikes, onSession)
  const origin = findNamed(onSession, onset.name) ?? onSession.at(0)
  const farthest = greatest(distances(spikes, ofTrial, origin))
  if (!origin && farthest > PLAUSIBLE.trial && !restarts(times, sweeps, sweepCount)) {
    throw new InputError(
      'no-onset',
      `${name} runs on from trial to trial, and nothing gives the trials’ onsets on that clock. Save those too.`,
    )
  }
  const { timeUnit, sampleRate } = guess.hints
  const areWhole = !sweeps.some((_, i) => times[i] % 1)
  const stated = timeUnit ?? unitIn({ name }) ?? (sampleRate ? 'samples' : undefined)
  const unit = guess.settle(
    'timeUnit',
    stated ?? guess.query('timeUnit', trialNotInSeconds, { farthest, areWhole })?.timeUnit ?? 's',
  )
  const eventUnit = guess.settle('eventUnit', origin ? unit : (guess.hints.eventUnit ?? unitIn(onset) ?? unit))
  const perSecond = perSecondOf(guess, unit)
  guess.settle('onsetFrom', onset.name === START_COLUMN ? null : START_COLUMN)
  guess.settle('window', guess.hints.window ?? askForWindow(guess, onset.name))
  return {
    trialColumns: withUniqueNames([
      { name: START_COLUMN, values: Array.from(ofTrial, () => 0) },
      ...spikes.trialColumns,
    ]),
    spikes: perSecond,
    events: eventUnit === unit ? perSecond : perSecondOf(guess, eventUnit),
  }
}

/** Each sweep holds several trials, whose onsets are on its clock. */
function timeBySegment(guess: Guess, { name, times, trialColumns }: SweptSpikes): Timing {
  const { onset, origin } = chooseOnset(guess, trialColumns)
  const running = origin ?? onset
  const clock = { first: greatest(times, -1), last: greatest(times), unit: unitIn({ name }) }
  const clocks = chooseClocks(guess, clock, { name: running.name, times: [...new Set(timesIn(running))] })
  chooseWindow(guess, trialColumns, onset, clocks.events)
  return { trialColumns, ...clocks }
}

function readSweeps(
  { times, sweeps, neurons, sweepCount, neuronNames }: SweptSpikes,
  perSecond: number,
  control: Control,
): Ragged {
  const lists = sweeps.map((sweep, i) => neurons[i] * sweepCount + sweep)
  const counts = range(neuronNames.length * sweepCount).fill(0)
  for (const list of lists) counts[list]++
  return readTrains({ counts, each: (_, visit) => visit(lists, times) }, perSecond, control)
}

export function planSweeps(guess: Guess, swept: SweptSpikes): Plan {
  const { neuronNames, neuronColumns, sweepCount: count, isAbsent } = swept
  if (wantsTrack(guess))
    throw new InputError(
      'no-clock',
      `${swept.name} is timed within trials or segments, so no track can be laid along it. Save the spikes on one clock, or leave the track out (--track).`,
    )
  if (swept.trialColumns.length === 0)
    throw new InputError('no-stimulus', 'Nothing gives the stimulus of each trial. Add a file that does (--events).')
  if (greatest(swept.times) === -Infinity)
    throw new InputError('no-spikes', 'There are no spikes in it. Choose another file.')
  const lists = neuronNames.length * count
  checkLimit('alignedSpikes', lists)
  const ofTrial = swept.ofTrial ?? eachItsOwn(count)
  const isByTrial = new Set(ofTrial).size === ofTrial.length
  const { trialColumns, spikes, events } = isByTrial ? timeByTrial(guess, swept, ofTrial) : timeBySegment(guess, swept)
  const firstSample = guess.settled.onset === START_COLUMN ? 0 : firstSampleOf(guess)
  return {
    ...{ neuronNames, neuronColumns, trialColumns, timing: { kind: 'spikes' }, size: swept.times.length },
    read: (control) => ({
      ...{ kind: 'spikes', eventScale: 1 / events, firstSample, observed: null, invalid: new Float64Array(0) },
      times: readSweeps(swept, spikes, control),
      sweeps: {
        ...{ count, ofTrial, spans: swept.spans?.map((time) => time / spikes) ?? null },
        absent: isAbsent
          ? Uint8Array.from(range(lists), (list) => Number(isAbsent(Math.floor(list / count), list % count)))
          : null,
      },
    }),
  }
}
