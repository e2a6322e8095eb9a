import type { DecoderName } from '../../core/decoding/decoders.ts'
import type { Cell, Quantity, Table } from '../kit/page.ts'
import { formatPair, informationUnit } from '../kit/wording.ts'
import type { DecoderResult, Direct, HeldOut } from '../shared/decoders/result.ts'
import { DECODERS, OBSTACLES, READOUT_FORMULA } from '../shared/decoders/wording.ts'
import { boundedCell } from '../shared/pairs/summary.ts'
import { decodersOf } from './figures.ts'
import type { DecodedPair, DecodeResult, OverPairs } from './result.ts'

type Space = DecodeResult['stimulus']

export const HELD_OUT: Quantity = {
  label: 'Held-out information',
  help: {
    text: 'The information in the decoder’s output on trials that it never saw: a lower bound on what the population holds. The 95% interval is that of one held-out third, and is conservative.',
    formula: READOUT_FORMULA,
  },
}

const TRAINING: Quantity = {
  label: 'In training',
  help: {
    text: 'The same on the trials that the decoder was fitted to. The more it exceeds the held-out value, the more the decoder has overfitted. It estimates nothing about the population, so it has no interval.',
    formula: READOUT_FORMULA,
  },
}

export const ACCURACY: Quantity = {
  label: 'Accuracy',
  percent: true,
  help: {
    text: 'The share of held-out trials called correctly, averaged over the two stimuli so that chance is 50%.',
    formula: '(correct₁/T₁ + correct₂/T₂)/2',
  },
}

export const AREA: Quantity = {
  label: 'ROC area',
  help: {
    text: 'How often the decoder would be right if it were given one held-out trial of each stimulus and asked which is which. Chance is 0.5.',
    formula: 'A = ∫ β dα = P[y₂ > y₁]',
  },
}

export const DIRECT: Quantity = {
  label: 'Direct estimate',
  help: {
    text: 'Linear Fisher information from the means and covariance of all the trials, corrected for bias, with its exact 95% interval.',
    formula: 'I = (ν − N − 1)/ν · dᵀS⁻¹d − Nγ',
  },
}

const P_VALUE: Quantity = {
  label: 'p',
  help: {
    text: 'How often permuted labels were decoded at least as accurately as the real ones.',
    formula: 'p = (1 + as accurate)/(1 + permutations)',
  },
}

/** The held-out information, the accuracy and the ROC area. */
export function heldOutCells(found: HeldOut & Pick<DecoderResult, 'obstacle'>): Cell[] {
  const reason = found.obstacle ? OBSTACLES[found.obstacle].reason : 'The output never varies'
  return [
    boundedCell({ value: found.information, ci95: found.ci95 }, reason),
    boundedCell({ value: found.accuracy, ci95: found.accuracyCi95 ?? null }, reason),
    found.area === undefined ? null : boundedCell({ value: found.area, ci95: found.areaCi95 ?? null }, reason),
  ]
}

const APART = 'Recorded apart'

export function directCell(
  { direct: { biasCorrected, ci95 }, neurons }: DecodedPair,
  { recordedApart }: DecodeResult,
): Cell {
  const reason = recordedApart ? APART : neurons > 0 ? 'Too few trials for the neurons' : 'No neuron varies'
  return boundedCell({ value: biasCorrected, ci95 }, reason)
}

export const decodersOver = ({ decoders }: OverPairs) => Object.entries(decoders) as [DecoderName, HeldOut][]

export function summaryTable(summary: OverPairs, space: Space): Table {
  return {
    type: 'table',
    id: 'summary',
    title: `Means over ${summary.pairs} pairs`,
    caption: 'The 95% intervals allow for the trials that pairs share.',
    columns: [{ label: 'Decoder' }, { ...HELD_OUT, unit: informationUnit(space) }, ACCURACY, AREA],
    rows: decodersOver(summary).map(([name, found]) => [DECODERS[name].label, ...heldOutCells(found)]),
  }
}

export function decoderTable(pair: DecodedPair, space: Space): Table {
  const unit = informationUnit(space)
  const decoders = decodersOf(pair)
  const permuted = decoders.some(([, result]) => result.permuted)
  return {
    type: 'table',
    id: 'decoder-table',
    title: `Decoders, ${formatPair(pair.stimuli, space)}`,
    columns: [
      { label: 'Decoder' },
      { ...HELD_OUT, unit },
      ACCURACY,
      AREA,
      { ...TRAINING, unit },
      ...(permuted ? [{ label: 'With permuted labels', percent: true }, P_VALUE] : []),
    ],
    rows: decoders.map(([name, result]) => [
      DECODERS[name].label,
      ...heldOutCells(result),
      result.training,
      ...(permuted
        ? [result.permuted?.accuracy ?? null, result.permuted ? (result.permuted.p ?? { reason: 'No verdict' }) : null]
        : []),
    ]),
  }
}

export function correlationTable(pair: DecodedPair, { stimulus: space, recordedApart }: DecodeResult): Table {
  const unit = informationUnit(space)
  const { direct, truth } = pair
  const reason = recordedApart ? APART : 'Undefined for these trials'
  const cells = ({ shuffle = null, shuffleCi95 = null, diag = null, diagCi95 = null }: Partial<Direct>) => [
    boundedCell({ value: shuffle, ci95: shuffleCi95 }, 'Undefined for these trials'),
    boundedCell({ value: diag, ci95: diagCi95 }, reason),
  ]
  return {
    type: 'table',
    id: 'correlations',
    title: `Without correlations, ${formatPair(pair.stimuli, space)}`,
    caption:
      'Each decoder was trained on trials shuffled neuron by neuron, then tested on shuffled and on intact trials. Intervals are 95%. Eq. 29 has none: it is here for comparison with the paper.',
    columns: [
      { label: 'Estimator' },
      {
        label: 'I_shuffle',
        unit,
        help: { text: 'What the same neurons would carry if they were independent.', formula: 'Σ f′ᵢ²/σᵢ²' },
      },
      {
        label: 'I_diag',
        unit,
        help: {
          text: 'What a readout that ignores correlations recovers from the real responses.',
          formula: '(wᵀf′)²/wᵀΣw, with wᵢ = f′ᵢ/σᵢ²',
        },
      },
    ],
    rows: [
      ...decodersOf(pair).map(([name, found]) => [DECODERS[name].label, ...cells(found)]),
      ['Direct', ...cells(direct)],
      ['Direct, by shuffling (Eq. 29)', null, direct.diagEq29 ?? { reason }],
      ...(truth ? [['Truth', truth.shuffle, truth.diag]] : []),
    ],
  }
}

export function pairTable(result: DecodeResult): Table {
  const { stimulus, pairs } = result
  const unit = informationUnit(stimulus)
  return {
    type: 'table',
    id: 'pair-table',
    title: 'Held-out information in all pairs',
    caption: 'With 95% intervals.',
    columns: [
      { label: 'Pair' },
      ...decodersOf(pairs[0]).map(([name]) => ({ ...HELD_OUT, label: DECODERS[name].label, unit })),
      { ...DIRECT, unit },
    ],
    rows: pairs.map((pair) => [
      formatPair(pair.stimuli, stimulus),
      ...decodersOf(pair).map(([, found]) => heldOutCells(found)[0]),
      directCell(pair, result),
    ]),
  }
}
