// What the linear model did about time, spans and covariates, as results store it and as they warn of it.
import type { Remedy, Warning } from '../../../core/errors.ts'
import { TOLERATED_ERROR } from '../../../core/fisher/assumptions.ts'
import { isBiased } from '../../../core/fisher/measured.ts'
import { isPair } from '../../../core/fisher/sites.ts'
import type { TimeFindings } from '../../../core/fisher/time.ts'
import type { Timing } from '../../../core/recording/recording.ts'
import type { Findings } from './findings.ts'
import type { Cell } from './plan.ts'
import { censusWarnings, leftOutWarnings, reliabilityWarnings, uncorrelatedWarnings, warnOnce } from './warnings.ts'

/** What a result keeps of the order of a site's trials. `unit` is that of the drift's timescale. */
export type TimeSummary = TimeFindings & { unit: Timing['unit'] }

export function summariseTime({ source, plan }: Cell): TimeSummary {
  return { ...plan.time, unit: source.experiment.timing.unit }
}

/** A cell under the name by which a message refers to it. */
export type Labelled = Cell & { label: string }

const MODEL_DRIFT: Remedy = { label: 'Allow for the drift', options: { drift: 'model' } }
const SORTED: Remedy = { label: 'The file was sorted afterwards', hints: { sortedByStimulus: true } }

const LIKENESS = {
  sorted:
    'The runs drift alike, so it looks as if the stimuli were interleaved and the file was sorted afterwards. If it was, say so (--sorted-by-stimulus).',
  blocks:
    'The runs drift in their own ways, so it looks as if they were recorded one after the other. Only interleaving the stimuli, or repeating the blocks, can mend that.',
  unclear:
    'If the stimuli were interleaved and the file was only sorted afterwards, say so (--sorted-by-stimulus), or name a column of times (--trial-time).',
}

function likenessOf(cells: Cell[]): keyof typeof LIKENESS {
  const share = (looks: string) => cells.filter(({ plan }) => plan.time.looks === looks).length / cells.length
  return share('sorted') > 0.5 ? 'sorted' : share('blocks') > 0.5 ? 'blocks' : 'unclear'
}

/** Says where time leaves no verdict, or is being ignored. */
export function confoundWarnings(cells: Labelled[]): Warning[] {
  const isRepeated = cells.some(({ plan }) => isPair(plan.site))
  return [
    ...warnOnce(
      'drift-between-blocks',
      cells,
      ({ plan }) => plan.time.confounded,
      (found) =>
        `responses drift, and ${isRepeated ? 'each stimulus has one block of the trials' : 'the stimulus only rises or falls'}, so it cannot be told from time. Drift may pass for information, and there is no verdict. ${isRepeated ? LIKENESS[likenessOf(found)] : 'If the file was sorted by the stimulus, name a column of times (--trial-time).'}`,
      isRepeated ? [SORTED] : undefined,
    ),
    ...warnOnce(
      'drift-ignored',
      cells,
      ({ source, plan: { time } }) =>
        source.drift === 'ignore' &&
        !source.recordedApart &&
        time.dependent === true &&
        time.arrangement !== 'interleaved',
      () =>
        'trials were taken as independent, as asked, but responses drift and the stimuli are not interleaved. Drift may pass for information, and p may be far too small.',
      [{ label: 'Allow for the drift', options: { drift: 'auto' } }],
    ),
  ]
}

/** Says where the papers' estimate is kept although the noise lingers. */
export function unmodelledWarnings<C extends Labelled>(
  cells: C[],
  matters: (cell: C) => boolean,
  say: (found: C[]) => string,
): Warning[] {
  const applies = (cell: C) =>
    cell.plan.time.drift !== null && !cell.plan.time.modelled && !cell.plan.time.confounded && matters(cell)
  return warnOnce('drift-unmodelled', cells, applies, say, [MODEL_DRIFT])
}

export function driftWarnings(cells: Labelled[]): Warning[] {
  return [
    ...confoundWarnings(cells),
    ...unmodelledWarnings(
      cells,
      ({ plan }) => Number(plan.time.drift?.share) > TOLERATED_ERROR,
      () =>
        'responses drift. These estimates take trials to be independent, so they may be too high and their intervals too narrow. Allowing for the drift mends that, with every neuron kept (--drift model).',
    ),
  ]
}

export function obstacleWarnings(cells: Labelled[]): Warning[] {
  return [
    ...warnOnce(
      'too-few-nearby',
      cells,
      ({ plan }) => plan.obstacle === 'unvisited',
      () => 'too few trials, or too few values of the stimulus, lie nearby to measure a slope.',
    ),
    ...warnOnce(
      'covariate-is-stimulus',
      cells,
      ({ plan }) => plan.obstacle === 'collinear',
      () =>
        'the stimulus cannot vary while the covariates are held fixed, so there is no estimate. Leave out the covariate that follows the stimulus.',
    ),
    ...warnOnce(
      'span-too-wide',
      cells,
      ({ plan }) => plan.misfit === true,
      () =>
        'the tuning bends more within the span than a cubic can follow, so the information is probably too low. A narrower span mends that, if there are trials and values enough within it (--span).',
      [{ label: 'Choose the span automatically', options: { span: null } }],
    ),
  ]
}

export const RECORDED_APART: Warning = {
  code: 'recorded-apart',
  message:
    'The neurons were recorded apart, so their noise correlations are unknown. Whatever depends on them is undefined. I_shuffle is what these neurons would carry if they were independent.',
}

/** Warnings that leave the estimates sound, and so come last. */
const MINOR = ['silent-neurons', 'dependent-neurons']

/** All that is to be said of some measured cells, but for their drift. */
export function measureWarnings(cells: (Labelled & { found: Findings })[], names: readonly string[]): Warning[] {
  const places = cells
    .filter(({ plan }) => !plan.obstacle)
    .map(({ label, found }) => ({
      label,
      found,
      census: found.census,
      shuffle: found.diagonal,
      diag: found.ranges.diag ? found.ranges.diag.value : undefined,
    }))
  const isApart = cells.some(({ source }) => source.recordedApart)
  return [
    ...(isApart
      ? [RECORDED_APART, ...leftOutWarnings(places, names), ...reliabilityWarnings(places)]
      : censusWarnings(places, names)),
    ...obstacleWarnings(cells),
    ...uncorrelatedWarnings(places),
    ...warnOnce(
      'skewed-responses',
      places,
      ({ found: { measures } }) => measures.shuffle !== null && isBiased(measures.shuffle),
      () =>
        'the responses are too sparse or skewed for the formula’s bias correction, which assumes Gaussian noise. I_shuffle and I_diag are shown with the jackknife’s correction. The direct estimate has none, and may be a little off.',
    ),
    ...warnOnce(
      'size-too-large',
      places,
      ({ found: { atSize } }) => !isApart && atSize !== null && atSize.ranges.biasCorrected === null,
      ([{ found }]) =>
        `the trials are too few to measure the information of ${found.atSize?.size ?? 0} neurons. Choose a smaller population (--size).`,
    ),
  ].sort((a, b) => Number(MINOR.includes(a.code)) - Number(MINOR.includes(b.code)))
}
