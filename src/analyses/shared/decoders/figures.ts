import type { Axis, Plot, Series } from '../../kit/page.ts'
import { stimulusAxis } from '../pairs/axes.ts'

/** The stimulus in its own unit, on a logarithmic axis if it has one. */
export function valueAxis(presented: Parameters<typeof stimulusAxis>[0]): Axis {
  return { ...stimulusAxis(presented), ...(presented.stimulus.log && { log: true }) }
}

const isDrawn = ({ y }: Series) => y.some((value) => value !== null)

/** The plots that have something to show, each without its empty series. */
export function drawable(plots: Plot[]): Plot[] {
  return plots
    .map((plot) => ({ ...plot, series: plot.series.filter(isDrawn) }))
    .filter(({ series }) => series.length > 0)
}

/** Naive and training values soar when trials are few. Those that would flatten the `honest` ones are left off. */
export function withinReach(series: Series[], honest: Series[]): Series[] {
  const top = Math.max(...honest.flatMap(({ y, high = [] }) => [...y, ...high]).map(Number))
  if (!(top > 0)) return series
  return series.map((each) => {
    const cut = (values?: (number | null)[]) => values?.map((value, i) => (Number(each.y[i]) > 3 * top ? null : value))
    return { ...each, y: cut(each.y) ?? [], low: cut(each.low), high: cut(each.high) }
  })
}
