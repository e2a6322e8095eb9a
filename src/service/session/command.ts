import { loadAnalysis } from '../../analyses/catalog/index.ts'
import { appliesTo, fieldsOf, type NamedField } from '../../analyses/kit/fields.ts'
import { InputError } from '../../core/errors.ts'
import { type Call, callsOf, commandOf, type Invocation } from '../calls.ts'
import type { AnalysisRow, StoredResult } from '../store/analyses.ts'
import { findInput, type InputRow, listInputs } from '../store/inputs.ts'
import { hasInputChanged } from '../store/staleness.ts'
import type { Store } from '../store/store.ts'

/** The recording or model that the command line's `--input` means: by id, by name, or because it is the only one. */
export function chooseInput(store: Store, wanted: string | undefined): InputRow {
  const inputs = listInputs(store)
  const matches = inputs.filter(({ id, name }) => wanted === undefined || wanted === id || wanted === name)
  if (matches.length === 1) return matches[0]
  const listed = (matches.length > 0 ? matches : inputs).map(({ id, name }) => `\n  ${name} (${id})`).join('')
  throw new InputError(
    'ambiguous-input',
    `${store.path} holds ${inputs.length} recordings and models. Choose one with --input, by name or id:${listed}`,
  )
}

function referenceTo(store: Store, id: string): string {
  const inputs = listInputs(store)
  const name = inputs.find((input) => input.id === id)?.name
  return name !== undefined && !name.startsWith('-') && inputs.filter((input) => input.name === name).length === 1
    ? name
    : id
}

/** The options that a command takes for this type of input. */
export async function fieldsFor(kind: string, inputType: InputRow['type'] | undefined): Promise<NamedField[]> {
  return fieldsOf((await loadAnalysis(kind)).options).filter((field) => appliesTo(field, inputType))
}

/** What computes a stored result again, from the data in the session file at `path`. Null if its model or recording has changed. */
async function invocationOf(
  store: Store,
  { kind, inputId }: AnalysisRow,
  stored: StoredResult,
  path: string,
): Promise<Invocation | null> {
  if (hasInputChanged(store, inputId, stored)) return null
  const inputType = inputId === null ? undefined : findInput(store, inputId).type
  const fields = await fieldsFor(kind, inputType)
  const options = { ...stored.options }
  for (const { name, type } of fields) {
    const value = options[name]
    if (type === 'recording' && typeof value === 'string') options[name] = referenceTo(store, value)
  }
  const source = inputId === null ? null : { path, input: referenceTo(store, inputId) }
  return { kind, source, fields, options, seed: stored.result.seed }
}

/** That as a command for this system's shell. */
export async function commandFor(
  store: Store,
  row: AnalysisRow,
  stored: StoredResult,
  path = store.path,
): Promise<string | null> {
  const invocation = await invocationOf(store, row, stored, path)
  return invocation && commandOf(invocation)
}

/** That in each of this system's shells, and in Python and MATLAB. */
export async function callsFor(store: Store, row: AnalysisRow, stored: StoredResult): Promise<Call[]> {
  const invocation = await invocationOf(store, row, stored, store.path)
  return invocation ? callsOf(invocation) : []
}
