import { z } from 'zod'
import { defineAnalysis } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { count, informationUnit } from '../kit/wording.ts'
import { measureCrossings, NOT_CROSSED } from '../shared/crossed/measure.ts'
import { driftWarnings, measureWarnings, summariseTime } from '../shared/pairs/caveats.ts'
import { chooseSize, measureSites, subsetsFor } from '../shared/pairs/measure.ts'
import { MODEL_OPTIONS, SIZE } from '../shared/pairs/options.ts'
import { sourceOf } from '../shared/pairs/source.ts'
import { boundsOf, planSides, requireMeasurable } from '../shared/pairs/sources.ts'
import { summariseSite, summariseStimulus, tidyInterval } from '../shared/pairs/summary.ts'
import { present } from './page.ts'
import type { CrossedResult, Side } from './result.ts'
import { chooseSets, sharedTrials, splitShared } from './sets.ts'

const options = z.object({
  pair: field
    .pair({
      label: 'Training pair',
      help: 'The stimuli for which the decoder is optimal.',
      empty: 'The first two stimuli',
    })
    .optional(),
  testPair: field
    .pair({
      label: 'Test pair',
      help: 'The stimuli on which the decoder is read. Unless chosen, a distant pair or, with a test filter, the training pair.',
      empty: 'Automatic',
    })
    .optional(),
  testWhere: field
    .filters({
      label: 'Test trials',
      help: 'Read the decoder on the trials that match, in place of the recording’s own filter on that column.',
      empty: 'The recording’s own trials',
    })
    .optional(),
  splitShared: field
    .flag({ label: 'Split shared trials', help: 'Give a random half of any trials that both sets hold to each.' })
    .default(false),
  size: SIZE,
  ...MODEL_OPTIONS,
})

/** Warnings about I_shuffle and I_diag, which this analysis does not show. */
const UNCORRELATED = ['shuffle-undefined', 'diag-undefined', 'skewed-responses']

function refusal(shared: number) {
  const message = `The training and test sets share ${count(shared, 'trial')}, which would inflate crossed information, so it was not computed. Choose sets that share none, or split the shared trials between them.`
  return { crossings: [NOT_CROSSED, NOT_CROSSED], warnings: [{ code: 'shared-trials', message }] }
}

export const analysis = defineAnalysis({
  takes: 'recording',
  pace: 'slow',
  options,
  async run(context, chosen): Promise<CrossedResult> {
    const { stimulus, neuronNames, recordedApart } = context.input.recording
    const asked = await chooseSets(context, chosen)
    const shared = sharedTrials(asked).flat().length
    const sets = chosen.splitShared ? splitShared(asked, context.seed) : asked
    const modelled = sets.map(({ recording }) => sourceOf(recording, chosen))
    const sides = sets.map(({ recording, pair }, i) => ({
      source: modelled[i].source,
      stimulus: recording.stimulus,
      sites: [pair],
    }))
    const cells = (await planSides(context, sides, [0.05, 0.1])).map(([cell], i) => ({ ...cell, label: sets[i].label }))
    requireMeasurable(cells)
    const subsets = subsetsFor(chooseSize(cells, chosen.size), context.seed, 'crossed')
    const owns = await measureSites(
      context,
      cells.map((cell) => ({ ...cell, subsets })),
      [0.1, 0.2],
    )
    const [train, test] = cells.map((cell, i): Side => ({
      label: cell.label,
      ...summariseSite(sets[i].pair, cell.plan, stimulus),
      neurons: owns[i].census.distinct,
      biasCorrected: boundsOf(owns[i]).biasCorrected,
      time: summariseTime(cell),
    }))
    const isRefused = shared > 0 && !chosen.splitShared
    const directions = [
      { label: 'the training set’s decoder', train: cells[0], test: cells[1] },
      { label: 'the test set’s decoder', train: cells[1], test: cells[0] },
    ]
    const whole = isRefused
      ? refusal(shared)
      : recordedApart
        ? { crossings: [NOT_CROSSED, NOT_CROSSED], warnings: [] }
        : await measureCrossings(context, directions, null, [0.2, subsets ? 0.4 : 1])
    const sized =
      subsets && !isRefused && !recordedApart ? await measureCrossings(context, directions, subsets, [0.4, 1]) : null
    const [{ value: crossed, ...uncertainty }, converse] = whole.crossings
    const [ownTrain, ownTest] = owns.map(({ atSize }) => atSize && boundsOf(atSize).biasCorrected)
    return {
      stimulus: summariseStimulus(stimulus),
      covariates: modelled[0].covariates,
      recordedApart,
      train,
      test,
      sharedTrials: shared,
      crossed,
      ...uncertainty,
      converse,
      matched: subsets &&
        sized && {
          size: subsets.size,
          forward: sized.crossings[0],
          converse: sized.crossings[1],
          train: ownTrain,
          test: ownTest,
        },
      warnings: [
        ...(sized ?? whole).warnings,
        ...driftWarnings(cells),
        ...modelled[0].warnings,
        ...measureWarnings(
          cells.map((cell, i) => ({ ...cell, found: owns[i] })),
          neuronNames,
        ).filter(({ code }) => !UNCORRELATED.includes(code)),
      ],
    }
  },
  present,
  tidy({ train, test, crossed, ci95, converse, matched, stimulus }) {
    const unit = informationUnit(stimulus)
    return [
      tidyInterval(`${train.label} → ${test.label}`, 'crossed', { value: crossed, ci95 }, unit),
      tidyInterval(`${test.label} → ${train.label}`, 'crossed', converse, unit),
      ...(matched ? [tidyInterval(`${train.label} → ${test.label}`, 'matched', matched.forward, unit)] : []),
      ...[train, test].map((side) => tidyInterval(side.label, 'biasCorrected', side.biasCorrected, unit)),
    ]
  },
})
