import { type Control, UNWATCHED } from '../errors.ts'
import { row, sharedZeros, takeRows } from '../numeric/matrix.ts'
import { Random } from '../numeric/random.ts'
import { range } from '../numeric/vector.ts'
import type { Dataset } from '../recording/dataset.ts'
import type { PreparationInput } from '../recording/preparation.ts'
import type { Column } from '../recording/recording.ts'
import { drawGains } from './gains.ts'
import { drawTrials } from './population.ts'
import { drawSchedule, isUnlisted } from './schedule.ts'
import { type KnownSimulation, populationOf, SIMULATORS } from './simulators.ts'

/** About how many responses are drawn between two chances to cancel. */
const BATCH = 500_000

/** The nominal count window in seconds, for analyses that speak of rates. */
const WINDOW = 0.25

/** The name of a simulation's i-th neuron. */
export const neuronName = (i: number): string => `n${i}`

/** The trials that share a stimulus and a condition, in the order of the listed stimuli and then of the conditions. */
function cellsOf(shown: number[], listed: number[], conditions: number, conditionOf: (trial: number) => number) {
  const places = new Map(listed.map((stimulus, level) => [stimulus, level]))
  const cells = range(listed.length * conditions).map((): number[] => [])
  shown.forEach((stimulus, trial) => cells[(places.get(stimulus) ?? 0) * conditions + conditionOf(trial)].push(trial))
  return cells
}

/** Runs a simulated experiment. Conditions take turns, each for as many trials as there are listed stimuli. */
export function synthesize(
  simulation: KnownSimulation,
  control: Control = UNWATCHED,
): { dataset: Dataset; preparation: PreparationInput } {
  const { neurons, stimuli, schedule, timescale } = simulation.parameters
  const { name, period } = SIMULATORS[simulation.simulator].stimulus
  const population = populationOf(simulation)
  const { condition, modulation } = population
  const random = new Random(simulation.seed, 'trials', simulation.simulator)
  const shown = drawSchedule(simulation.parameters, period, random)
  const conditions = condition?.values.length ?? 1
  const conditionOf = (trial: number) => Math.floor(trial / stimuli.length) % conditions

  const continuous = isUnlisted(schedule)
  const cells = continuous ? shown.map((_, trial) => [trial]) : cellsOf(shown, stimuli, conditions, conditionOf)
  const varied = modulation && drawGains(modulation, shown.length, neurons, random, timescale)
  const responses = sharedZeros(shown.length, neurons)
  const size = Math.ceil(BATCH / neurons)
  let done = 0
  for (const cell of cells) {
    for (let from = 0; from < cell.length; from += size) {
      const batch = cell.slice(from, from + size)
      const gains = varied && takeRows(varied.gains, batch)
      const drawn = drawTrials(population, shown[cell[0]], batch.length, random, conditionOf(cell[0]), gains)
      batch.forEach((trial, i) => row(responses, trial).set(row(drawn, i)))
      control.checkpoint((done += batch.length) / shown.length)
    }
  }

  const trialColumns: Column[] = [{ name, values: shown }]
  if (condition) {
    trialColumns.push({ name: condition.name, values: shown.map((_, trial) => condition.values[conditionOf(trial)]) })
  }
  if (varied && modulation.coupling.length > 0) trialColumns.push({ name: 'speed', values: varied.speeds })
  return {
    dataset: {
      activity: { kind: 'totals', responses },
      neuronNames: range(neurons).map(neuronName),
      trialColumns,
      neuronColumns: [{ name: 'preferred', values: population.preferred.map((angle) => Number(angle.toFixed(2))) }],
      simulation,
      warnings: [],
    },
    preparation: {
      stimulus: { column: name, unit: 'deg', period, ...(continuous && { continuous }) },
      duration: WINDOW,
      ...(schedule === 'wandering' && { sequential: true }),
    },
  }
}
