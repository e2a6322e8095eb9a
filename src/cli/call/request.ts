// What the clients for Python, MATLAB and JavaScript ask of the command line. See docs/scripting.md.
import { z } from 'zod'
import type { Figure, Gallery } from '../../analyses/kit/page.ts'
import type { Warning } from '../../core/errors.ts'
import type { Sheet } from '../../core/sheet.ts'

/** The values are in the file `responses` beside the request, as little-endian doubles. */
const arraySchema = z.object({ shape: z.array(z.number().int().min(0)), order: z.enum(['row', 'column']) })
export type ArrayInput = z.output<typeof arraySchema>

export const requestSchema = z.object({
  command: z.string(),
  files: z.array(z.string()).default([]),
  array: arraySchema.optional(),
  model: z.unknown().optional(),
  /** By any spelling of their names. */
  options: z.record(z.string(), z.unknown()).default({}),
  language: z.enum(['python', 'matlab', 'javascript']),
  /** For the command `draw`: a figure from an earlier reply's page. */
  figure: z.custom<Figure | Gallery>().optional(),
})
export type Request = z.output<typeof requestSchema>

export interface Reply {
  result?: { warnings: Warning[] }
  page?: {
    headline: string
    methods: string
    tidy: Sheet
    tables: (Sheet & { id: string; title: string })[]
    figures: (Figure | Gallery)[]
  }
  /** It may come with a result, as when that could not be added to a session. */
  error?: { code: string; message: string }
}

export interface Progress {
  stage: string
  /** From 0 to 1. */
  fraction: number
  secondsLeft: number | null
}
