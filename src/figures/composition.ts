// A manuscript figure as the user arranged it, and where that puts each panel. Lengths are in millimetres.
import { z } from 'zod'
import { figureEditSchema } from './edits.ts'

export const MOST_PANELS = 26
export const MOST_COLUMNS = 4

/** A table or figure on the page of an analysis or a study, with the choices under which it was seen. */
export const placeSchema = z.strictObject({
  owner: z.enum(['analysis', 'batch']),
  id: z.string().min(1).max(64),
  view: z.record(z.string(), z.string().optional()),
  block: z.string().max(200),
})
export type BlockPlace = z.output<typeof placeSchema>

const panelSchema = z.object({
  place: placeSchema,
  /** In columns. */
  span: z.number().int().min(1).max(MOST_COLUMNS).optional(),
  /** A row is as tall as the tallest that its panels ask for. */
  height: z.number().min(30).max(300).optional(),
  /** In place of the edits that the figure has on its own page. */
  edit: figureEditSchema.optional(),
})
export type Panel = z.output<typeof panelSchema>

export const compositionSchema = z.object({
  width: z.number().min(40).max(600).default(170),
  /** The default suits the width and the number of panels. */
  columns: z.number().int().min(1).max(MOST_COLUMNS).optional(),
  /** Of all type, in points. */
  typeSize: z.number().min(5).max(14).default(7),
  capitals: z.boolean().default(false),
  sharesLegends: z.boolean().default(true),
  panels: z.array(panelSchema).max(MOST_PANELS).default([]),
})
export type Composition = z.output<typeof compositionSchema>

export interface Slot {
  row: number
  column: number
  left: number
  top: number
  width: number
  height: number
}

const GUTTER = 2
const NARROWEST = 52
const USUAL_HEIGHT = { least: 45, most: 65, share: 0.72 }

export function letterOf(place: number, { capitals }: Pick<Composition, 'capitals'>): string {
  return String.fromCharCode((capitals ? 65 : 97) + place)
}

export function columnCount({ columns, width, panels }: Composition): number {
  const cells = panels.reduce((total, { span = 1 }) => total + span, 0)
  const wanted = cells === 4 ? 2 : Math.min(cells, 3)
  return columns ?? Math.max(1, Math.min(wanted, Math.floor(width / NARROWEST)))
}

/** Panels fill the rows from the left, in their order. */
export function slotsOf(composition: Composition): Slot[] {
  const columns = columnCount(composition)
  const pitch = (composition.width + GUTTER) / columns
  let [row, column] = [0, 0]
  const cells = composition.panels.map(({ span: wanted = 1, height }) => {
    const span = Math.min(wanted, columns)
    if (column + span > columns) [row, column] = [row + 1, 0]
    column += span
    return { row, column: column - span, width: span * pitch - GUTTER, height }
  })
  const usual = Math.round(Math.max(USUAL_HEIGHT.least, Math.min(USUAL_HEIGHT.most, USUAL_HEIGHT.share * pitch)))
  const heights = Array.from({ length: row + 1 }, (_, i) => {
    const asked = cells.flatMap((cell) => (cell.row === i ? (cell.height ?? []) : []))
    return asked.length > 0 ? Math.max(...asked) : usual
  })
  const topOf = (i: number) => heights.slice(0, i).reduce((total, height) => total + height + GUTTER, 0)
  return cells.map((cell) => ({ ...cell, left: cell.column * pitch, top: topOf(cell.row), height: heights[cell.row] }))
}
