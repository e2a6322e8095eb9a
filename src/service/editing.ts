// The edits that change what is computed. Each is one step for Undo, and live analyses follow it.
import { isDeepStrictEqual } from 'node:util'
import { loadAnalysis } from '../analyses/catalog/index.ts'
import { fieldsOf } from '../analyses/kit/fields.ts'
import type { ModelFile } from '../core/models/model-file.ts'
import { editableParameters, withParameter } from '../core/models/parameters.ts'
import { type Options, parseOptions } from './execute.ts'
import { following } from './following.ts'
import type { Change } from './session/history.ts'
import { findAnalysis, updateOptions } from './store/analyses.ts'
import { definitionOf, findInput, updateDefinition } from './store/inputs.ts'
import type { Store } from './store/store.ts'
import type { Workspace } from './workspace.ts'

interface Settings {
  options: Options
  seed: number
}

function apply<Value>(workspace: Workspace, change: Change<Value>): Promise<void> {
  return following(workspace, () => workspace.session.history.change(change))
}

/** Exactly as it is in the file, so that Undo makes the results that came from it fresh again. */
export const storedDefinition = (store: Store, id: string): unknown => JSON.parse(definitionOf(store, id))

export async function configure(workspace: Workspace, id: string, wanted: Settings): Promise<void> {
  const { store } = workspace.session
  const analysis = await loadAnalysis(findAnalysis(store, id).kind)
  const after = { options: parseOptions(analysis, wanted.options), seed: wanted.seed }
  const { name, options, seed } = findAnalysis(store, id)
  const changed = fieldsOf(analysis.options).find(
    (field) => !isDeepStrictEqual(options[field.name], after.options[field.name]),
  )
  await apply(workspace, {
    label: `Change ${changed ? `“${changed.label}”` : 'the seed'} in ${name}`,
    item: id,
    before: { options, seed },
    after,
    write: (settings) => updateOptions(store, id, settings.options, settings.seed),
  })
}

export async function editModel(
  workspace: Workspace,
  id: string,
  path: string,
  value: number | string,
): Promise<ModelFile> {
  const { store, library } = workspace.session
  const model = library.model(id)
  const after = withParameter(model, path, value)
  const parameter = editableParameters(model).find((each) => each.path === path)
  await apply(workspace, {
    label: `Change “${parameter?.label ?? path}” in ${findInput(store, id).name}`,
    item: id,
    before: storedDefinition(store, id),
    after,
    write: (definition) => updateDefinition(store, id, definition),
    gradual: true,
  })
  return after
}
