const isList = (value: unknown): value is ArrayLike<unknown> =>
  typeof value === 'object' && value !== null && 'length' in value

function shapeOf(nested: unknown): number[] {
  return isList(nested) ? [nested.length, ...shapeOf(nested[0])] : []
}

/** The values of nested lists, or of `{ data, shape }`, with the last index changing fastest and NaN for missing. */
export function flatten(
  responses: object,
  refuse: (message: string) => Error,
): { data: Float64Array; shape: number[] } {
  const flat = 'data' in responses && 'shape' in responses ? responses : undefined
  const shape = flat ? Array.from(flat.shape as number[]) : shapeOf(responses)
  const data = new Float64Array(shape.reduce((size, length) => size * length, 1))
  let filled = 0
  function fill(values: unknown, [length, ...inner]: number[], place: string): void {
    if (!isList(values) || values.length !== length)
      throw refuse(`${place} should have ${length} values. Pad it with NaN where they are missing.`)
    for (let i = 0; i < length; i++) {
      const value = values[i] ?? NaN
      if (inner.length > 0) fill(value, inner, `${place}[${i}]`)
      else if (typeof value === 'number' || typeof value === 'bigint') data[filled++] = Number(value)
      else throw refuse(`${place}[${i}] is not a number. Use NaN where a response is missing.`)
    }
  }
  if (flat) fill(flat.data, [data.length], 'responses.data')
  else fill(responses, shape, 'responses')
  return { data, shape }
}
