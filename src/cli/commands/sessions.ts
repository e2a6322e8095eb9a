import type { Command } from 'commander'
import { InputError } from '../../core/errors.ts'
import { listNames } from '../../core/words.ts'
import { writeWhole } from '../../service/export/file.ts'
import { toReply } from '../../service/reply.ts'
import { reportContents } from '../../service/report/contents.ts'
import { candidatesIn, everything, savedSelection, type Selection } from '../../service/report/selection.ts'
import { commandFor } from '../../service/session/command.ts'
import { pageOf, readStored } from '../../service/session/pages.ts'
import type { AnalysisState } from '../../service/session/runs.ts'
import type { Session } from '../../service/session/session.ts'
import { findAnalysis } from '../../service/store/analyses.ts'
import { type BatchRow, itemsOf, listBatches } from '../../service/store/batches.ts'
import { listFigures } from '../../service/store/figures.ts'
import { outcomeOf } from '../../service/study/outcome.ts'
import { comparisonOf } from '../../service/study/page.ts'
import { tasks } from '../../service/tasks/exports.ts'
import { addCommonOptions, type CommonFlags, printOutcome, repeatable, withJob, withSession } from '../common.ts'

/** `options` are those that gave the result, even if they have been changed since. */
async function describeAnalysis(
  { store, runs }: Session,
  { id, kind, name, note, inputId, status, error, stale, options }: AnalysisState,
) {
  const stored = runs.savedResult(id)
  const command = stored && (await toReply(() => commandFor(store, findAnalysis(store, id), stored)))
  const outcome = {
    options: stored?.options ?? options,
    command: command?.ok ? command.value : null,
    result: stored?.result ?? null,
  }
  return { id, kind, name, note, input: inputId, status, error, stale, ...outcome }
}

function describeStudy(session: Session, { id, name, design }: BatchRow) {
  const items = itemsOf(session.store, id)
  const compared = comparisonOf(session, id)
  const result = compared && { ...outcomeOf(compared.result, design), warnings: compared.page.warnings }
  return { id, name, recordings: items.flatMap(({ inputId }) => inputId ?? []), design, result }
}

async function describeSession(session: Session) {
  const { inputs, analyses } = session.contents()
  const ofType = (wanted: string) => inputs.filter(({ type }) => type === wanted)
  return {
    recordings: ofType('recording').map(({ id, name, note, summary }) => ({
      id,
      name,
      note,
      summary,
      ...session.library.provenanceOf(id),
    })),
    models: ofType('model').map(({ id, name, note }) => ({ id, name, note, model: session.library.model(id) })),
    batches: listBatches(session.store).map((batch) => describeStudy(session, batch)),
    figures: listFigures(session.store).map(({ id, name, composition }) => ({ id, name, composition })),
    analyses: await Promise.all(analyses.map((each) => describeAnalysis(session, each))),
    warnings: [],
  }
}

async function analysisLine(
  { runs }: Session,
  { id, kind, name, status, error, stale }: AnalysisState,
): Promise<string> {
  const stored = runs.savedResult(id)
  if (!stored) return `  ${name}: ${status}${error ? `. ${error}` : ''}`
  const headline = await toReply(() => readStored(kind, (analysis) => pageOf(analysis, stored).headline))
  return `  ${name}${stale ? ' (changed since)' : ''}: ${headline.ok ? headline.value : headline.fault.message}`
}

async function sessionText(session: Session): Promise<string> {
  const { inputs, analyses, batches } = session.contents()
  const lines = batches.flatMap(({ id, name }) => {
    const compared = comparisonOf(session, id)
    return compared ? [`${name}: ${compared.page.headline}`] : []
  })
  for (const { id, name, summary } of [...inputs, { id: null, name: 'Without data', summary: '' }]) {
    const own = analyses.filter(({ inputId }) => inputId === id)
    if (id !== null || own.length > 0)
      lines.push(
        summary ? `${name}: ${summary}` : name,
        ...(await Promise.all(own.map((each) => analysisLine(session, each)))),
      )
  }
  return lines.join('\n') || 'The session is empty.'
}

export function defineShow(command: Command): void {
  addCommonOptions(command.argument('<session>', 'a .spikeinfo file')).action((path: string, flags: CommonFlags) =>
    withSession(path, {}, async (session) =>
      printOutcome(flags, await describeSession(session), () => sessionText(session)),
    ),
  )
}

type ReportFlags = CommonFlags & { out: string; item?: string[]; all?: boolean; brief?: boolean }

/** The ids of everything that goes by this name, alone or as `RECORDING/NAME`. */
function itemsNamed(session: Session, wanted: string): string[] {
  const candidates = candidatesIn(session)
  const found = candidates.filter(({ id, name, subject }) => [id, name, `${subject ?? ''}/${name}`].includes(wanted))
  if (found.length > 0) return found.map(({ id }) => id)
  const names = listNames([...new Set(candidates.map(({ name }) => name))], 20)
  throw new InputError(
    'unknown-item',
    `--item "${wanted}" is no figure, study or analysis of this session. Choose from ${names}.`,
  )
}

function selectionFrom(session: Session, { item, all, brief }: ReportFlags): Selection | 'all' | undefined {
  if (item) return { ids: item.flatMap((wanted) => itemsNamed(session, wanted)), details: !brief }
  if (brief) return { ...((all ? undefined : savedSelection(session)) ?? everything(session)), details: false }
  return all ? 'all' : undefined
}

export function defineReport(command: Command): void {
  command
    .argument('<session>', 'a .spikeinfo file')
    .requiredOption('--out <file>', 'the HTML file to write')
    .option(
      '--item <name>',
      'a manuscript figure, study or analysis; may be repeated, in order (default: what was last picked in the window, or else all)',
      repeatable,
    )
    .option('--all', 'everything in the session, whatever was picked in the window')
    .option('--brief', 'leave out the appendix of further tables and figures')
  addCommonOptions(command).action((path: string, flags: ReportFlags) =>
    withJob('Writing the report', flags, async (job) => {
      const report = await withSession(path, {}, (session) =>
        reportContents(session, job, session.name, selectionFrom(session, flags)),
      )
      writeWhole(flags.out, [await job.run(tasks.report, report)])
      const outcome = { out: flags.out, warnings: [] }
      await printOutcome(flags, outcome, () => `Wrote ${flags.out}.`)
    }),
  )
}
