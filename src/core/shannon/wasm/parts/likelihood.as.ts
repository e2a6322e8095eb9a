// The log-likelihood of one response at rows of the tables, and what it loses without each of some picked neurons.
// A vector over neurons has `lanes` doubles. The lanes past the last neuron hold zeros, so picking one of those stands for
// the whole population. The rows that one response is evaluated at take consecutive "slots" in the working arrays.
import { addProduct, pack } from '../../../numeric/wasm/dense.as'
import { at, greaterOf, setAt, setWholeAt, sumOf, wholeAt } from './elementary.as'

// The forms of likelihood.ts. Form 1 is independent Gaussian noise.
const COUNT = 0, RECTIFIED = 2, CORRELATED = 3, SHARED = 4, GAIN = 5
/** The most vectors that are multiplied by C⁻¹ at once. */
const BATCH = 32

let law: i32, lanes: i32, bytes: usize, a: usize, b: usize, c: usize, d: usize, e: usize, scaleBytes: usize, shape: f64
let removal: usize, nothing: usize, residuals: usize, packed: usize, decorrelated: usize
let precision: usize, rank: i32, uniquePrecisions: usize, byFactor: usize, byNeuron: usize, scores: usize
let terms: usize, picks: i32, picked: usize, rows: usize

/** For each slot: the log-likelihood, and `pickBytes` of what it loses without each picked lane. */
export let full: usize, own: usize, pickBytes: usize

/** The tables are described in likelihood.ts. */
export function setTables(kind: i32, width: i32, gainShape: f64, first: usize, second: usize, third: usize, fourth: usize, fifth: usize): void {
  law = kind; lanes = width; bytes = usize(width) << 3; shape = gainShape; a = first; b = second; c = third; d = fourth; e = fifth
  scaleBytes = kind == SHARED ? 0 : bytes
}

/** 1/(2·C⁻¹ᵢᵢ) for each lane, and zeroed space for 1 + 3·BATCH vectors. `setPrecision` or `setFactors` must follow. */
export function setCorrelation(halfVariances: usize, space: usize): void {
  removal = halfVariances; nothing = space
  residuals = nothing + bytes; packed = residuals + usize(BATCH) * bytes; decorrelated = packed + usize(BATCH) * bytes
}

/** C⁻¹ as lanes × lanes, and space for a copy. */
export function setPrecision(inverse: usize, space: usize): void {
  rank = 0; precision = space
  pack(inverse, lanes, lanes, lanes, 1, precision)
}

/** C⁻¹ = diag − UUᵀ, with U as lanes × `count`, a multiple of four. `space` holds 2·count·(lanes + BATCH) doubles. */
export function setFactors(diagonal: usize, u: usize, count: i32, space: usize): void {
  rank = count; uniquePrecisions = diagonal
  byFactor = space; byNeuron = byFactor + usize(count) * bytes; scores = byNeuron + usize(count) * bytes
  pack(u, count, lanes, 1, count, byFactor)
  pack(u, lanes, count, count, 1, byNeuron)
}

/** `lanesPicked` lists an even `count` of lanes. `space` holds lanes + slots·(count + 2) doubles. */
export function setWorkspace(slots: i32, count: i32, lanesPicked: usize, space: usize): void {
  picks = count; picked = lanesPicked; pickBytes = usize(count) << 3
  terms = space; own = terms + bytes; full = own + usize(slots) * pickBytes; rows = full + (usize(slots) << 3)
}

export function rowOf(slot: i32): i32 { return wholeAt(rows, slot) }
export function setRow(slot: i32, row: i32): void { setWholeAt(rows, slot, row) }
export function sharesCovariance(): bool { return law == SHARED }

/** Keeps a slot's log-likelihood, and the picked lanes of `terms`. */
function keep(slot: i32, total: f64): void {
  const target = own + usize(slot) * pickBytes, source = terms, list = picked
  setAt(full, slot, total)
  for (let p = 0, end = picks; p < end; p++) setAt(target, p, at(source, wholeAt(list, p)))
}

