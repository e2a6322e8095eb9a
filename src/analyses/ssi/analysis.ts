import { z } from 'zod'
import { defineAnalysis } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { shownIntervals, tidyRow } from '../shared/models/drawing.ts'
import { fitFields } from '../shared/models/fit-options.ts'
import { measureInformation } from '../shared/models/information/measure.ts'
import type { Information } from '../shared/models/information/result.ts'
import type { Plan } from '../shared/models/information/setup.ts'
import { type Backing, modelOf } from '../shared/models/model-of.ts'
import { chooseStimuli, everyNeuron, findNeurons, marginalField, samplingFields } from '../shared/models/options.ts'
import { summarise } from '../shared/models/summary.ts'
import { boundOf } from '../shared/models/verdict.ts'
import { present } from './page.ts'
import type { SsiResult } from './result.ts'

const EXTRAS = [
  { value: 'single', label: 'Each neuron alone' },
  { value: 'ssi-fisher', label: 'SSI_Fisher and marginal Fisher' },
  { value: 'confusion', label: 'Confusion map' },
] as const

const options = z.strictObject({
  marginal: marginalField('All, up to 256'),
  at: field
    .levels({
      label: 'Stimuli',
      help: 'Computes the SSI at these stimuli only, without the mutual information.',
      empty: 'Across the whole range',
      advanced: true,
    })
    .optional(),
  ...samplingFields(0.01),
  extras: field
    .choices({
      label: 'Further measures',
      help: 'What to compute besides the SSI, specific surprise and their marginals.',
      empty: 'All, unless stimuli are chosen',
      choices: EXTRAS,
      advanced: true,
    })
    .optional(),
  ...fitFields,
})

export const analysis = defineAnalysis({
  takes: 'either',
  options,
  pace: 'slow',
  async run(context, { marginal, at, error, samples, extras, ...fitting }): Promise<SsiResult> {
    const source = await modelOf(context, fitting, 0.3)
    const { model, untuned, spans } = source
    const summary = summarise(model)
    const chosen = marginal ? { neurons: findNeurons(model, marginal), warnings: [] } : everyNeuron(model)
    const shown = at && chooseStimuli(model.stimulus, at)
    const plan: Plan = {
      model,
      at: shown?.at,
      neurons: chosen.neurons,
      untuned,
      extras: extras ?? (at ? [] : EXTRAS.map(({ value }) => value)),
      stopping: { error, samples },
      withEnsemble: !at,
    }
    const finish = (information: Information, { evidence, warnings }: Backing): SsiResult => ({
      ...information,
      ...evidence,
      model: summary,
      warnings: [...warnings, ...information.warnings, ...chosen.warnings, ...(shown?.warnings ?? [])],
    })
    const preview = (build: () => Information) => context.preview(() => finish(build(), source))
    const measured = await measureInformation(context, plan, spans.measuring, preview)
    if (untuned) preview(() => measured.information)
    const refitted = await source.refit(spans.refitting)
    return finish(await measured.withRefits(refitted.refits, spans.remeasuring), refitted)
  },
  present,
  tidy: (result) => {
    const { mutualInformation, mutualInformationSe, mutualInformationCi95, iFisher, iFisherCi95, fit } = result
    return [
      tidyRow(
        '',
        'mutualInformation',
        mutualInformation,
        mutualInformationSe,
        shownIntervals(result, mutualInformationCi95),
      ),
      tidyRow('', 'iFisher', iFisher, null, iFisherCi95),
      ...(fit ? [tidyRow('', 'heldOutBits', boundOf(fit).bits, boundOf(fit).bitsSe)] : []),
    ]
  },
})
