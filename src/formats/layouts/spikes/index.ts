// Spike times on one clock, with a table of trials or a track. Those that are timed within sweeps are in swept-plan.ts.
import { type Control, InputError } from '../../../core/errors.ts'
import { range, sum } from '../../../core/numeric/vector.ts'
import { countWindow } from '../../../core/recording/counting.ts'
import type { Spikes } from '../../../core/recording/dataset.ts'
import { overlapDoubts, spikeSpan } from '../../../core/recording/doubts/index.ts'
import { stretchesOf } from '../../../core/recording/doubts/order.ts'
import type { Column } from '../../../core/recording/recording.ts'
import { onsetTimes } from '../../../core/recording/windows.ts'
import { count, roughly } from '../../../core/words.ts'
import { onsetsRestart, spikesOfOneTrial, spikesOverlaid, spikesRestart } from '../../doubts/clocks.ts'
import { trackDoubts } from '../../doubts/track.ts'
import type { Guess } from '../../guess.ts'
import { checkLimit } from '../../limits.ts'
import type { Entry } from '../../tree/entries.ts'
import { stage } from '../../tree/node.ts'
import { eventColumns, hasEvents } from '../events.ts'
import { namesStimulus, unitIn } from '../names.ts'
import { invalidIntervals } from '../nwb.ts'
import { chooseOnset, chooseWindow, timesIn } from '../onsets.ts'
import type { LayoutReader, Plan } from '../plan.ts'
import { chooseClocks, firstSampleOf } from '../time-units.ts'
import { chooseTrack, findTracks, wantsTrack } from '../track.ts'
import { binTrack } from '../track-bins.ts'
import { binsAround, binTrains, MOST_SPIKES_KEPT } from './binning.ts'
import { trialsAmong } from './columns.ts'
import { fitOfSpikes } from './fit.ts'
import { spikesIn } from './source.ts'
import { planSweeps } from './swept-plan.ts'
import { readTrains, trainsFromList } from './trains.ts'
import type { Units } from './units.ts'

type Cut = Omit<Plan, 'neuronNames' | 'neuronColumns' | 'size'>

const gapsOf = (guess: Guess, units: Units) => ({
  observed: units.observed?.() ?? null,
  invalid: invalidIntervals(guess.sources[0].root),
})
const clockOf = ({ trains: { first, last }, unit, sampleRate }: Units) => ({ first, last, unit, sampleRate })

function alongTrack(guess: Guess, entry: Entry, units: Units): Cut {
  const tracked = chooseTrack(guess, entry, null)
  const timeline = tracked.timeline ?? { name: '', times: [] }
  const clocks = chooseClocks(guess, clockOf(units), timeline)
  const firstSample = firstSampleOf(guess)
  const binned = binTrack(
    guess,
    tracked,
    Float64Array.from(timeline.times, (time) => (time - firstSample) / clocks.events),
  )
  const { starts, bin } = binned.track
  guess.settle('duration', bin)
  checkLimit('values', starts.length * units.names.length)
  return {
    ...binned,
    timing: { kind: 'totals' },
    read(control, warnings) {
      const times = readTrains(units.trains, clocks.spikes, stage(control, 0, 0.7))
      const activity: Spikes = { kind: 'spikes', times, eventScale: 1, ...gapsOf(guess, units) }
      const recorded = spikeSpan(activity)
      warnings.push(
        ...trackDoubts({
          starts,
          bin,
          recorded,
          period: (recorded[1] - recorded[0]) / times.values.length,
          isSpikes: true,
        }),
      )
      const timed = { activity, trials: range(starts.length), neurons: range(units.names.length), onsets: [...starts] }
      return { kind: 'totals', responses: countWindow(timed, [0, bin], stage(control, 0.7, 1)) }
    },
  }
}