/** Independent neurons: each one's own term of the log-likelihood, and their sum. */
function evaluateIndependent(response: usize, slot: i32): void {
  const offset = usize(rowOf(slot)) * bytes, out = terms
  const first = a + offset, second = b + offset, third = c + offset, fourth = d + offset, kind = law
  let total = f64x2.splat(0)
  for (let i: usize = 0, end = bytes; i < end; i += 16) {
    const r = v128.load(response + i)
    let term = f64x2.add(f64x2.mul(r, v128.load(first + i)), v128.load(second + i))
    if (kind != COUNT) term = f64x2.sub(v128.load(third + i), f64x2.mul(f64x2.mul(term, term), f64x2.splat(0.5)))
    if (kind == RECTIFIED) term = v128.bitselect(v128.load(fourth + i), term, f64x2.le(r, f64x2.splat(0)))
    v128.store(out + i, term)
    total = f64x2.add(total, term)
  }
  keep(slot, sumOf(total))
}

function evaluateGain(response: usize, slot: i32, spikes: f64): void {
  const offset = usize(rowOf(slot)) * bytes, out = terms, first = a + offset, second = b + offset
  const weight = f64x2.splat(shape + spikes)
  let total = f64x2.splat(0)
  for (let i: usize = 0, end = bytes; i < end; i += 16) {
    const r = v128.load(response + i), share = v128.load(second + i), term = f64x2.mul(r, v128.load(first + i))
    v128.store(out + i, f64x2.add(term, f64x2.mul(weight, share)))
    total = f64x2.add(total, f64x2.add(term, f64x2.mul(r, share)))
  }
  keep(slot, sumOf(total) + at(c, rowOf(slot)))
}

/** Writes z = r·A + B. */
function standardise(response: usize, row: i32, z: usize): void {
  const first = a + usize(row) * bytes, second = b + usize(row) * bytes
  for (let i: usize = 0, end = bytes; i < end; i += 16) {
    v128.store(z + i, f64x2.add(f64x2.mul(v128.load(response + i), v128.load(first + i)), v128.load(second + i)))
  }
}

/** Writes each of `count` consecutive vectors times `factors`, lane by lane. */
function scale(source: usize, count: i32, factors: usize, target: usize): void {
  for (let from: usize = 0, end = bytes; from < usize(count) * end; from += end) {
    for (let i: usize = 0; i < end; i += 16) v128.store(target + from + i, f64x2.mul(v128.load(source + from + i), v128.load(factors + i)))
  }
}

/** y = C⁻¹z for up to BATCH consecutive vectors. It may write up to three vectors more. */
function decorrelate(z: usize, count: i32, y: usize): void {
  pack(z, count, lanes, lanes, 1, packed)
  if (rank == 0) {
    memory.fill(y, 0, usize(count) * bytes)
    addProduct(packed, precision, count, lanes, lanes, 1, y, lanes, false)
    return
  }
  const scoreBytes = usize(BATCH * rank) << 3
  memory.fill(scores, 0, scoreBytes)
  addProduct(packed, byFactor, count, rank, lanes, 1, scores, rank, false)
  pack(scores, count, rank, rank, 1, scores + scoreBytes)
  scale(z, count, uniquePrecisions, y)
  addProduct(scores + scoreBytes, byNeuron, count, lanes, rank, -1, y, lanes, false)
}

/**
 * With z the standardised residual and y = C⁻¹z, removing neuron i lowers zᵀy by yᵢ²/C⁻¹ᵢᵢ.
 * Each of z and y is given as the sum of two vectors.
 */
