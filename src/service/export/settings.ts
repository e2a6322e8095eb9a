import { z } from 'zod'

export const FIGURE_FORMATS = ['svg', 'pdf', 'png'] as const
export const SHEET_FORMATS = ['csv', 'tsv', 'json', 'mat'] as const

/** How a figure is saved. Sizes are in millimetres. */
export const figureSettingsSchema = z.strictObject({
  format: z.enum(FIGURE_FORMATS),
  width: z.number().min(40).max(600).default(170),
  height: z.number().min(30).max(600).default(100),
  dpi: z.number().int().min(50).max(1200).default(300),
})
export type FigureSettings = z.output<typeof figureSettingsSchema>

/** What is left to choose for a figure that has a size of its own. */
export const fileSettingsSchema = figureSettingsSchema.pick({ format: true, dpi: true })
export type FileSettings = z.output<typeof fileSettingsSchema>
