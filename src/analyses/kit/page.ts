import type { Warning } from '../../core/errors.ts'

/**
 * A result as it is shown: plain data, with no markup. The window, the terminal, exported figures and reports all draw
 * from this, so an analysis describes its page once.
 */
export interface Page {
  /** One sentence that a person could say. */
  headline: string
  /** Choices of what to look at, such as a neuron or a pair. They redraw the page and compute nothing. */
  selectors?: Selector[]
  /** The first figure among these is the analysis's main figure. */
  blocks: Block[]
  /** Assumptions that were tested. The result's warnings are shown by themselves and need no entry here. */
  checks?: Check[]
  /** A paragraph fit for a manuscript, with the real parameters. The seed and version are added to it. */
  methods: string
  references: Reference[]
}

/** The chosen value of each selector, by its id. A missing or unknown value means the default. */
export type View = Partial<Record<string, string>>

export interface Selector {
  id: string
  label: string
  value: string
  choices: { value: string; label: string }[]
}

export type Block = Figure | Table | Stats | Note | Gallery
export type Figure = Plot | Heatmap

export interface Estimate {
  value: number
  /** A standard error or deviation, shown as ±. */
  error?: number
  /** A 95% interval. A `null` end is unbounded. */
  interval?: [number | null, number | null]
}

/** Stands where a number would, had it been defined. */
export interface Undefined {
  reason: string
}

export type Cell = string | number | Estimate | Undefined | null

/** What a measure means, for its help button. */
export interface Explanation {
  text: string
  /** In Unicode, such as `d′ = Δ√I`. */
  formula?: string
}

export interface Quantity {
  label: string
  unit?: string
  help?: Explanation
  /** Show a fraction as a percentage. Exports keep the fraction. */
  percent?: boolean
}

/** A few headline numbers in a row. */
export interface Stats {
  type: 'stats'
  items: (Quantity & { value: Cell; ink?: Ink })[]
}

interface Titled {
  /** Unique in the page, and stable: it keys the user's edits and names exported files. */
  id: string
  title: string
  caption?: string
}

export interface Table extends Titled {
  type: 'table'
  columns: Quantity[]
  rows: Cell[][]
  /** Clicking row i sets this selector to `values[i]`. */
  selects?: { selector: string; values: string[] }
}

/** A named colour. Each estimator keeps its own everywhere; a number picks from a palette for other series. */
export type Ink =
  | 'naive'
  | 'bias-corrected'
  | 'shuffle'
  | 'diag'
  | 'extrapolated'
  | 'early-stopping'
  | 'ridge'
  | 'variational-logistic'
  | 'lda'
  | 'diagonal'
  | 'ddr'
  | 'ssi'
  | 'single'
  | 'marginal'
  | 'surprise'
  | 'fisher'
  | 'tuning'
  | 'truth'
  | 'muted'
  | number

export interface Axis {
  label: string
  unit?: string
  log?: boolean
  min?: number
  max?: number
  /** Makes the axis categorical. Coordinates along it are places in this list, or near one. */
  categories?: string[]
}

export interface Series {
  /** Series that share a name share one entry in the legend. */
  name: string
  /** `ticks` draws a short upright stroke at each point, for rasters. */
  draw: 'line' | 'points' | 'line-points' | 'bars' | 'ticks'
  /** A line joins its points in this order, so one that returns to its start is a closed outline. */
  x: number[]
  /** `null` leaves a gap. */
  y: (number | null)[]
  /** The ends of error bars, or of a band when `draw` is `line`. Say what they are in the caption. */
  low?: (number | null)[]
  high?: (number | null)[]
  ink: Ink
  /** A dashed line, or hollow points. */
  dashed?: boolean
  /** Thinner and smaller, for what stands behind the main series. Such a line only joins others' points, and is not exported. */
  slight?: boolean
  /** Plot against the right-hand axis. */
  right?: boolean
  /** A name for each point, shown on hover. */
  labels?: string[]
}

export interface Plot extends Titled {
  type: 'plot'
  x: Axis
  y: Axis
  right?: Axis
  series: Series[]
  /** Reference lines, across the plot at one value of an axis. */
  guides?: { axis: 'x' | 'y'; value: number; label: string }[]
  /** Gives a unit the same length along both axes, as a map needs. Both must be linear. */
  equalScales?: boolean
  /** Half-width figures sit side by side. */
  half?: boolean
}

export interface Heatmap extends Titled {
  type: 'heatmap'
  x: { label: string; unit?: string; categories: string[] }
  y: { label: string; unit?: string; categories: string[] }
  /** `values[y][x]`; at most about 200 × 200. */
  values: (number | null)[][]
  scale: { label: string; unit?: string; min?: number; max?: number; diverging?: boolean }
  half?: boolean
}

/** Small plots, one a neuron, of which only those in view are drawn. */
export interface Gallery extends Titled {
  type: 'gallery'
  x: Axis
  y: Axis
  items: { title: string; detail: string; series: Series[] }[]
  /** Clicking item i sets this selector to `values[i]`. */
  selects?: { selector: string; values: string[] }
}

/** A button that starts another analysis of the same input. */
export interface Action {
  label: string
  kind: string
  options: Record<string, unknown>
}

export interface Note {
  type: 'note'
  title?: string
  paragraphs: string[]
  tone?: 'plain' | 'advice' | 'caution'
  actions?: Action[]
}

export interface Check {
  label: string
  status: 'pass' | 'caution' | 'untested'
  detail: string
}

export interface Reference {
  /** The BibTeX key. */
  key: string
  /** Each as `Surname, Initials`. */
  authors: string[]
  year: number
  title: string
  journal?: string
  volume?: string
  pages?: string
  publisher?: string
  doi?: string
}

/** What every result has. */
export interface Outcome {
  warnings: Warning[]
}
