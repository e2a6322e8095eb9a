// The doubts that preparing a recording can raise, stage by stage. They are raised again whenever a choice changes, and
// their warnings go with every result. Those that need the files themselves are in formats/doubts.
import { InputError, type Warning } from '../../errors.ts'
import type { Spikes } from '../dataset.ts'
import type { Window } from '../preparation.ts'
import * as angles from './angles.ts'
import * as clocks from './clocks.ts'
import { type Check, firstOf, raise } from './doubt.ts'
import type { ClockFacts, DesignFacts, ResponseFacts } from './facts.ts'
import * as neurons from './neurons.ts'
import * as order from './order.ts'
import * as precision from './precision.ts'
import * as stimulus from './stimulus.ts'
import * as values from './values.ts'

export const DESIGN_DOUBTS: Check<DesignFacts>[] = [
  firstOf(angles.degreesAsRadians, angles.trackWraps, angles.radiansAsDegrees),
  firstOf(angles.roundedAngles, angles.halfCircle, angles.sameAngleTwice, angles.openCircle),
  stimulus.blankCode,
  stimulus.valueNotFound,
  stimulus.fewRepeats,
  stimulus.stimulusBinned,
  stimulus.pooledFactor,
  neurons.rejectedCells,
  neurons.neuronsApart,
]

const CLOCK_DOUBTS: Check<ClockFacts>[] = [
  firstOf(clocks.unitsDiffer, clocks.slowClock, clocks.clockOffset, clocks.trialsOutside),
  clocks.neuronsElsewhere,
  clocks.windowBeyondSweeps,
  clocks.windowsOverlap,
  clocks.framesMissing,
  firstOf(precision.coarseSpikes, precision.coarseOnsets),
]

export const RESPONSE_DOUBTS: Check<ResponseFacts>[] = [
  values.copiedTrials,
  values.allSilent,
  values.ratesAsCounts,
  values.missingCode,
  firstOf(order.looksSequential, order.framesAsTrials),
  order.acquisitionGap,
  neurons.neuronsLost,
  neurons.framesAsNeurons,
]

/** The times of the first and last spikes of any neuron. */
export function spikeSpan({ times: { values: times, offsets } }: Spikes): Window {
  if (times.length === 0)
    throw new InputError('no-spikes', 'Every spike time is missing. Choose another column or file.')
  let [first, last] = [Infinity, -Infinity]
  for (let list = 0; list + 1 < offsets.length; list++) {
    if (offsets[list + 1] === offsets[list]) continue
    first = Math.min(first, times[offsets[list]])
    last = Math.max(last, times[offsets[list + 1] - 1])
  }
  return [first, last]
}

/** What is doubtful about counting in this window. Throws if the trials lie wholly outside the recording. */
export function clockDoubts(
  timed: Pick<ClockFacts, 'activity' | 'trials' | 'neurons' | 'onsets' | 'baseline'>,
  window: Window,
  preparation: ClockFacts['preparation'],
): Warning[] {
  const { activity } = timed
  const sorted = Float64Array.from(timed.onsets).sort()
  const recorded = activity.kind === 'spikes' ? spikeSpan(activity) : activity.span
  const wanted: Window = [sorted[0] + window[0], sorted[sorted.length - 1] + window[1]]
  const facts = { ...timed, window, preparation, sorted, recorded, wanted }
  const apart = clocks.clocksApart(facts)
  if (apart) {
    // Rounding can heap all the spikes of a session on one time.
    const { code, message } = (recorded[0] === recorded[1] ? precision.coarseSpikes(facts) : null) ?? apart
    throw new InputError(code, message)
  }
  return raise(CLOCK_DOUBTS, facts)
}

/** For spikes that are counted as they are read, whose onsets alone can be looked at. */
export const overlapDoubts = (onsets: number[], window: Window) =>
  raise([clocks.windowsOverlap], { onsets, trials: [], window })
