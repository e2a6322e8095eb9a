// Doubts about whether the events and the recording are on one clock.
import { quantile, range } from '../../numeric/vector.ts'
import { count, roughly } from '../../words.ts'
import { rowsWithin } from '../counting.ts'
import { trainOf } from '../dataset.ts'
import type { Window } from '../preparation.ts'
import { defineDoubt } from './doubt.ts'
import { type ClockFacts, skipFlag, skipping } from './facts.ts'

/** Spans that differ by more than this factor are hardly in one unit. */
const SAME_UNIT = 20
/** A silence in which this many spikes were due is no chance. */
const TELLING_SPIKES = 10

const UNITS =
  'Times may be in milliseconds, microseconds or samples: check their units (--time-unit, --sample-rate, --event-unit).'
const OFFSET =
  'If the two clocks start at different moments, give the offset to add to the onsets, in seconds (--event-offset).'

const lengthOf = ([from, to]: Window) => to - from
const isSwept = ({ activity }: ClockFacts) => activity.kind === 'spikes' && activity.sweeps !== undefined

/** With enough digits to tell its ends apart, which four are not on a clock that started long ago. */
function showSpan([from, to]: Window): string {
  const isFar = Math.abs(to) > 100 * (to - from)
  return [from, to].map((time) => (isFar ? String(Number(time.toFixed(1))) : roughly(time))).join(' to ')
}

const spans = ({ activity, recorded, wanted }: ClockFacts) =>
  `${activity.kind === 'spikes' ? 'Spikes' : 'Frames'} run from ${showSpan(recorded)} s, and trials from ${showSpan(wanted)} s.`

/** How many times as long as the trials the recording is. */
const ratioOf = ({ recorded, wanted }: ClockFacts) => lengthOf(recorded) / lengthOf(wanted)

/** The spikes of all neurons in a second. */
const rateOf = ({ activity, recorded }: ClockFacts) =>
  activity.kind === 'spikes' ? activity.times.values.length / lengthOf(recorded) : Infinity

/** No window holds anything that was recorded. This one stops the import. */
export const clocksApart = defineDoubt({
  code: 'clocks-differ',
  evidence(facts: ClockFacts) {
    const { recorded, wanted } = facts
    if (recorded[1] >= wanted[0] && recorded[0] < wanted[1]) return null
    return Math.abs(Math.log(ratioOf(facts))) < Math.log(SAME_UNIT) ? 'offset' : 'unit'
  },
  message(cause, facts) {
    if (isSwept(facts)) return `${spans(facts)} Move the window to where the spikes are (--window). ${UNITS}`
    if (cause === 'unit') return `${spans(facts)} ${UNITS}`
    return `${spans(facts)} Their lengths are alike, so the unit is not at fault. ${OFFSET} Otherwise the files are of different sessions.`
  },
})

export const unitsDiffer = defineDoubt({
  code: 'clocks-differ',
  evidence(facts: ClockFacts) {
    const { activity } = facts
    if (isSwept(facts)) return null
    // A few trials may be a small part of a long recording, but then its neurons fire at a likely rate.
    const isSlow =
      activity.kind === 'spikes' ? rateOf(facts) / (activity.times.offsets.length - 1) < 0.5 : activity.period > 5
    const ratio = ratioOf(facts)
    return ratio < 1 / SAME_UNIT || (ratio > SAME_UNIT && isSlow) ? ratio : null
  },
  message: (_, facts) => `${spans(facts)} ${UNITS}`,
})

const gapsBetween = (sorted: Float64Array) => sorted.subarray(1).map((onset, i) => onset - sorted[i])

export const slowClock = defineDoubt({
  code: 'slow-clock',
  evidence(facts: ClockFacts) {
    const gap = quantile(gapsBetween(facts.sorted), 0.5)
    return !isSwept(facts) && gap > 200 * Math.max(1, lengthOf(facts.window)) ? gap : null
  },
  message: (gap) => `Trials are about ${roughly(gap)} s apart. ${UNITS}`,
})

