import { rmSync } from 'node:fs'
import { resolve } from 'node:path'
import { InputError } from '../core/errors.ts'
import { Grants } from './grants.ts'
import type { JobStatus } from './pool/job.ts'
import { Jobs } from './pool/jobs.ts'
import type { Pool } from './pool/pool.ts'
import { Recents } from './recents.ts'
import { type Fault, toFault } from './reply.ts'
import { type Contents, Session } from './session/session.ts'

export interface SessionState extends Contents {
  name: string
  path: string
  isDraft: boolean
}

/** Updates may overtake one another on their way to a view. The highest revision is the newest. */
export interface Update {
  revision: number
  session: SessionState | null
}

export type ServiceEvent =
  ({ type: 'session' } & Update) | { type: 'jobs'; jobs: JobStatus[] } | { type: 'fault'; fault: Fault }

export interface WorkspaceSettings {
  pool: Pool
  /** The folder for drafts and the list of recent sessions. */
  home: string
  /** The folder that a view may browse, on a host that has no file dialogs of its own. */
  root?: string
  emit: (event: ServiceEvent) => void
}

/** All that one window works with: the open session, the running jobs and the files that the user chose. */
export class Workspace {
  readonly jobs: Jobs
  readonly grants = new Grants()
  readonly recents: Recents
  readonly root?: string
  private current: Session | null = null
  private readonly emit: (event: ServiceEvent) => void
  private announcement?: NodeJS.Timeout
  private announced = ''
  private changes = 0
  private revision = 0

  constructor({ pool, home, root, emit }: WorkspaceSettings) {
    this.root = root
    this.jobs = new Jobs(pool, (jobs) => emit({ type: 'jobs', jobs }))
    this.recents = new Recents(home)
    this.emit = emit
  }

  get session(): Session {
    if (!this.current) throw new InputError('no-session', 'No session is open. Import a recording, or open a session.')
    return this.current
  }

  /** The open session, or else a new draft. A draft is a real file, so it survives a quit. */
  sessionForAdding(): Session {
    return (this.current ??= new Session(this.recents.newDraftPath(), { create: true, onChange: this.changed }))
  }

  state(): SessionState | null {
    if (!this.current) return null
    const { path } = this.current.store
    return { name: this.recents.nameOf(path), path, isDraft: this.recents.isDraft(path), ...this.current.contents() }
  }

  /** Why finished work is not in the file, after one more try to write it. Null when all is saved. */
  unsavedReason(): string | null {
    this.current?.runs.flush()
    return this.current?.runs.unsavedReason ?? null
  }

  snapshot(): Update {
    return { revision: ++this.revision, session: this.state() }
  }

  /** Tells views of the session's state if it has changed since they last heard, and gives what they were told. */
  takeUpdate(): Update | undefined {
    const session = this.current
    const mark = session
      ? `${session.store.path}|${session.store.changeMark()}|${this.changes}|${JSON.stringify(session.history.next)}`
      : ''
    if (mark === this.announced) return undefined
    this.announced = mark
    const update = this.snapshot()
    this.emit({ type: 'session', ...update })
    return update
  }

  /** Notes a change that no call is waiting on. Views hear once of a burst of them. */
  readonly changed = (): void => {
    this.changes++
    this.announcement ??= setTimeout(() => {
      this.announcement = undefined
      this.inBackground(() => this.takeUpdate())
    }, 10)
  }

  /** Starts work that no caller awaits. If it fails, the view is told. */
  inBackground(work: () => unknown): void {
    new Promise((done) => done(work())).catch((error: unknown) => this.emit({ type: 'fault', fault: toFault(error) }))
  }

  /** Runs an analysis in the background. Its progress and its ending reach the view as events. */
  start(id: string, title: string): void {
    const { runs } = this.session
    this.inBackground(() => this.jobs.run(title, (job) => runs.run(job, id)))
  }

  /** The present session stays open if the new one is refused. */
  open(path: string): void {
    if (resolve(path) === this.current?.store.path) return
    const opened = new Session(path, { onChange: this.changed })
    try {
      opened.contents()
    } catch (error) {
      opened.store.close()
      throw error
    }
    this.closeSession()
    this.current = opened
    this.changed()
    if (!this.grants.isScratch(path)) this.recents.add(opened.store.path)
  }

  /** Goes back to the session that was being worked on, if it was never given a name. */
  resumeDraft(): void {
    const last = this.recents.list().at(0)
    if (last?.isDraft) this.inBackground(() => this.open(last.path))
  }

  async saveAs(path: string): Promise<void> {
    const session = this.sessionForAdding()
    const before = session.store.path
    await session.saveAs(path)
    this.recents.add(session.store.path)
    if (this.recents.isDraft(before) && before !== session.store.path) rmSync(before, { force: true })
  }

  closeSession(): void {
    const session = this.current
    if (!session) return
    this.jobs.cancelAll()
    this.current = null
    const isEmptyDraft = this.recents.isDraft(session.store.path) && session.isEmpty()
    session.close()
    if (isEmptyDraft) rmSync(session.store.path, { force: true })
  }

  close(): void {
    this.jobs.cancelAll()
    this.closeSession()
    clearTimeout(this.announcement)
    this.grants.close()
  }
}
