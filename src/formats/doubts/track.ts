// Doubts about whether a track and the recording cover the same time.
import { InputError, type Warning } from '../../core/errors.ts'
import { defineDoubt, raise } from '../../core/recording/doubts/doubt.ts'
import { skipFlag, skipping } from '../../core/recording/doubts/facts.ts'
import type { Window } from '../../core/recording/preparation.ts'
import { count, roughly } from '../../core/words.ts'

interface TrackFacts {
  starts: Float64Array
  bin: number
  /** From the first spike or frame to the last. */
  recorded: Window
  /** The usual time from one frame to the next, or from one spike of any neuron to the next. */
  period: number
  isSpikes?: boolean
}

const spans = ({ starts, bin, recorded }: TrackFacts) =>
  `The recording runs from ${recorded.map(roughly).join(' to ')} s, and the track from ${roughly(starts[0])} to ${roughly(starts[starts.length - 1] + bin)} s.`
const CAUSES =
  'Check the track’s unit of time (--event-unit). If the two clocks start at different moments, give the offset to add to the track, in seconds (--event-offset).'

/** Two recorders seldom start together, so a few bins that hang over are no sign of anything. */
export const trackOverhangs = defineDoubt({
  code: 'track-beyond-recording',
  evidence({ starts, bin, recorded, period, isSpikes }: TrackFacts) {
    const margin = (isSpikes ? 10 : 1) * period
    const beyond = [...starts.keys()].filter(
      (i) => starts[i] + bin < recorded[0] - margin || starts[i] > recorded[1] + margin,
    )
    return beyond.length > (isSpikes ? 0 : starts.length / 50) ? beyond : null
  },
  message: (beyond, facts) =>
    `${spans(facts)} ${facts.isSpikes ? `So every count is zero in ${count(beyond.length, 'bin')}: if nothing was being recorded then, leave them out (${skipFlag(beyond)}).` : `So ${count(beyond.length, 'bin')} had no frame.`} ${CAUSES}`,
  remedies: (beyond) => [skipping(beyond, { skipTrials: [] })],
})

export const trackTooShort = defineDoubt({
  code: 'clocks-differ',
  evidence({ starts, bin, recorded }: TrackFacts) {
    const share = (starts[starts.length - 1] + bin - starts[0]) / (recorded[1] - recorded[0])
    return share < 1 / 20 ? share : null
  },
  message: (_, facts) => `${spans(facts)} ${CAUSES}`,
})

export const binUnderFrame = defineDoubt({
  code: 'frames-missing',
  evidence: ({ bin, period, isSpikes }: TrackFacts) => (!isSpikes && bin < 0.999 * period ? period : null),
  message: (period) =>
    `A bin is shorter than the ${roughly(period)} s between frames, so some hold none, and were left out. Lengthen it (--bin).`,
})

/** Throws if the track lies wholly outside the recording. */
export function trackDoubts(facts: TrackFacts): Warning[] {
  const { starts, bin, recorded } = facts
  if (starts[0] > recorded[1] || starts[starts.length - 1] + bin < recorded[0])
    throw new InputError('clocks-differ', `${spans(facts)} ${CAUSES}`)
  return raise([trackOverhangs, trackTooShort, binUnderFrame], facts)
}
