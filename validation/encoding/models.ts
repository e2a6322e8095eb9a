// The papers' models, and a way to measure them as the ssi analysis does.
import { measureInformation } from '../../src/analyses/shared/models/information/measure.ts'
import type { Plan } from '../../src/analyses/shared/models/information/setup.ts'
import type { Information } from '../../src/analyses/shared/models/information/result.ts'
import { type ModelFile, parseModelFile } from '../../src/core/models/model-file.ts'
import { populationOf } from '../../src/core/models/population.ts'
import { landmarksOf, peakToFlank } from '../../src/core/shannon/regime.ts'
import type { Sampled } from '../../src/core/shannon/tally.ts'
import { inlineContext } from '../inline.ts'

export const modelFrom = (json: unknown): ModelFile => parseModelFile(json, 'The study’s model')

/** Yarrow et al. 2012: independent Gaussian noise, at a given F/τ. */
export function directionModel(neurons: number, variability: number, background = 10): ModelFile {
  return modelFrom({
    stimulus: { period: 360 },
    window: 1 / variability,
    tuning: { family: 'circular-gaussian', neurons, background, amplitude: 50, width: 30 },
    noise: { family: 'gaussian', fano: 1 },
  })
}

export async function measure(model: ModelFile, plan: Partial<Plan>): Promise<Information> {
  const whole = { model, neurons: [], extras: [], stopping: { error: 0.003 }, withEnsemble: false, ...plan }
  return (await measureInformation(inlineContext({ type: 'model', model }), whole, [0, 1])).information
}

/** The first neuron's peak-to-flank ratios, from samples at exactly its peak and one flank, as the papers' populations are symmetric. */
export async function ratios(model: ModelFile, samples: number): Promise<{ marginal: Sampled; single: number }> {
  const landmarks = landmarksOf(populationOf(model), 0)
  if (!landmarks) throw new RangeError('The first neuron is untuned')
  const at = [landmarks.peak, landmarks.flanks[0]]
  const { marginal } = await measure(model, { at, neurons: [0], extras: ['single'], stopping: { error: 1, samples } })
  const [{ ssi, ssiSe, single }] = marginal
  const ratio = peakToFlank({ value: ssi[0], error: ssiSe[0] }, { value: ssi[1], error: ssiSe[1] })
  if (!ratio || !single) throw new RangeError('Too few samples to give a ratio')
  return { marginal: ratio, single: single.ssi[0] / single.ssi[1] }
}