/** The trials whose windows lie before the first spike or after the last, for longer than sparse firing explains. */
function trialsBeyondSpikes(facts: ClockFacts): number[] {
  const { trials, onsets, window, recorded, wanted } = facts
  const isTelling = (silence: number) => !(silence * rateOf(facts) < TELLING_SPIKES)
  const [early, late] = [isTelling(recorded[0] - wanted[0]), isTelling(wanted[1] - recorded[1])]
  return trials.filter(
    (_, i) => (early && onsets[i] + window[1] <= recorded[0]) || (late && onsets[i] + window[0] > recorded[1]),
  )
}

function trialsBeyondFrames({ activity, trials, onsets, window }: ClockFacts): number[] {
  if (activity.kind !== 'traces') return []
  return trials.filter((_, i) => onsets[i] + window[1] <= activity.span[0] || onsets[i] + window[0] > activity.span[1])
}

const trialsBeyond = (facts: ClockFacts) =>
  isSwept(facts) ? [] : facts.activity.kind === 'spikes' ? trialsBeyondSpikes(facts) : trialsBeyondFrames(facts)

const fateOf = ({ activity }: ClockFacts, trials: number) =>
  activity.kind === 'spikes'
    ? `So every count is zero on ${count(trials, 'trial')}.`
    : `So ${count(trials, 'trial')} had to be left out.`

/** Several trials hang over one end of the recording, by no more than the recording hangs over their other end. */
export const clockOffset = defineDoubt({
  code: 'clock-offset',
  evidence(facts: ClockFacts) {
    const { recorded, wanted } = facts
    const [atStart, atEnd] = [recorded[0] - wanted[0], recorded[1] - wanted[1]]
    const [over, spare] = atEnd < 0 ? [-atEnd, -atStart] : [atStart, atEnd]
    const beyond = trialsBeyond(facts)
    const [least, most] = [Math.min(atStart, atEnd), Math.max(atStart, atEnd)]
    return beyond.length >= Math.max(2, facts.trials.length / 50) && spare > 0.8 * over ? { beyond, least, most } : null
  },
  message: ({ beyond, least, most }, facts) =>
    `${spans(facts)} ${fateOf(facts, beyond.length)} They would all fit after a shift of ${showSpan([least, most])} s, so every trial may be misplaced. ${OFFSET} If the recording only began late or stopped early, leave those trials out (${skipFlag(beyond)}).`,
  remedies: ({ beyond }, { preparation }) => [skipping(beyond, preparation)],
})

export const trialsOutside = defineDoubt({
  code: 'trials-beyond-spikes',
  evidence(facts: ClockFacts) {
    const beyond = trialsBeyond(facts)
    return beyond.length > 0 ? beyond : null
  },
  message: (beyond, facts) =>
    `${spans(facts)} ${fateOf(facts, beyond.length)} If nothing was being recorded then, leave those trials out (${skipFlag(beyond)}). ${facts.activity.kind === 'traces' ? 'Otherwise check the frame rate (--sample-rate). ' : ''}${OFFSET}`,
  remedies: (beyond, { preparation }) => [skipping(beyond, preparation)],
})

/** A third of the neurons or more fire only before the first trial or after the last. */
export const neuronsElsewhere = defineDoubt({
  code: 'neuron-clocks',
  evidence(facts: ClockFacts) {
    const { activity, neurons, wanted } = facts
    if (activity.kind !== 'spikes' || isSwept(facts)) return null
    const trains = neurons.map((neuron) => trainOf(activity, neuron, 0)).filter(({ length }) => length > TELLING_SPIKES)
    const away = trains.filter((train) => train[0] >= wanted[1] || train[train.length - 1] < wanted[0]).length
    return away > 0 && away >= trains.length / 3 ? away : null
  },
  message: (away, { wanted }) =>
    `${count(away, 'neuron')} fired only before or after the trials, which run from ${showSpan(wanted)} s, and so count zero on all of them. Their times may each start from an origin of their own, or be of other sessions. Put them on one clock, give the table of trials a column that names each trial’s neuron (--recorded-apart), or leave them out (--minimum-mean).`,
  remedies: () => [{ label: 'Leave out the silent neurons', hints: { minimumMean: 1e-6 } }],
})

