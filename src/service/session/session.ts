import { basename, resolve } from 'node:path'
import { crc32 } from 'node:zlib'
import { InputError } from '../../core/errors.ts'
import type { Edits } from '../../figures/edits.ts'
import type { Options } from '../execute.ts'
import { SESSION_EXTENSION } from '../names.ts'
import { listAnalyses } from '../store/analyses.ts'
import { type BatchItem, itemsOf, listBatches } from '../store/batches.ts'
import { type FigureRow, listFigures } from '../store/figures.ts'
import { definitionOf, type InputRow, listInputs } from '../store/inputs.ts'
import { deleteItem, purge, restoreItems } from '../store/items.ts'
import { sharedOptionsOf } from '../store/shared.ts'
import { Store } from '../store/store.ts'
import type { Design } from '../study/design.ts'
import { History, type Step } from './history.ts'
import { Library } from './library.ts'
import { type AnalysisState, Runs } from './runs.ts'

export interface InputState extends InputRow {
  /** The options that its analyses share. */
  shared: Options
  /** Differs after its preparation, or the model, has been edited. */
  edition: number
}

export interface BatchState {
  id: string
  name: string
  /** The recordings that it read itself, and that go when it does. */
  inputIds: string[]
  items: BatchItem[]
  design: Design
  edits: Edits
  isRunning: boolean
}

export interface Contents {
  inputs: InputState[]
  analyses: AnalysisState[]
  batches: BatchState[]
  figures: FigureRow[]
  history: History['next']
  /** The name of what was deleted last, and can be brought back. */
  undoable: string | null
  unsavedReason: string | null
}

/** An open session. Every change is written as it is made, so there is nothing to save. */
export class Session {
  readonly store: Store
  readonly library: Library
  readonly runs: Runs
  readonly runningBatches = new Set<string>()
  readonly history = new History()
  /** The name of what each deleting step took away. */
  private readonly deletions = new WeakMap<Step, string>()
  private readonly tokens: string[] = []

  constructor(path: string, { create = false, onChange = (): void => undefined } = {}) {
    this.store = new Store(path, { create })
    this.library = new Library(this.store)
    this.runs = new Runs(this.store, this.library, onChange)
  }

  get name(): string {
    return basename(this.store.path, SESSION_EXTENSION)
  }

  contents(): Contents {
    const analyses = listAnalyses(this.store).map((row) => this.runs.stateOf(row))
    return {
      inputs: listInputs(this.store).map((input) => ({
        ...input,
        shared: sharedOptionsOf(this.store, input.id),
        edition: crc32(definitionOf(this.store, input.id)),
      })),
      analyses,
      batches: listBatches(this.store).map(({ id, name, design, edits }) => {
        const items = itemsOf(this.store, id)
        const inputIds = items.flatMap(({ inputId, borrowed }) => (borrowed ? [] : (inputId ?? [])))
        return { id, name, design, edits, items, inputIds, isRunning: this.runningBatches.has(id) }
      }),
      figures: listFigures(this.store, analyses),
      history: this.history.next,
      undoable: this.lastDeletion()?.name ?? null,
      unsavedReason: this.runs.unsavedReason,
    }
  }

  isEmpty(): boolean {
    return [listInputs, listAnalyses, listBatches, listFigures].every((list) => list(this.store).length === 0)
  }

  /** Anything that the sidebar lists. */
  item(id: string): { id: string; name: string; note?: string } {
    const { inputs, analyses, batches, figures } = this.contents()
    const item = [...inputs, ...analyses, ...batches, ...figures].find((each) => each.id === id)
    if (!item) throw new InputError('no-such-item', 'That is no longer in this session.')
    return item
  }

  /** Deletes a recording, model, analysis, study or figure. It can be brought back until the session closes. */
  delete(id: string): void {
    const { name } = this.item(id)
    const { hide, restore } = this.hiding([id])
    hide()
    const step = { label: `Delete ${name}`, item: id, undo: restore, redo: hide }
    this.deletions.set(step, name)
    this.history.record(step)
  }

  /** Lets Undo take away what the user has just added. */
  noteAdded(ids: string[]): void {
    if (ids.length === 0) return
    const { hide, restore } = this.hiding(ids)
    const label = `Add ${ids.length === 1 ? this.item(ids[0]).name : `${ids.length} items`}`
    this.history.record({ label, item: ids[0], undo: hide, redo: restore })
  }

  /** Brings back what was deleted last, whatever has been done since, and gives its id. */
  undoDelete(): string | null {
    const last = this.lastDeletion()
    if (last) this.history.retract(last.step)
    return last?.step.item ?? null
  }

  async saveAs(path: string): Promise<void> {
    if (resolve(path) !== this.store.path || this.runs.unsavedReason !== null) await this.store.moveTo(path)
    this.runs.flush()
  }

  close(): void {
    this.runs.abandon()
    this.runs.flush()
    try {
      purge(this.store, this.tokens)
    } catch (error) {
      // On a full or read-only disk, what was deleted just stays hidden.
      if (!(error instanceof InputError)) throw error
    } finally {
      this.store.close()
    }
  }

  private lastDeletion() {
    const step = this.history.steps.findLast((each) => this.deletions.has(each))
    return step && { step, name: this.deletions.get(step) }
  }

  private hiding(ids: string[]): Record<'hide' | 'restore', () => void> {
    let tokens: string[] = []
    return {
      hide: () => {
        const running = ids.find((id) => this.runningBatches.has(id))
        if (running !== undefined)
          throw new InputError('batch-running', `${this.item(running).name} is still running. Cancel it first.`)
        const before = listAnalyses(this.store)
        tokens = this.store.transaction(() => ids.map((id) => deleteItem(this.store, id)))
        this.tokens.push(...tokens)
        const remaining = new Set(listAnalyses(this.store).map(({ id }) => id))
        for (const { id } of before) if (!remaining.has(id)) this.runs.cancel(id)
      },
      restore: () => this.store.transaction(() => tokens.forEach((token) => restoreItems(this.store, token))),
    }
  }
}
