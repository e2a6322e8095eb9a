import { setImmediate as yieldToEvents } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import type { RecordingInput } from '../../analyses/kit/analysis.ts'
import { within } from '../../analyses/kit/tasks.ts'
import type { Job } from '../pool/job.ts'
import { fromReply, toReply } from '../reply.ts'
import type { Session } from '../session/session.ts'
import { findBatch } from '../store/batches.ts'
import { definitionOf } from '../store/inputs.ts'
import { readMeasurement, saveMeasurement } from '../store/measurements.ts'
import type { Store } from '../store/store.ts'
import { VERSION } from '../version.ts'
import { type Census, type CensusRequest, takeCensus } from './census.ts'
import { type Measurement, measureRecording, type MeasureRequest } from './measure.ts'
import { type Member, type Survey, surveyOf } from './survey.ts'

/** A fault in one recording's data is its result. The study goes on without it. */
async function measureOrExplain(job: Job, input: RecordingInput, request: MeasureRequest): Promise<Measurement> {
  const reply = await toReply(() => measureRecording(job, input, request))
  if (reply.ok || reply.fault.type !== 'input') return fromReply(reply)
  const conditions = [{ label: '', readings: {}, problem: reply.fault.message }]
  return { conditions, warnings: [], references: [], version: VERSION }
}

interface Round {
  label: string
  /** Its part of the whole work. */
  span: [number, number]
  members: Member[]
  request: CensusRequest | MeasureRequest
  work(input: RecordingInput): Census | Promise<Measurement>
}

/** Every recording's census comes first, since it settles the size. */
function nextRound(store: Store, job: Job, { design, members, censusRequest, request }: Survey): Round | null {
  if (design.measure === undefined) return null
  const uncounted = members.filter(({ inputId, census }) => inputId !== null && census === null)
  if (uncounted.length > 0) {
    const work = ({ recording }: RecordingInput) => takeCensus(recording, censusRequest)
    return { label: 'Counting', span: [0, 0.1], members: uncounted, request: censusRequest, work }
  }
  if (!request) return null
  const due = members.filter(
    ({ inputId, problem }) => problem === null && inputId !== null && !readMeasurement(store, inputId, request),
  )
  const work = (input: RecordingInput) => measureOrExplain(job, input, request)
  return due.length > 0 ? { label: 'Measuring', span: [0.1, 1], members: due, request, work } : null
}

/** Measures whatever the study lacks. If its design is changed meanwhile, it goes on with the new one. */
export async function measureStudy(
  { store, library }: Session,
  job: Job,
  id: string,
  span: [number, number] = [0, 1],
): Promise<void> {
  for (;;) {
    const survey = surveyOf(store, id)
    const round = nextRound(store, job, survey)
    if (!round) return
    const inputIds = round.members.flatMap(({ inputId }) => inputId ?? [])
    for (const [i, inputId] of inputIds.entries()) {
      const chapter = within(within(span, ...round.span), i / inputIds.length, (i + 1) / inputIds.length)
      job.beginChapter(`${round.label} ${i + 1} of ${inputIds.length}`, ...chapter)
      const definition = definitionOf(store, inputId)
      const result = await round.work(await library.recording(job, inputId))
      job.throwIfCancelled()
      saveMeasurement(store, { inputId, definition }, round.request, result)
      if (!isDeepStrictEqual(findBatch(store, id).design, survey.design)) break
      await yieldToEvents()
    }
  }
}
