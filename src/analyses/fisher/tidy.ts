import { discrimination } from '../../core/fisher/derived.ts'
import { axisUnit } from '../../core/recording/recording.ts'
import type { TidyRow } from '../kit/analysis.ts'
import { informationUnit } from '../kit/wording.ts'
import { tidyInterval } from '../shared/pairs/summary.ts'
import { entriesOf, type Entry, hasInterval } from './entries.ts'
import type { Answer, FisherResult } from './result.ts'

function answerRows(item: string, { information, shuffle, diag }: Answer, unit: string): TidyRow[] {
  return Object.entries({ biasCorrected: information, shuffle, diag }).map(([measure, found]) =>
    tidyInterval(item, measure, found && { value: found.value, ci95: hasInterval(found) ? found.ci95 : null }, unit),
  )
}

function entryRows({ label: item, whole, estimates, gap, alternatives }: Entry, { stimulus }: FisherResult): TidyRow[] {
  const unit = informationUnit(stimulus)
  const value = whole.information?.value ?? null
  const derived = value === null ? null : discrimination(value, gap ?? 1)
  const [information, ...uncorrelated] = answerRows(item, whole, unit)
  return [
    information,
    { item, measure: 'naive', value: estimates.naive, unit },
    ...uncorrelated,
    ...(estimates.matched ? [tidyInterval(item, 'matched', estimates.matched.information, unit)] : []),
    ...(alternatives?.extrapolated ? [tidyInterval(item, 'extrapolated', alternatives.extrapolated, unit)] : []),
    ...(gap === null
      ? []
      : (['dPrime', 'fractionCorrect'] as const).map((measure) => ({
          item,
          measure,
          value: derived?.[measure] ?? null,
        }))),
    ...(stimulus.kind === 'categorical'
      ? []
      : [{ item, measure: 'threshold', value: estimates.threshold, unit: axisUnit(stimulus) }]),
  ]
}

/** Each pair or place, and then under no name their mean, at the population size that the page leads with. */
export function tidy(result: FisherResult): TidyRow[] {
  const { summary, stimulus, map } = result
  const unit = informationUnit(stimulus)
  return [
    ...entriesOf(result).flatMap((entry) => entryRows(entry, result)),
    ...(map?.points ?? []).flatMap(({ at, matrix }) =>
      (['xx', 'yy', 'xy'] as const).map((name) => tidyInterval(at.join(', '), name, matrix?.[name] ?? null, unit)),
    ),
    ...(summary
      ? [
          ...answerRows('', summary, unit),
          { item: '', measure: 'size', value: summary.size ?? summary.neurons, unit: 'neurons' },
        ]
      : []),
  ]
}
