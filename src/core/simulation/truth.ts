import { cholesky, solve } from '../numeric/cholesky.ts'
import { type Matrix, row, takeRows, zeros } from '../numeric/matrix.ts'
import { columnGram, rowGram } from '../numeric/products.ts'
import { dot, range } from '../numeric/vector.ts'
import { exactLaw, type Noise, type Population, type ResponseLaw } from './population.ts'

/** The true slope f′ = (f₂ − f₁)/Δ and mean covariance Σ of a pair of stimuli. */
export interface TruePair extends Noise {
  slope: Float64Array
}

/** Linear Fisher information, and the same without correlations in the code or in the readout. */
export interface Truth {
  information: number
  shuffle: number
  diag: number
}

function sideBySide(blocks: { loadings: Matrix; scale: number }[]): Matrix {
  const width = blocks.reduce((total, { loadings }) => total + loadings.columns, 0)
  const joined = zeros(blocks[0].loadings.rows, width)
  for (let i = 0, at = 0; i < joined.rows; i++) {
    for (const { loadings, scale } of blocks) for (const value of row(loadings, i)) joined.data[at++] = scale * value
  }
  return joined
}

function weightedSum(vectors: Float64Array[], weights: number[]): Float64Array {
  return vectors[0].map((_, i) => vectors.reduce((total, vector, k) => total + weights[k] * vector[i], 0))
}

function averageNoise(parts: Noise[], weights: number[]): Noise {
  return {
    own: weightedSum(
      parts.map(({ own }) => own),
      weights,
    ),
    loadings: sideBySide(parts.map(({ loadings }, k) => ({ loadings, scale: Math.sqrt(weights[k]) }))),
  }
}

/** Trials pooled over conditions: the spread of the conditions' means counts as shared noise. */
function mixture(laws: ResponseLaw[], shares: number[]): ResponseLaw {
  if (laws.length === 1) return laws[0]
  const mean = weightedSum(
    laws.map((law) => law.mean),
    shares,
  )
  const parts = laws.map((law) => {
    const offset = { rows: mean.length, columns: 1, data: law.mean.map((value, i) => value - mean[i]) }
    return { own: law.own, loadings: sideBySide([law.loadings, offset].map((loadings) => ({ loadings, scale: 1 }))) }
  })
  return { mean, ...averageNoise(parts, shares) }
}

export interface Selection {
  /** Δ. Default: the plain difference of the stimuli. */
  gap?: number
  /** Default: all of them. */
  neurons?: number[]
  /** For each stimulus, the share of its trials in each condition. Default: equal shares. */
  shares?: number[][]
  /** Whether running speed is held fixed. Default: its effect counts as noise. */
  atFixedSpeed?: boolean
}

/** The selection with its defaults filled in, but for the neurons. */
export function resolveSelection(population: Population, stimuli: readonly number[], { gap, shares }: Selection) {
  const equal = population.condition?.values.map((_, __, all) => 1 / all.length) ?? [1]
  return { gap: gap ?? Math.abs(stimuli[1] - stimuli[0]), shares: shares ?? [equal, equal] }
}

/** Kanitscheider et al. 2015, Methods section 8: a finite difference, and the mean of the two covariances. */
export function truePair(population: Population, stimuli: readonly number[], selection: Selection = {}): TruePair {
  const { gap, shares } = resolveSelection(population, stimuli, selection)
  const lawsAbout = (about?: Float64Array) =>
    stimuli.map((stimulus, side) =>
      mixture(
        shares[side].map((_, condition) => exactLaw(population, stimulus, condition, about)),
        shares[side],
      ),
    )
  const laws = lawsAbout()
  const means = laws.map(({ mean }) => mean)
  const [first, second] = selection.atFixedSpeed ? lawsAbout(weightedSum(means, [0.5, 0.5])) : laws
  const { neurons = range(first.mean.length) } = selection
  const { own, loadings } = averageNoise([first, second], [0.5, 0.5])
  return {
    slope: Float64Array.from(neurons, (i) => (second.mean[i] - first.mean[i]) / gap),
    own: Float64Array.from(neurons, (i) => own[i]),
    loadings: takeRows(loadings, neurons),
  }
}

/** Two stimuli so close about this one that their pair has its slope. */
export const around = (stimulus: number): [number, number] => [stimulus - 0.005, stimulus + 0.005]

/** Lᵀw. */
function sourceWeights({ rows, columns, data }: Matrix, weights: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(columns)
  for (let i = 0; i < rows; i++) for (let k = 0; k < columns; k++) totals[k] += data[i * columns + k] * weights[i]
  return totals
}

function solveWithIdentity(gram: Matrix, target: Float64Array): Float64Array {
  for (let i = 0; i < gram.rows; i++) gram.data[i * gram.rows + i] += 1
  return solve(cholesky(gram), target)
}

/** Σ⁻¹f′, by Woodbury's identity when there are fewer shared sources than neurons. */
export function optimalWeights({ slope, own, loadings }: TruePair): Float64Array {
  const sd = own.map(Math.sqrt)
  const white = { ...loadings, data: loadings.data.map((value, at) => value / sd[Math.floor(at / loadings.columns)]) }
  const signal = slope.map((value, i) => value / sd[i])
  if (white.columns >= white.rows) return solveWithIdentity(rowGram(white), signal).map((value, i) => value / sd[i])
  const shared = solveWithIdentity(columnGram(white), sourceWeights(white, signal))
  return signal.map((value, i) => (value - dot(row(white, i), shared)) / sd[i])
}

/** (wᵀf′)² / wᵀΣw: what a linear readout recovers (Kanitscheider et al. 2015, Eq 4). */
export function readoutTruth({ slope, own, loadings }: TruePair, weights: Float64Array): number {
  const shared = sourceWeights(loadings, weights)
  const noise = weights.reduce((total, weight, i) => total + weight * weight * own[i], dot(shared, shared))
  return noise > 0 ? dot(weights, slope) ** 2 / noise : 0
}

/** Kanitscheider et al. 2015, Eqs 1 and 5, and Eq 4 with weights f′ᵢ/σ²ᵢ. */
export function trueInformation(pair: TruePair): Truth {
  const { slope, own, loadings } = pair
  const diagonal = slope.map((value, i) => value / (own[i] + dot(row(loadings, i), row(loadings, i))))
  return {
    information: dot(optimalWeights(pair), slope),
    shuffle: dot(diagonal, slope),
    diag: readoutTruth(pair, diagonal),
  }
}
