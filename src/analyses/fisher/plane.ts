// The Fisher matrix over a plane. vᵀJv is the information along the direction v, which is an estimate like any other, so
// the two axes give the diagonal and the two diagonals give what lies off it.
import { errorEllipse } from '../../core/fisher/derived.ts'
import type { Measured } from '../../core/fisher/measured.ts'
import type { Neighbourhood } from '../../core/fisher/sites.ts'
import type { Context } from '../kit/analysis.ts'
import { formatNumber } from '../kit/wording.ts'
import { driftWarnings, measureWarnings, summariseTime } from '../shared/pairs/caveats.ts'
import { chooseSize, planSites, wellSampled } from '../shared/pairs/measure.ts'
import type { Place } from '../shared/pairs/sites.ts'
import { sourceOf } from '../shared/pairs/source.ts'
import { summariseStimulus } from '../shared/pairs/summary.ts'
import { tasks } from '../shared/pairs/tasks.ts'
import type { Options } from './estimate.ts'
import type { FisherResult, MapPoint } from './result.ts'
import { averageOver, leadOf, survey } from './survey.ts'

const HEADINGS = [0, 2, 1, 3].map((eighths) => (eighths * Math.PI) / 4)

const half = (value: number | null) => (value === null ? null : value / 2)

export async function estimatePlane(
  context: Context<'recording', unknown>,
  places: Place[],
  options: Options,
): Promise<FisherResult> {
  const { recording } = context.input
  const { stimulus, neuronNames, recordedApart } = recording
  const { source, covariates, warnings } = sourceOf(recording, options)
  const cells = await planSites(context, source, stimulus, places, [0, 0.5])
  const size = chooseSize(cells, options.size)
  const turned = cells.flatMap(({ plan }, k) =>
    HEADINGS.map((heading) => ({ source, wanted: places[k], plan: { ...plan, site: { ...plan.site, heading } } })),
  )
  const found = await survey(context, turned, { size }, [0.5, 0.95])
  const along = places.map((_, k) => found.slice(k * HEADINGS.length, (k + 1) * HEADINGS.length))
  const measure = recordedApart ? 'shuffle' : 'biasCorrected'
  const measured = along.map((sites) => sites.map((site) => leadOf(site.found)))
  const crossings = await context.run(
    tasks.subtract,
    {
      pairs: measured.map(([, , rising, falling]): [Measured | null, Measured | null] => [
        falling.measures[measure],
        rising.measures[measure],
      ]),
      trials: 'shared',
    },
    { span: [0.95, 1] },
  )
  const points = cells.map((cell, k): MapPoint => {
    const [[x, y], crossing, { trials, site }] = [measured[k], crossings[k], cell.plan]
    const [xx, yy] = [x.ranges[measure], y.ranges[measure]]
    const xy = crossing && {
      value: crossing.value / 2,
      ci95: crossing.ci95.map(half) as [number | null, number | null],
    }
    const matrix = xx && yy && xy && { xx, yy, xy }
    return {
      at: [places[k].at[0], places[k].at[1]],
      span: (site as Neighbourhood).span,
      trials: trials[0] + trials[1],
      matrix,
      ellipse: matrix && errorEllipse(Number(matrix.xx.value), matrix.xy.value, Number(matrix.yy.value)),
      // Either axis may show information, so the smaller p is doubled.
      p: x.p === null || y.p === null ? null : Math.min(1, 2 * Math.min(x.p, y.p)),
      time: summariseTime(cell),
    }
  })
  const usable = new Set(wellSampled(cells.map(({ plan }) => plan)))
  const averaged = along.flatMap((sites, k) => (usable.has(cells[k].plan) ? sites.slice(0, 2) : []))
  const labelled = along.map(([site], k) => ({
    ...site,
    label: `(${places[k].at.map((value) => formatNumber(value)).join(', ')})`,
  }))
  return {
    stimulus: summariseStimulus(stimulus),
    covariates,
    recordedApart,
    summary: {
      ...(await averageOver(context, averaged, averaged.length, size, 1)),
      over: 'places',
      count: usable.size,
      of: places.length,
      neurons: source.neurons.length,
      decoded: null,
      withDrift: null,
      plain: null,
    },
    pairs: [],
    map: { axes: [stimulus.name, stimulus.second?.name ?? ''], measure, points },
    warnings: [...warnings, ...measureWarnings(labelled, neuronNames), ...driftWarnings(labelled)],
  }
}
