import { createHash } from 'node:crypto'
import { basename } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { readRecording, takeChecksums } from '../importing.ts'
import type { Job } from '../pool/job.ts'
import { toReply } from '../reply.ts'
import type { Session } from '../session/session.ts'
import { analysesOf } from '../store/analyses.ts'
import {
  type BatchItem,
  borrowedKey,
  findBatch,
  hasPath,
  itemsOf,
  keyOf,
  type Plan,
  removeItem,
  saveItem,
} from '../store/batches.ts'
import type { Source } from '../store/datasets.ts'
import { findInput } from '../store/inputs.ts'
import { renameItem } from '../store/items.ts'
import { measureStudy } from '../study/run.ts'
import type { Member } from './members.ts'
import { analysisFor } from './results.ts'

/** The same plan always has the same id, which is how a batch is resumed and how its parts are merged. */
export function batchIdOf(plan: Plan): string {
  return createHash('sha256').update(JSON.stringify(plan)).digest('hex').slice(0, 32)
}

/** Adds recordings that the session already has, such as the one that the batch was set up on. */
export function borrow({ store }: Session, id: string, inputIds: string[]): void {
  const present = new Set(itemsOf(store, id).map(({ inputId }) => inputId))
  store.transaction(() => {
    for (const inputId of inputIds.filter((each) => !present.has(each))) {
      const { name, type } = findInput(store, inputId)
      if (type !== 'recording') throw new InputError('wrong-input', `${name} is a model. A study is of recordings.`)
      saveItem(store, id, { ...borrowedKey(inputId), name, inputId, error: null, labels: {}, borrowed: true })
    }
  })
}

const addressed = z.object({ counts: z.string() })

/** One go at a batch that is in the session. */
export class BatchRun {
  private readonly checksums = new Map<string, Promise<Source[]>>()
  private readonly session: Session
  private readonly job: Job
  private readonly plan: Plan
  private readonly id: string

  constructor(session: Session, job: Job, id: string) {
    this.session = session
    this.job = job
    this.plan = findBatch(session.store, id).plan
    this.id = id
  }

  /**
   * Lists each recording before any is read, so that a batch that is cut short shows what is left. One that the batch has
   * borrowed is not listed twice. Gives those that are not borrowed.
   */
  async register(members: Member[]): Promise<Member[]> {
    const { store } = this.session
    const items = itemsOf(store, this.id)
    const known = new Set(items.map(keyOf))
    const fresh = members.filter(({ files, member }) => !known.has(keyOf({ file: files[0], member })))
    const twins = new Map<Member, BatchItem>()
    for (const item of items.filter((each) => !hasPath(each))) {
      const twin = await this.twinOf(item, fresh)
      if (twin && !twins.has(twin)) twins.set(twin, item)
    }
    store.transaction(() => {
      for (const member of fresh) {
        const twin = twins.get(member)
        if (twin) removeItem(store, this.id, twin)
        this.save(
          member,
          twin && { inputId: twin.inputId, borrowed: true, labels: { ...member.labels, ...twin.labels } },
        )
      }
    })
    return members.filter((member) => !twins.has(member))
  }

  /** Reads, analyses and measures whatever is not done. A recording that fails is recorded, and the rest go on. */
  async run(members: Member[], onChange?: () => void): Promise<void> {
    const { session, job, id } = this
    await this.register(members)
    onChange?.()
    const borrowed = itemsOf(session.store, id).flatMap(({ borrowed, inputId }) => (borrowed && inputId) || [])
    const chores = [
      ...borrowed.map((inputId) => () => this.analyse(inputId)),
      ...members.map((member) => () => this.process(member)),
    ]
    const share = findBatch(session.store, id).design.measure === undefined ? 1 : 0.6
    for (const [i, chore] of chores.entries()) {
      job.beginChapter(`${i + 1} of ${chores.length}`, (share * i) / chores.length, (share * (i + 1)) / chores.length)
      await chore()
      onChange?.()
    }
    await measureStudy(session, job, id, [share, 1])
  }

  private async process(member: Member): Promise<void> {
    const imported = await toReply(() => this.import(member))
    this.job.throwIfCancelled()
    if (imported.ok) await this.analyse(imported.value)
    else if (this.inputOf(member) === null) this.save(member, { error: imported.fault.message })
  }

  /** The member that is the same part of the same files as a borrowed recording. */
  private async twinOf({ inputId }: BatchItem, members: Member[]): Promise<Member | undefined> {
    if (inputId === null) return undefined
    const { sources, recipe } = this.session.library.provenanceOf(inputId)
    const address = addressed.safeParse(recipe.layout).data?.counts
    const hashes = (list: Source[]) => list.map(({ sha256 }) => sha256)
    for (const member of members) {
      if ('error' in member || member.recipe.layout.counts !== address) continue
      if (basename(member.files[0]) !== sources.at(0)?.name) continue
      if (isDeepStrictEqual(hashes(await this.checksumsOf(member)), hashes(sources))) return member
    }
    return undefined
  }

  private checksumsOf({ files }: Member): Promise<Source[]> {
    const checksums = this.checksums.get(files[0]) ?? takeChecksums(this.job, files)
    this.checksums.set(files[0], checksums)
    return checksums
  }

  private save({ files, member, name, labels }: Member, outcome: Partial<BatchItem> = {}): void {
    const unread = { file: files[0], member, name, labels, inputId: null, error: null, borrowed: false }
    saveItem(this.session.store, this.id, { ...unread, ...outcome })
  }

  private inputOf({ files, member }: Member): string | null {
    return (
      itemsOf(this.session.store, this.id).find((item) => item.file === files[0] && item.member === member)?.inputId ??
      null
    )
  }

  /** A recording that is already in the session is kept, unless its file has changed since. */
  private async import(member: Member): Promise<string> {
    if ('error' in member) throw new InputError('unreadable', member.error)
    const { store, library } = this.session
    const { files, name, recipe } = member
    const sources = await this.checksumsOf(member)
    const earlier = this.inputOf(member)
    if (earlier !== null && isDeepStrictEqual(library.provenanceOf(earlier).sources, sources)) return earlier
    if (earlier !== null) renameItem(store, earlier, `${name} (before its file changed)`)
    this.save(member)
    const read = await readRecording(this.job, { files, recipe })
    return library.addRecording(this.job, { ...read, name, sources }, (inputId) => this.save(member, { inputId }))
  }

  private async analyse(inputId: string): Promise<void> {
    const { store, runs } = this.session
    for (const [batchStep, step] of this.plan.steps.entries()) {
      const earlier = analysisFor(analysesOf(store, inputId), step, batchStep)
      if (earlier?.status === 'done') continue
      await runs.run(this.job, earlier?.id ?? (await runs.create({ ...step, inputId, batchStep })))
      this.job.throwIfCancelled()
      if (runs.unsavedReason !== null) throw new InputError('not-saved', runs.unsavedReason)
    }
  }
}
