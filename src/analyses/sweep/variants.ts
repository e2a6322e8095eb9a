// The models that a sweep passes through.
import { InputError } from '../../core/errors.ts'
import type { ModelFile } from '../../core/models/model-file.ts'
import { findParameter } from '../../core/models/parameters.ts'
import { linspace } from '../../core/numeric/vector.ts'
import { fitRecording } from '../shared/models/fitting/fit-recording.ts'
import type { Context, RecordingInput } from '../kit/analysis.ts'
import type { FitOptions } from '../shared/models/fit-options.ts'
import { fittedSource, givenSource, type ModelSource } from '../shared/models/model-of.ts'
import type { SweepResult } from './result.ts'
import { tasks } from './tasks.ts'

const USUAL_STEPS = 6
/** The usual count windows, as multiples of the present one. */
const SCALED_WINDOWS = [0.03, 0.1, 0.3, 1, 3]
const RECOUNTED_WINDOWS = [1 / 8, 1 / 4, 1 / 2, 1]

export interface Variants extends Pick<SweepResult, 'parameter' | 'windowMethod'> {
  usualValues: number[]
  at(value: number, span: [number, number]): Promise<ModelSource>
}

export function variantsOf(
  context: Context<'either'>,
  source: ModelSource,
  path: string,
  fitting: FitOptions,
): Variants {
  const { model } = source
  const { input: range, label } = findParameter(model, path)
  if (range.type !== 'number') throw new InputError('bad-parameter', `${label} is not a number, so it cannot be swept.`)
  const { input } = context
  const parameter = { path, label, unit: range.unit ?? '', log: range.log ?? false }
  const ofRecording = input.type === 'recording' && path === 'window'
  if (ofRecording && input.dataset.activity.kind !== 'totals' && input.recording.duration !== null) {
    return { parameter, windowMethod: 'recounted', ...recounted(context, input, model.window, fitting) }
  }
  const spread = range.log
    ? linspace(Math.log(range.min), Math.log(range.max), USUAL_STEPS).map(Math.exp)
    : linspace(range.min, range.max, USUAL_STEPS)
  const rounded = spread.map((value) => Number((range.step === 1 ? Math.round(value) : value).toPrecision(3)))
  return {
    parameter:
      ofRecording && input.recording.duration === null
        ? { ...parameter, label: 'Relative count window', unit: '' }
        : parameter,
    windowMethod: ofRecording ? 'scaled' : null,
    usualValues:
      path === 'window' ? SCALED_WINDOWS.map((factor) => Number((factor * model.window).toPrecision(12))) : rounded,
    async at(value, [start]) {
      const vary = (models: ModelFile[], at: number) =>
        context.map(
          tasks.vary,
          models.map((each) => ({ model: each, path, value })),
          { span: [at, at] },
        )
      const [varied] = await vary([model], start)
      const variant = givenSource(varied)
      return {
        ...variant,
        untuned: source.untuned,
        // Each refit is changed in the same way. A rival noise law may not have the parameter.
        async refit(span) {
          const { refits } = await source.refit(span)
          return {
            ...(await variant.refit(span)),
            refits: refits && { ...refits, models: await vary(refits.models, span[1]), rivals: [] },
          }
        },
      }
    },
  }
}

/** Where the recording has timing, each window is counted afresh from the same start, and gets its own fit. */
function recounted(
  context: Context<'either'>,
  input: RecordingInput,
  present: number,
  fitting: FitOptions,
): Pick<Variants, 'usualValues' | 'at'> {
  const { dataset, preparation } = input
  const bins = dataset.activity.kind === 'bins' ? dataset.activity : null
  const start = preparation.window?.[0] ?? bins?.start ?? 0
  const inWholeBins = (length: number) => (bins?.width ? Math.ceil(length / bins.width - 1e-9) * bins.width : length)
  return {
    usualValues: RECOUNTED_WINDOWS.map((factor) => Number(inWholeBins(factor * present).toPrecision(12))),
    async at(value, span) {
      if (value <= 0) throw new InputError('bad-parameter', 'A count window must be longer than zero.')
      const job = { dataset, preparation: { ...preparation, window: [start, start + value] as [number, number] } }
      const recording = await context.run(tasks.recount, job, { label: 'Counting spikes', span: [span[0], span[0]] })
      return fittedSource(await fitRecording(context, recording, fitting, span))
    },
  }
}
