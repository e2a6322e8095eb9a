import { FALSE_ALARMS } from '../../core/decoding/roc.ts'
import { choosePairs, type Pair, summaryPairs } from '../../core/recording/pairs.ts'
import type { Stimulus } from '../../core/recording/recording.ts'
import { needsStretches } from '../../core/time/resampling.ts'
import { defineAnalysis, type TidyRow } from '../kit/analysis.ts'
import { formatPair, informationUnit } from '../kit/wording.ts'
import { decodePairs } from '../shared/decoders/decode-pairs.ts'
import { measureDirectly } from '../shared/decoders/direct.ts'
import type { Decoders, Direct } from '../shared/decoders/result.ts'
import { tasks } from '../shared/decoders/tasks.ts'
import type { Findings } from '../shared/pairs/findings.ts'
import { knownTruths, truthOnly } from '../shared/pairs/known-truths.ts'
import { summarisePair, summariseStimulus, tidyInterval } from '../shared/pairs/summary.ts'
import { leftOutWarnings, openingWarnings, placeOf, reliabilityWarnings } from '../shared/pairs/warnings.ts'
import { type Options, options } from './options.ts'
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

/**
 * The pairs to decode, and the places among them of those that are averaged. Categories are listed each with the next, and
 * then come the other pairs that a summary needs.
 */
function chooseAll(stimulus: Stimulus, wanted: Options['pair'], seed: number) {
  const listed = choosePairs(stimulus, wanted)
  if (listed.length === 1) return { chosen: listed, averaged: [], unsampled: 0 }
  const { pairs, population } = summaryPairs(stimulus, seed)
  const keyOf = ({ stimuli }: Pair) => JSON.stringify(stimuli)
  const chosen = [...new Map([...listed, ...pairs].map((pair) => [keyOf(pair), pair])).values()]
  const keys = chosen.map(keyOf)
  return { chosen, averaged: pairs.map((pair) => keys.indexOf(keyOf(pair))), unsampled: population - pairs.length }
}

/** `diagEq29` is left out unless I_shuffle and I_diag were asked for. */
function directOf({ direct, ranges: { biasCorrected, shuffle, diag } }: Findings, diagEq29?: number | null): Direct {
  return {
    naive: direct?.naive ?? null,
    biasCorrected: biasCorrected?.value ?? null,
    ci95: biasCorrected?.ci95 ?? null,
    ...(diagEq29 !== undefined && {
      shuffle: shuffle?.value ?? null,
      shuffleCi95: shuffle?.ci95 ?? null,
      diag: diag?.value ?? null,
      diagCi95: diag?.ci95 ?? null,
      diagEq29,
    }),
  }
}

const withoutDiag = (decoders: Decoders): Decoders =>
  Object.fromEntries(
    Object.entries(decoders).map(([name, found]) => [
      name,
      'diag' in found ? { ...found, diag: null, diagCi95: null } : found,
    ]),
  )

export const analysis = defineAnalysis({
  takes: 'recording',
  options,
  pace: 'slow',
  async run(context, { pair: wanted, method, permutations, ...scheme }): Promise<DecodeResult> {
    const { recording } = context.input
    const { responses, neuronNames, recordedApart } = recording
    const { chosen, averaged, unsampled } = chooseAll(recording.stimulus, wanted, context.seed)
    const settings = { ...scheme, methods: [...new Set(method)], permutations }
    const decoded = await decodePairs(context, recording, chosen, settings, { span: [0, 0.85] })
    const direct = await measureDirectly(context, recording, chosen, [0.85, 0.95])
    const inputs = chosen.map((pair) => ({ responses, pair, splits: scheme.splits, seed: context.seed }))
    const byShuffling = await context.map(tasks.diagEq29, scheme.correlations ? inputs : [], {
      label: 'Shuffling trials',
      span: [0.95, 1],
    })
    const known = await knownTruths(context, recording, chosen, { span: [1, 1] })
    const pairs = chosen.map((pair, i): DecodedPair => {
      const { decoders, time } = decoded[i]
      // Eq. 29 needs real correlations, and independent trials.
      const isValid = !recordedApart && !(time.drift && needsStretches(time))
      return {
        ...summarisePair(pair),
        neurons: direct[i].census.varying,
        decoders: recordedApart ? withoutDiag(decoders) : decoders,
        direct: directOf(direct[i], scheme.correlations && !isValid ? null : byShuffling.at(i)),
        truth: known && truthOnly(known[i]),
        time,
      }
    })
    const summary = summarisePairs(
      averaged.map((i) => pairs[i]),
      settings.methods,
      unsampled,
    )
    const stimulus = summariseStimulus(recording.stimulus)
    const places = chosen.map((pair, i) => placeOf(pair, direct[i].census, stimulus))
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
