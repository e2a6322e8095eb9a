// Settles the units of time, from the user, the format or a column's name. Where none of them says, a doubt may ask.
import { quantile } from '../../core/numeric/vector.ts'
import type { Window } from '../../core/recording/preparation.ts'
import { type EventClock, eventsInOtherUnit, lastsAlike, spikesNotInSeconds, unitsThatFit } from '../doubts/clocks.ts'
import type { Guess } from '../guess.ts'
import type { TimeUnit } from '../recipe.ts'
import { unitIn } from './names.ts'

export const PER_SECOND = { s: 1, ms: 1e3, us: 1e6 }
const USUAL_SAMPLE_RATES = [30000, 25000, 20000, 32000, 40000]

/** Times of events, or of a track's samples, as they are written. `unit` is set where the format fixes it. */
export interface Timeline {
  name: string
  times: ArrayLike<number>
  unit?: TimeUnit
}

/** What a file of spikes says about its clock. `first` and `last` are about the ends of its times, as written. */
export interface SpikeClock {
  first: number
  last: number
  unit?: TimeUnit
  sampleRate?: number
}

/** NWB's times should all be seconds. Where a file breaks that rule, the user's unit holds for its spikes and its trials. */
const isWhollyNwb = ({ sources, settled }: Guess) =>
  sources[0].root.role === 'nwb' && !(settled.track ?? settled.events)?.startsWith('@')

/** In NWB, in a phy folder and in a .nex file, the format fixes the unit of the spikes. */
const isFixed = ({ sources: [{ root, format }] }: Guess) =>
  root.role === 'nwb' || root.role === 'phy' || /neuroexplorer/i.test(format)

export function sampleRateOf(guess: Guess, stated?: number): number {
  const question = `Times are in samples, and ${guess.sources[0].root.role === 'phy' ? 'no params.py gives' : 'nothing gives'} the sample rate. What is it, in hertz?`
  guess.settle('sampleRate', guess.hints.sampleRate ?? null)
  return (
    guess.hints.sampleRate ??
    stated ??
    guess.settle('sampleRate', guess.ask('sampleRate', question, USUAL_SAMPLE_RATES))
  )
}

export const perSecondOf = (guess: Guess, unit: TimeUnit, statedRate?: number) =>
  unit === 'samples' ? sampleRateOf(guess, statedRate) : PER_SECOND[unit]

function spikeUnit(guess: Guess, clock: SpikeClock, events: Timeline): TimeUnit {
  const { timeUnit, eventUnit, sampleRate } = guess.hints
  const isNwb = isWhollyNwb(guess)
  if (clock.unit && isFixed(guess) && !isNwb) return clock.unit
  const given = isNwb ? timeUnit : (timeUnit ?? clock.unit ?? (sampleRate ? 'samples' : undefined))
  if (given) return given
  const own = eventUnit ?? unitIn(events) ?? 's'
  const scale = own === 'samples' ? 1 : PER_SECOND[own]
  const onsets = [...Float64Array.from(events.times, (time) => time / scale).sort()]
  return guess.query('timeUnit', spikesNotInSeconds, { ...clock, onsets, signs: isNwb ? 2 : 1 })?.timeUnit ?? 's'
}

/** The events are in the unit of the recording, unless that puts them far from its span and another unit does not. */
export function chooseEventUnit(
  guess: Guess,
  events: Timeline,
  recording: { unit: TimeUnit; span: Window; sampleRate?: number },
): TimeUnit {
  const { hints } = guess
  // A unit that the user gave, and that the format overruled for the recording, was meant for the events.
  const meant = isFixed(guess) && hints.timeUnit !== recording.unit ? hints.timeUnit : undefined
  const given = hints.eventUnit ?? meant ?? unitIn(events) ?? (isWhollyNwb(guess) ? recording.unit : events.unit)
  if (given) return guess.settle('eventUnit', given)
  const clock: EventClock = {
    name: events.name,
    events: [quantile(events.times, 0), quantile(events.times, 1)],
    recorded: recording.span,
    perSecond: { ...PER_SECOND, samples: recording.sampleRate },
  }
  const isTold = hints.timeUnit === recording.unit
  const fitsSeconds =
    unitsThatFit(clock).includes('s') || (lastsAlike(clock, 's') && !lastsAlike(clock, recording.unit))
  const isEarly = isFixed(guess) && unitsThatFit(clock).length === 0 && clock.events[1] < 1.5 * recording.span[1]
  if ((fitsSeconds && !isTold) || isEarly) return guess.settle('eventUnit', 's')
  const answer = guess.query('eventUnit', eventsInOtherUnit, {
    ...clock,
    expected: recording.unit,
    isExpectedSurely: isTold,
  })
  return guess.settle('eventUnit', answer?.eventUnit ?? recording.unit)
}

/** How many of the file's units make a second, for the spikes and for the events that run through the session. */
export function chooseClocks(guess: Guess, clock: SpikeClock, events: Timeline): { spikes: number; events: number } {
  const unit = guess.settle('timeUnit', spikeUnit(guess, clock, events))
  const spikes = perSecondOf(guess, unit, clock.sampleRate)
  const sampleRate = unit === 'samples' ? spikes : (guess.hints.sampleRate ?? undefined)
  const eventUnit = chooseEventUnit(guess, events, {
    unit,
    span: [clock.first / spikes, clock.last / spikes],
    sampleRate,
  })
  return { spikes, events: eventUnit === unit ? spikes : perSecondOf(guess, eventUnit) }
}

/** Settles what the first sample is called. It matters only to onsets that count samples or frames. */
export function firstSampleOf(guess: Guess): number {
  return guess.settled.eventUnit === 'samples' ? guess.settle('firstSample', guess.hints.firstSample ?? 0) : 0
}
