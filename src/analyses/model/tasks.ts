import type { Control } from '../../core/errors.ts'
import { matrixAmong } from '../../core/models/correlation.ts'
import { entropyOf, exactGrid, priorAt } from '../../core/models/ensemble.ts'
import { fisherInformation } from '../../core/models/fisher.ts'
import type { ModelFile } from '../../core/models/model-file.ts'
import { correlationOf, deviation } from '../../core/models/noise.ts'
import { populationOf, tuningAt } from '../../core/models/population.ts'
import { evenlySpaced, neuronNames } from '../../core/models/space.ts'
import { row, takeColumns, toRows, transpose } from '../../core/numeric/matrix.ts'
import { evenSample } from '../../core/numeric/sampling.ts'
import { range } from '../../core/numeric/vector.ts'
import { fisherOverview } from '../../core/shannon/fisher-estimator.ts'
import { resolvingSteps } from '../../core/shannon/quadrature.ts'
import { defineTasks } from '../kit/tasks.ts'
import { fisherWarnings, levelAt, summarise, vanishingNoiseWarnings } from '../shared/models/summary.ts'
import type { ModelResult } from './result.ts'

const CURVES_DRAWN = 16
const CORRELATIONS_DRAWN = 64
const STEPS_DRAWN = { fewest: 180, most: 720 }

function describe(model: ModelFile, control: Control): ModelResult {
  const population = populationOf(model, control)
  const { space, noise } = population
  const exact = exactGrid(model.stimulus)
  const names = neuronNames(model)
  const steps = Math.min(STEPS_DRAWN.most, Math.max(STEPS_DRAWN.fewest, 2 * resolvingSteps(population, model.stimulus)))
  const stimuli = space.categories
    ? range(space.categories.length)
    : evenlySpaced(space, steps + (space.period ? 0 : 1))
  const tuning = tuningAt(population, stimuli, control)
  const overview = space.categories ? null : fisherOverview(population, model.stimulus, control)
  const fisher = overview && fisherInformation(noise, tuning)
  const drawn = evenSample(names.length, CURVES_DRAWN)
  const means = transpose(takeColumns(tuning.means, drawn))
  const correlation = correlationOf(noise)
  const paired = evenSample(names.length, CORRELATIONS_DRAWN)
  const weighted = exact ? evenSample(exact.stimuli.length, STEPS_DRAWN.most).map((i) => exact.stimuli[i]) : stimuli
  return {
    model: summarise(model),
    stimuli: stimuli.map((stimulus) => levelAt(space, stimulus)),
    curves: drawn.map((neuron, k) => ({
      neuron: names[neuron],
      mean: Array.from(row(means, k)),
      sd: Array.from(row(means, k), (mean) => deviation(noise, neuron, mean)),
    })),
    prior: { stimuli: weighted.map((each) => levelAt(space, each)), weights: priorAt(model.stimulus, weighted) },
    correlations: correlation
      ? { neurons: paired.map((i) => names[i]), values: toRows(matrixAmong(correlation, paired)) }
      : null,
    noise: model.noise.family,
    fisher: fisher?.total ?? null,
    linearFisher: fisher?.linear ?? null,
    meanFisher: overview?.mean ?? null,
    iFisher: overview?.iFisher ?? null,
    entropy: exact && entropyOf(exact) * Math.LOG2E,
    warnings: [...fisherWarnings(model, overview), ...vanishingNoiseWarnings(noise, tuning.means)],
  }
}

export const tasks = defineTasks('model', { describe })
