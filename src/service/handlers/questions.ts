import { z } from 'zod'
import { traitsOf } from '../../analyses/catalog/needs.ts'
import { answerTo, QUESTIONS } from '../../analyses/catalog/questions.ts'
import { InputError } from '../../core/errors.ts'
import { hintsSchema } from '../../formats/hints.ts'
import { applyRemedy, remedySchema } from '../remedies.ts'
import { changePreparation, shareOption, withShared } from '../sharing.ts'
import { analysesOf, findAnalysis } from '../store/analyses.ts'
import { handler, id } from './handler.ts'

export const questionHandlers = {
  /** Starts the analysis that answers a question, unless there is one. Undo passes over those that the user did not ask for. */
  'question.answer': handler(
    { inputId: id, question: id, unasked: z.boolean().default(false) },
    async (workspace, input) => {
      const { inputId } = input
      const { session } = workspace
      const question = QUESTIONS.find(({ id }) => id === input.question)
      const traits = traitsOf(await workspace.jobs.run('Opening', (job) => session.library.recording(job, inputId)))
      const answer = question && answerTo(question, traits)
      if (!answer) throw new InputError('no-answer', 'No analysis answers that question for this recording.')
      const options = await withShared(session.store, inputId, answer.kind, answer.options?.(traits) ?? {})
      const existing = analysesOf(session.store, inputId).find(
        ({ kind, batchStep }) => kind === answer.kind && batchStep === null,
      )
      if (existing) return existing.id
      const added = await session.runs.create({ kind: answer.kind, inputId, options, seed: 0 })
      if (!input.unasked) session.noteAdded([added])
      workspace.start(added, findAnalysis(session.store, added).name)
      return added
    },
  ),

  /** Leaving out `value` clears the option. */
  'recording.share': handler({ id, option: id, value: z.unknown().optional() }, (workspace, { id, option, value }) =>
    shareOption(workspace, id, option, value),
  ),

  'recording.change': handler({ id, hints: hintsSchema }, (workspace, { id, hints }) =>
    changePreparation(workspace, id, hints),
  ),

  'analysis.remedy': handler({ id, remedy: remedySchema }, (workspace, { id, remedy }) =>
    applyRemedy(workspace, id, remedy),
  ),
}