/** Spikes that are kept trial by trial stop short of the window, or start well inside it. */
export const windowBeyondSweeps = defineDoubt({
  code: 'window-beyond-trials',
  evidence({ activity, trials, neurons, onsets, window, baseline }: ClockFacts): Window | null {
    if (activity.kind !== 'spikes' || !activity.sweeps || activity.sweeps.spans) return null
    let [first, last, spikes] = [Infinity, -Infinity, 0]
    trials.forEach((trial, i) => {
      for (const neuron of neurons) {
        const train = trainOf(activity, neuron, trial)
        if (train.length === 0) continue
        first = Math.min(first, train[0] - onsets[i])
        last = Math.max(last, train[train.length - 1] - onsets[i])
        spikes += train.length
      }
    })
    const overhangs = (each: Window) => {
      // Neurons without spontaneous firing are silent for their latency, so only time before the onset counts.
      const beyond = Math.max(each[1] - last, Math.min(0, first) - each[0])
      return beyond >= lengthOf(each) / 2 && (beyond * spikes) / (last - first) > TELLING_SPIKES
    }
    return overhangs(window) || (baseline && overhangs(baseline)) ? [first, last] : null
  },
  message: (reach) =>
    `No trial has a spike outside ${showSpan(reach)} s from its onset, and the window or the baseline reaches well beyond that. If the file ends there, rates are too low: keep within that time (--window, --baseline-window).`,
})

export const windowsOverlap = defineDoubt({
  code: 'windows-overlap',
  evidence({
    activity,
    trials,
    onsets,
    window,
  }: Pick<ClockFacts, 'trials' | 'onsets' | 'window'> & Partial<ClockFacts>) {
    const sweepOf = (i: number) => (activity?.kind === 'spikes' ? activity.sweeps?.ofTrial[trials[i]] : 0) ?? 0
    const order = range(onsets.length).sort((a, b) => sweepOf(a) - sweepOf(b) || onsets[a] - onsets[b])
    // Onsets that were rounded, or that fall on frames, pass each other by a little without sharing anything of note.
    const reach = lengthOf(window) * (1 - 1e-3)
    const overlaps = (i: number, before: number) => sweepOf(i) === sweepOf(before) && onsets[i] - onsets[before] < reach
    return order.filter((i, k) => k > 0 && overlaps(i, order[k - 1])).length || null
  },
  message: (trials, { activity, window }) =>
    `The window of ${roughly(lengthOf(window))} s overlaps the one before it on ${count(trials, 'trial')}, so ${activity?.kind === 'traces' ? 'frames' : 'spikes'} are counted twice and trials are not independent. Shorten it, or check that onsets are on the clock of the recording.`,
})

/** Windows inside the recording that hold under half of the frames that the others do, or none. */
export const framesMissing = defineDoubt({
  code: 'frames-missing',
  evidence({ activity, trials, onsets, window: [from, to] }: ClockFacts) {
    if (activity.kind !== 'traces') return null
    const frames = onsets.map((onset) => {
      const [first, end] = rowsWithin(activity, onset + from, onset + to)
      return activity.pools?.frames.subarray(first, end).reduce((a, b) => a + b, 0) ?? end - first
    })
    const usual = Math.max(1, quantile(frames, 0.5))
    const isInside = (onset: number) => onset + from >= activity.span[0] && onset + to <= activity.span[1]
    const short = trials.filter((_, i) => frames[i] < usual / 2 && isInside(onsets[i]))
    return short.length > 0 ? { short, usual } : null
  },
  message: ({ short, usual }, { activity, window }) =>
    activity.kind === 'traces' && lengthOf(window) < activity.period
      ? `The window is shorter than the ${roughly(activity.period)} s between frames, so it holds none on ${count(short.length, 'trial')}. Lengthen it (--window).`
      : `There are gaps in the frames: ${count(short.length, 'trial')} had under half of the usual ${Math.round(usual)} in the window. Those with none were left out, and the rest are noisier than other trials. Leave them all out (${skipFlag(short)}).`,
  remedies: ({ short }, { preparation }) => [skipping(short, preparation)],
})
