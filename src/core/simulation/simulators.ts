import { z } from 'zod'
import { InputError } from '../errors.ts'
import { Random } from '../numeric/random.ts'
import type { Simulation } from '../recording/recording.ts'
import { GABOR_A, GABOR_B, gaborPopulation } from './gabor.ts'
import { evenAngles, type Population } from './population.ts'
import { SCHEDULES } from './schedule.ts'
import { cortexPopulation, headDirectionPopulation, limitedRangePopulation, limitingPopulation } from './von-mises.ts'

export const MOST_NEURONS = 20_000
const MOST_RESPONSES = 2e8

/** Stronger coupling to running would drive the gains of some neurons below zero. */
export const MOST_RUNNING = 0.25

/** How the experiment is run. These apply to every simulator. */
const designSchema = z.strictObject({
  /** Default: interleaved. */
  schedule: z.enum(SCHEDULES).optional(),
  /** The trials in a block. */
  block: z.number().int().min(1).optional(),
  /** The SD of each neuron's slow gain. */
  drift: z.number().min(0).max(1).optional(),
  /** How long that gain lasts, in trials. */
  timescale: z.number().positive().optional(),
  /** The SD of the gain that running speed gives the average neuron. */
  running: z.number().min(0).max(MOST_RUNNING).optional(),
})
export const DESIGN_DEFAULTS = { block: 25, timescale: 50 }

const modelSchema = z.strictObject({
  neurons: z.number().int().min(1).max(MOST_NEURONS),
  /** At each stimulus. */
  trials: z.number().int().min(1),
  /** In degrees. */
  stimuli: z.array(z.number()).min(2).max(360),
  /** The mean count of a neuron in a trial. */
  spikes: z.number().min(1e-3).max(1e6),
  /** The correlation between two neurons with the same preference. */
  correlation: z.number().min(0).max(0.95).optional(),
  /** The SD, in degrees, of the noise that looks like a change of stimulus. */
  jitter: z.number().min(0).optional(),
})
const parametersSchema = modelSchema.extend(designSchema.shape)
export type Parameters = z.output<typeof parametersSchema>

export interface Simulator {
  title: string
  stimulus: { name: string; period: number | null }
  /** Of the model's parameters, only those that have a default apply. */
  defaults: Parameters
  /** Set where the noise needs a neurons × neurons matrix. */
  mostNeurons?: number
  build(parameters: Required<z.output<typeof modelSchema>>, random: Random): Population
}

const ORIENTATION = { name: 'orientation', period: null }
const DIRECTION = { name: 'direction', period: 360 }
const GABOR_DEFAULTS = { neurons: 50, trials: 250, stimuli: [-7, 0], spikes: 11.3 }

export const SIMULATOR_NAMES = [
  'cortex',
  'gabor-a',
  'gabor-b',
  'limited-range',
  'information-limiting',
  'independent',
  'head-direction',
] as const
export type SimulatorName = (typeof SIMULATOR_NAMES)[number]

export const SIMULATORS: Record<SimulatorName, Simulator> = {
  cortex: {
    title: 'V1-like population with attention',
    stimulus: DIRECTION,
    defaults: { neurons: 60, trials: 150, stimuli: evenAngles(12), spikes: 4, jitter: 4 },
    build: ({ neurons, spikes, jitter }, random) => cortexPopulation(neurons, spikes, jitter, random),
  },
  'gabor-a': {
    title: 'Gabor filters, population A',
    stimulus: ORIENTATION,
    defaults: GABOR_DEFAULTS,
    build: ({ neurons, spikes }, random) => gaborPopulation(GABOR_A, neurons, spikes, random),
  },
  'gabor-b': {
    title: 'Gabor filters, population B',
    stimulus: ORIENTATION,
    defaults: GABOR_DEFAULTS,
    build: ({ neurons, spikes }, random) => gaborPopulation(GABOR_B, neurons, spikes, random),
  },
  'limited-range': {
    title: 'Limited-range correlations',
    stimulus: DIRECTION,
    defaults: { neurons: 100, trials: 200, stimuli: [0, 10], spikes: 8, correlation: 0.3 },
    mostNeurons: 2000,
    build: ({ neurons, spikes, correlation }, random) => limitedRangePopulation(neurons, spikes, correlation, random),
  },
  'information-limiting': {
    title: 'Information-limiting correlations',
    stimulus: DIRECTION,
    defaults: { neurons: 200, trials: 400, stimuli: [0, 10], spikes: 5, jitter: 4 },
    build: ({ neurons, spikes, jitter }, random) => limitingPopulation(neurons, spikes, jitter, random),
  },
  independent: {
    title: 'Independent Poisson neurons',
    stimulus: DIRECTION,
    defaults: { neurons: 50, trials: 250, stimuli: [0, 10], spikes: 5 },
    build: ({ neurons, spikes }, random) => limitingPopulation(neurons, spikes, 0, random),
  },
  'head-direction': {
    title: 'Head-direction cells',
    stimulus: { name: 'heading', period: 360 },
    defaults: { neurons: 24, trials: 500, stimuli: evenAngles(12), spikes: 1.5, schedule: 'wandering', drift: 0.2 },
    build: ({ neurons, spikes }, random) => headDirectionPopulation(neurons, spikes, random),
  },
}

