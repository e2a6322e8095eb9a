import { normalQuantile } from '../numeric/special.ts'
import { linspace } from '../numeric/vector.ts'

/** The false-alarm rates at which curves are read, closer together near zero, where a good readout's curve rises. */
export const FALSE_ALARMS: number[] = linspace(0, 1, 21).map((step) => Number((step ** 2).toFixed(4)))

export interface Roc {
  /** The hit rate at each of `FALSE_ALARMS`. */
  hits: number[]
  /** The chance that a trial of the second stimulus has the larger output, a tie counting half. */
  area: number
}

/**
 * The receiver operating characteristic (Dayan and Abbott 2001, section 3.2): as a threshold z falls, the hit rate
 * β(z) = P[y ≥ z | second] against the false-alarm rate α(z) = P[y ≥ z | first]. Its area is the fraction correct in a
 * two-alternative forced choice. Tied outputs make a sloping segment.
 */
export function rocOf(first: readonly number[], second: readonly number[]): Roc {
  const [a, b] = [first, second].map((outputs) => Float64Array.from(outputs).sort().reverse())
  const hits: number[] = []
  let [i, j, area] = [0, 0, 0]
  while (i < a.length) {
    const threshold = a[i]
    while (j < b.length && b[j] > threshold) j++
    const [alpha, beta] = [i / a.length, j / b.length]
    do i++
    while (a[i] === threshold)
    while (b[j] === threshold) j++
    const [run, rise] = [i / a.length - alpha, j / b.length - beta]
    area += run * (beta + rise / 2)
    while (FALSE_ALARMS[hits.length] < i / a.length)
      hits.push(beta + (rise * (FALSE_ALARMS[hits.length] - alpha)) / run)
  }
  return { hits: [...hits, 1], area }
}

const Z = normalQuantile(0.975)

/** Every true fraction from which the estimate is within 1.96 of that fraction's own standard deviations. */
function scoreInterval(estimate: number, variance: (fraction: number) => number): [number, number] {
  const isNear = (fraction: number) => (estimate - fraction) ** 2 <= Z ** 2 * variance(fraction)
  // By halving, since an estimate of 0 or 1 is itself a root, and would draw a quicker method to it.
  const edge = (end: number) => {
    let [inside, outside] = [estimate, end]
    for (let step = 0; step < 50; step++) {
      const middle = (inside + outside) / 2
      if (isNear(middle)) inside = middle
      else outside = middle
    }
    return inside
  }
  return [edge(0), edge(1)]
}

/** Wilson's 95% interval for a fraction of this many independent trials. */
export function fractionInterval(fraction: number, trials: number): [number, number] {
  return scoreInterval(fraction, (p) => (p * (1 - p)) / trials)
}

/** The same for the area, with Hanley and McNeil's variance made symmetric in the two stimuli, as Newcombe did. */
export function areaInterval(area: number, [first, second]: readonly number[]): [number, number] {
  const others = Math.max((first + second) / 2 - 1, 0)
  return scoreInterval(area, (p) => (p * (1 - p) * (1 + others * ((1 - p) / (2 - p) + p / (1 + p)))) / (first * second))
}
