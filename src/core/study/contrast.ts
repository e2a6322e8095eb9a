// Student's and Welch's tests of two sets of independent units, as a ratio and as a difference.
import { fTail, tQuantile } from '../numeric/distributions.ts'
import { mean, variance } from '../numeric/vector.ts'

/** `ratio` tests the logarithms, and needs every value to be above zero. */
export type Scale = 'ratio' | 'difference'

export interface Contrast {
  /** What `p` tests. */
  scale: Scale
  /** Of geometric means on the ratio scale, and else of plain means. Null unless both are above zero. */
  ratio: number | null
  ci95: [number, number | null] | null
  difference: number
  differenceCi95: [number, number] | null
  /** Two-sided. Null if the values do not vary. */
  p: number | null
  dof: number | null
}

/** Two means, with their sampling variances and covariance. */
function moments(a: number[], b: number[], paired: boolean) {
  const [va, vb] = [variance(a) / a.length, variance(b) / b.length]
  const spread = paired ? variance(b.map((value, i) => value - a[i])) / a.length : va + vb
  const dof = paired ? a.length - 1 : spread ** 2 / (va ** 2 / (a.length - 1) + vb ** 2 / (b.length - 1))
  const [ma, mb] = [mean(a), mean(b)]
  const varies = Math.sqrt(spread) > 1e-12 * (Math.abs(ma) + Math.abs(mb))
  return { ma, mb, va, vb, covariance: (va + vb - spread) / 2, spread, dof, t: varies ? tQuantile(0.975, dof) : null }
}

type Moments = ReturnType<typeof moments>

function differenceInterval({ ma, mb, spread, t }: Moments): [number, number] | null {
  return t === null ? null : [mb - ma - t * Math.sqrt(spread), mb - ma + t * Math.sqrt(spread)]
}

/**
 * Fieller's interval: every ρ ≥ 0 for which b − ρa is within its error of zero. It leaves out 1 just when the test of the
 * difference is significant, and has no upper end if a cannot be told from zero.
 */
function fiellerInterval({ ma, mb, va, vb, covariance, t }: Moments): [number, number | null] | null {
  if (t === null) return null
  const [square, linear, constant] = [ma ** 2 - t ** 2 * va, ma * mb - t ** 2 * covariance, mb ** 2 - t ** 2 * vb]
  const root = Math.sqrt(Math.max(0, linear ** 2 - square * constant))
  return [constant > 0 ? constant / (linear + root) : 0, square > 0 ? (linear + root) / square : null]
}

/** `other` against `baseline`, each of two or more units. If they are paired, they list the same units in one order. */
export function contrast(baseline: number[], other: number[], paired: boolean, scale: Scale): Contrast {
  const plain = moments(baseline, other, paired)
  const tested = scale === 'ratio' ? moments(baseline.map(Math.log), other.map(Math.log), paired) : plain
  const { ma, mb, spread, dof, t } = tested
  const common = {
    scale,
    difference: plain.mb - plain.ma,
    differenceCi95: differenceInterval(plain),
    p: t === null ? null : ma === mb ? 1 : fTail((mb - ma) ** 2 / spread, 1, dof),
    dof: t === null ? null : dof,
  }
  if (scale === 'difference')
    return ma > 0 && mb > 0
      ? { ratio: mb / ma, ci95: fiellerInterval(plain), ...common }
      : { ratio: null, ci95: null, ...common }
  const logs = differenceInterval(tested)
  return { ratio: Math.exp(mb - ma), ci95: logs && [Math.exp(logs[0]), Math.exp(logs[1])], ...common }
}

/** The mean, geometric on the ratio scale, with Student's interval if there are two or more values. */
export function centreOf(values: number[], scale: Scale): { value: number; ci95: [number, number] | null } {
  const [scaled, back] = scale === 'ratio' ? [values.map(Math.log), Math.exp] : [values, (value: number) => value]
  const centre = mean(scaled)
  if (values.length < 2) return { value: back(centre), ci95: null }
  const reach = tQuantile(0.975, values.length - 1) * Math.sqrt(variance(scaled) / values.length)
  return { value: back(centre), ci95: [back(centre - reach), back(centre + reach)] }
}

/** Holm's adjustment, under which the chance of any false finding in the family is at most the level. */
export function holm(ps: (number | null)[]): (number | null)[] {
  const sorted = ps.filter((p) => p !== null).sort((a, b) => a - b)
  const stepped = sorted.map((p, rank) => p * (sorted.length - rank))
  return ps.map((p) => (p === null ? null : Math.min(1, Math.max(...stepped.slice(0, sorted.indexOf(p) + 1)))))
}
