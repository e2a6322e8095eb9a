import { defineSimulation, type Parameters, type SimulatorName } from '../core/simulation/simulators.ts'
import { synthesize } from '../core/simulation/synthesize.ts'
import type { Product } from './kit/analysis.ts'

export interface Example {
  id: string
  title: string
  description: string
  make(seed: number): Product
}

function example(about: Omit<Example, 'make'>, simulator: SimulatorName, parameters?: Partial<Parameters>): Example {
  return {
    ...about,
    make: (seed) => ({
      type: 'recording',
      name: `${about.title} (simulated)`,
      ...synthesize(defineSimulation(simulator, parameters, seed)),
    }),
  }
}

/** Simulated recordings that open in one click. The first is the one to show first. */
export const EXAMPLES: Example[] = [
  example(
    {
      id: 'v1',
      title: 'V1 with attention',
      description: 'Simulated: 60 correlated neurons, 12 directions × 150 trials, attending toward or away.',
    },
    'cortex',
  ),
  example(
    {
      id: 'head-direction',
      title: 'Head direction',
      description:
        'Simulated: 24 drifting neurons for 25 minutes, in 0.25 s bins, as a heading wanders and never repeats.',
    },
    'head-direction',
  ),
  example(
    {
      id: 'gabor',
      title: 'Gabor filters',
      description: 'Simulated: the model of Kanitscheider et al. 2015, with 50 neurons and two orientations 7° apart.',
    },
    'gabor-a',
    { trials: 1000 },
  ),
  example(
    {
      id: 'many-neurons',
      title: 'More neurons than trials',
      description: 'Simulated: 400 neurons but only 80 trials a direction, too few to invert their covariance.',
    },
    'information-limiting',
    { neurons: 400, trials: 80, stimuli: [0, 15, 30], spikes: 2 },
  ),
  example(
    {
      id: 'correlations',
      title: 'Correlations that matter',
      description: 'Simulated: 100 neurons whose limited-range correlations mislead a decoder that ignores them.',
    },
    'limited-range',
    { trials: 400 },
  ),
  example(
    {
      id: 'low-counts',
      title: 'Sparse spiking',
      description: 'Simulated: the Gabor model at 0.8 spikes a trial, where counts are far from Gaussian.',
    },
    'gabor-a',
    { trials: 1000, spikes: 0.8 },
  ),
]
