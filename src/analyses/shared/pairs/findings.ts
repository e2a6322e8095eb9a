import type { Control } from '../../../core/errors.ts'
import { type Departure, gapLoss, scarcity, silence, unequalVariances } from '../../../core/fisher/assumptions.ts'
import { type DirectEstimate, type Inversion, invert } from '../../../core/fisher/direct.ts'
import { evidenceOf, type Ranged, rangeOf } from '../../../core/fisher/measured.ts'
import { type Measure, measureAll, measureAtSize, type Measures } from '../../../core/fisher/measures.ts'
import type { Moments, PairMoments } from '../../../core/fisher/moments.ts'
import type { Subsets } from '../../../core/fisher/subsets.ts'
import type { DiagonalReadout } from '../../../core/fisher/uncorrelated.ts'
import { sampleOf } from '../../../core/numeric/sample.ts'
import { mean } from '../../../core/numeric/vector.ts'
import { type Census, NO_CENSUS, takeCensus } from './census.ts'
import { type Cell, fitCell } from './plan.ts'

/** The trials of a stimulus beside a pair, and its distance from the first in the direction of the second. */
export interface Third {
  trials: number[]
  at: number
}

export interface Request extends Cell {
  /** For a pair: its stimuli's moments, if other pairs share them. */
  samples?: PairMoments['samples']
  /** To measure at one population size as well. */
  subsets?: Subsets | null
  /** To check the assumptions, with a third stimulus if there is one near. */
  checks?: { third: Third | null }
}

/** The three measures of one population, as distributions and as they are shown. */
export interface Population {
  measures: Measures
  ranges: Record<Measure, Ranged | null>
  /** For the hypothesis that there is no information. `null` where the design supports no verdict. */
  p: number | null
}

/** Each is `null` where it cannot be tested. */
export type Checks = Record<
  'scarceSpikes' | 'silentTrials' | 'drift' | 'unequalVariances' | 'wideGap',
  Departure | null
>

export interface Findings extends Population {
  census: Census
  direct: DirectEstimate | null
  diagonal: DiagonalReadout | null
  atSize: (Population & { size: number }) | null
  checks: Checks | null
  /** Spikes from a neuron in a trial. `null` unless the responses are counts. */
  meanCount: number | null
}

const NOTHING: Measures = { biasCorrected: null, shuffle: null, diag: null }

export function populationOf(measures: Measures, hasVerdict: boolean): Population {
  const { biasCorrected, shuffle, diag } = measures
  const ranges = {
    biasCorrected: biasCorrected && rangeOf(biasCorrected),
    shuffle: shuffle && rangeOf(shuffle),
    diag: diag && rangeOf(diag),
  }
  return { measures, ranges, p: biasCorrected && hasVerdict ? evidenceOf(biasCorrected) : null }
}

function check(raw: Moments | PairMoments, { source, plan: { time } }: Request, third: Third | null): Checks {
  const counted = source.isCounts && raw.neurons > 0
  const pair = 'gap' in raw ? raw : null
  return {
    scarceSpikes: counted ? scarcity(raw) : null,
    silentTrials: counted ? silence(raw) : null,
    drift: time.dependent === null ? null : { size: time.drift?.share ?? 0, matters: time.dependent && !time.modelled },
    unequalVariances: pair && unequalVariances(pair),
    wideGap: pair && third && gapLoss(pair, sampleOf(source.experiment.responses, third.trials), third.at),
  }
}

/** All that one site shows. Of neurons that were recorded apart, that is I_shuffle alone. */
export function findAt(request: Request, control: Control): Findings {
  const { source, plan, samples, subsets, checks } = request
  const hasVerdict = !plan.time.confounded
  if (plan.obstacle) {
    return {
      ...populationOf(NOTHING, false),
      census: NO_CENSUS,
      direct: null,
      diagonal: null,
      atSize: null,
      checks: null,
      meanCount: null,
    }
  }
  const { moments, raw } = fitCell(request, samples)
  const inversion: Inversion = source.recordedApart
    ? { estimate: null, distinct: moments.used, dependent: [] }
    : invert(moments, undefined, control)
  const { measures, diagonal } = measureAll(moments, inversion, control)
  const shown = (all: Measures) =>
    populationOf(source.recordedApart ? { ...NOTHING, shuffle: all.shuffle } : all, hasVerdict)
  const sized = (asked: Subsets) =>
    measureAtSize(moments, measures, source.neurons, source.recordedApart ? { ...asked, budget: 0 } : asked, control)
  return {
    ...shown(measures),
    census: takeCensus(moments, inversion, source.isCounts, source.neurons, raw),
    direct: inversion.estimate,
    diagonal,
    atSize: subsets ? { size: subsets.size, ...shown(sized(subsets)) } : null,
    checks: checks ? check(raw, request, checks.third) : null,
    meanCount: source.isCounts ? mean(raw.samples.map((sample) => mean(sample.mean))) : null,
  }
}
