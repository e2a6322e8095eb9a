// The exponential and the logarithm of two doubles at once.

// Read from memory, because V8 builds a literal vector afresh on every pass of a loop.
// Adding 1.5·2⁵² leaves the nearest integer in a double's low bits.
const LIMITS = memory.data<f64>([-700, 6755399441055744.0, 1.4426950408889634, 0.6931471805599453])
const TAYLOR = memory.data<f64>([1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880])
// The bits of 1 less those of √½; a mask for the mantissa; the bits of √½; and those of 2⁵².
// eslint-disable-next-line no-loss-of-precision -- AssemblyScript reads these as 64-bit integers
const BITS = memory.data<u64>([0x00095f619980c433, 0x000fffffffffffff, 0x3fe6a09e667f3bcd, 0x4330000000000000])
const ATANH = memory.data<f64>([2, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 4503599627371519.0])

function twoTerms(x: v128, coefficients: usize): v128 {
  return f64x2.add(f64x2.mul(x, v128.load64_splat(coefficients + 8)), v128.load64_splat(coefficients))
}

/** eˣ for x ≤ 0, to a relative 1e-11: x = n·ln 2 + r, and Taylor's series for eʳ. */
export function exp(argument: v128): v128 {
  const x = f64x2.pmax(argument, v128.load64_splat(LIMITS)), rounder = v128.load64_splat(LIMITS + 8)
  const shifted = f64x2.add(f64x2.mul(x, v128.load64_splat(LIMITS + 16)), rounder)
  const r = f64x2.sub(x, f64x2.mul(f64x2.sub(shifted, rounder), v128.load64_splat(LIMITS + 24)))
  const r2 = f64x2.mul(r, r)
  let series = inline.always(twoTerms(r, TAYLOR + 64))
  series = f64x2.add(f64x2.mul(series, r2), inline.always(twoTerms(r, TAYLOR + 48)))
  series = f64x2.add(f64x2.mul(series, r2), inline.always(twoTerms(r, TAYLOR + 32)))
  series = f64x2.add(f64x2.mul(series, r2), inline.always(twoTerms(r, TAYLOR + 16)))
  series = f64x2.add(f64x2.mul(series, r2), inline.always(twoTerms(r, TAYLOR)))
  return i64x2.add(series, i64x2.shl(shifted, 52))
}

/** ln x to 1e-13, and about −709 for x = 0: x = 2ⁿ·m with m near 1, and ln m = 2·atanh((m − 1)/(m + 1)). */
export function log(x: v128): v128 {
  const bits = i64x2.add(x, v128.load64_splat(BITS)), one = v128.load64_splat(TAYLOR)
  const n = f64x2.sub(v128.or(i64x2.shr_u(bits, 52), v128.load64_splat(BITS + 24)), v128.load64_splat(ATANH + 64))
  const m = i64x2.add(v128.and(bits, v128.load64_splat(BITS + 8)), v128.load64_splat(BITS + 16))
  const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one)), s2 = f64x2.mul(s, s), s4 = f64x2.mul(s2, s2)
  let series = inline.always(twoTerms(s2, ATANH + 48))
  series = f64x2.add(f64x2.mul(series, s4), inline.always(twoTerms(s2, ATANH + 32)))
  series = f64x2.add(f64x2.mul(series, s4), inline.always(twoTerms(s2, ATANH + 16)))
  series = f64x2.add(f64x2.mul(series, s4), inline.always(twoTerms(s2, ATANH)))
  return f64x2.add(f64x2.mul(series, s), f64x2.mul(n, v128.load64_splat(LIMITS + 24)))
}

export function greaterOf(pair: v128): f64 { return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1)) }
export function sumOf(pair: v128): f64 { return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1) }
export function at(array: usize, index: i32): f64 { return load<f64>(array + (usize(index) << 3)) }
export function setAt(array: usize, index: i32, value: f64): void { store<f64>(array + (usize(index) << 3), value) }
export function wholeAt(array: usize, index: i32): i32 { return load<i32>(array + (usize(index) << 2)) }
export function setWholeAt(array: usize, index: i32, value: i32): void { store<i32>(array + (usize(index) << 2), value) }
