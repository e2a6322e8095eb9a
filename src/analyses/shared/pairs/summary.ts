import type { Interval } from '../../../core/fisher/measured.ts'
import { isPair } from '../../../core/fisher/sites.ts'
import type { Pair } from '../../../core/recording/pairs.ts'
import { type Level, spaceOf, type Stimulus, type StimulusSpace, valueAt } from '../../../core/recording/recording.ts'
import type { TidyRow } from '../../kit/analysis.ts'
import type { Cell, Selector, View } from '../../kit/page.ts'
import { count, formatLevel, formatNumber, formatPair } from '../../kit/wording.ts'
import type { Plan } from './plan.ts'
import type { Scope, Wanted } from './sites.ts'

/** What a result keeps of the stimulus. */
export type StimulusSummary = StimulusSpace & { name: string }

/** What a result keeps of a pair. For a place, these are the ends of its span, and the trials on either side of it. */
export interface PairSummary {
  stimuli: [Level, Level]
  gap: number
  trials: [number, number]
  /** Set for a place on the stimulus. The span is in octaves on a logarithmic axis. */
  place?: { at: number; span: number }
}

/** How many sites a mean is over, and of how many. */
export interface Averaged {
  over: Scope['over']
  count: number
  of: number
}

/** An estimate with its 95% interval, as a result holds it. */
export interface Bounded {
  value: number
  ci95: Interval
}

export function summariseStimulus(stimulus: Stimulus): StimulusSummary {
  return { name: stimulus.name, ...spaceOf(stimulus) }
}

export function summarisePair({ stimuli, gap, trials }: Pair): PairSummary {
  return { stimuli, gap, trials: [trials[0].length, trials[1].length] }
}

/** A coordinate as the value that it stands for, without the rounding error of a logarithm. */
export const tidyValue = (space: StimulusSpace, coordinate: number) =>
  Number(valueAt(space, coordinate).toPrecision(12))

export function summariseSite(wanted: Wanted, { site, trials }: Plan, space: StimulusSpace): PairSummary {
  if (isPair(site)) return { stimuli: (wanted as Pair).stimuli, gap: site.gap, trials }
  const [at, from, to] = [0, -site.span, site.span].map((offset) => tidyValue(space, site.at[0] + offset))
  return { stimuli: [from, to], gap: 2 * site.span, trials, place: { at, span: site.span } }
}

type Named = Pick<PairSummary, 'stimuli' | 'place'>

/** `0° vs 30°`, or `90°` for a place. */
export function labelOf({ stimuli, place }: Named, space: StimulusSpace): string {
  return place ? formatLevel(Number(place.at.toPrecision(4)), space) : formatPair(stimuli, space)
}

/** `0° and 30°`, `stimuli 3 and 4` where they have no unit, or `stimuli near 90°`. */
export function bothStimuli(site: Named, space: StimulusSpace): string {
  if (site.place) return `stimuli near ${labelOf(site, space)}`
  const both = site.stimuli.map((level) => formatLevel(level, space)).join(' and ')
  return space.kind === 'categorical' || space.unit === '' ? `stimuli ${both}` : both
}

/** `12 pairs of neighbouring stimuli`, or `118 of 6,903 pairs`. */
export function describeScope({ over, count: averaged, of }: Averaged, isPlane = false): string {
  const some = averaged < of ? `${averaged.toLocaleString('en')} of ` : ''
  if (over === 'places') return `${some}${count(of, 'place')}${isPlane ? ' and both axes' : ''}`
  return over === 'all'
    ? `${some || 'all '}${count(of, 'pair')}`
    : `${some}${count(of, 'pair of neighbouring stimuli', 'pairs of neighbouring stimuli')}`
}

/** The options that lead another analysis to the same pair or place. */
export function optionsFor({ stimuli, place }: Named): Record<string, unknown> {
  return place ? { at: [place.at], span: place.span } : { pair: stimuli }
}

/** Text that may begin with `bothStimuli`, as the start of a sentence. */
export function sentence(text: string): string {
  return text.replace(/^stimuli /, 'Stimuli ')
}

/** `200 trials each`, `45 and 37 trials`, or for a place, `82 trials`. */
export function describeTrials({ trials: [first, second], place }: Pick<PairSummary, 'trials' | 'place'>): string {
  if (place) return count(first + second, 'trial')
  return first === second ? `${count(first, 'trial')} each` : `${first} and ${count(second, 'trial')}`
}

/** `p = 0.012`, or `p < 0.0001`. */
export function describeP(p: number): string {
  return p < 1e-4 ? 'p < 0.0001' : `p = ${formatNumber(p, 2)}`
}

export function pCell(found: { p: number | null } | null): Cell {
  if (!found) return null
  if (found.p === null) return { reason: 'No verdict' }
  return found.p < 1e-4 ? '< 0.0001' : Number(found.p.toPrecision(2))
}

/** Any value with an interval, either of which may be partly undefined. */
type WithInterval = { value: number | null; ci95: [number | null, number | null] | null } | null

export function tidyInterval(item: string, measure: string, found: WithInterval, unit: string): TidyRow {
  return {
    item,
    measure,
    value: found?.value ?? null,
    low: found?.ci95?.[0] ?? null,
    high: found?.ci95?.[1] ?? null,
    unit,
  }
}

/** Stands for a value whose interval has no upper end. */
export function lowerBoundCell([low]: Interval): Cell {
  return { reason: `Not bounded; above ${formatNumber(Number(low.toPrecision(2)))}` }
}

/** A value with its interval, or the interval alone where the value is undefined. */
export function boundedCell(found: WithInterval, reason: string): Cell {
  if (found?.value != null) return { value: found.value, interval: found.ci95 ?? undefined }
  const [low, high] = found?.ci95 ?? [null, null]
  const rough = (end: number) => formatNumber(Number(end.toPrecision(2)))
  if (high) return { reason: low ? `Between ${rough(low)} and ${rough(high)}` : `At most ${rough(high)}` }
  return low ? lowerBoundCell([low, null]) : { reason }
}

/** The pair in view, and the selector that chooses it when there are several. */
export function selectPair<P extends PairSummary>(pairs: P[], space: StimulusSpace, view: View) {
  const choices = pairs.map((pair, i) => ({ value: String(i), label: labelOf(pair, space) }))
  const chosen = Math.max(
    0,
    choices.findIndex(({ value }) => value === view.pair),
  )
  const selectors: Selector[] =
    pairs.length > 1 ? [{ id: 'pair', label: pairs[0].place ? 'Place' : 'Pair', value: String(chosen), choices }] : []
  const selects = pairs.length > 1 ? { selector: 'pair', values: choices.map(({ value }) => value) } : undefined
  return { pair: pairs[chosen], labels: choices.map(({ label }) => label), selectors, selects }
}
