import type { ModelFile } from '../../../../core/models/model-file.ts'
import { neuronNames } from '../../../../core/models/space.ts'
import { MOST_SAMPLES, sampleCost, type Samples } from '../../../../core/shannon/monte-carlo.ts'
import type { Observer } from '../../../../core/shannon/observer.ts'
import type { Sampled } from '../../../../core/shannon/tally.ts'
import { batches, type Runner, within } from '../../../kit/tasks.ts'
import type { Refits } from '../fitting/refits.ts'
import { withheld } from './agreement.ts'
import { assemble, type Parts } from './assemble.ts'
import { type Glances, withIntervals } from './intervals.ts'
import type { Information } from './result.ts'
import { sampleTargets, type Target } from './sampling.ts'
import type { NeuronDetail, Plan, Setup } from './setup.ts'
import { tasks } from './tasks.ts'

type Seeded = Runner & { seed: number }

const NEURONS_PER_TASK = 16
/** The mutual information is a headline number, so it gets this many times the samples of one stimulus. */
const ENSEMBLE_EFFORT = 9

/**
 * In a large population a marginal is smaller than the usual target error. So where samples are cheap, up to this many
 * are drawn at each stimulus anyway, within this much estimated work, unless a looser error was asked for.
 */
const SPARE = { samples: 2048, microseconds: 1.2e6, error: 0.01 }

/** At the usual target error, sampling stops after this much estimated work. A tighter target is given more. */
const BUDGET = { leastSamples: 1024, microseconds: 15e6 }

/** Each refit gets between these many samples at a stimulus: as many as this much estimated work allows them all. */
const GLANCES = { fewest: 16, most: 256, microseconds: 3e6 }

export interface Measured {
  /** If the model was fitted, this has no verdicts. */
  information: Information
  /** Corrects it, and adds intervals and verdicts. With no refits it stays as it is. */
  withRefits(refits: Refits | null, span: [number, number]): Promise<Information>
}

/** Every Shannon measure of a model. `onRound` is offered the result so far after each round of sampling. */
export async function measureInformation(
  runner: Seeded,
  plan: Plan,
  span: [number, number],
  onRound?: (build: () => Information) => void,
): Promise<Measured> {
  const { stopping, withEnsemble, ...request } = plan
  const setup = await runner.run(tasks.setUp, request, { label: 'Preparing the model', span: within(span, 0, 0.05) })
  const details = await describe(runner, plan, setup, within(span, 0.05, 0.2))
  const names = neuronNames(plan.model)
  const partsOf = (drawn: Samples[]): Parts => ({ plan, setup, details, drawn, names })
  const shown = (information: Information) => (plan.untuned ? withheld(information) : information)
  const { observer, stimuli, probes } = setup
  const job = observer && {
    observer,
    neurons: plan.neurons,
    targets: targetsOf(plan, [...stimuli, ...(probes ?? [])], observer),
  }
  const preview = (sofar: Samples[]) => onRound?.(() => shown(assemble(partsOf(sofar), false)))
  const parts = partsOf(job ? await sampleTargets(runner, job, within(span, 0.2, 1), preview) : [])
  const raw = assemble(parts)
  return {
    information: shown(raw),
    withRefits: async (refits, rest) =>
      refits ? withIntervals(raw, { parts, refits, glances: await glanceAt(runner, parts, refits, rest) }) : shown(raw),
  }
}

async function glanceAt(
  runner: Seeded,
  { plan, setup }: Parts,
  refits: Refits,
  span: [number, number],
): Promise<Glances> {
  const { stimuli, fineness, observer } = setup
  const models = [plan.model, ...refits.models, ...refits.rivals.map(({ model }) => model)]
  const affordable = GLANCES.microseconds / (models.length * stimuli.length * (observer ? sampleCost(observer) : 1))
  const effort = Math.max(1, (SPARE.error / plan.stopping.error) ** 2)
  const wanted = effort * Math.min(GLANCES.most, Math.max(GLANCES.fewest, affordable))
  const samples = 2 * Math.ceil(Math.min(wanted, plan.stopping.samples ?? MOST_SAMPLES) / 2)
  const common = {
    stimuli,
    neurons: plan.neurons,
    fineness,
    samples,
    seed: runner.seed,
    spanning: !plan.at,
    single: plan.extras.includes('single'),
  }
  const jobs = models.map((model) => ({ ...common, model }))
  const [fitted, ...others] = await runner.map(tasks.glance, jobs, { label: 'Measuring the refits', span })
  return { fitted, refitted: others.slice(0, refits.models.length), rivals: others.slice(refits.models.length) }
}

async function describe(runner: Runner, plan: Plan, setup: Setup, span: [number, number]): Promise<NeuronDetail[]> {
  const { neurons, extras, at } = plan
  if (at && extras.every((extra) => extra === 'confusion')) return []
  const { population, grid, stimuli, fisherEverywhere } = setup
  const jobs = batches(neurons.length, NEURONS_PER_TASK).map(({ from, to }) => {
    return {
      population,
      stimulus: plan.model.stimulus,
      grid,
      stimuli,
      fisherEverywhere,
      extras,
      neurons: neurons.slice(from, to),
    }
  })
  return (await runner.map(tasks.describeNeurons, jobs, { label: 'Describing single neurons', span })).flat()
}

/** One for each stimulus, and last one for the ensemble if it is wanted. */
function targetsOf({ stopping, withEnsemble, neurons }: Plan, stimuli: number[], observer: Observer): Target[] {
  const round = Math.max(1, stimuli.length) * sampleCost(observer)
  const effort = (SPARE.error / stopping.error) ** 2
  const fewest = neurons.length > 0 ? Math.min(SPARE.samples, SPARE.microseconds / round) * Math.min(1, effort) : 0
  const most = Math.min(MOST_SAMPLES, Math.max(1, effort) * Math.max(BUDGET.leastSamples, BUDGET.microseconds / round))
  const targets: Target[] = stimuli.map((name, shown) => ({ ...stopping, fewest, most, shown, name }))
  if (!withEnsemble) return targets
  const error = stopping.error / Math.sqrt(ENSEMBLE_EFFORT)
  const samples = stopping.samples === undefined ? undefined : ENSEMBLE_EFFORT * stopping.samples
  return [...targets, { error, samples, most: ENSEMBLE_EFFORT * most, shown: null, name: 'ensemble' }]
}

/** The mutual information alone, to about 0.005 bit. */
export async function measureMutualInformation(
  runner: Seeded,
  model: ModelFile,
  span: [number, number],
): Promise<Sampled & { entropy: number | null }> {
  const plan: Plan = { model, at: [], neurons: [], extras: [], stopping: { error: 0.015 }, withEnsemble: true }
  const { mutualInformation, mutualInformationSe, entropy } = (await measureInformation(runner, plan, span)).information
  return { value: mutualInformation ?? 0, error: mutualInformationSe ?? 0, entropy }
}
