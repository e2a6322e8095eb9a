// Tasks that make the contents of exported files. Each loads its code when it first runs.
import type { Figure, Gallery, Table } from '../../analyses/kit/page.ts'
import { defineTasks } from '../../analyses/kit/tasks.ts'
import type { Control } from '../../core/errors.ts'
import type { Recording } from '../../core/recording/recording.ts'
import type { Sheet } from '../../core/sheet.ts'
import type { PanelContents } from '../../figures/compose.ts'
import type { Composition } from '../../figures/composition.ts'
import type { FigureEdit } from '../../figures/edits.ts'
import type { SheetFormat } from '../../formats/writers/sheet.ts'
import type { FigureSettings, FileSettings } from '../export/settings.ts'
import type { SourceData } from '../export/source-data.ts'
import type { Report } from '../report/contents.ts'

async function sheet({ sheet, format }: { sheet: Sheet; format: SheetFormat }): Promise<Uint8Array> {
  return (await import('../../formats/writers/sheet.ts')).writeSheet(sheet, format)
}

export const tasks = defineTasks('service/exports', {
  sheet,
  numbers: async ({ block, format }: { block: Table | Figure | Gallery; format: SheetFormat }) =>
    sheet({ sheet: (await import('../../figures/numbers.ts')).numbersOf(block), format }),
  figure: async ({
    figure,
    edit,
    settings,
  }: {
    figure: Figure | Gallery
    edit: FigureEdit
    settings: FigureSettings
  }) => (await import('../export/figure.ts')).renderFigure(figure, edit, settings),
  composition: async (order: { composition: Composition; panels: PanelContents[]; settings: FileSettings }) => {
    const [{ drawComposition }, { encode }] = await Promise.all([
      import('../../figures/compose.ts'),
      import('../export/figure.ts'),
    ])
    return encode(drawComposition(order.composition, order.panels), order.settings)
  },
  sourceData: async (data: SourceData) => (await import('../export/source-data.ts')).sourceData(data),
  report: async (report: Report, control: Control): Promise<Uint8Array> =>
    Buffer.from((await import('../report/html.ts')).renderReport(report, control)),
  recording: async ({ recording, path }: { recording: Recording; path: string }, control: Control) => {
    const [{ recordingToCsv }, { writeWhole }] = await Promise.all([
      import('../../formats/writers/delimited.ts'),
      import('../export/file.ts'),
    ])
    writeWhole(path, recordingToCsv(recording, control))
  },
})
