import { DEPENDENCE_TOLERANCE } from '../../numeric/cholesky.ts'
import { dot } from '../../numeric/vector.ts'

const MOST_STEPS = 40
/** A step that gains less log-likelihood than this, in nats, ends the search. */
const SETTLED = 0.02

/** One neuron's mean rate at each level, over some of its trials. */
export interface Observations {
  stimuli: number[]
  trials: number[]
  rates: number[]
  /** Whether variance is constant, for means that can be negative. Otherwise it is proportional to the rate. */
  constantVariance: boolean
  /** The variance over the rate, or the variance itself if that is constant. */
  dispersion: number
  /** The least rate that a curve may take. */
  floor: number
}

/**
 * Minus the log-likelihood of a curve, less that of the observed means, in nats. It is the Poisson deviance over twice the
 * dispersion, a quasi-likelihood that gives consistent curves whatever the noise; or else least squares.
 */
export function misfit(
  { trials, rates, constantVariance, dispersion }: Observations,
  curve: ArrayLike<number>,
): number {
  let total = 0
  for (let l = 0; l < rates.length; l++) {
    const excess = curve[l] - rates[l]
    if (constantVariance) total += (trials[l] * excess * excess) / 2
    else total += trials[l] * (rates[l] === 0 ? excess : excess - rates[l] * Math.log(curve[l] / Math.abs(rates[l])))
  }
  return total / dispersion
}

/** A curve with free parameters. */
export interface Problem {
  /** The rate at each level. */
  predict(parameters: number[]): number[]
  /** For each parameter, the derivative of the rate at each level. */
  derivatives(parameters: number[], rates: number[]): number[][]
  lower?: number[]
  upper?: number[]
  /** K, to add ½pᵀKp to the misfit. */
  penalty?: number[][]
}

export interface Solution {
  parameters: number[]
  rates: number[]
  cost: number
}

export function evaluate(problem: Problem, observations: Observations, unbounded: number[]): Solution {
  const { lower, upper, penalty } = problem
  const parameters = unbounded.map((value, k) => Math.min(upper?.[k] ?? value, Math.max(lower?.[k] ?? value, value)))
  const rates = problem.predict(parameters)
  const roughness = penalty ? dot(parameters, applyPenalty(penalty, parameters)) / 2 : 0
  return { parameters, rates, cost: misfit(observations, rates) + roughness }
}

function applyPenalty(penalty: number[][], parameters: number[]): number[] {
  return penalty.map((line) => dot(line, parameters))
}

/** Maximises the likelihood from one start, by Fisher scoring with Levenberg–Marquardt damping. */
export function improve(problem: Problem, observations: Observations, start: Solution): Solution {
  let best = start
  let damping = 1e-3
  for (let step = 0; step < MOST_STEPS; step++) {
    const system = scoringSystem(problem, observations, best)
    let next = best
    for (; !(next.cost < best.cost) && damping < 1e4; damping *= 10) {
      const move = dampedStep(system, damping)
      const moved = best.parameters.map((value, k) => value + move[k])
      next = evaluate(problem, observations, moved)
    }
    if (!(next.cost < best.cost)) return best
    if (best.cost - next.cost < SETTLED) return next
    best = next
    damping /= 50
  }
  return best
}

interface System {
  score: number[]
  /** Its lower triangle. A parameter that is held has zeros. */
  information: number[][]
}

/** A parameter that the score pushes against its bound is held there. */
function scoringSystem(problem: Problem, observations: Observations, { parameters, rates }: Solution): System {
  const { trials, constantVariance, dispersion } = observations
  const { lower, upper, penalty } = problem
  const derivatives = problem.derivatives(parameters, rates)
  const score = parameters.map((_, j) => (penalty ? -dot(penalty[j], parameters) : 0))
  const information = parameters.map((_, j) => penalty?.[j].slice(0, j + 1) ?? parameters.slice(0, j + 1).fill(0))
  const active = new Int32Array(parameters.length)
  for (let l = 0; l < rates.length; l++) {
    const weight = trials[l] / (constantVariance ? dispersion : dispersion * rates[l])
    // At any one level, all but four of a spline's derivatives are zero.
    for (let j = 0, count = 0; j < parameters.length; j++) {
      const weighted = weight * derivatives[j][l]
      if (weighted === 0) continue
      active[count++] = j
      score[j] += weighted * (observations.rates[l] - rates[l])
      for (let k = 0; k < count; k++) information[j][active[k]] += weighted * derivatives[active[k]][l]
    }
  }
  parameters.forEach((value, j) => {
    if (value !== (score[j] < 0 ? lower : upper)?.[j]) return
    information[j].fill(0)
    for (let k = j + 1; k < parameters.length; k++) information[k][j] = 0
  })
  return { score, information }
}

/**
 * Solves (I + damping·diag I)·step = score by Cholesky's method, leaving alone any parameter that the others determine.
 * The systems are so small and so many that copying each to the matrix kernel would cost more than solving it.
 */
export function dampedStep({ score, information }: System, damping: number): number[] {
  const factor = information.map((line) => line.slice())
  const step = score.slice()
  // The diagonal of the factor holds the reciprocals of its pivots.
  for (let i = 0; i < step.length; i++) {
    const line = factor[i]
    const whole = (line[i] *= 1 + damping)
    for (let j = 0; j < i; j++) {
      for (let k = 0; k < j; k++) line[j] -= line[k] * factor[j][k]
      line[j] *= factor[j][j]
      line[i] -= line[j] * line[j]
      step[i] -= line[j] * step[j]
    }
    line[i] = line[i] > DEPENDENCE_TOLERANCE * whole ? 1 / Math.sqrt(line[i]) : 0
    step[i] *= line[i]
  }
  for (let i = step.length - 1; i >= 0; i--) {
    step[i] *= factor[i][i]
    for (let j = 0; j < i; j++) step[j] -= factor[i][j] * step[i]
  }
  return step
}