/** Times that start again cannot be counted at all, so that stops the import before any unit is asked for. */
function refuseRestarts(guess: Guess, { trains }: Units, columns: readonly Column[], running: Column): void {
  const isGrouped = ({ values }: Column) => stretchesOf(values).length === new Set(values).size
  const isSorted = columns.some(
    (column) => (namesStimulus(column) || column.name === guess.hints.stimulus) && isGrouped(column),
  )
  const facts = { trains: trains.probe(), onsets: timesIn(running), isSorted }
  const isTold = guess.hints.eventUnit ?? unitIn(running) ?? guess.hints.sampleRate
  const found = spikesRestart(facts) ?? (isTold ? null : spikesOfOneTrial({ ...trains, onsets: facts.onsets }))
  if (found) throw new InputError(found.code, found.message)
  guess.doubt(spikesOverlaid, facts)
  guess.doubt(onsetsRestart, { columns, onset: running })
}

function aroundEvents(guess: Guess, entry: Entry, units: Units, size: number): Cut {
  const own = guess.sources.length > 1 ? [] : trialsAmong(guess, units.events ?? [])
  const trialColumns = own.length > 0 ? own : eventColumns(guess, entry, units.table?.rows)
  const { onset, origin } = chooseOnset(guess, trialColumns)
  const running = origin ?? onset
  refuseRestarts(guess, units, trialColumns, running)
  const clocks = chooseClocks(guess, clockOf(units), { name: running.name, times: timesIn(running) })
  const window = chooseWindow(guess, trialColumns, onset, clocks.events)
  const events = { eventScale: 1 / clocks.events, firstSample: firstSampleOf(guess) }
  const { vectors } = units.trains
  const sample: Plan['sample'] = (neurons, reading) => {
    const first = vectors ? trainsFromList(vectors.slice(0, neurons)) : units.trains
    return { kind: 'spikes', times: readTrains(first, clocks.spikes, reading), ...events, ...gapsOf(guess, units) }
  }
  const plan = { trialColumns, timing: { kind: 'spikes' } as const, sample }
  if (size <= MOST_SPIKES_KEPT || !vectors) {
    checkLimit('spikes', size)
    const times = (reading: Control) => readTrains(units.trains, clocks.spikes, reading)
    return {
      ...plan,
      read: (reading) => ({ kind: 'spikes', times: times(reading), ...events, ...gapsOf(guess, units) }),
    }
  }
  const { eventOffset, baselineWindow } = guess.hints
  const onsets = onsetTimes(events, trialColumns, { onset: onset.name, onsetFrom: origin?.name ?? null, eventOffset })
  const { bins, width } = binsAround(window, onsets.length * vectors.length, baselineWindow)
  guess.warn(
    'spikes-binned',
    `There are too many spikes to keep, so they were counted in ${count(bins, 'bin')} of ${roughly(width)} s at the window. For another onset, import again.`,
  )
  guess.warnings.push(...overlapDoubts(onsets.filter(Number.isFinite), window))
  const binning = { vectors, unitsPerSecond: clocks.spikes, onsets, window, baselineWindow }
  return { ...plan, read: (reading) => binTrains({ ...binning, gaps: gapsOf(guess, units) }, reading) }
}

export const spikes: LayoutReader = {
  fit: fitOfSpikes,

  plan(guess, entry, control) {
    const units = spikesIn(guess, entry, control)
    if ('sweeps' in units) return planSweeps(guess, units)
    const size = sum(units.trains.counts)
    if (size === 0) throw new InputError('no-spikes', 'There are no spikes in it. Choose another file.')
    checkLimit('neurons', units.names.length)
    const tracks = (guess.options.track = findTracks(guess, entry))
    const hasOnlyTrack =
      tracks.length > 0 && !guess.hints.events && !units.events?.length && !hasEvents(guess, entry, units.table?.rows)
    if (hasOnlyTrack && !wantsTrack(guess)) {
      const candidates = tracks.slice(0, 5).map((track) => ({ label: `Or follow ${track}`, hints: { track } }))
      guess.stopToAsk(
        'events',
        'There are spike times, but no trials. Add a file with a row a trial, giving its onset and its stimulus (--events).',
        candidates,
      )
    }
    const cut = wantsTrack(guess) ? alongTrack(guess, entry, units) : aroundEvents(guess, entry, units, size)
    return { ...cut, neuronNames: units.names, neuronColumns: units.columns, size }
  },
}
