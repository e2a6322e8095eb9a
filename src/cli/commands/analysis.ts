import type { Command } from 'commander'
import { isDeepStrictEqual } from 'node:util'
import { findEntry, loadAnalysis } from '../../analyses/catalog/index.ts'
import type { Analysis, Product } from '../../analyses/kit/analysis.ts'
import { appliesTo, fieldsOf } from '../../analyses/kit/fields.ts'
import type { View } from '../../analyses/kit/page.ts'
import { InputError } from '../../core/errors.ts'
import { flagOf } from '../../formats/hints.ts'
import { contextFor, execute, type Options, type Request, type Result } from '../../service/execute.ts'
import { writeWhole } from '../../service/export/file.ts'
import type { Job } from '../../service/pool/job.ts'
import { fromReply } from '../../service/reply.ts'
import { pageOf } from '../../service/session/pages.ts'
import type { Session } from '../../service/session/session.ts'
import { tasks as exportTasks } from '../../service/tasks/exports.ts'
import { tasks as inputTasks } from '../../service/tasks/inputs.ts'
import {
  addCommonOptions,
  addFigureOptions,
  addSessionOption,
  type CommonFlags,
  figureOrder,
  printOutcome,
  repeatable,
  saveFigure,
  warn,
  withJob,
  withSession,
} from '../common.ts'
import { addAnalysisOptions, optionsFrom } from '../options.ts'
import { pageText } from '../page-text.ts'
import { addReadingOptions } from '../reading.ts'
import { openOther, openSubject, type Subject } from '../subject.ts'

type Flags = CommonFlags & { input?: string; out?: string; view?: string[] }

const ARGUMENTS = {
  recording: 'a recording, or a session',
  model: 'a model file (.json), or a session',
  either: 'a recording, a model file (.json), or a session',
}

/** One run of an analysis. `others` holds the second recordings that its options name, by option. */
interface Order {
  kind: string
  subject: Subject
  others: Map<string, Subject>
  options: Options
  seed: number
}

function requestOf({ subject, others, options, seed }: Order): Request {
  function otherRecording(option: string) {
    const other = others.get(option)
    if (other?.input.type !== 'recording')
      throw new InputError('wrong-input', `${String(options[option])} is not a recording. Give one to compare with.`)
    return Promise.resolve({ ...other.input, name: other.name })
  }
  return { input: subject.input, options, seed, otherRecording }
}

async function runInSession(
  job: Job,
  session: Session,
  { kind, subject, others, options, seed }: Order,
): Promise<Result> {
  const inputId = await subject.addTo(session)
  const stored = { ...options }
  for (const [option, other] of others) stored[option] = await other.addTo(session)
  const id = await session.runs.create({ kind, inputId, options: stored, seed })
  const reply = await session.runs.run(job, id)
  // A slip in the options is reported, and leaves no failed analysis behind.
  if (!reply.ok && reply.fault.type === 'input') session.delete(id)
  return fromReply(reply)
}

async function writeProduct(job: Job, product: Product, path: string): Promise<void> {
  if (product.type === 'model') {
    writeWhole(path, [`${JSON.stringify(product.model, null, 2)}\n`])
    return
  }
  const { preparationSchema } = await import('../../core/recording/preparation.ts')
  const recording = await job.run(inputTasks.prepare, {
    dataset: product.dataset,
    preparation: preparationSchema.parse(product.preparation),
  })
  await job.run(exportTasks.recording, { recording, path }, { label: 'Writing' })
}

/** A selector's value may be given by its label. One that the page lacks is refused, not passed over. */
function viewFrom(analysis: Analysis, stored: { result: Result; options: Options }, settings: string[] = []): View {
  const view: View = {}
  for (const setting of settings) {
    const [, id, wanted] = /^([^=]*)=?(.*)$/s.exec(setting) ?? []
    const { selectors = [] } = analysis.present(stored.result, stored.options, view)
    const selector = selectors.find((each) => each.id === id)
    const choice =
      selector?.choices.find(({ label }) => label === wanted) ?? selector?.choices.find(({ value }) => value === wanted)
    const offered =
      selector?.choices.slice(0, 12).map(({ label }) => `${id}=${label}`) ?? selectors.map((each) => `${each.id}=…`)
    if (!choice)
      throw new InputError('bad-option', `--view ${setting}: this page offers ${offered.join('; ') || 'no choices'}.`)
    view[id] = choice.value
  }
  return view
}

async function runAnalysis(kind: string, analysis: Analysis, file: string | undefined, flags: Flags): Promise<void> {
  const options = optionsFrom(analysis, flags)
  const figure = figureOrder(flags)
  await withJob(findEntry(kind).title, flags, async (job) => {
    const order: Order = {
      kind,
      subject: await openSubject(job, file, flags),
      others: new Map(),
      options,
      seed: flags.seed,
    }
    for (const field of fieldsOf(analysis.options)) {
      const { name, type, only } = field
      if (!appliesTo(field, order.subject.input.type) && !isDeepStrictEqual(options[name], field.default)) {
        throw new InputError(
          'bad-option',
          `${flagOf(name)} applies only to a ${only ?? ''}, and ${file ?? ''} is not one. Leave it out.`,
        )
      }
      const other = options[name]
      if (type === 'recording' && typeof other === 'string')
        order.others.set(name, await openOther(job, file ?? '', other, flags))
    }
    // The result is printed first, so that no fault in saving it can lose it.
    async function deliver(result: Result, session?: Session): Promise<void> {
      const page = () => pageOf(analysis, { result, options }, viewFrom(analysis, { result, options }, flags.view))
      const present = () => ({ page: page(), tidy: analysis.tidy(result) })
      await printOutcome(flags, result, () => pageText(page()), present)
      if (figure) warn(flags, await saveFigure(job, figure, page()))
      if (flags.out !== undefined && analysis.product) {
        await writeProduct(
          job,
          await analysis.product.make(contextFor(job, analysis, requestOf(order)), options, result),
          flags.out,
        )
      }
      if (session?.runs.unsavedReason)
        throw new InputError('not-saved', `The result is not in the session. ${session.runs.unsavedReason}`)
    }
    if (flags.session === undefined) await deliver(await execute(job, analysis, requestOf(order)))
    else
      await withSession(flags.session, { create: true }, async (session) =>
        deliver(await runInSession(job, session, order), session),
      )
  })
}

export async function defineAnalysisCommand(command: Command, kind: string): Promise<void> {
  const analysis = await loadAnalysis(kind)
  const { takes, product } = analysis
  addAnalysisOptions(command, analysis)
  if (product)
    command.option(
      '--out <file>',
      product.type === 'model' ? 'write the model file (.json)' : 'write the recording (.csv)',
    )
  if (takes !== 'nothing')
    command
      .argument('<file>', ARGUMENTS[takes])
      .option('--input <name>', 'the recording or model to use, when the file is a session')
  if (takes === 'recording' || takes === 'either') addReadingOptions(command)
  addFigureOptions(addSessionOption(addCommonOptions(command)))
    .option(
      '--view <name=value>',
      'what the table and figure show, where the page offers a choice; may be repeated',
      repeatable,
    )
    .action(() => runAnalysis(kind, analysis, command.args.at(0), command.opts<Flags>()))
}
