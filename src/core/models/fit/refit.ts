// What the trials leave uncertain in a fit: the same experiment is simulated from the model, and fitted in the same way.
import type { Control } from '../../errors.ts'
import { type Matrix, row, zeros } from '../../numeric/matrix.ts'
import type { Random } from '../../numeric/random.ts'
import { normalCdf } from '../../numeric/special.ts'
import { range } from '../../numeric/vector.ts'
import { jitterFrom } from '../../shannon/observer.ts'
import { inTimeOrder } from '../../time/arrangement.ts'
import type { Timeline } from '../../time/resampling.ts'
import { drawDependent } from '../draw.ts'
import { nodeSeen } from '../jitter.ts'
import { type Population, tuningAt } from '../population.ts'
import type { Candidate } from './curves.ts'
import type { Design } from './design.ts'
import { compile, type Draft, type NoiseCandidate } from './draft.ts'
import { fitDraft } from './jitter-fit.ts'
import { chooseCurves, everyTrial } from './neuron.ts'

/** Trials × columns of standard normals, each column lingering in time as the recording's noise does. */
export function normalsInTime(trials: number, columns: number, timeline: Timeline | null, random: Random): Matrix {
  const normals = zeros(trials, columns)
  for (let at = 0; at < normals.data.length; at++) normals.data[at] = random.normal()
  if (!timeline?.drift) return normals
  const { times, drift } = timeline
  const [slow, fast] = [Math.sqrt(drift.share), Math.sqrt(1 - drift.share)]
  const state = new Float64Array(columns)
  let before = -Infinity
  for (const trial of inTimeOrder(times)) {
    const kept = Math.exp((before - times[trial]) / drift.timescale)
    const [fresh, values] = [Math.sqrt(1 - kept * kept), row(normals, trial)]
    for (let i = 0; i < columns; i++) {
      state[i] = kept * state[i] + fresh * random.normal()
      values[i] = fast * values[i] + slow * state[i]
    }
    before = times[trial]
  }
  return normals
}

/** Responses to the same stimuli at the same times. */
export function simulateDesign(
  population: Population,
  { sites, siteOf, timeline }: Design,
  random: Random,
  control: Control,
): Matrix {
  const normals = (columns: number) => normalsInTime(siteOf.length, columns, timeline, random)
  const blur = jitterFrom(population, sites, control)
  const errors = normals(1).data
  const rows = range(siteOf.length).map((t) => (blur ? nodeSeen(blur, siteOf[t], normalCdf(errors[t])) : siteOf[t]))
  const { means } = tuningAt(population, blur?.nodes ?? sites, control)
  return drawDependent(population.noise, means, rows, normals, random)
}

/** How a recording was fitted. */
export interface Procedure {
  design: Design
  candidates: Candidate[]
  law: NoiseCandidate
}

/**
 * The noise keeps its law, but each neuron's family is chosen again. Choosing flatters a fit about as much as fitting does,
 * above all where untuned neurons get curves by chance, and refits that kept the families would not see that.
 */
export function refit(draft: Draft, { design, candidates, law }: Procedure, random: Random, control: Control): Draft {
  const simulated = { ...design, responses: simulateDesign(compile(draft, design, control), design, random, control) }
  return fitDraft(law, simulated, everyTrial(design), chooseCurves(simulated, candidates, control), control)
}
