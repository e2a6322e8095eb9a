// The blocks of a page on the Fisher matrix over a plane.
import { linspace, quantile } from '../../core/numeric/vector.ts'
import type { Block, Heatmap, Plot, Series, Table } from '../kit/page.ts'
import { formatNumber, informationUnit } from '../kit/wording.ts'
import { boundedCell, pCell, type StimulusSummary } from '../shared/pairs/summary.ts'
import type { FisherResult, MapPoint } from './result.ts'

type PlaneMap = NonNullable<FisherResult['map']>

const TURN = linspace(0, 2 * Math.PI, 41)

const distinct = (points: MapPoint[], axis: 0 | 1) =>
  [...new Set(points.map(({ at }) => at[axis]))].sort((a, b) => a - b)
/** An ellipse is drawn only where there is surely information along both axes. */
const isSure = ({ matrix, ellipse }: MapPoint) =>
  ellipse !== null && matrix !== null && matrix.xx.ci95[0] > 0 && matrix.yy.ci95[0] > 0

/** 1, 2, 3 or 5 times a power of ten, by which the larger ellipses just fit between the places. */
function magnification(points: MapPoint[], sure: MapPoint[]): number {
  const steps = ([0, 1] as const).flatMap((axis) =>
    distinct(points, axis).flatMap((value, k, all) => (k > 0 ? [value - all[k - 1]] : [])),
  )
  const wanted =
    Math.min(...steps) /
    2 /
    quantile(
      sure.map(({ ellipse }) => ellipse?.major ?? 0),
      0.8,
    )
  if (!Number.isFinite(wanted)) return 1
  const decade = 10 ** Math.floor(Math.log10(wanted))
  return decade * ([5, 3, 2].find((each) => each * decade <= wanted) ?? 1)
}

function ellipses({ axes, points }: PlaneMap, { unit }: StimulusSummary): Plot {
  const sure = points.filter(isSure)
  const scale = magnification(points, sure)
  const outlines = sure.flatMap(({ at, ellipse }) => {
    const { major = 0, minor = 0, angle = 0 } = ellipse ?? {}
    const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)]
    const outline = TURN.map((turn) => {
      const [along, across] = [scale * major * Math.cos(turn), scale * minor * Math.sin(turn)]
      return { x: at[0] + cos * along - sin * across, y: at[1] + sin * along + cos * across }
    })
    return [...outline, { x: at[0], y: null }]
  })
  const dots = (name: string, shown: MapPoint[], dashed: boolean): Series => ({
    name,
    draw: 'points',
    x: shown.map(({ at }) => at[0]),
    y: shown.map(({ at }) => at[1]),
    ink: 'muted',
    slight: true,
    dashed,
  })
  const series: Series[] = [
    {
      name: 'Error ellipse',
      draw: 'line',
      x: outlines.map(({ x }) => x),
      y: outlines.map(({ y }) => y),
      ink: 'bias-corrected',
    },
    dots('Place', sure, false),
    dots(
      'No clear information along both axes',
      points.filter((point) => point.matrix && !isSure(point)),
      true,
    ),
  ]
  return {
    type: 'plot',
    id: 'ellipses',
    title: 'How precisely each position is encoded',
    caption: `Each ellipse is one SD of the best linear estimate of position from one trial${scale === 1 ? '' : `, drawn at ${formatNumber(scale)} times its size`}. It has no interval; the entries of its matrix do, in the table.`,
    equalScales: true,
    x: { label: axes[0], unit },
    y: { label: axes[1], unit },
    series: series.filter(({ x }) => x.length > 0),
  }
}

function strength({ axes, points }: PlaneMap, space: StimulusSummary): Heatmap[] {
  const [xs, ys] = [distinct(points, 0), distinct(points, 1)]
  if (points.length < 4 || xs.length * ys.length !== points.length) return []
  const meanAt = (x: number, y: number) => {
    const matrix = points.find(({ at }) => at[0] === x && at[1] === y)?.matrix
    return matrix ? Math.max(0, (Number(matrix.xx.value) + Number(matrix.yy.value)) / 2) : null
  }
  const axis = (label: string, values: number[]) => ({
    label,
    unit: space.unit,
    categories: values.map((value) => formatNumber(value)),
  })
  return [
    {
      type: 'heatmap',
      id: 'information',
      title: 'Information over the plane',
      caption:
        'The mean of the two axes. Negative estimates are drawn as 0, and places that were seldom visited are empty.',
      x: axis(axes[0], xs),
      y: axis(axes[1], ys),
      values: ys.map((y) => xs.map((x) => meanAt(x, y))),
      scale: { label: 'Information', unit: informationUnit(space), min: 0 },
    },
  ]
}

function table({ axes, points }: PlaneMap, space: StimulusSummary): Table {
  const { unit } = space
  return {
    type: 'table',
    id: 'matrices',
    title: 'The Fisher matrix at each place',
    caption: 'Brackets hold 95% intervals. Each p is for one row, unadjusted.',
    columns: [
      ...[...axes, 'Span'].map((label) => ({ label, unit })),
      { label: 'Trials' },
      ...['J_xx', 'J_yy', 'J_xy'].map((label) => ({ label, unit: informationUnit(space) })),
      { label: 'p' },
    ],
    rows: points.map((point) => {
      const { at, span, trials, matrix } = point
      const entries = [matrix?.xx, matrix?.yy, matrix?.xy].map((entry) => boundedCell(entry ?? null, 'Too few trials'))
      return [...at, span, trials, ...entries, matrix && pCell(point)]
    }),
  }
}

export function mapBlocks(map: PlaneMap, space: StimulusSummary): Block[] {
  const figures = map.points.some(({ matrix }) => matrix) ? [ellipses(map, space), ...strength(map, space)] : []
  return [...figures, table(map, space)]
}
