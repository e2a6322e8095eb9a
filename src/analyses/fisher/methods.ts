import type { Page } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count } from '../kit/wording.ts'
import { JACKKNIFE_METHOD, LOCAL_METHOD, modelMethod, sentences, sizeMethod } from '../shared/pairs/methods.ts'
import { KAFASHAN_2021 } from '../shared/pairs/references.ts'
import { bothStimuli, describeScope, describeTrials } from '../shared/pairs/summary.ts'
import type { FisherResult } from './result.ts'

/** `40`, or `36 to 45`. */
function spread(values: number[]): string {
  const [least, most] = [Math.min(...values), Math.max(...values)].map((value) => value.toLocaleString('en'))
  return least === most ? least : `${least} to ${most}`
}

function scope({ pairs, points, map, stimulus }: FisherResult): string {
  const places = points ?? map?.points
  if (places) {
    const what = map ? 'The linear Fisher matrix' : 'Linear Fisher information'
    return `${what} was estimated at ${count(places.length, 'place')} on ${map ? map.axes.join(' and ') : stimulus.name} (${spread(places.map(({ trials }) => trials))} trials each), with the bias correction and variance of Kanitscheider et al. (2015). ${LOCAL_METHOD}`
  }
  const sizes =
    pairs.length > 1 ? `${spread(pairs.flatMap(({ trials }) => trials))} trials a stimulus` : describeTrials(pairs[0])
  const which = pairs.length > 1 ? `each of ${pairs.length} pairs of stimuli` : bothStimuli(pairs[0], stimulus)
  return `Linear Fisher information was estimated for ${which} (${spread(pairs.map(({ neurons }) => neurons))} neurons, ${sizes}) from the difference in mean responses and the pooled covariance, with the bias correction and variance of Kanitscheider et al. (2015).`
}

export function methodsOf(result: FisherResult): Pick<Page, 'methods' | 'references'> {
  const { pairs, points = [], map, summary, stimulus } = result
  const extrapolates = pairs.some(({ alternatives }) => alternatives?.extrapolated)
  const methods = sentences(
    scope(result),
    stimulus.log ? 'The stimulus was measured in octaves.' : '',
    modelMethod(
      result,
      [...pairs, ...points, ...(map?.points ?? [])].map(({ time }) => time),
    ),
    'Intervals for the direct estimate invert the noncentral F distribution of Hotelling’s statistic. Neurons with no variance were left out, and so were any that were linear combinations of others. I_shuffle follows Eq. 6 of the same paper, and I_diag is SpikeInfo’s closed-form estimate for a decoder that ignores correlations.',
    summary ? JACKKNIFE_METHOD : '',
    sizeMethod(summary?.size),
    summary && summary.count > 1
      ? `The interval of the mean over ${describeScope(summary, map !== undefined)} allows for the trials that they share, by the same jackknife.`
      : '',
    pairs.some(({ alternatives }) => alternatives)
      ? 'The information of all the neurons was bounded from below by cross-validated decoders.'
      : '',
    extrapolates
      ? 'It was also extrapolated from random subsets (Kafashan et al. 2021), where the same extrapolation from smaller subsets predicted the largest measured.'
      : '',
  )
  return { methods, references: [KANITSCHEIDER_2015, ...(extrapolates ? [KAFASHAN_2021] : [])] }
}
