import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { type Reply, toReply } from '../reply.ts'
import type { Update, Workspace } from '../workspace.ts'
import { analysisHandlers } from './analyses.ts'
import { batchHandlers } from './batches.ts'
import { exportHandlers } from './exports.ts'
import { fileHandlers } from './files.ts'
import type { Handler } from './handler.ts'
import { importHandlers } from './imports.ts'
import { inputHandlers } from './inputs.ts'
import { questionHandlers } from './questions.ts'
import { sessionHandlers } from './sessions.ts'

/** Everything that a view can ask for. Electron's IPC and `serve` both lead here, and nowhere else. */
const HANDLERS = {
  ...sessionHandlers,
  ...fileHandlers,
  ...importHandlers,
  ...inputHandlers,
  ...analysisHandlers,
  ...questionHandlers,
  ...batchHandlers,
  ...exportHandlers,
}

export type CallName = keyof typeof HANDLERS
export type CallInput<Name extends CallName> = z.input<(typeof HANDLERS)[Name]['input']>
export type CallOutput<Name extends CallName> = Awaited<ReturnType<(typeof HANDLERS)[Name]['run']>>

/** A call's outcome, with the session's state if that has changed, so that a view never holds an id that it cannot look up. */
export type Answer = Reply & { update?: Update }

function dispatch(workspace: Workspace, name: unknown, input: unknown): unknown {
  if (typeof name !== 'string' || !Object.hasOwn(HANDLERS, name))
    throw new InputError('unknown-call', 'There is no such call.')
  const handler: Handler = HANDLERS[name as CallName]
  const parsed = handler.input.safeParse(input)
  if (!parsed.success) throw new InputError('bad-call', z.prettifyError(parsed.error))
  return handler.run(workspace, parsed.data)
}

/** Never rejects. */
export async function answer(workspace: Workspace, name: unknown, input: unknown): Promise<Answer> {
  const reply = await toReply(() => dispatch(workspace, name, input))
  const update = await toReply(() => workspace.takeUpdate())
  return update.ok ? { ...reply, update: update.value } : reply
}
