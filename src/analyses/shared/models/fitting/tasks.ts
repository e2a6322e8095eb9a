import type { Control } from '../../../../core/errors.ts'
import {
  looksForJitter,
  noiseCandidates,
  type NoiseWishes,
  tuningCandidates,
} from '../../../../core/models/fit/choice.ts'
import { judge, worthJitter } from '../../../../core/models/fit/contest.ts'
import type { Candidate } from '../../../../core/models/fit/curves.ts'
import { type Design, designOf, foldsFor, type Source } from '../../../../core/models/fit/design.ts'
import { directEstimates, type DirectPoint } from '../../../../core/models/fit/direct.ts'
import { compile, type Draft, modelOfDraft, type NoiseCandidate } from '../../../../core/models/fit/draft.ts'
import { presentedEnsemble } from '../../../../core/models/fit/ensembles.ts'
import type { Fold } from '../../../../core/models/fit/folds.ts'
import { type FoldScore, scoreFold } from '../../../../core/models/fit/held-out.ts'
import { fitDraft } from '../../../../core/models/fit/jitter-fit.ts'
import { everyTrial, fitNeurons, type Trained } from '../../../../core/models/fit/neuron.ts'
import type { Neurons } from '../../../../core/models/fit/observations.ts'
import { type Procedure, refit } from '../../../../core/models/fit/refit.ts'
import { linearInformation } from '../../../../core/models/linear-information.ts'
import { parseModelFile } from '../../../../core/models/model-file.ts'
import { subpopulation } from '../../../../core/models/population.ts'
import type { Family } from '../../../../core/models/tuning.ts'
import { Random } from '../../../../core/numeric/random.ts'
import { trialCoordinates } from '../../../../core/recording/recording.ts'
import { defineTasks } from '../../../kit/tasks.ts'

function plan(
  job: { source: Source; wishes: NoiseWishes & { tuning: Family | 'auto' }; seed: number },
  control: Control,
) {
  const { source, wishes, seed } = job
  const design = designOf(source, control)
  return {
    design,
    folds: foldsFor(design, seed),
    candidates: tuningCandidates(design, wishes.tuning),
    laws: noiseCandidates(design, wishes),
    looksForJitter: looksForJitter(design, wishes),
  }
}

/** Fits one noise law to every trial, and gives the model of the stimuli presented too. */
function finish(job: { design: Design; law: NoiseCandidate; curves: Trained[]; names: string[] }, control: Control) {
  const { design, law, curves, names } = job
  const draft = fitDraft(law, design, everyTrial(design), curves, control)
  return { draft, presented: parseModelFile(modelOfDraft(draft, design, presentedEnsemble(design), names), 'The fit') }
}

/** The model's counterpart of each direct estimate. */
function imply({ draft, design, points }: { draft: Draft; design: Design; points: DirectPoint[] }, control: Control) {
  const population = compile(draft, design, control)
  return points.flatMap(({ neurons, between }) => linearInformation(subpopulation(population, neurons), [between]))
}

function direct({ draft, design, source }: { draft: Draft; design: Design; source: Source }, control: Control) {
  const points = directEstimates(design, trialCoordinates(source.stimulus), source.timing, control)
  return { points, implied: imply({ draft, design, points }, control) }
}

function refitOnce(
  job: Procedure & { draft: Draft; points: DirectPoint[]; seed: number; number: number },
  control: Control,
) {
  const draft = refit(job.draft, job, new Random(job.seed, 'refit', job.number), control)
  return { draft, implied: imply({ ...job, draft }, control) }
}

type Scored = { design: Design; scores: FoldScore[][] }

export const tasks = defineTasks('fit', {
  plan,
  fitNeurons: (job: { design: Design; folds: Fold[]; candidates: Candidate[]; neurons: Neurons }, control: Control) =>
    fitNeurons(job, job.neurons, control),
  scoreFold,
  worthJitter: ({ scores, design }: Scored) => worthJitter(scores, design),
  judge: ({ scores, plainOf, design }: Scored & { plainOf: (number | null)[] }) => judge(scores, plainOf, design),
  finish,
  direct,
  refitOnce,
})
