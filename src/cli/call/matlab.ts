import { isRecord } from './words.ts'

/**
 * JSON that `jsondecode` turns into what a MATLAB user can index. Objects in one list get the same fields in the same order, or
 * they would become a cell array. `null` is NaN: as `[]` it would drop out of `[r.pairs.threshold]`, and shift the rest.
 */
export function toMatlabJson(value: unknown, keys = isRecord(value) ? Object.keys(value) : []): string {
  if (Array.isArray(value)) {
    const shared = value.every(isRecord) ? [...new Set(value.flatMap(Object.keys))] : undefined
    return `[${value.map((item) => toMatlabJson(item, shared)).join(',')}]`
  }
  if (isRecord(value)) return `{${keys.map((key) => `${JSON.stringify(key)}:${toMatlabJson(value[key])}`).join(',')}}`
  return value === null || value === undefined ? 'NaN' : JSON.stringify(value)
}
