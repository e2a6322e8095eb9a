import { normalCdf } from '../numeric/special.ts'

/** What information means for an ideal linear observer. */
export interface Discrimination {
  /** d′ = Δ√I. */
  dPrime: number
  /** Φ(d′/2), for one trial of either stimulus. */
  fractionCorrect: number
  /** 1/√I, the gap at which d′ = 1. `null` when there is no information. */
  threshold: number | null
}

/** A negative estimate of information counts as zero. */
export function discrimination(information: number, gap: number): Discrimination {
  const root = Math.sqrt(Math.max(information, 0))
  return { dPrime: gap * root, fractionCorrect: normalCdf((gap * root) / 2), threshold: root > 0 ? 1 / root : null }
}

/**
 * One SD of the best linear estimate of a position whose Fisher matrix has these entries: along the ellipse's long and
 * short axes, with the long one's angle from the first axis in degrees. `null` unless the matrix is positive definite.
 */
export function errorEllipse(
  xx: number,
  xy: number,
  yy: number,
): { major: number; minor: number; angle: number } | null {
  const [middle, reach] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)]
  if (!(middle > reach)) return null
  const angle = (Math.atan2(-2 * xy, yy - xx) * 90) / Math.PI
  return { major: 1 / Math.sqrt(middle - reach), minor: 1 / Math.sqrt(middle + reach), angle }
}
