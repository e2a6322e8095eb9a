import type { CurveSpec, NoiseSpec } from '../../core/models/model-file.ts'
import { evenlySpaced, type Space, spaceOf } from '../../core/models/space.ts'
import { FAMILY_LABELS, rateAt } from '../../core/models/tuning.ts'
import { argmax, range } from '../../core/numeric/vector.ts'
import { axisUnit } from '../../core/recording/recording.ts'
import type { Cell, Table } from '../kit/page.ts'
import { formatNumber } from '../kit/wording.ts'
import { estimate, formatStimulus } from '../shared/models/drawing.ts'
import { HELD_OUT_BOUND } from '../shared/models/glossary.ts'
import { levelAt } from '../shared/models/summary.ts'
import { noiseName } from '../shared/models/verdict.ts'
import type { FitResult } from './result.ts'

export function noiseTable({ fit }: FitResult): Table {
  const untempered = { text: 'The bound from the likelihood as it is. An overconfident model can make it negative.' }
  const likelihood = { text: 'How probable the held-out responses were. Higher is better.', formula: '⟨log₂ P(r|s)⟩' }
  const shortfall = {
    text: 'How far the log-likelihood is below the chosen law’s. Within two errors, the two fit about equally well.',
  }
  const best = fit.candidates[fit.chosen].logLikelihood
  const remark = (c: number) =>
    c === fit.chosen
      ? ' (chosen)'
      : fit.rivals?.includes(c)
        ? ' (about as good)'
        : fit.candidates[c].refuted
          ? ' (refuted by its bound)'
          : ''
  return {
    type: 'table',
    id: 'noise',
    title: 'Noise models compared',
    caption:
      '± is one standard error. The other columns compare the laws on these very trials, and estimate nothing beyond them.',
    columns: [
      { label: 'Noise' },
      HELD_OUT_BOUND,
      { label: 'Untempered', unit: 'bits', help: untempered },
      { label: 'Correct', percent: true },
      { label: 'Log-likelihood', unit: 'bits/trial', help: likelihood },
      { label: 'Shortfall', unit: 'bits/trial', help: shortfall },
    ],
    rows: fit.candidates.map((candidate, c) => [
      noiseName(candidate).replace(/^./, (first) => first.toUpperCase()) + remark(c),
      { value: candidate.bits, error: candidate.bitsSe },
      candidate.untemperedBits,
      candidate.accuracy,
      formatNumber(candidate.logLikelihood, 5),
      c === fit.chosen ? null : estimate(best - candidate.logLikelihood, candidate.shortfallSe ?? null),
    ]),
  }
}

function noiseColumn(noise: NoiseSpec): { label: string; values: number | number[] } | null {
  if (noise.family === 'poisson') return null
  if (noise.family === 'negative-binomial') return { label: 'Dispersion', values: noise.dispersion }
  if (noise.family === 'rectified-gaussian') return { label: 'SD at zero', values: noise.intercept }
  return { label: noise.exponent === 0 ? 'Variance' : 'F', values: noise.fano }
}

/** Preferred stimulus, width, background and amplitude. A curve without parameters gives those of its values. */
function curveCells(curve: CurveSpec, space: Space, along: number[]): Cell[] {
  if (curve.family === 'flat') return [null, null, curve.background, null]
  if ('preferred' in curve)
    return [levelAt(space, curve.preferred), 'width' in curve ? curve.width : null, curve.background, curve.amplitude]
  const rates = along.map((stimulus) => rateAt(curve, space, stimulus).value)
  const top = argmax(rates)
  const least = Math.min(...rates)
  return [
    space.categories ? formatStimulus(space.categories[top], space) : levelAt(space, along[top]),
    null,
    least,
    rates[top] - least,
  ]
}

export function neuronTable({ neurons, model, windowKnown }: FitResult, order: number[]): Table {
  const space = spaceOf(model.stimulus)
  const along = space.categories ? range(space.categories.length) : evenlySpaced(space, space.period ? 72 : 73)
  const unit = windowKnown ? 'per s' : 'per trial'
  const noise = noiseColumn(model.noise)
  const explained = { text: 'The share of the variance among the observed means that the curve accounts for.' }
  const gain = { text: 'The log-likelihood that the curve gains over a flat one, on held-out trials.' }
  return {
    type: 'table',
    id: 'neurons',
    title: 'Parameters',
    caption:
      'For a smooth curve or categories: where the curve is highest, its least value, and its range. These have no intervals, because a parameter means something else in each family, and the family was itself chosen from the data.',
    columns: [
      { label: 'Neuron' },
      { label: 'Family' },
      { label: 'Preferred', unit: space.categories ? undefined : space.unit },
      { label: 'Width', unit: space.categories ? undefined : axisUnit(space) },
      { label: 'Background', unit },
      { label: 'Amplitude', unit },
      ...(noise ? [{ label: noise.label }] : []),
      { label: 'Explained', percent: true, help: explained },
      { label: 'Held-out gain', unit: 'bits/trial', help: gain },
    ],
    rows: order.map((i) => [
      neurons[i].neuron,
      FAMILY_LABELS[neurons[i].curve.family],
      ...curveCells(neurons[i].curve, space, along),
      ...(noise ? [Array.isArray(noise.values) ? noise.values[i] : noise.values] : []),
      neurons[i].explained,
      neurons[i].heldOutGain,
    ]),
  }
}
