import { questionOf, QUESTIONS } from '../../analyses/catalog/questions.ts'
import type { AnalysisState } from '../../service/session/runs.ts'
import type { Contents } from '../../service/session/session.ts'

/** With more recordings than this, each starts closed. */
const MOST_OPEN = 3

export interface TreeRow {
  /** Unique among the rows. */
  key: string
  /** The item that it selects. A question's is its recording. */
  id: string
  question?: string
  type: 'batch' | 'figure' | 'recording' | 'model' | 'question' | 'analysis'
  name: string
  detail?: string
  level: number
  /** Undefined for a row that cannot be opened and closed. */
  expanded?: boolean
  analysis?: AnalysisState
  stale?: boolean
}

export const rowKey = (id?: string, question?: string) => (question ? `${id ?? ''}-${question}` : id)

/** The sidebar's visible rows. `opened` holds those that the user has opened or closed. The selected row is always in sight. */
export function treeRows(
  { inputs, analyses, batches, figures }: Contents,
  opened: ReadonlyMap<string, boolean>,
  selectedKey?: string,
): TreeRow[] {
  const inputsById = new Map(inputs.map((input) => [input.id, input]))
  const analysesOf = (inputId: string | null) => analyses.filter((each) => each.inputId === inputId)
  const batched = new Set(batches.flatMap(({ inputIds }) => inputIds))
  const loose = inputs.filter(({ id }) => !batched.has(id))
  const hasFew = loose.filter(({ type }) => type === 'recording').length <= MOST_OPEN

  const analysisRows = (listed: AnalysisState[], level: number) =>
    listed.map((analysis): TreeRow => ({
      key: analysis.id,
      id: analysis.id,
      type: 'analysis',
      name: analysis.name,
      level,
      analysis,
    }))

  function questionRows(id: string, level: number): TreeRow[] {
    const all = analysesOf(id)
    const under = (question?: string) => all.filter(({ kind }) => questionOf(kind)?.id === question)
    return [
      ...QUESTIONS.flatMap(({ id: question, title }): TreeRow[] => [
        { key: `${id}-${question}`, id, question, type: 'question', name: title, level },
        ...analysisRows(under(question), level + 1),
      ]),
      ...analysisRows(under(), level),
    ]
  }

  function branch(row: Omit<TreeRow, 'key'>, children: TreeRow[], open: boolean): TreeRow[] {
    if (children.length === 0) return [{ ...row, key: row.id }]
    const expanded = (opened.get(row.id) ?? open) || children.some(({ key }) => key === selectedKey)
    return [{ ...row, key: row.id, expanded }, ...(expanded ? children : [])]
  }

  function inputRows(id: string, level: number): TreeRow[] {
    const input = inputsById.get(id)
    if (!input) return []
    const { type, name, summary: detail } = input
    const children = type === 'model' ? analysisRows(analysesOf(id), level + 1) : questionRows(id, level + 1)
    return branch({ id, type, name, detail, level }, children, level === 1 && (hasFew || type === 'model'))
  }

  return [
    ...loose.flatMap(({ id }) => inputRows(id, 1)),
    ...batches.flatMap(({ id, name, inputIds }) =>
      branch(
        { id, type: 'batch', name, level: 1 },
        inputIds.flatMap((each) => inputRows(each, 2)),
        false,
      ),
    ),
    ...figures.map(({ id, name, stale }): TreeRow => ({ key: id, id, type: 'figure', name, level: 1, stale })),
    ...analysisRows(analysesOf(null), 1),
  ]
}
