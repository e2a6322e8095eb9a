import { discrimination } from '../../core/fisher/derived.ts'
import { quantile, range } from '../../core/numeric/vector.ts'
import type { Level } from '../../core/recording/recording.ts'
import type { Cell, Heatmap, Page, Plot, Quantity, Table } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count, formatCell, formatPair } from '../kit/wording.ts'
import { levelAxis } from '../shared/pairs/axes.ts'
import { modelMethod, sentences, sizeMethod } from '../shared/pairs/methods.ts'
import { D_PRIME, FRACTION_CORRECT, quantityAtSize } from '../shared/pairs/quantities.ts'
import { bothStimuli, describeP, sentence } from '../shared/pairs/summary.ts'
import type { DiscriminabilityResult } from './result.ts'

export const HARDEST_SHOWN = 10

const ALONE: Quantity = {
  label: 'Alone',
  unit: 'd′²',
  help: {
    text: 'The bias-corrected d′² of this neuron by itself. These sum to the shuffled d′².',
    formula: 'Δ²[(ν − 2)/ν · d²ᵢ/s²ᵢ − γ]',
  },
}
const LOST: Quantity = {
  label: 'Lost without it',
  unit: 'd′²',
  help: {
    text: 'How much the population’s bias-corrected d′² falls when this neuron is removed. It is less than the neuron’s own if others say the same, and more if it helps to cancel their noise.',
    formula: 'Δ²(I − I₋ᵢ)',
  },
}

/** The pairs that have an estimate, hardest first. */
export function definedPairs({ stimuli, dPrimeSquared }: DiscriminabilityResult) {
  const pairs = dPrimeSquared.flatMap((row, b) =>
    row
      .slice(0, b)
      .flatMap((value, a) =>
        value === null ? [] : [{ stimuli: [stimuli[a], stimuli[b]] as [Level, Level], ...discrimination(value, 1) }],
      ),
  )
  return pairs.sort((first, second) => first.dPrime - second.dPrime)
}

/** Those of them that can be ranked. Chance would put a very noisy estimate at one end or the other. */
function rankable(result: DiscriminabilityResult) {
  const imprecise = new Set(result.imprecise?.map((stimuli) => JSON.stringify(stimuli)))
  return definedPairs(result).filter(({ stimuli }) => !imprecise.has(JSON.stringify(stimuli)))
}

type Ranked = ReturnType<typeof definedPairs>[number]

/** A pair's d′ or fraction correct, with its interval if that was found. */
function cellOf({ intervals }: DiscriminabilityResult, pair: Ranked, name: 'dPrime' | 'fractionCorrect'): Cell {
  const ci95 = intervals?.find(({ stimuli }) => stimuli.every((level, k) => level === pair.stimuli[k]))?.ci95
  const [low, high] = (ci95 ?? []).map((end) => (end === null ? null : discrimination(end, 1)[name]))
  return ci95 ? { value: pair[name], interval: [low, high] } : pair[name]
}

/** The colours stop at the greatest of the pairs that can be ranked. */
function map(
  { stimuli, stimulus, dPrimeSquared, measure, size = null, imprecise }: DiscriminabilityResult,
  ranked: Ranked[],
): Heatmap {
  const axis = levelAxis({ stimulus, stimuli })
  return {
    type: 'heatmap',
    id: 'map',
    title: 'Discriminability of every two stimuli',
    caption: `d′ from ${quantityAtSize(measure, stimulus, size).label}. Negative estimates are drawn as 0. Colours have no intervals: Fisher information gives any pair’s.`,
    x: axis,
    y: axis,
    values: dPrimeSquared.map((row) => row.map((value) => (value === null ? null : discrimination(value, 1).dPrime))),
    scale: { label: 'd′', min: 0, max: imprecise?.length ? ranked.at(-1)?.dPrime || undefined : undefined },
  }
}

function scope({ contributionsOver, stimulus }: DiscriminabilityResult): string {
  if (typeof contributionsOver !== 'string') return `for ${formatPair(contributionsOver, stimulus)}`
  return `averaged over ${contributionsOver === 'all' ? 'all' : 'neighbouring'} pairs`
}

function contributionPlot(result: DiscriminabilityResult, ranked: DiscriminabilityResult['contributions']): Plot {
  const about = { type: 'plot', id: 'contributions', title: 'Each neuron’s contribution' } as const
  const dots = { name: 'Neurons', draw: 'points', labels: ranked.map(({ neuron }) => neuron) } as const
  const own = ranked.map(({ alone }) => alone ?? 0)
  const chance = (axis: 'x' | 'y'): Plot['guides'] =>
    result.greatest ? [{ axis, value: result.greatest.neuronByChance, label: 'Best by chance' }] : []
  if (ranked[0].lost === null) {
    const series = [{ ...dots, x: range(ranked.length).map((k) => k + 1), y: own, ink: 'shuffle' as const }]
    return {
      ...about,
      caption: `Each neuron by itself, ${scope(result)}.`,
      x: { label: 'Rank' },
      y: ALONE,
      series,
      guides: chance('y'),
    }
  }
  const reach = Math.min(
    quantile(own, 1),
    quantile(
      ranked.map(({ lost }) => lost ?? 0),
      1,
    ),
  )
  return {
    ...about,
    caption: `One point a neuron, ${scope(result)}. Those below the line are partly redundant with the rest.`,
    x: ALONE,
    y: LOST,
    guides: chance('x'),
    series: [
      { ...dots, x: own, y: ranked.map(({ lost }) => lost), ink: 'bias-corrected' },
      { name: 'Independent', draw: 'line', x: [0, reach], y: [0, reach], ink: 'muted', dashed: true },
    ],
  }
}

