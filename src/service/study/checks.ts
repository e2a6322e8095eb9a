// Slips that a command refuses. The window offers only what exists, and so cannot make them.
import { InputError } from '../../core/errors.ts'
import { findNamed } from '../../core/recording/columns.ts'
import { listNames } from '../../core/words.ts'
import type { Store } from '../store/store.ts'
import type { Design } from './design.ts'
import { surveyOf } from './survey.ts'

export function checkColumns({ cluster }: Design, columns: string[]): void {
  const names = [...new Set(columns)]
  if (
    !cluster ||
    findNamed(
      names.map((name) => ({ name })),
      cluster,
    )
  )
    return
  const remedy =
    names.length > 0 ? `Choose from ${listNames(names, 20)}.` : 'Add one that names each recording’s animal.'
  throw new InputError('unknown-column', `The study’s table has no column "${cluster}". ${remedy}`)
}

/** For once the recordings have been read. */
export function checkOutcome(store: Store, id: string): void {
  const { members, columns, censusRequest } = surveyOf(store, id)
  const censuses = members.flatMap(({ census }) => census ?? [])
  const first = members.find(({ included }) => included)
  const example = `${first?.name ?? ''}: ${first?.problem ?? ''}`
  if (censuses.length === 0) throw new InputError('batch-failed', `No recording could be read. ${example}`)
  if (censuses.some(({ offer }) => offer)) return
  const trialColumns = [...new Set(censuses.flatMap((census) => census.columns))]
  const { within } = censusRequest
  if (
    within === undefined ||
    findNamed(
      trialColumns.map((name) => ({ name })),
      within,
    )
  )
    throw new InputError('nothing-to-compare', `No recording can be used. ${example}`)
  const choices = listNames([...columns, ...trialColumns], 20)
  throw new InputError(
    'unknown-column',
    `"${within}" is neither a column of the study’s table nor a trial column with 2 to 12 values.${choices && ` Choose from ${choices}.`}`,
  )
}
