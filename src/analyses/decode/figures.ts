import type { DecoderName } from '../../core/decoding/decoders.ts'
import type { Ink, Plot, Series } from '../kit/page.ts'
import { formatLevel, formatPair, informationUnit } from '../kit/wording.ts'
import { withinReach } from '../shared/decoders/figures.ts'
import type { DecoderResult } from '../shared/decoders/result.ts'
import { DECODERS } from '../shared/decoders/wording.ts'
import type { DecodedPair, DecodeResult } from './result.ts'

type Space = DecodeResult['stimulus']

export const decodersOf = ({ decoders }: DecodedPair) => Object.entries(decoders) as [DecoderName, DecoderResult][]

interface Mark {
  value: number | null | undefined
  interval?: [number, number | null] | null
}

function points(name: string, ink: Ink, x: number[], marks: Mark[], style: Partial<Series> = {}): Series {
  return {
    name,
    ink,
    draw: 'points',
    x,
    y: marks.map(({ value }) => value ?? null),
    low: marks.map(({ interval }) => interval?.[0] ?? null),
    high: marks.map(({ interval }) => interval?.[1] ?? null),
    ...style,
  }
}

/** Every pair, with the direct estimate as a band behind the decoders. */
export function acrossPairs({ stimulus, pairs }: DecodeResult): Plot {
  const x = pairs.map((_, i) => i)
  // Pairs of categories have no order, so nothing joins them.
  const ordered = stimulus.kind !== 'categorical'
  const line = (name: string, ink: Ink, read: (pair: DecodedPair) => Mark, style: Partial<Series> = {}) =>
    points(name, ink, x, pairs.map(read), { draw: 'line-points', ...style, ...(!ordered && { draw: 'points' }) })
  const series = [
    line(
      'Direct, bias-corrected',
      'bias-corrected',
      ({ direct }) => ({ value: direct.biasCorrected, interval: direct.ci95 }),
      { draw: 'line' },
    ),
    ...decodersOf(pairs[0]).map(([name]) =>
      line(DECODERS[name].label, name, ({ decoders }) => ({ value: decoders[name]?.information })),
    ),
    line('Truth', 'truth', ({ truth }) => ({ value: truth?.information }), { draw: 'line', dashed: true }),
  ]
  return {
    type: 'plot',
    id: 'pairs',
    title: 'Held-out information in each pair',
    caption: pairs.some(({ direct }) => direct.ci95)
      ? `The ${ordered ? 'band is the 95% interval' : 'bars are the 95% intervals'} of the direct estimate. The decoders’ are in the table of all pairs.`
      : 'The intervals are in the table of all pairs.',
    x: {
      label: stimulus.name,
      categories: pairs.map(({ stimuli }) => stimuli.map((level) => formatLevel(level, stimulus)).join('–')),
    },
    y: { label: 'Fisher information', unit: informationUnit(stimulus) },
    series,
  }
}

export function withinPair(pair: DecodedPair, space: Space): Plot {
  const decoders = decodersOf(pair)
  const { naive, biasCorrected, ci95 } = pair.direct
  const last = [decoders.length]
  const series = [
    ...decoders.flatMap(([name, { information, ci95: interval, training }], i) => [
      points(DECODERS[name].label, name, [i], [{ value: information, interval }]),
      points(DECODERS[name].label, name, [i], [{ value: training }], { dashed: true, labels: ['In training'] }),
    ]),
    points('Direct, bias-corrected', 'bias-corrected', last, [{ value: biasCorrected, interval: ci95 }]),
    points('Direct, naive', 'naive', last, [{ value: naive }], { dashed: true }),
  ]
  return {
    type: 'plot',
    id: 'decoders',
    title: `Decoders${naive === null ? '' : ' beside the direct estimate'}, ${formatPair(pair.stimuli, space)}`,
    caption:
      'Filled points are held-out or bias-corrected values, with 95% intervals. Hollow points are training or naive values, which overfitting inflates; any far above the rest are left off.',
    x: {
      label: 'Estimator',
      categories: [...decoders.map(([name]) => DECODERS[name].label), ...(naive === null ? [] : ['Direct'])],
    },
    y: { label: 'Fisher information', unit: informationUnit(space) },
    series: withinReach(
      series,
      series.filter(({ dashed }) => !dashed),
    ),
    guides: pair.truth ? [{ axis: 'y', value: pair.truth.information, label: 'Truth' }] : [],
    half: true,
  }
}

export function rocPlot(pair: DecodedPair, { stimulus, falseAlarms = [] }: DecodeResult): Plot {
  const [first, second] = pair.stimuli.map((level) => formatLevel(level, stimulus))
  // Every curve starts where the threshold is above all outputs.
  const curves = decodersOf(pair).flatMap(([name, { hits }]): Series[] =>
    hits ? [{ name: DECODERS[name].label, ink: name, draw: 'line', x: [0, ...falseAlarms], y: [0, ...hits] }] : [],
  )
  const chance: Series = { name: 'Chance', ink: 'muted', draw: 'line', dashed: true, x: [0, 1], y: [0, 1] }
  return {
    type: 'plot',
    id: 'roc',
    title: `ROC curves, ${first} vs ${second}`,
    caption: `How often held-out trials of ${second} (hits) and of ${first} (false alarms) pass a threshold on the decoder’s output, as it is lowered. Means over splits; the areas have intervals in the table.`,
    x: { label: 'False-alarm rate', min: 0, max: 1 },
    y: { label: 'Hit rate', min: 0, max: 1 },
    series: curves.length > 0 ? [...curves, chance] : [],
    half: true,
  }
}

export function againstChance(pair: DecodedPair, space: Space): Plot {
  const decoders = decodersOf(pair)
  const percent = (fraction: number) => 100 * fraction
  const chance = decoders.map(([, { permuted }]) => ({
    value: permuted && percent(permuted.accuracy),
    interval: permuted && (permuted.accuracyRange.map(percent) as [number, number]),
  }))
  return {
    type: 'plot',
    id: 'chance',
    title: `Accuracy against chance, ${formatPair(pair.stimuli, space)}`,
    caption:
      'Grey bars span the central 95% of the accuracies reached with labels that were permuted, or shifted in time.',
    x: { label: 'Decoder', categories: decoders.map(([name]) => DECODERS[name].label) },
    y: { label: 'Held-out accuracy', unit: '%', max: 100 },
    series: [
      ...decoders.map(([name, { accuracy }], i) =>
        points(DECODERS[name].label, name, [i], [{ value: accuracy === null ? null : percent(accuracy) }]),
      ),
      points('Permuted labels', 'muted', [...decoders.keys()], chance),
    ],
    guides: [{ axis: 'y', value: 50, label: 'Chance' }],
  }
}
