import { ESTIMATORS, type EstimatorName } from '../../core/decoding/estimators.ts'
import { isConfounded, needsStretches } from '../../core/time/resampling.ts'
import type { Cell, Page, Table } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count, formatNumber, formatPair, informationUnit, listNames } from '../kit/wording.ts'
import { drawable } from '../shared/decoders/figures.ts'
import { NO_VERDICT, PSEUDO_METHOD, stretchMethod } from '../shared/decoders/time.ts'
import { crossValidationMethod, DECODERS, referencesOf } from '../shared/decoders/wording.ts'
import { ascending, curvesIn, errorPlots, estimatePlots, timePlot } from './figures.ts'
import type { Options } from './options.ts'
import type { CompareResult, EstimatorCurves } from './result.ts'
import { LOOKS } from './wording.ts'

function headline(result: CompareResult): string {
  const curves = curvesIn(result)
  const last = ascending(result).findLast((i) => curves.some(([, { mean }]) => mean[i] !== null))
  const pair = formatPair(result.stimuli, result.stimulus)
  if (last === undefined)
    return `None of these estimators is defined for ${pair} ${result.recordedApart ? 'in these neurons, which were recorded apart' : 'with so few trials'}.`
  const opening = `${result.sampling === 'fresh' ? 'In fresh experiments with' : 'With'} ${count(result.trials[last], 'trial')} each of ${pair}`
  const describe = (read: (curves: EstimatorCurves) => number | null | undefined, show: (value: number) => string) =>
    listNames(
      curves.flatMap(([name, each]) => {
        const value = read(each)
        return typeof value === 'number' ? `${show(value)} (${LOOKS[name].label})` : []
      }),
      4,
    )
  const errors = describe(
    ({ error }) => error?.[last],
    (error) => `${formatNumber(100 * error, 2)}%`,
  )
  if (errors) return `${opening}, the RMS error is ${errors}.`
  const means = describe(
    ({ mean }) => mean[last],
    (mean) => formatNumber(mean, 2),
  )
  return `${opening}, the estimates in ${informationUnit(result.stimulus)} are ${means}${result.time && isConfounded(result.time) ? `, but ${NO_VERDICT}` : ''}.`
}

function estimateTable(result: CompareResult): Table {
  const curves = curvesIn(result)
  const unit = informationUnit(result.stimulus)
  const cell = ({ mean, sd }: EstimatorCurves, i: number): Cell => {
    const [value, error] = [mean[i], sd[i]]
    if (value === null) return { reason: 'Undefined' }
    return error !== null && result.sampling === 'fresh' ? { value, error } : value
  }
  return {
    type: 'table',
    id: 'estimates',
    title: 'Estimates',
    caption:
      result.sampling === 'fresh'
        ? 'Mean ± SD over independent experiments: the SD is the error of one of them.'
        : 'Means over subsamples. These overlap, so their spread is not an error, and there are no intervals: Fisher information and Decode pairs give those.',
    columns: [
      { label: 'Trials a stimulus' },
      ...curves.map(([name]) => ({ label: LOOKS[name].label, unit, help: LOOKS[name].help })),
    ],
    rows: ascending(result).map((i) => [result.trials[i], ...curves.map(([, each]) => cell(each, i))]),
  }
}

const decodersAmong = (names: EstimatorName[]) => [...new Set(names.flatMap((name) => ESTIMATORS[name].decoder ?? []))]

function methods(result: CompareResult, { estimators, repeats, splits }: Options): string {
  const decoders = decodersAmong(estimators)
  const sizes = listNames(
    ascending(result).map((i) => String(result.trials[i])),
    20,
  )
  const inRuns = result.time !== undefined && needsStretches(result.time)
  const draws =
    result.sampling === 'fresh'
      ? `${count(repeats, 'independent experiment')} simulated from the model that made the recording, with independent trials`
      : `${count(repeats, 'subsample')}, ${inRuns ? 'each a run of' : 'drawn without replacement from'} the recorded trials`
  return [
    `Estimators of linear Fisher information (Kanitscheider et al. 2015) were compared for ${formatPair(result.stimuli, result.stimulus)} in ${count(result.neurons, 'neuron')}.`,
    `At ${sizes} trials a stimulus, each was applied to the same ${draws}.`,
    ...(result.recordedApart ? [PSEUDO_METHOD] : []),
    ...(inRuns && result.time?.drift
      ? ['Direct estimates were whitened by the drift that was fitted to the whole recording.']
      : []),
    ...(decoders.length > 0 ? [crossValidationMethod(splits, inRuns), stretchMethod(result.time)] : []),
    ...decoders.map((name) => DECODERS[name].method),
  ]
    .filter(Boolean)
    .join(' ')
}

export function present(result: CompareResult, options: Options): Page {
  return {
    headline: headline(result),
    blocks: [
      ...drawable([...estimatePlots(result), ...(result.sampling === 'fresh' ? errorPlots(result) : [])]),
      estimateTable(result),
      ...drawable([timePlot(result)]),
      {
        type: 'note',
        title: 'Reading the curves',
        paragraphs: [
          'An estimate that you can trust stays level as trials are added. One that is still rising, as a decoder’s does, is a lower bound; one that is still falling, as the naive estimate is, is inflated.',
        ],
      },
    ],
    methods: methods(result, options),
    references: [KANITSCHEIDER_2015, ...referencesOf(decodersAmong(options.estimators))],
  }
}
