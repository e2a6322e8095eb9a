import { z } from 'zod'
import { InputError } from '../errors.ts'
import type { Activity, Dataset, Ragged, Spikes, Traces, Track } from './dataset.ts'
import { windowSchema } from './preparation.ts'

const size = z.number().int().nonnegative()
const doubles = z.custom<Float64Array>((value) => value instanceof Float64Array)
const integers = z.custom<Int32Array>((value) => value instanceof Int32Array)
const ragged = z.object({ values: doubles, offsets: integers })

const isCell = (value: unknown) => value === null || typeof value === 'string' || Number.isFinite(value)
const column = z.object({
  name: z.string(),
  values: z.custom<(number | string | null)[]>((values) => Array.isArray(values) && values.every(isCell)),
})

const eventClock = {
  eventScale: z.number().positive(),
  firstSample: z.number().optional(),
  frameTimes: doubles.optional(),
}
const remedy = z.object({ label: z.string(), hints: z.record(z.string(), z.unknown()).optional() })

const activitySchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('totals'),
    responses: z.object({ rows: size, columns: size, data: doubles }),
    measured: z
      .object({ window: windowSchema, baseline: windowSchema.nullable(), duration: z.number().positive().nullable() })
      .optional(),
  }),
  z.object({
    kind: z.literal('bins'),
    values: z.union([z.instanceof(Uint8Array), z.instanceof(Float32Array), doubles]),
    bins: size,
    lengths: integers,
    width: z.number().positive().nullable(),
    start: z.number(),
  }),
  z.object({
    kind: z.literal('spikes'),
    times: ragged,
    ...eventClock,
    sweeps: z
      .object({
        count: size,
        ofTrial: integers,
        spans: doubles.nullable(),
        absent: z.instanceof(Uint8Array).nullable(),
      })
      .optional(),
    observed: ragged.nullable(),
    invalid: doubles,
  }),
  z.object({
    kind: z.literal('traces'),
    values: z.union([z.instanceof(Float32Array), doubles]),
    times: doubles,
    period: z.number().positive(),
    span: z.tuple([z.number(), z.number()]),
    pools: z.object({ frames: integers, cuts: z.array(z.number()).min(2), onsets: doubles }).optional(),
    ...eventClock,
  }),
])

const datasetSchema = z.object({
  activity: activitySchema,
  neuronNames: z.array(z.string()),
  trialColumns: z.array(column).min(1),
  neuronColumns: z.array(column),
  track: z
    .object({
      bin: z.number().positive(),
      starts: doubles,
      offsets: integers,
      columns: z.array(z.object({ name: z.string(), samples: doubles })),
    })
    .optional(),
  simulation: z
    .object({ simulator: z.string(), parameters: z.record(z.string(), z.unknown()), seed: z.number() })
    .nullable(),
  warnings: z.array(z.object({ code: z.string(), message: z.string(), remedies: z.array(remedy).optional() })),
})

function hasLists({ values, offsets }: Ragged, lists: number): boolean {
  const ascending = offsets.every((offset, i) => (i === 0 ? offset === 0 : offset >= offsets[i - 1]))
  return offsets.length === lists + 1 && ascending && offsets[lists] === values.length
}

function spikesFit({ times, sweeps, observed }: Spikes, trials: number, neurons: number): boolean {
  if (!hasLists(times, neurons * (sweeps?.count ?? 1)) || (observed && !hasLists(observed, neurons))) return false
  if (!sweeps) return true
  const { count, ofTrial, spans, absent } = sweeps
  const placed = ofTrial.length === trials && ofTrial.every((sweep) => sweep >= 0 && sweep < count)
  return placed && (!spans || spans.length === 2 * count) && (!absent || absent.length === neurons * count)
}

function tracesFit({ values, times, pools }: Traces, neurons: number): boolean {
  return values.length === times.length * neurons && (!pools || pools.frames.length === times.length)
}

function trackFits({ starts, offsets, columns }: Track, trials: number): boolean {
  return starts.length === trials && columns.every(({ samples }) => hasLists({ values: samples, offsets }, trials))
}

function hasShape(activity: Activity, trials: number, neurons: number): boolean {
  switch (activity.kind) {
    case 'totals': {
      const { rows, columns, data } = activity.responses
      return rows === trials && columns === neurons && data.length === trials * neurons
    }
    case 'bins': {
      const { values, bins, lengths } = activity
      const fits = lengths.length === trials && lengths.every((length) => length >= 0 && length <= bins)
      return fits && values.length === trials * neurons * bins
    }
    case 'spikes':
      return spikesFit(activity, trials, neurons)
    case 'traces':
      return tracesFit(activity, neurons)
  }
}

function damaged(cause: string): InputError {
  return new InputError('damaged-recording', `A stored recording is damaged: ${cause}. Import its file again.`)
}

/** Checks the types and sizes of a Dataset that was stored. It does not read the responses, so it is quick. */
export function checkDataset(value: unknown): Dataset {
  const parsed = datasetSchema.safeParse(value)
  if (!parsed.success) throw damaged(`"${parsed.error.issues[0].path.join('.')}" is not valid`)
  const { activity, neuronNames, trialColumns, neuronColumns, track } = parsed.data
  const trials = trialColumns[0].values.length
  const consistent =
    trialColumns.every(({ values }) => values.length === trials) &&
    neuronColumns.every(({ values }) => values.length === neuronNames.length) &&
    (!track || trackFits(track, trials)) &&
    hasShape(activity, trials, neuronNames.length)
  if (!consistent) throw damaged('its parts disagree about the numbers of trials and neurons')
  return parsed.data
}