function contributionTable(result: DiscriminabilityResult, ranked: DiscriminabilityResult['contributions']): Table {
  const shown = ranked[0].lost === null ? 2 : 3
  return {
    type: 'table',
    id: 'neurons',
    title: `Contributions, ${scope(result)}`,
    caption: `The estimates are unbiased, so neurons that add nothing scatter about zero. That scatter stands in for intervals.${result.greatest ? ` Under permuted labels the best neuron alone passes ${formatCell(result.greatest.neuronByChance)} once in twenty.` : ''}`,
    columns: [{ label: 'Neuron' }, ALONE, LOST].slice(0, shown),
    rows: ranked.map(({ neuron, alone, lost }) => [neuron, alone, lost].slice(0, shown)),
  }
}

function headline(pairs: Ranked[], result: DiscriminabilityResult): string {
  const { stimulus, stimuli, measure, size = null, greatest, time } = result
  if (pairs.length === 0) return 'No two stimuli have trials enough for this measure.'
  const [hardest, easiest] = [pairs[0], pairs[pairs.length - 1]].map(
    (pair) => `${formatCell(cellOf(result, pair, 'dPrime'))} for ${bothStimuli(pair, stimulus)}`,
  )
  const proviso = {
    biasCorrected: size === null ? '' : `, in subsets of ${count(size, 'neuron')}`,
    diag: ', for a decoder that ignores correlations',
    shuffle: ', were the neurons independent',
  }[measure]
  const caution = time?.confounded ? '; drift may account for it' : ''
  const isPartial = 2 * pairs.length < stimuli.length * (stimuli.length - 1)
  if (pairs.length === 1)
    return `For the only pair${isPartial ? ' with trials enough' : ''}, d′ is ${hardest}${proviso}${caution}.`
  if (greatest && greatest.p > 0.05)
    return `Of ${count(pairs.length, 'pair')}, none stands out from what chance gives the best of so many (${describeP(greatest.p)}).`
  return `Of the ${count(pairs.length, 'pair')}${isPartial ? ' with trials enough' : ''}, d′ runs from ${hardest} to ${easiest}${proviso}${caution}.`
}

export function present(result: DiscriminabilityResult): Page {
  const { stimuli, stimulus, measure, contributions } = result
  const pairs = rankable(result)
  const ranked = contributions.toSorted((a, b) => (b.lost ?? b.alone ?? 0) - (a.lost ?? a.alone ?? 0))
  const hardest: Table = {
    type: 'table',
    id: 'hardest',
    title: 'The hardest pairs',
    caption:
      'Chosen for being lowest, these estimates tend to be a little too low. Their 95% intervals do not allow for that.',
    columns: [{ label: 'Pair' }, D_PRIME, FRACTION_CORRECT],
    rows: pairs
      .slice(0, HARDEST_SHOWN)
      .map((pair) => [
        formatPair(pair.stimuli, stimulus),
        cellOf(result, pair, 'dPrime'),
        cellOf(result, pair, 'fractionCorrect'),
      ]),
  }
  const estimator = {
    biasCorrected: 'the bias-corrected estimator',
    shuffle: 'the estimator of I_shuffle',
    diag: 'SpikeInfo’s estimator of I_diag, which builds on the corrections',
  }[measure]
  return {
    headline: sentence(headline(pairs, result)),
    blocks: [
      ...(definedPairs(result).length > 0 ? [map(result, pairs)] : []),
      ...(pairs.length > 0 ? [hardest] : []),
      ...(ranked[0].alone === null ? [] : [contributionPlot(result, ranked), contributionTable(result, ranked)]),
    ],
    methods: sentences(
      `Linear discriminability d′ between every two of ${count(stimuli.length, 'stimulus', 'stimuli')} was estimated from ${count(contributions.length, 'neuron')} with ${estimator} of Kanitscheider et al. (2015). A neuron’s contribution is its own bias-corrected d′²${ranked[0].lost === null ? '' : ', and the fall in the population’s when it is removed'}, ${scope(result)}.`,
      modelMethod(result, [result.time]),
      sizeMethod(result.size),
      result.greatest
        ? 'The greatest I_shuffle of any pair, and of any neuron, was tested against the greatest under permuted labels.'
        : '',
    ),
    references: [KANITSCHEIDER_2015],
  }
}
