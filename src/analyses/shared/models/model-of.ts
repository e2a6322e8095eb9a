import type { Warning } from '../../../core/errors.ts'
import type { ModelFile } from '../../../core/models/model-file.ts'
import type { Context } from '../../kit/analysis.ts'
import type { FitOptions } from './fit-options.ts'
import type { Fitted } from './fitting/fit-recording.ts'
import type { Refits } from './fitting/refits.ts'
import { boundOf, type Verdict } from './verdict.ts'

/** What a result says of the fit behind it. Both are absent for a model that was given. */
export interface FitEvidence {
  heldOutBits?: number
  fit?: Verdict
}

export interface Backing {
  evidence: FitEvidence
  warnings: Warning[]
}

export interface ModelSource extends Backing {
  model: ModelFile
  /** The places of the fitted neurons whose curves held-out trials do not support. `null` for a model that was given. */
  untuned: number[] | null
  /** Gives the refits, and the evidence and warnings with what they add. They are made once. A model that was given has none. */
  refit(span: [number, number]): Promise<Backing & { refits: Refits | null }>
}

/** The parts of a job's progress: the model's own measures, the refits, and the same measures of those. */
type Spans = Record<'measuring' | 'refitting' | 'remeasuring', [number, number]>

const evidenceOf = (fit: Verdict): FitEvidence => ({ heldOutBits: boundOf(fit).bits, fit })

export function givenSource(model: ModelFile): ModelSource {
  const backing = { evidence: {}, warnings: [] }
  return { model, untuned: null, ...backing, refit: () => Promise.resolve({ ...backing, refits: null }) }
}

export function fittedSource(fitted: Fitted): ModelSource {
  const { model, untuned, verdict, warnings } = fitted
  let refitting: ReturnType<Fitted['refit']> | undefined
  return {
    model,
    untuned,
    evidence: evidenceOf(verdict),
    warnings,
    async refit(span) {
      const refitted = await (refitting ??= fitted.refit(span))
      return { refits: refitted.refits, evidence: evidenceOf(refitted.verdict), warnings: refitted.warnings }
    },
  }
}

/** The model that an analysis was given, or one fitted to its recording in the first `share` of the job. */
export async function modelOf(
  context: Context<'either'>,
  options: FitOptions,
  share: number,
): Promise<ModelSource & { spans: Spans }> {
  const { input } = context
  if (input.type === 'model')
    return { ...givenSource(input.model), spans: { measuring: [0, 1], refitting: [1, 1], remeasuring: [1, 1] } }
  // Loaded late, so that a command on a model file starts without it.
  const { fitRecording } = await import('./fitting/fit-recording.ts')
  const [first, second] = [0.45, 0.6].map((part) => share + part * (1 - share))
  return {
    ...fittedSource(await fitRecording(context, input.recording, options, [0, share])),
    spans: { measuring: [share, first], refitting: [first, second], remeasuring: [second, 1] },
  }
}
