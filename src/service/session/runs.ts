import { findEntry, loadAnalysis } from '../../analyses/catalog/index.ts'
import { InputError } from '../../core/errors.ts'
import { contextFor, execute, type Options, parseOptions, type Request, type Result } from '../execute.ts'
import type { Job } from '../pool/job.ts'
import { type Reply, toFault, toReply } from '../reply.ts'
import {
  type AnalysisRow,
  type Ending,
  findAnalysis,
  insertAnalysis,
  markEnded,
  markRunning,
  readResult,
  type StoredResult,
} from '../store/analyses.ts'
import { findInput } from '../store/inputs.ts'
import { definitionsOf, isStale } from '../store/staleness.ts'
import type { Store } from '../store/store.ts'
import { isAnotherLiveWriter } from '../store/writer.ts'
import type { Library } from './library.ts'
import { throttled } from './throttled.ts'

const PREVIEW_MILLISECONDS = 400

export type Status = AnalysisRow['status'] | 'interrupted'

/** An analysis as it stands in this process, which may know more than the file does. */
export type AnalysisState = Omit<AnalysisRow, 'status' | 'writer'> & {
  status: Status
  jobId: string | null
  isPreview: boolean
}

interface Run {
  job: Job
  preview?: StoredResult
}

/** Runs the analyses of a session, and saves how each ended. */
export class Runs {
  private readonly store: Store
  private readonly library: Library
  private readonly onChange: () => void
  private readonly active = new Map<string, Run>()
  /** Endings that could not be written. They stay on screen, and are written as soon as that is possible. */
  private readonly unsaved = new Map<string, Ending>()
  private saveFault: string | null = null

  constructor(store: Store, library: Library, onChange: () => void) {
    this.store = store
    this.library = library
    this.onChange = onChange
  }

  /** Why finished work is not yet in the file, if any is not. */
  get unsavedReason(): string | null {
    return this.unsaved.size > 0 ? this.saveFault : null
  }

  /** Adds an analysis, to be started with `run`. */
  async create(wanted: {
    kind: string
    inputId: string | null
    options: Options
    seed: number
    name?: string
    batchStep?: number
  }): Promise<string> {
    const options = parseOptions(await loadAnalysis(wanted.kind), wanted.options)
    if (wanted.inputId !== null) findInput(this.store, wanted.inputId)
    return insertAnalysis(this.store, { ...wanted, name: wanted.name ?? findEntry(wanted.kind).title, options })
  }

  /** Runs an analysis, in place of any run of it that is under way. A failure is saved and returned, not thrown. */
  async run(job: Job, id: string): Promise<Reply<Result>> {
    const row = findAnalysis(this.store, id)
    const model = definitionsOf(this.store, row)
    const stored = (result: Result): StoredResult => ({
      options: row.options,
      model,
      finished: new Date().toISOString(),
      result,
    })
    markRunning(this.store, id)
    this.cancel(id)
    const run: Run = { job }
    this.active.set(id, run)
    this.onChange()

    const preview = throttled((build: () => Result) => {
      if (this.active.get(id) !== run) return
      try {
        run.preview = stored(build())
      } catch {
        // This may be on a timer, where nothing would catch it. The finished result will show the same fault.
        return
      }
      this.onChange()
    }, PREVIEW_MILLISECONDS)
    const reply = await toReply(async () => {
      const analysis = await loadAnalysis(row.kind)
      const request = await this.requestFor(job, row.inputId, parseOptions(analysis, row.options), row.seed)
      return execute(job, analysis, { ...request, preview })
    })
    if (this.active.get(id) !== run) return reply
    this.active.delete(id)
    if (reply.ok) this.unsaved.set(id, { status: 'done', ...stored(reply.value) })
    else if (this.unsaved.get(id)?.status !== 'done') {
      this.unsaved.set(
        id,
        reply.fault.type === 'cancelled' ? { status: 'cancelled' } : { status: 'failed', error: reply.fault.message },
      )
    }
    this.flush()
    return reply
  }

  /** Makes the model or recording that a finished analysis offers. */
  async makeProduct(job: Job, id: string) {
    const row = findAnalysis(this.store, id)
    const analysis = await loadAnalysis(row.kind)
    const { product } = analysis
    const stored = this.savedResult(id)
    if (!product || !stored)
      throw new InputError('no-product', `${row.name} has nothing to add to the session yet. Run it first.`)
    if (row.stale) throw new InputError('stale-result', `${row.name} has changed since it was run. Run it again first.`)
    const request = await this.requestFor(job, row.inputId, stored.options, stored.result.seed)
    return product.make(contextFor(job, analysis, request), stored.options, stored.result)
  }

  isReadingRecording({ id, inputId }: AnalysisRow): boolean {
    return this.active.has(id) && inputId !== null && findInput(this.store, inputId).type === 'recording'
  }

  cancel(id: string): void {
    this.active.get(id)?.job.cancel()
  }

  /** Stops every run without recording an ending, so that each shows as interrupted. */
  abandon(): void {
    for (const { job } of this.active.values()) job.cancel()
    this.active.clear()
  }

  /** Writes whatever has ended and is not yet in the file. */
  flush(): void {
    for (const [id, ending] of this.unsaved) {
      try {
        markEnded(this.store, id, ending)
        this.unsaved.delete(id)
      } catch (error) {
        this.saveFault = toFault(error).message
      }
    }
    this.onChange()
  }

  /** The last finished result. */
  savedResult(id: string): StoredResult | null {
    const ending = this.unsaved.get(id)
    return ending?.status === 'done' ? ending : readResult(this.store, id)
  }

  /** The early result of a run under way. It is for the screen alone: no command gives it again. */
  preview(id: string): StoredResult | undefined {
    return this.active.get(id)?.preview
  }

  stateOf({ writer, ...row }: AnalysisRow): AnalysisState {
    const run = this.active.get(row.id)
    const ending = run ? undefined : this.unsaved.get(row.id)
    const orphaned = row.status === 'running' && !isAnotherLiveWriter(writer)
    const fresh = run?.preview ?? (ending?.status === 'done' ? ending : undefined)
    return {
      ...row,
      ...(fresh && {
        finished: fresh.finished,
        version: fresh.result.version,
        stale: isStale(this.store, row, { ...fresh, seed: fresh.result.seed }),
      }),
      status: run ? 'running' : (ending?.status ?? (orphaned ? 'interrupted' : row.status)),
      error: ending?.status === 'failed' ? ending.error : row.error,
      jobId: run?.job.id ?? null,
      isPreview: run?.preview !== undefined,
    }
  }

  private async requestFor(job: Job, inputId: string | null, options: Options, seed: number): Promise<Request> {
    const otherRecording = async (option: string) => {
      const id = String(options[option])
      return { ...(await this.library.recording(job, id)), name: findInput(this.store, id).name }
    }
    return { input: await this.library.input(job, inputId), options, seed, otherRecording }
  }
}
