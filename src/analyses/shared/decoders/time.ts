import type { Warning } from '../../../core/errors.ts'
import type { Matrix } from '../../../core/numeric/matrix.ts'
import { type Recording, type Timing, trialsByLevel } from '../../../core/recording/recording.ts'
import type { Dependence } from '../../../core/time/dependence.ts'
import {
  GAP_TIMESCALES,
  isConfounded,
  needsStretches,
  type Timeline,
  timelineOf,
} from '../../../core/time/resampling.ts'
import type { Check } from '../../kit/page.ts'
import type { Runner } from '../../kit/tasks.ts'
import { formatNumber, withUnit } from '../../kit/wording.ts'
import { tasks } from './tasks.ts'

/** What a result keeps of the order of its trials. */
export type TimeSummary = Dependence & Pick<Timing, 'unit'>

/** Some trials, as resampling must treat them. */
export interface InTime {
  time: TimeSummary
  /** For folds and permutations. `null` unless they need stretches. */
  timeline: Timeline | null
}

/** How each set of trials is arranged. The drift is the whole recording's, which has most trials to show it. */
export async function placeInTime(context: Runner, recording: Recording, sets: number[][], at = 0): Promise<InTime[]> {
  const { responses, stimulus, timing } = recording
  const found = await context.run(
    tasks.dependence,
    { recording: { responses, stimulus, timing }, sets },
    { label: 'Looking at the order of the trials', span: [at, at] },
  )
  return found.map((each) => ({
    time: { ...each, unit: timing.unit },
    timeline: needsStretches(each) ? timelineOf(each, timing.times) : null,
  }))
}

/** What decoders learn from: a pseudo-population if the neurons were recorded apart, unless its order must be kept. */
export function responsesToDecode(context: Runner & { seed: number }, recording: Recording, placed: InTime[], at = 0) {
  const { responses, stimulus, recordedApart } = recording
  const isOrdered = placed.some(({ timeline }) => timeline)
  if (!recordedApart || isOrdered || stimulus.continuous) return Promise.resolve<Matrix>(responses)
  const input = { responses, groups: trialsByLevel(stimulus), seed: context.seed }
  return context.run(tasks.pseudoPopulation, input, { label: 'Dealing the trials', span: [at, at] })
}

export const PSEUDO_POPULATION: Warning = {
  code: 'pseudo-population',
  message:
    'The neurons were recorded apart, so the decoders read a pseudo-population, which has no noise correlations. The same neurons recorded together could carry more information or less. Direct estimates that need correlations are undefined.',
}

export const PSEUDO_METHOD =
  'The neurons were recorded apart, so they were decoded as a pseudo-population, whose trials were matched by stimulus alone.'

/** Stands in for a verdict. */
export const NO_VERDICT = 'the stimulus cannot be told from time, so this may be drift'

/** `where` names the stimuli that have one block each. */
export function confoundWarning(where: string): Warning {
  return {
    code: 'drift-between-blocks',
    message: `For ${where}, each stimulus has one stretch of the recording to itself, and the responses drift. Drift then passes for information, however the trials are resampled, so there is no verdict and no p. If the stimuli were interleaved and the file was only sorted afterwards, say so (--sorted-by-stimulus).`,
    remedies: [{ label: 'The file was sorted by stimulus', hints: { sortedByStimulus: true } }],
  }
}

const timescaleOf = ({ drift, unit }: TimeSummary) => withUnit(formatNumber(drift?.timescale ?? 0, 2), unit)

/** Why trials were resampled in stretches, as the start of a sentence. Empty if they were not. */
export function reasonForStretches(time: TimeSummary | undefined): string {
  if (!time || !needsStretches(time)) return ''
  const slow =
    time.drift &&
    `${Math.min(99, Math.round(100 * time.drift.share))}% of the noise was slow (timescale ${timescaleOf(time)})`
  const order = time.arrangement === 'blocks' ? 'stimuli came in blocks' : 'rows were consecutive moments'
  return `Since ${order}${slow ? ` and ${slow}` : ''}`
}

/** A sentence on how cross-validation respected time, if it had to. */
export function stretchMethod(time: TimeSummary | undefined, continuous = false): string {
  const reason = reasonForStretches(time)
  const gap = time?.drift
  return (
    reason &&
    `${reason}, held-out trials were stretches of time${gap ? `, and training left out the trials within ${GAP_TIMESCALES} timescales of them, up to the nearest half${continuous ? '' : '; drift that the rest shared with the held-out stretch was regressed out'}` : ''}.`
  )
}

/** `done` says what was done about dependence, as the end of a sentence. */
export function timeCheck(time: TimeSummary | undefined, done: string): Check[] {
  const label = 'Order of the trials'
  if (!time) return []
  if (isConfounded(time)) {
    return [
      {
        label,
        status: 'caution',
        detail: 'Each stimulus has one block, and the responses drift, so there is no verdict.',
      },
    ]
  }
  const reason = reasonForStretches(time)
  const otherwise = time.drift
    ? `Responses drift (timescale ${timescaleOf(time)}), but stimuli were interleaved, so the drift cannot pass for signal.`
    : 'No dependence between trials was found.'
  return [{ label, status: 'pass', detail: reason ? `${reason}, ${done}.` : otherwise }]
}
