import type { Warning } from '../../../../core/errors.ts'
import { correct, correctSquare } from '../../../../core/models/fit/correction.ts'
import type { Candidate } from '../../../../core/models/fit/curves.ts'
import type { Design, Source } from '../../../../core/models/fit/design.ts'
import { compareWithDirect, type DirectPoint } from '../../../../core/models/fit/direct.ts'
import { type Draft, modelOfDraft } from '../../../../core/models/fit/draft.ts'
import type { Trained } from '../../../../core/models/fit/neuron.ts'
import type { ModelFile, NoiseSpec } from '../../../../core/models/model-file.ts'
import { neuronNames, spaceOf, wrap } from '../../../../core/models/space.ts'
import { range } from '../../../../core/numeric/vector.ts'
import { type Runner, within } from '../../../kit/tasks.ts'
import { type DirectCheck, directWarnings } from '../direct-check.ts'
import { levelAt } from '../summary.ts'
import { noiseName, showsInformation, type Verdict } from '../verdict.ts'
import { tasks } from './tasks.ts'

/** Half as many are made of a recording with more neurons or responses than these. */
const USUAL_REFITS = { count: 16, neurons: 500, responses: 3e6 }
/** Tuning that gains this many nats over all trials escapes the test for a tuned neuron about one time in twenty. */
const UNDETECTED_NATS = 10

/** Other models that the trials might have given. */
export interface Refits {
  /** Fitted to experiments that were simulated from the model. */
  models: ModelFile[]
  /** Fitted to the recording, with the noise laws that describe it about as well. */
  rivals: { noise: string; model: ModelFile }[]
  /** The most information, in bits, that a neuron which shows no tuning may yet carry. */
  undetected: number
  /** Whether held-out trials show any information, without which no interval can leave out zero. */
  informative: boolean
}

export interface Refitted {
  /** `null` if none were wanted. */
  refits: Refits | null
  verdict: Verdict
  warnings: Warning[]
}

interface Ground {
  source: Source
  design: Design
  candidates: Candidate[]
  draft: Draft
  /** As they were fitted to the mean responses, before any jitter was allowed for. */
  curves: Trained[]
  model: ModelFile
  verdict: Verdict
  warnings: Warning[]
  wanted?: number
}

const NO_REFITS: Warning = {
  code: 'no-refits',
  message:
    'With no refits there are no intervals, the estimates keep the bias of the fit, and no regime or best stimulus is stated. Monte Carlo errors are no substitute: they leave out the error that comes from the trials.',
  remedies: [{ label: 'Refit', options: { refits: USUAL_REFITS.count } }],
}

export async function refitRecording(
  runner: Runner & { seed: number },
  ground: Ground,
  span: [number, number],
): Promise<Refitted> {
  const { source, design, candidates, draft, curves, model, verdict, warnings } = ground
  const isLarge =
    design.responses.columns > USUAL_REFITS.neurons || design.responses.data.length > USUAL_REFITS.responses
  const count = ground.wanted ?? USUAL_REFITS.count / (isLarge ? 2 : 1)
  if (count === 0) return { refits: null, verdict: { ...verdict, refits: 0 }, warnings: [...warnings, NO_REFITS] }
  const stage = (label: string, from: number, to: number) => ({ label, span: within(span, from, to) })
  const { points, implied } = await runner.run(
    tasks.direct,
    { draft, design, source },
    stage('Estimating directly', 0, 0.05),
  )
  const [law, names] = [verdict.candidates[verdict.chosen], neuronNames(model)]
  const jobs = range(count).map((number) => ({ draft, law, design, candidates, points, seed: runner.seed, number }))
  const refitted = await runner.map(tasks.refitOnce, jobs, stage('Refitting simulated experiments', 0.05, 0.95))
  const others = (verdict.rivals ?? []).map((c) => ({ design, law: verdict.candidates[c], curves, names }))
  const rivals = await runner.map(tasks.finish, others, stage('Fitting rival noise laws', 0.95, 1))
  const modelOf = (each: Draft) => modelOfDraft(each, design, model.stimulus, names)
  const parameter = (pick: (noise: NoiseSpec) => number | undefined) => {
    const value = pick(draft.noise)
    const deviations = refitted.map((each) => (pick(each.draft.noise) ?? 0) - (value ?? 0))
    return value === undefined ? null : correct({ value, error: 0 }, deviations, [0, Infinity])
  }
  const direct = checkAgainst(
    design,
    points,
    implied,
    refitted.map((each) => each.implied),
  )
  return {
    refits: {
      models: refitted.map((each) => modelOf(each.draft)),
      rivals: rivals.map((each, k) => ({ noise: noiseName(others[k].law), model: modelOf(each.draft) })),
      undetected: (UNDETECTED_NATS * Math.LOG2E * design.designEffect) / verdict.trials,
      informative: showsInformation(verdict),
    },
    verdict: {
      ...verdict,
      refits: count,
      direct,
      jitter: parameter(({ jitter }) => jitter),
      sharedGain: parameter((noise) => (noise.family === 'poisson' ? noise.sharedGain : undefined)),
    },
    warnings: [...warnings, ...directWarnings(direct)],
  }
}

function checkAgainst(
  { stimulus, responses }: Design,
  points: DirectPoint[],
  implied: number[],
  refitted: number[][],
): DirectCheck | null {
  if (points.length === 0) return null
  const space = spaceOf(stimulus)
  return {
    neurons: Math.max(...points.map(({ neurons }) => neurons.length)),
    population: responses.columns,
    points: points.map(({ between: [from, to], value, ci95 }, p) => ({
      at: Number(levelAt(space, wrap((from + to) / 2, space))),
      direct: { value, ci95 },
      model: correctSquare(
        implied[p],
        refitted.map((each) => each[p]),
      ),
    })),
    ...compareWithDirect(points, implied, refitted),
  }
}
