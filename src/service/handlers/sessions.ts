import { rmSync } from 'node:fs'
import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { following } from '../following.ts'
import { annotateItem, renameItem } from '../store/items.ts'
import { VERSION } from '../version.ts'
import { handler, id, name } from './handler.ts'

export const sessionHandlers = {
  'app.state': handler({}, (workspace) => ({
    version: VERSION,
    ...workspace.snapshot(),
    jobs: workspace.jobs.statuses(),
  })),

  'job.cancel': handler({ id }, ({ jobs }, job) => jobs.cancel(job.id)),

  'session.recent': handler({}, ({ recents, grants }) =>
    recents.list().map((recent) => ({ ...recent, file: grants.grant(recent.path) })),
  ),

  'session.open': handler({ file: id }, (workspace, { file }) => workspace.open(workspace.grants.pathOf(file))),

  'session.close': handler({}, (workspace) => workspace.closeSession()),

  'session.saveAs': handler({ file: id }, (workspace, { file }) =>
    workspace.saveAs(workspace.grants.pathOf(file, 'write')),
  ),

  /** Tries again to write results that could not be saved. */
  'session.flush': handler({}, ({ session }) => session.runs.flush()),

  'session.discardDraft': handler({ file: id }, (workspace, { file }) => {
    const path = workspace.grants.pathOf(file)
    if (!workspace.recents.isDraft(path) || workspace.state()?.path === path) {
      throw new InputError('not-a-draft', 'Only an untitled session that is closed can be discarded here.')
    }
    rmSync(path, { force: true })
  }),

  'item.rename': handler({ id, name }, ({ session }, { id, name }) => {
    const before = session.item(id).name
    const write = (value: string) => renameItem(session.store, id, value)
    session.history.change({ label: `Rename ${before}`, item: id, before, after: name, write })
  }),

  'item.annotate': handler({ id, note: z.string().max(100_000) }, ({ session }, { id, note }) => {
    const { name, note: before = '' } = session.item(id)
    const write = (value: string) => annotateItem(session.store, id, value)
    session.history.change({ label: `Edit the note on ${name}`, item: id, before, after: note, write, gradual: true })
  }),

  'item.delete': handler({ id }, ({ session }, item) => session.delete(item.id)),

  'item.undoDelete': handler({}, ({ session }) => session.undoDelete()),

  /** Undoes the last edit, or redoes the last undone, and says what it was. Null if there is none. */
  'history.step': handler({ way: z.enum(['undo', 'redo']) }, async (workspace, { way }) => {
    const step = await following(workspace, () => workspace.session.history[way]())
    return step ? { label: step.label, item: step.item } : null
  }),
}
