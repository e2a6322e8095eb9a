import { FALSE_ALARMS } from '../../core/decoding/roc.ts'
import { choosePairs, spansOpening } from '../../core/recording/pairs.ts'
import { defineAnalysis, type TidyRow } from '../kit/analysis.ts'
import { formatPair, informationUnit } from '../kit/wording.ts'
import { decodePairs } from '../shared/decoders/decode-pairs.ts'
import { tasks } from '../shared/decoders/tasks.ts'
import { knownTruths, truthOnly } from '../shared/pairs/known-truths.ts'
import { summarisePair, summariseStimulus, tidyInterval } from '../shared/pairs/summary.ts'
import { leftOutWarnings, openingWarnings, placeOf, reliabilityWarnings } from '../shared/pairs/warnings.ts'
import { options } from './options.ts'
import { present } from './page.ts'
import type { DecodedPair, DecodeResult } from './result.ts'
import { summarisePairs } from './summary.ts'
import { decodeWarnings } from './warnings.ts'

function tidy({ stimulus, pairs, summary }: DecodeResult): TidyRow[] {
  const unit = informationUnit(stimulus)
  const items = pairs.map(({ stimuli, decoders }) => ({ item: formatPair(stimuli, stimulus), decoders }))
  return [...(summary ? [{ item: 'All pairs', decoders: summary.decoders }] : []), ...items].flatMap(
    ({ item, decoders }) =>
      Object.entries(decoders).flatMap(
        ([name, { information, ci95, accuracy, accuracyCi95 = null, area = null, areaCi95 = null }]) => [
          tidyInterval(item, `${name}.information`, { value: information, ci95 }, unit),
          tidyInterval(item, `${name}.accuracy`, { value: accuracy, ci95: accuracyCi95 }, ''),
          tidyInterval(item, `${name}.area`, { value: area, ci95: areaCi95 }, ''),
        ],
      ),
  )
}

/** Leaves undefined whatever needs the correlations of neurons that were recorded apart. */
function withoutCorrelations({ decoders, direct, ...rest }: DecodedPair): DecodedPair {
  const cut = <T extends object>(found: T): T => ({ ...found, ...('diag' in found && { diag: null, diagCi95: null }) })
  return {
    ...rest,
    decoders: Object.fromEntries(Object.entries(decoders).map(([name, found]) => [name, cut(found)])),
    direct: {
      ...cut(direct),
      naive: null,
      biasCorrected: null,
      ci95: null,
      ...('diagEq29' in direct && { diagEq29: null }),
    },
  }
}

export const analysis = defineAnalysis({
  takes: 'recording',
  options,
  pace: 'slow',
  async run(context, { pair: wanted, method, permutations, ...scheme }): Promise<DecodeResult> {
    const { recording } = context.input
    const { responses, isCounts, neuronNames, recordedApart } = recording
    const chosen = choosePairs(recording.stimulus, wanted)
    const settings = { ...scheme, methods: [...new Set(method)], permutations }
    const decoded = await decodePairs(context, recording, chosen, settings, { span: [0, 0.9] })
    const inputs = chosen.map((pair) => ({ ...scheme, responses, isCounts, pair, seed: context.seed }))
    const label = 'Estimating directly'
    const direct = await context.map(tasks.direct, inputs, { label, span: [0.9, 0.95] })
    const uncorrelated = await context.map(tasks.uncorrelated, scheme.correlations ? inputs : [], {
      label,
      span: [0.95, 1],
    })
    const known = await knownTruths(context, recording, chosen, { span: [1, 1] })
    const found = chosen.map((pair, i): DecodedPair => ({
      ...summarisePair(pair),
      neurons: direct[i].census.varying,
      ...decoded[i],
      direct: { ...direct[i].estimates, ...uncorrelated.at(i) },
      truth: known && truthOnly(known[i]),
    }))
    const pairs = recordedApart ? found.map(withoutCorrelations) : found
    const isLocal = (i: number) => !spansOpening(recording.stimulus)(chosen[i])
    const summary = summarisePairs(
      pairs.filter((_, i) => isLocal(i)),
      settings.methods,
      0,
    )
    const stimulus = summariseStimulus(recording.stimulus)
    const places = chosen.map((pair, i) => placeOf(pair, { ...direct[i].census, confounded: false }, stimulus))
    const warnings = [
      ...decodeWarnings(pairs, stimulus, recordedApart),
      ...leftOutWarnings(places, neuronNames),
      ...reliabilityWarnings(places),
      ...openingWarnings(recording.stimulus, chosen),
    ]
    return { stimulus, pairs, summary, falseAlarms: FALSE_ALARMS, recordedApart, warnings }
  },
  present,
  tidy,
})
