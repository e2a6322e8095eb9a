// What studies have measured of each recording. It is kept by request, so a study resumes, and a change of mind costs nothing.
import { z } from 'zod'
import type { Census, CensusRequest } from '../study/census.ts'
import type { Measurement, MeasureRequest } from '../study/measure.ts'
import type { Store } from './store.ts'

const end = z.number().nullable()
const reading = z.object({ value: z.number(), ci95: z.tuple([end, end]).nullable(), unit: z.string() })

const censusSchema: z.ZodType<Census> = z.object({
  columns: z.array(z.string()),
  levels: z.array(z.union([z.number(), z.string()])),
  duration: z.number().nullable(),
  offer: z.object({ neurons: z.number(), stimuli: z.number(), trials: z.number(), continuous: z.boolean() }).nullable(),
  problem: z.string().nullable(),
})

const measurementSchema: z.ZodType<Measurement> = z.object({
  conditions: z.array(
    z.object({ label: z.string(), readings: z.record(z.string(), reading), problem: z.string().nullable() }),
  ),
  warnings: z.array(z.object({ code: z.string(), message: z.string() })),
  references: z.array(
    z.looseObject({ key: z.string(), authors: z.array(z.string()), year: z.number(), title: z.string() }),
  ),
  version: z.string(),
})

/** The same for equal requests, whatever the order of their fields. */
const keyOf = (request: object) => JSON.stringify(request, Object.keys(request).sort())

/** Nothing is found once the recording's window or filters have changed. */
function read<Value>(store: Store, inputId: string, request: object, shape: z.ZodType<Value>): Value | null {
  const query = `
    SELECT result FROM measurements m JOIN inputs i ON i.id = input_id AND i.definition = m.definition
    WHERE input_id = ? AND request = ?`
  const row = store.all<{ result: string }>(query, inputId, keyOf(request)).at(0)
  return row ? store.parse(row.result, shape, 'a measurement of a study') : null
}

export const readCensus = (store: Store, inputId: string, request: CensusRequest) =>
  read(store, inputId, request, censusSchema)

export const readMeasurement = (store: Store, inputId: string, request: MeasureRequest) =>
  read(store, inputId, request, measurementSchema)

/** `definition` is the recipe that the recording had when it was measured. */
export function saveMeasurement(
  store: Store,
  { inputId, definition }: { inputId: string; definition: string },
  request: CensusRequest | MeasureRequest,
  result: Census | Measurement,
): void {
  const values = [inputId, keyOf(request), definition, JSON.stringify(result)]
  store.run('INSERT OR REPLACE INTO measurements VALUES (?, ?, ?, ?)', ...values)
}
