import { z } from 'zod'
import { safeFileName } from '../names.ts'
import type { Workspace } from '../workspace.ts'

export interface Handler<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  input: Schema
  run(workspace: Workspace, input: z.output<Schema>): Output | Promise<Output>
}

/** A call that a view may make. Its input is checked against `shape` first, and its output must be plain JSON. */
export function handler<Shape extends z.ZodRawShape, Output>(
  shape: Shape,
  run: (workspace: Workspace, input: z.output<z.ZodObject<Shape>>) => Output | Promise<Output>,
): Handler<z.ZodObject<Shape, z.core.$strict>, Output> {
  return { input: z.strictObject(shape), run }
}

/** Marks a call that gives the ids of what it has added to the session, so that Undo can take them away. */
export function adding<Schema extends z.ZodType, Output extends string | string[]>(
  inner: Handler<Schema, Output>,
): Handler<Schema, Output> {
  return {
    input: inner.input,
    async run(workspace, input): Promise<Output> {
      const added = await inner.run(workspace, input)
      workspace.session.noteAdded(typeof added === 'string' ? [added] : added)
      return added
    },
  }
}

export const id = z.string().min(1).max(64)
export const name = z.string().trim().min(1).max(200)

/** A file for the view to save or copy. */
export interface Download {
  name: string
  base64: string
}

export function download(stem: string, extension: string, contents: Uint8Array | string): Download {
  return { name: safeFileName(`${stem}.${extension}`), base64: Buffer.from(contents).toString('base64') }
}
