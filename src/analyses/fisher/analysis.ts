import { z } from 'zod'
import { type Context, defineAnalysis } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { EVERY_PAIR, MODEL_OPTIONS, PLACE_OPTIONS, SIZE } from '../shared/pairs/options.ts'
import { choosePlaces } from '../shared/pairs/sites.ts'
import { estimate } from './estimate.ts'
import { present } from './page.ts'
import { estimatePlane } from './plane.ts'
import type { FisherResult } from './result.ts'
import { lackingPairs } from './survey.ts'
import { tidy } from './tidy.ts'

const options = z.object({
  pair: EVERY_PAIR,
  ...MODEL_OPTIONS,
  ...PLACE_OPTIONS,
  size: SIZE,
  alternatives: field
    .choice({
      label: 'With too few trials',
      help: 'When to add decoders’ lower bounds, and an extrapolation if it passes its check, for pairs whose direct estimate is undefined or very noisy.',
      choices: [
        { value: 'auto', label: 'For as many pairs as is quick' },
        { value: 'always', label: 'For every pair' },
        { value: 'never', label: 'Never add alternatives' },
      ],
      advanced: true,
    })
    .default('auto'),
})

export const analysis = defineAnalysis({
  takes: 'recording',
  pace: 'live',
  options,
  async run(context: Context<'recording', FisherResult>, chosen): Promise<FisherResult> {
    const { stimulus } = context.input.recording
    const places = stimulus.second && choosePlaces(stimulus, chosen)
    if (places) return estimatePlane(context, places, chosen)
    const { result, sites } = await estimate(context, chosen)
    const lacking = lackingPairs(sites)
    if (chosen.alternatives === 'never' || lacking.length === 0) return result
    context.preview(() => result)
    const { addAlternatives, quickOnes } = await import('./alternatives.ts')
    return addAlternatives(
      context,
      result,
      sites,
      chosen.alternatives === 'always' ? lacking : quickOnes(lacking),
      [0.6, 1],
    )
  },
  present: (result, _options, view) => present(result, view),
  tidy,
})