function finishCorrelated(slot: i32, zPart: usize, zRest: usize, yPart: usize, yRest: usize): void {
  const third = c + usize(rowOf(slot)) * scaleBytes, out = terms, halfVariances = removal
  let scales = f64x2.splat(0), squares = scales
  for (let i: usize = 0, end = bytes; i < end; i += 16) {
    const z = f64x2.add(v128.load(zPart + i), v128.load(zRest + i))
    const y = f64x2.add(v128.load(yPart + i), v128.load(yRest + i)), logScale = v128.load(third + i)
    scales = f64x2.add(scales, logScale)
    squares = f64x2.add(squares, f64x2.mul(z, y))
    v128.store(out + i, f64x2.sub(logScale, f64x2.mul(f64x2.mul(y, y), v128.load(halfVariances + i))))
  }
  keep(slot, sumOf(scales) - sumOf(squares) / 2)
}

function evaluateCorrelated(response: usize, from: i32, count: i32): void {
  for (let k = 0; k < count; k++) standardise(response, rowOf(from + k), residuals + usize(k) * bytes)
  decorrelate(residuals, count, decorrelated)
  for (let k = 0; k < count; k++) finishCorrelated(from + k, residuals + usize(k) * bytes, nothing, decorrelated + usize(k) * bytes, nothing)
}

/**
 * Readies the first `count` responses of a block, which has room for 2·BATCH. With one covariance for all stimuli,
 * z = u + B and y = C⁻¹u + D, where u = r·A. So each r becomes u, and one product gives every C⁻¹u, BATCH vectors on.
 */
export function prepare(block: usize, count: i32): void {
  if (law != SHARED) return
  scale(block, count, a, block)
  decorrelate(block, count, block + usize(BATCH) * bytes)
}

/** Fills `full` and `own` for these slots, whose rows have been set. */
export function evaluate(response: usize, from: i32, to: i32): void {
  if (law == CORRELATED) {
    for (let slot = from; slot < to; slot += BATCH) evaluateCorrelated(response, slot, min(BATCH, to - slot))
  } else if (law == SHARED) {
    for (let slot = from; slot < to; slot++) {
      const offset = usize(rowOf(slot)) * bytes
      finishCorrelated(slot, response, b + offset, response + usize(BATCH) * bytes, d + offset)
    }
  } else if (law == GAIN) {
    let spikes = f64x2.splat(0)
    for (let i: usize = 0; i < bytes; i += 16) spikes = f64x2.add(spikes, v128.load(response + i))
    for (let slot = from; slot < to; slot++) evaluateGain(response, slot, sumOf(spikes))
  } else for (let slot = from; slot < to; slot++) evaluateIndependent(response, slot)
}

/**
 * With one covariance, ln p(r|s) is E − u·D and a constant, and removing neuron i raises it by yᵢ²/2C⁻¹ᵢᵢ.
 * Writes the first to `full`, and returns the greatest of the second.
 */
export function screen(u: usize, slot: i32): f64 {
  const fourth = d + usize(rowOf(slot)) * bytes, common = u + usize(BATCH) * bytes, halfVariances = removal
  let overlap = f64x2.splat(0), relief = overlap
  for (let i: usize = 0, end = bytes; i < end; i += 16) {
    const shift = v128.load(fourth + i), y = f64x2.add(v128.load(common + i), shift)
    overlap = f64x2.add(overlap, f64x2.mul(v128.load(u + i), shift))
    relief = f64x2.pmax(relief, f64x2.mul(f64x2.mul(y, y), v128.load(halfVariances + i)))
  }
  setAt(full, slot, at(e, rowOf(slot)) - sumOf(overlap))
  return greaterOf(relief)
}

/** Writes the log-likelihood at `count` rows from `first` on, which wrap after `total`. */
export function logLikelihoods(response: usize, first: i32, count: i32, total: i32, out: usize): void {
  for (let slot = 0; slot < count; slot++) setRow(slot, (first + slot) % total)
  evaluate(response, 0, count)
  memory.copy(out, full, usize(count) << 3)
}
