import type { EChartsOption } from 'echarts'
import type { Frame, Margins } from './frame.ts'
import type { Size } from './text.ts'
import type { Theme } from './theme.ts'

/** What a figure must allow for as one panel of several. */
export interface Neighbours {
  /** Margins that line its axes up with theirs. */
  least?: Partial<Margins>
  /** The corner at the top left that its letter takes. */
  corner?: Size
  /** Whether a legend elsewhere stands for its own. */
  sharesLegend?: boolean
}

/** Where and how a plot or a heat map is to be drawn. */
export interface Setting extends Neighbours {
  theme: Theme
  size: Size
  /** The height that a title has taken. */
  head: number
}

/** A figure's series and axes, the frame that they stand in, and what is drawn beside them. */
export interface Laid {
  option: EChartsOption
  frame: Frame
  graphics: object[]
}