/** A Simulation that one of these simulators can run. */
export interface KnownSimulation extends Simulation {
  simulator: SimulatorName
  parameters: Parameters
}

/** Why the simulator cannot run with these parameters, if it cannot. */
function objection(name: SimulatorName, parameters: Parameters): string | undefined {
  const { defaults, mostNeurons = MOST_NEURONS, stimulus } = SIMULATORS[name]
  const { neurons, trials, stimuli } = parameters
  const foreign = Object.keys(parameters).find((key) => !(key in defaults || key in designSchema.shape))
  if (foreign) return `has no ${foreign}. Leave it out, or choose another simulator`
  if (parameters.block !== undefined && parameters.schedule !== 'blocks')
    return 'was given a block length but no blocks. Choose that schedule, or leave the length out'
  if (parameters.timescale !== undefined && !parameters.drift)
    return 'was given a timescale but no drift. Give a drift, or leave the timescale out'
  if (neurons > mostNeurons) return `takes at most ${mostNeurons} neurons. Ask for fewer`
  if (neurons * trials * stimuli.length > MOST_RESPONSES)
    return `makes at most ${MOST_RESPONSES / 1e6} million responses. Ask for fewer neurons, trials or stimuli`
  if (new Set(stimuli).size < stimuli.length) return 'was given one stimulus twice. List each once'
  if (stimulus.period !== null && stimuli.some((value) => value < 0 || value >= 360))
    return 'takes directions from 0 up to, but not including, 360. Change the stimuli'
  return undefined
}

/** Fills in the simulator's defaults, and checks the whole. The seed fixes the neurons as well as the trials. */
export function defineSimulation(
  simulator: SimulatorName,
  chosen: Partial<Parameters> = {},
  seed = 0,
): KnownSimulation {
  const given = Object.entries<unknown>(chosen).filter(([, value]) => value !== undefined)
  const parsed = parametersSchema.safeParse({ ...SIMULATORS[simulator].defaults, ...Object.fromEntries(given) })
  const refuse = (reason: string) => new InputError('bad-simulation', `The simulator "${simulator}" ${reason}.`)
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues
    throw refuse(`cannot use this value of ${path.join('.')}. ${message}`)
  }
  const reason = objection(simulator, parsed.data)
  if (reason) throw refuse(reason)
  const { schedule, drift } = parsed.data
  const implied = {
    ...(schedule === 'blocks' && { block: DESIGN_DEFAULTS.block }),
    ...(drift ? { timescale: DESIGN_DEFAULTS.timescale } : {}),
  }
  return { simulator, parameters: { ...implied, ...parsed.data }, seed }
}

/** The record as one of ours, or null. A record may come from a session file, so nothing in it is trusted. */
export function recognise(record: Simulation | null): KnownSimulation | null {
  const simulator = SIMULATOR_NAMES.find((name) => name === record?.simulator)
  const { data: parameters } = parametersSchema.safeParse(record?.parameters)
  if (!record || !simulator || !parameters || objection(simulator, parameters)) return null
  return { simulator, parameters, seed: record.seed }
}

/** The neurons of a simulation, from which any number of experiments can be drawn. */
export function populationOf({ simulator, parameters, seed }: KnownSimulation): Population {
  const { correlation = 0, jitter = 0, drift = 0, running = 0 } = parameters
  const random = new Random(seed, 'neurons', simulator)
  const population = SIMULATORS[simulator].build({ ...parameters, correlation, jitter }, random)
  if (drift === 0 && running === 0) return population
  const coupling = running > 0 ? population.preferred.map(() => 2 * running * random.uniform()) : []
  return { ...population, modulation: { drift, coupling } }
}
