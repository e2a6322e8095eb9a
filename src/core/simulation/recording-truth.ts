import { type Control, UNWATCHED } from '../errors.ts'
import { range } from '../numeric/vector.ts'
import type { Pair } from '../recording/pairs.ts'
import type { Recording, Stimulus } from '../recording/recording.ts'
import { isUnlisted } from './schedule.ts'
import { type KnownSimulation, populationOf, recognise, SIMULATORS } from './simulators.ts'
import { neuronName } from './synthesize.ts'
import { type Selection, trueInformation, truePair, type Truth } from './truth.ts'

/** The parts of a Recording that say where it came from and which neurons and trials it kept. */
export type Provenance = Pick<Recording, 'simulation' | 'neuronNames' | 'trialColumns'> & {
  stimulus: Pick<Stimulus, 'name' | 'period'>
}

/** A pair's true information, with what is needed to draw more experiments like it. */
export interface PairTruth extends Truth {
  source: { simulation: KnownSimulation; stimuli: number[]; selection: Selection }
}

/**
 * The true information of each pair, for the neurons and the mix of conditions that the recording kept.
 * Along a continuous stimulus, a pair may be any two values, such as those `around` one.
 * Null unless one of our simulators made the recording and its own stimulus is the one being analysed.
 */
export function recordingTruths(
  recording: Provenance,
  pairs: Pair[],
  control: Control = UNWATCHED,
): PairTruth[] | null {
  const simulation = recognise(recording.simulation)
  if (!simulation) return null
  const { name, period } = SIMULATORS[simulation.simulator].stimulus
  // Another period could fold two of the presented stimuli into one.
  if (recording.stimulus.name !== name || ![period, null].includes(recording.stimulus.period)) return null
  const places = new Map(range(simulation.parameters.neurons).map((i) => [neuronName(i), i]))
  const neurons = recording.neuronNames.map((each) => places.get(each) ?? -1)
  const presented = new Set<unknown>(simulation.parameters.stimuli)
  const isKnown = (level: unknown) => isUnlisted(simulation.parameters.schedule) || presented.has(level)
  if (neurons.includes(-1) || !pairs.every(({ stimuli }) => stimuli.every(isKnown))) return null

  const population = populationOf(simulation)
  const { condition } = population
  const column = recording.trialColumns.find((each) => each.name === condition?.name)
  const sharesOf = (trials: number[]) =>
    (condition?.values ?? []).map(
      (value) => trials.filter((trial) => column?.values[trial] === value).length / trials.length,
    )
  return pairs.map(({ stimuli: levels, gap, trials }) => {
    control.checkpoint()
    const stimuli = levels.map(Number)
    const selection = { gap, neurons, shares: column && trials.map(sharesOf) }
    return { ...trueInformation(truePair(population, stimuli, selection)), source: { simulation, stimuli, selection } }
  })
}
