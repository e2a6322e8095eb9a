import type { Command } from 'commander'
import { InputError } from '../../core/errors.ts'
import { listNames } from '../../core/words.ts'
import { compositionSchema, MOST_COLUMNS } from '../../figures/composition.ts'
import { writeWhole } from '../../service/export/file.ts'
import { fileSettingsSchema } from '../../service/export/settings.ts'
import { manuscriptFiles } from '../../service/manuscript/files.ts'
import { figuresIn } from '../../service/manuscript/sources.ts'
import { extensionOf } from '../../service/names.ts'
import type { Session } from '../../service/session/session.ts'
import { type FigureRow, insertFigure, listFigures, updateComposition } from '../../service/store/figures.ts'
import {
  addCommonOptions,
  type CommonFlags,
  printOutcome,
  repeatable,
  wholeNumber,
  withJob,
  withSession,
} from '../common.ts'

type FigureFlags = CommonFlags & {
  name?: string
  panel?: string[]
  width?: number
  columns?: number
  out?: string
  sourceData?: boolean
}

/** Each figure of the session under its address: `RECORDING/ANALYSIS/FIGURE`, or `STUDY/FIGURE`. */
async function addressed(session: Session) {
  return (await figuresIn(session, true)).flatMap(({ name, subject, figures }) =>
    figures.map((each) => ({ ...each, address: [subject ?? [], name, each.place.block].flat().join('/') })),
  )
}

async function panelsAt(session: Session, addresses: string[]) {
  const all = await addressed(session)
  return addresses.map((wanted) => {
    const exact = all.filter(({ address }) => address === wanted)
    const found =
      exact.length > 0
        ? exact
        : all.filter(({ address }) => `/${address}`.toLowerCase().endsWith(`/${wanted}`.toLowerCase()))
    if (found.length === 1) return { place: found[0].place }
    const cause =
      found.length > 0 ? `could be ${listNames(found.map(({ address }) => address))}` : 'is no figure of this session'
    throw new InputError(
      'unknown-panel',
      `--panel "${wanted}" ${cause}. Without --out and --panel, this command lists them all.`,
    )
  })
}

/** The stored figure, with what the flags change. One that is given both a name and panels is kept in the session. */
async function chosenFigure(
  session: Session,
  { name, panel, width, columns }: FigureFlags,
): Promise<Pick<FigureRow, 'name' | 'composition'>> {
  const all = listFigures(session.store)
  const named = all.filter((figure) => (name === undefined ? panel === undefined : figure.name === name))
  if (panel === undefined && named.length !== 1) {
    const remedy =
      all.length > 0 ? `Choose with --name from ${listNames(all.map((figure) => figure.name))}, or give` : 'Give'
    throw new InputError(
      'no-single-figure',
      `The session has no single figure of that kind. ${remedy} each panel with --panel.`,
    )
  }
  const stored = named.at(0)
  const panels = panel ? await panelsAt(session, panel) : stored?.composition.panels
  const parsed = compositionSchema.safeParse({
    ...stored?.composition,
    panels,
    ...(width && { width }),
    ...(columns && { columns }),
  })
  if (!parsed.success) throw new InputError('bad-option', 'A figure has at most 26 panels. Make two.')
  if (panel && stored) updateComposition(session.store, stored.id, parsed.data)
  else if (panel && name !== undefined) insertFigure(session.store, parsed.data, name)
  return { name: name ?? stored?.name ?? 'Figure', composition: parsed.data }
}

async function list(session: Session, flags: FigureFlags): Promise<void> {
  const panels = (await addressed(session)).map(({ address, title }) => ({ address, title }))
  const figures = listFigures(session.store).map(({ name }) => name)
  const lines = [
    ...figures.map((name) => `--name "${name}"`),
    ...panels.map(({ address, title }) => `--panel "${address}"  ${title}`),
  ]
  const outcome = { figures, panels, warnings: [] }
  await printOutcome(flags, outcome, () => lines.join('\n') || 'The session has no figures yet.')
}

async function figure(path: string, flags: FigureFlags): Promise<void> {
  const { out, dpi } = flags
  if (out === undefined) {
    if (flags.panel ?? flags.name ?? flags.sourceData)
      throw new InputError('bad-option', 'Say with --out where to write the figure.')
    return withSession(path, {}, (session) => list(session, flags))
  }
  const settings = fileSettingsSchema.safeParse({ format: extensionOf(out).slice(1), dpi }).data
  if (!settings) throw new InputError('bad-option', `--out ${out}: end the name with .svg, .png or .pdf.`)
  await withJob('Drawing', flags, (job) =>
    withSession(path, {}, async (session) => {
      const files = await manuscriptFiles(session, job, await chosenFigure(session, flags))
      writeWhole(out, [await files.drawing(settings)])
      const sourceData = flags.sourceData ? out.replace(/\.\w+$/, '-source-data.zip') : null
      if (sourceData) writeWhole(sourceData, [await files.sourceData()])
      const warnings = files.live.flatMap(({ letter, source }, i, all) =>
        all.findIndex((each) => each.source.id === source.id) < i
          ? []
          : (source.page?.warnings ?? []).map(({ code, message }) => ({
              code,
              message: `Panel ${letter}: ${message}`,
            })),
      )
      const outcome = { out, sourceData, caption: files.caption, warnings }
      await printOutcome(flags, outcome, () => files.caption)
    }),
  )
}

export function defineFigure(command: Command): void {
  command
    .argument('<session>', 'a .spikeinfo file; with no options, its figures and possible panels are listed')
    .option('--out <file>', 'the figure to write, as .svg, .png or .pdf; its draft caption is printed')
    .option('--name <text>', 'a manuscript figure of the session; with --panel, it is saved there under this name')
    .option('--panel <address>', 'a figure of the session, or the end of its address; may be repeated', repeatable)
    .option('--width <mm>', 'of the page (default: 170)', wholeNumber(40, 600))
    .option('--columns <n>', 'panels in a row', wholeNumber(1, MOST_COLUMNS))
    .option('--dpi <n>', 'the resolution of a PNG (default: 300)', wholeNumber(50, 1200))
    .option('--source-data', 'also write each panel’s numbers and the caption, as NAME-source-data.zip')
  addCommonOptions(command).action(figure)
}
