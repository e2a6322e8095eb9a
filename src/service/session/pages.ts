import { loadAnalysis } from '../../analyses/catalog/index.ts'
import type { Analysis } from '../../analyses/kit/analysis.ts'
import type { Page, View } from '../../analyses/kit/page.ts'
import { InputError, type Warning } from '../../core/errors.ts'
import { isPreparationHints } from '../../formats/hints.ts'
import type { Options, Result } from '../execute.ts'

/** A page with what the service adds to every analysis. */
export interface FullPage extends Page {
  warnings: Warning[]
}

/** A session does not keep its source files, so a remedy that would read one differently cannot be offered. */
function withinReach(warning: Warning): Warning {
  const remedies = warning.remedies?.filter(({ hints = {} }) => isPreparationHints(hints))
  return remedies ? { ...warning, remedies } : warning
}

export function pageOf(
  analysis: Analysis,
  { result, options }: { result: Result; options: Options },
  view: View = {},
): FullPage {
  const page = analysis.present(result, options, view)
  const methods = `${page.methods} Computed with SpikeInfo ${result.version}, with random seed ${result.seed}.`
  return { ...page, methods, warnings: result.warnings.map(withinReach) }
}

/** The page with its first numbers, its main figure and its cautions alone. A table of 10,000 neurons is not sent for nothing. */
export function briefly(page: FullPage): FullPage {
  const firsts = [
    page.blocks.find(({ type }) => type === 'stats'),
    page.blocks.find(({ type }) => type === 'plot' || type === 'heatmap'),
  ]
  const blocks = page.blocks.filter(
    (block) => firsts.includes(block) || (block.type === 'note' && block.tone === 'caution'),
  )
  return { ...page, blocks, selectors: [] }
}

/** Reads a result from a session, where it may have been altered, or written by an analysis that this version lacks. */
export async function readStored<Value>(kind: string, read: (analysis: Analysis) => Value): Promise<Value> {
  const analysis = await loadAnalysis(kind)
  try {
    return read(analysis)
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error
    throw new InputError(
      'unreadable-result',
      `The stored result cannot be shown (${error.message}). Run the analysis again.`,
    )
  }
}
