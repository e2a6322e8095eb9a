import type { Control } from '../../../core/errors.ts'
import { type Omission, omit } from '../../../core/fisher/jackknife.ts'
import { fitModel } from '../../../core/fisher/linear-model.ts'
import type { Measured } from '../../../core/fisher/measured.ts'
import type { Measures } from '../../../core/fisher/measures.ts'
import type { StimulusSample } from '../../../core/fisher/moments.ts'
import type { Subsets } from '../../../core/fisher/subsets.ts'
import { type Matrix, sharedZeros } from '../../../core/numeric/matrix.ts'
import { sampleOf } from '../../../core/numeric/sample.ts'
import { scatter } from '../../../core/numeric/scatter.ts'
import { range } from '../../../core/numeric/vector.ts'
import type { Recording } from '../../../core/recording/recording.ts'
import { dependenceOf } from '../../../core/time/dependence.ts'
import { defineTasks } from '../../kit/tasks.ts'
import type { Request } from './findings.ts'
import { type Cell, modelOf, planSite } from './plan.ts'

/** One stimulus's moments, for all the pairs that it belongs to. */
function sample(
  input: { responses: Matrix; trials: readonly number[]; withScatter: boolean },
  control: Control,
): StimulusSample {
  const found = sampleOf(input.responses, input.trials)
  if (!input.withScatter) return found
  const neurons = range(input.responses.columns)
  const into = sharedZeros(neurons.length, neurons.length)
  return { ...found, scatter: scatter([found], neurons, neurons, { control, into }) }
}

function dependence(
  { trials, ...recording }: Pick<Recording, 'responses' | 'stimulus' | 'timing'> & { trials?: readonly number[] },
  control: Control,
) {
  return dependenceOf(recording, trials, control)
}

// The special functions are slow to load, and neither the host nor a thread that only measures samples needs them.

async function find(request: Request, control: Control) {
  return (await import('./findings.ts')).findAt(request, control)
}

/** The mean of each measure over some of a source's sites, which may be a sample from a larger `population` of them. */
async function summarise({
  all,
  population,
  hasVerdict,
}: {
  all: Measures[]
  population: number
  hasVerdict: boolean
}) {
  const [{ populationOf }, { meanOf }] = await Promise.all([
    import('./findings.ts'),
    import('../../../core/fisher/measured.ts'),
  ])
  const meanFor = (name: keyof Measures) => {
    const defined = all.flatMap((each) => each[name] ?? [])
    return defined.length === all.length && all.length > 0 ? meanOf(defined, population) : null
  }
  return populationOf(
    { biasCorrected: meanFor('biasCorrected'), shuffle: meanFor('shuffle'), diag: meanFor('diag') },
    hasVerdict,
  )
}

/** `to` − `from`, for each two. */
async function subtract(
  { pairs, trials }: { pairs: [Measured | null, Measured | null][]; trials: 'shared' | 'separate' },
  control: Control,
) {
  const { difference } = await import('../../../core/fisher/measured.ts')
  return pairs.map(([from, to]) => {
    control.checkpoint()
    return from && to && difference(from, to, trials)
  })
}

/** What the optimal decoder of one cell reads in another, perhaps without some trials of each, and over subsets. */
async function readout(
  { train, test, subsets, omission }: { train: Cell; test: Cell; subsets: Subsets | null; omission?: Omission },
  control: Control,
) {
  const { crossedReadout, pooledReadout } = await import('../../../core/fisher/crossed.ts')
  const [from, to] = [train, test].map((cell) => {
    const model = modelOf(cell)
    return fitModel(cell.source.experiment.responses, omission ? omit(model, omission) : model, cell.source.neurons)
  })
  return subsets ? pooledReadout(from, to, train.source.neurons, subsets, control) : crossedReadout(from, to, control)
}

export const tasks = defineTasks('fisher', { readout, sample, dependence, plan: planSite, find, summarise, subtract })
