// A value for each frame and neuron, cut into trials by events, by a stream of stimuli, or into bins along a track.
import { type Control, InputError } from '../../../core/errors.ts'
import { placesBetween } from '../../../core/recording/counting.ts'
import type { EventClock } from '../../../core/recording/dataset.ts'
import type { Window } from '../../../core/recording/preparation.ts'
import { onsetTimes } from '../../../core/recording/windows.ts'
import { count } from '../../../core/words.ts'
import { onsetsRestart } from '../../doubts/clocks.ts'
import { trackDoubts } from '../../doubts/track.ts'
import type { Guess } from '../../guess.ts'
import type { Entry } from '../../tree/entries.ts'
import { eventColumns, hasEvents } from '../events.ts'
import { namesFrames } from '../names.ts'
import { chooseOnset, chooseWindow, timesIn } from '../onsets.ts'
import type { LayoutReader, Plan } from '../plan.ts'
import { chooseEventUnit, firstSampleOf, PER_SECOND, type Timeline } from '../time-units.ts'
import { chooseTrack, findTracks, wantsTrack } from '../track.ts'
import { binTrack } from '../track-bins.ts'
import { confirmTraces, fitOfTraces } from './fit.ts'
import { chooseFrameClock, type FrameClock } from './frame-clock.ts'
import { framePeriod, meansOf, poolingFor, readTraces } from './reading.ts'
import { traceSourceOf } from './source.ts'
import { cutStream, findStreams } from './stream.ts'
import { firstNeurons, type TraceSource } from './terms.ts'

type Cut = Omit<Plan, 'neuronNames' | 'neuronColumns' | 'size'>

const spanOf = (times: Float64Array): Window => [times[0], times[times.length - 1]]

/** Settles the unit of some events. Samples are frames, unless the user's rate is that of another clock than theirs. */
function eventClock(guess: Guess, events: Timeline, { times, unit }: FrameClock): EventClock {
  const { sampleRate, timeUnit, frameTimes } = guess.hints
  const frameRate = 1 / framePeriod(times)
  const isOther = frameTimes && sampleRate && (unit === 'samples' || sampleRate > 2 * frameRate)
  const named = { ...events, unit: events.unit ?? (namesFrames(events) ? 'samples' : undefined) } as const
  const expected = guess.settled.frameTimes ? unit : (timeUnit ?? 's')
  const eventUnit = chooseEventUnit(guess, named, {
    unit: expected,
    span: spanOf(times),
    sampleRate: isOther ? sampleRate : frameRate,
  })
  if (eventUnit !== 'samples') return { eventScale: 1 / PER_SECOND[eventUnit] }
  const firstSample = firstSampleOf(guess)
  return isOther
    ? { eventScale: 1 / sampleRate, firstSample }
    : { eventScale: 1 / frameRate, firstSample, frameTimes: times }
}

function alongTrack(guess: Guess, entry: Entry, source: TraceSource, clock: FrameClock): Cut {
  const tracked = chooseTrack(guess, entry, source.frames)
  const { timeline } = tracked
  const { times } = clock
  const isShared = !timeline || (guess.settled.trackTime && guess.settled.trackTime === guess.settled.frameTimes)
  const inSeconds = (own: Timeline) => {
    const column = { name: own.name, values: Array.from(own.times) }
    return Float64Array.from(onsetTimes(eventClock(guess, own, clock), [column], { onset: own.name, onsetFrom: null }))
  }
  const binned = binTrack(guess, tracked, isShared ? times : inSeconds(timeline))
  const { starts, bin } = binned.track
  guess.warnings.push(...trackDoubts({ starts, bin, recorded: spanOf(times), period: framePeriod(times) }))
  const runs = Array.from(starts, (start) => placesBetween(times, start, start + bin))
  return {
    ...binned,
    timing: { kind: 'totals' },
    read: (control) => ({
      kind: 'totals',
      responses: { rows: runs.length, columns: source.neuronNames.length, data: meansOf(source, runs, control) },
    }),
  }
}

