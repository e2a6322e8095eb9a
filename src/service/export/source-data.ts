import { zipSync } from 'fflate'
import type { PanelContents } from '../../figures/compose.ts'
import { shownSeries } from '../../figures/edited.ts'
import { numbersOf } from '../../figures/numbers.ts'
import { writeSheet } from '../../formats/writers/sheet.ts'

export interface SourceData {
  caption: string
  letters: string[]
  panels: PanelContents[]
}

/** A ZIP file with the unrounded numbers that each panel draws, as a CSV table, and the caption. */
export function sourceData({ caption, letters, panels }: SourceData): Uint8Array {
  const tables = panels.flatMap(({ figure, edit }, i) => {
    const shown = figure?.type === 'plot' ? { ...figure, series: shownSeries(figure.series, edit) } : figure
    return shown ? [[`panel-${letters[i]}.csv`, writeSheet(numbersOf(shown), 'csv')] as const] : []
  })
  return zipSync({ ...Object.fromEntries(tables), 'caption.txt': Buffer.from(`${caption}\n`) })
}
