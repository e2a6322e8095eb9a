import { Ajv2020 } from 'ajv/dist/2020.js'
import { expect } from 'vitest'

const ajv = new Ajv2020({ allowUnionTypes: true, strictTuples: false })

/** The schemas of results allow fields that later versions may add. Ours must have none that is not declared. */
function closed(schema) {
  return JSON.parse(JSON.stringify(schema), (_key, each) =>
    each?.type === 'object' && Object.keys(each.properties ?? {}).length > 0
      ? { additionalProperties: false, ...each }
      : each,
  )
}

export function faultsOf(schema, value) {
  const check = ajv.compile(closed(schema))
  return check(value)
    ? []
    : check.errors.map(({ instancePath, message, params }) => `${instancePath} ${message} ${JSON.stringify(params)}`)
}

export const expectToFit = (schema, value) => expect(faultsOf(schema, value)).toEqual([])
