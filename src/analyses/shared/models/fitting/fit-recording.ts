import { InputError, type Warning } from '../../../../core/errors.ts'
import type { Design } from '../../../../core/models/fit/design.ts'
import type { NoiseCandidate } from '../../../../core/models/fit/draft.ts'
import {
  continuousEnsemble,
  leavesArcUnseen,
  occupancyOf,
  occupiedEnsemble,
} from '../../../../core/models/fit/ensembles.ts'
import type { Fold } from '../../../../core/models/fit/folds.ts'
import { isTuned, type NeuronFit, type NeuronTraining } from '../../../../core/models/fit/neuron.ts'
import type { ModelFile, StimulusSpec } from '../../../../core/models/model-file.ts'
import { evenlySpaced, spaceOf } from '../../../../core/models/space.ts'
import { range, sum } from '../../../../core/numeric/vector.ts'
import type { Level, Recording } from '../../../../core/recording/recording.ts'
import { batches, type Runner, within } from '../../../kit/tasks.ts'
import type { FitOptions } from '../fit-options.ts'
import { measureMutualInformation } from '../information/measure.ts'
import { levelAt } from '../summary.ts'
import { type Verdict, verdictWarnings } from '../verdict.ts'
import { designWarnings } from './design-warnings.ts'
import { type Refitted, refitRecording } from './refits.ts'
import { tasks } from './tasks.ts'

const NEURONS_PER_TASK = 16

export interface Fitted {
  model: ModelFile
  /** The stimuli presented, or the stretches in which a continuous one was pooled. */
  levels: Level[]
  neurons: NeuronFit[]
  /** The places of the neurons whose curves held-out trials do not support. */
  untuned: number[]
  verdict: Verdict
  warnings: Warning[]
  /** Goes on to the refits, from which every interval comes. */
  refit(span: [number, number]): Promise<Refitted>
}

/** Scores every law on held-out trials, and then those that call for it with jitter too. */
async function holdContest(
  runner: Runner,
  plan: { design: Design; folds: Fold[]; laws: NoiseCandidate[]; looksForJitter: boolean },
  fits: NeuronTraining[],
  span: [number, number],
) {
  const { design, folds, laws } = plan
  const curves = folds.map((fold, k) => range(1 + fold.inner.length).map((j) => fits.map(({ byFold }) => byFold[k][j])))
  const score = async (some: NoiseCandidate[], looksForJitter: boolean, label: string, from: number, to: number) => {
    const jobs = some.flatMap((candidate) =>
      folds.map((fold, k) => ({ design, fold, candidate, curves: curves[k], looksForJitter })),
    )
    const scored = await runner.map(tasks.scoreFold, jobs, { label, span: within(span, from, to) })
    return some.map((_, c) => scored.slice(c * folds.length, (c + 1) * folds.length))
  }
  const brief = (at: number) => ({ span: within(span, at, at) })
  const plain = await score(laws, plan.looksForJitter, 'Testing on held-out trials', 0, 0.7)
  const promising = plan.looksForJitter
    ? await runner.run(tasks.worthJitter, { design, scores: plain }, brief(0.7))
    : []
  const jittered = promising.map((c) => ({ ...laws[c], jitter: true }))
  const scores = [...plain, ...(await score(jittered, false, 'Fitting stimulus jitter', 0.7, 1))]
  const plainOf = [...laws.map(() => null), ...promising]
  const contest = await runner.run(tasks.judge, { design, scores, plainOf }, brief(1))
  return { ...contest, laws: [...laws, ...jittered], tested: sum(scores[0].map(({ trials }) => trials.length)) }
}

/** Fits tuning and noise, tests them on held-out trials, and sets the model's own information beside that test. */
export async function fitRecording(
  runner: Runner & { seed: number },
  recording: Recording,
  options: FitOptions,
  span: [number, number],
): Promise<Fitted> {
  if (options.refits === 1)
    throw new InputError('one-refit', 'One refit has no spread. Ask for 2 or more, or for 0 to make none.')
  const { responses, isCounts, duration, stimulus, timing, recordedApart, neuronNames: names } = recording
  const stage = (label: string, from: number, to: number) => ({ label, span: within(span, from, to) })
  const source = { responses, isCounts, duration, stimulus, timing, recordedApart }
  const plan = await runner.run(
    tasks.plan,
    { source, wishes: options, seed: runner.seed },
    stage('Planning the fit', 0, 0.02),
  )
  const { design, folds, candidates } = plan
  const jobs = batches(responses.columns, NEURONS_PER_TASK).map((neurons) => ({ design, folds, candidates, neurons }))
  const fits = (await runner.map(tasks.fitNeurons, jobs, stage('Fitting tuning curves', 0.02, 0.45))).flat()
  const { laws, standings, chosen, bounding, rivals, tested } = await holdContest(
    runner,
    plan,
    fits,
    within(span, 0.45, 0.9),
  )
  const curves = fits.map(({ all }) => all)
  const { draft, presented } = await runner.run(
    tasks.finish,
    { design, law: laws[chosen], curves, names },
    stage('Fitting the noise', 0.9, 0.93),
  )
  const own = await measureMutualInformation(runner, presented, within(span, 0.93, 1))
  const space = spaceOf(design.stimulus)
  const ensemble = ensembleOf(design, options) ?? presented.stimulus
  const verdict: Verdict = {
    trials: responses.rows,
    stimuli: design.sites.length,
    entropy: own.entropy ?? 0,
    modelBits: own.value,
    modelBitsSe: own.error,
    candidates: laws.map((law, c) => ({ ...law, ...standings[c] })),
    chosen,
    bounding,
    rivals,
    folds: folds.length,
    tested,
    time: { ...design.dependence, unit: timing.unit },
    recordedApart,
    occupancy: design.continuous ? describeOccupancy(design, ensemble) : null,
  }
  const model = { ...presented, stimulus: ensemble }
  const warnings = [...verdictWarnings(verdict, ensemble), ...designWarnings(design, stimulus, ensemble)]
  const neurons = fits.map(({ fit }, i) => ({ ...fit, curve: draft.curves[i].curve }))
  const ground = { source, design, candidates, draft, curves, model, verdict, warnings, wanted: options.refits }
  return {
    model,
    levels: design.levels.map((level) => levelAt(space, level)),
    neurons,
    untuned: range(fits.length).filter((i) => !isTuned(neurons[i], responses.rows)),
    verdict,
    warnings,
    refit: (rest) => refitRecording(runner, ground, rest),
  }
}

/** `null` for the very stimuli that were presented. */
function ensembleOf(design: Design, { ensemble }: FitOptions): StimulusSpec | null {
  if (design.continuous) return ensemble === 'presented' ? occupiedEnsemble(design) : continuousEnsemble(design)
  if (design.stimulus.categories || ensemble === 'presented') return null
  return ensemble === 'auto' && leavesArcUnseen(design) ? null : continuousEnsemble(design)
}

function describeOccupancy(design: Design, { prior }: StimulusSpec): Verdict['occupancy'] {
  const [space, density] = [spaceOf(design.stimulus), occupancyOf(design)]
  const stimuli = evenlySpaced(space, density.length).map((place) => Number(levelAt(space, place)))
  return { stimuli, density, isPrior: prior !== undefined }
}