function aroundEvents(guess: Guess, entry: Entry, clock: FrameClock) {
  const trialColumns = eventColumns(guess, entry, clock.times.length)
  const { onset, origin } = chooseOnset(guess, trialColumns)
  const running = origin ?? onset
  guess.doubt(onsetsRestart, { columns: trialColumns, onset: running })
  const events = eventClock(guess, { name: running.name, times: timesIn(running) }, clock)
  return { trialColumns, events, window: chooseWindow(guess, trialColumns, onset, 1 / events.eventScale) }
}

/** Settles what the trials come from, where the user has not said: events if there are any, else a stream, else a track. */
function chooseSource(guess: Guess, entry: Entry, frames: number): 'events' | 'track' | { stream: string } {
  const { stimulusStream, events } = guess.hints
  const streams = (guess.options.stimulusStream = findStreams(guess, entry, frames))
  const tracks = (guess.options.track = findTracks(guess, entry))
  if (stimulusStream && wantsTrack(guess))
    throw new InputError(
      'bad-option',
      'Trials come from a stream of stimuli or from a track, and not from both. Leave one out (--stimulus-stream, --track).',
    )
  if (stimulusStream) return { stream: stimulusStream }
  if (wantsTrack(guess)) return 'track'
  if (events || hasEvents(guess, entry, frames) || streams.length + tracks.length === 0) return 'events'
  if (streams.length === 0) return 'track'
  return {
    stream:
      streams.length === 1
        ? streams[0]
        : guess.ask('stimulusStream', 'Which says what was shown at each frame?', streams),
  }
}

function cutTrials(guess: Guess, entry: Entry, source: TraceSource, clock: FrameClock, control: Control): Cut {
  const from = chooseSource(guess, entry, source.frames)
  if (from === 'track') return alongTrack(guess, entry, source, clock)
  const { events, window, ...trials } =
    from === 'events'
      ? aroundEvents(guess, entry, clock)
      : { ...cutStream(guess, from.stream, clock.times, control), events: { eventScale: 1 } }
  const { onset = null, onsetFrom = null, baselineWindow, eventOffset } = { ...guess.hints, ...guess.settled }
  const onsets = onsetTimes(events, trials.trialColumns, { onset, onsetFrom, eventOffset })
  const windows = baselineWindow ? [window, baselineWindow] : [window]
  const pooling = poolingFor(source, clock.times, { onsets, windows })
  if (pooling) {
    const message = `The traces are too large to keep frame by frame, so their frames were averaged in ${count(pooling.cuts.length - 1, 'step')} around each onset. The responses are exact. The window can later move by those steps; for another onset, import again.`
    guess.warn('traces-pooled', message)
  }
  return {
    ...trials,
    timing: { kind: 'traces' },
    read: (reading) => ({ ...readTraces(source, clock.times, pooling, reading), ...events }),
    sample: (neurons, reading) => ({
      ...readTraces(firstNeurons(source, neurons), clock.times, null, reading),
      ...events,
    }),
  }
}

export const traces: LayoutReader = {
  fit: fitOfTraces,

  plan(guess, entry, control) {
    confirmTraces(guess, entry)
    const source = traceSourceOf(guess, entry)
    if (guess.hints.neuropil && !guess.settled.neuropil) {
      throw new InputError(
        'no-neuropil',
        `Neuropil is subtracted from suite2p’s F, by the Fneu beside it, and ${entry.path} is not that. Choose the folder and F (--counts F), or subtract none (--neuropil).`,
      )
    }
    const { neuronNames, neuronColumns, frames } = source
    const cut = cutTrials(guess, entry, source, chooseFrameClock(guess, entry, source), control)
    return { ...cut, neuronNames, neuronColumns, size: frames * neuronNames.length }
  },
}
