import { defineAnalysis } from '../kit/analysis.ts'
import { tidyRow } from '../shared/models/drawing.ts'
import { fitOptions } from '../shared/models/fit-options.ts'
import { fitRecording, type Fitted } from '../shared/models/fitting/fit-recording.ts'
import { boundOf } from '../shared/models/verdict.ts'
import { present } from './page.ts'
import { type FitResult, fittedModel } from './result.ts'

export const analysis = defineAnalysis({
  takes: 'recording',
  options: fitOptions,
  pace: 'slow',
  async run(context, options): Promise<FitResult> {
    const { recording } = context.input
    const fitted = await fitRecording(context, recording, options, [0, 0.8])
    const { model, levels, neurons } = fitted
    const finish = ({ verdict, warnings }: Pick<Fitted, 'verdict' | 'warnings'>): FitResult => ({
      heldOutBits: boundOf(verdict).bits,
      fit: verdict,
      stimuli: levels,
      neurons: neurons.map((fit, i) => ({ neuron: recording.neuronNames[i], ...fit })),
      windowKnown: recording.duration !== null,
      model: { stimulus: model.stimulus, window: model.window, noise: model.noise },
      warnings,
    })
    context.preview(() => finish(fitted))
    return finish(await fitted.refit([0.8, 1]))
  },
  present,
  tidy: ({ fit }) => {
    const { bits, bitsSe, accuracy } = boundOf(fit)
    return [
      tidyRow('', 'heldOutBits', bits, bitsSe),
      tidyRow('', 'modelBits', fit.modelBits, null),
      { item: '', measure: 'accuracy', value: accuracy },
    ]
  },
  product: {
    type: 'model',
    label: 'Open as a model',
    make: (_context, _options, result) => ({ type: 'model', name: 'Fitted model', model: fittedModel(result) }),
  },
})
