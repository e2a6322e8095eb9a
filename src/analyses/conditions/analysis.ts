import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { MEASURES } from '../../core/fisher/measures.ts'
import { poolingWarnings } from '../../core/recording/design-checks.ts'
import { type Context, defineAnalysis, type TidyRow } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { informationUnit } from '../kit/wording.ts'
import { confoundWarnings, measureWarnings, summariseTime } from '../shared/pairs/caveats.ts'
import { EVERY_PAIR, MODEL_OPTIONS, PLACE_OPTIONS, SIZE } from '../shared/pairs/options.ts'
import { sourceOf } from '../shared/pairs/source.ts'
import { boundsOf, chooseLeadingSites, measureSides, planSides } from '../shared/pairs/sources.ts'
import { summariseSite, summariseStimulus, tidyInterval } from '../shared/pairs/summary.ts'
import { compare } from './compare.ts'
import { present } from './page.ts'
import { byRecording } from './recordings.ts'
import type { ConditionsResult } from './result.ts'
import { byHalves, byNeuronColumn, byNeuronLists, byTrialColumn, type Split, type Whole } from './split.ts'
import { allowForTime } from './time.ts'

const options = z.object({
  pair: EVERY_PAIR,
  by: field
    .column({
      of: 'trials',
      label: 'Split trials by',
      help: 'A trial column, such as attention or contrast. Many numeric values are cut at their median.',
      empty: 'First half against second half',
    })
    .optional(),
  neuronsBy: field
    .column({
      of: 'neurons',
      label: 'Or split neurons by',
      help: 'A neuron column, such as area or depth.',
      empty: 'No split',
    })
    .optional(),
  other: field
    .recording({
      label: 'Or compare with',
      help: 'A second recording with the same stimuli.',
      empty: 'No other recording',
    })
    .optional(),
  groupA: field
    .neurons({
      label: 'Neuron group A',
      help: 'Neurons by name, to compare with group B.',
      empty: 'Those not in group B',
      advanced: true,
    })
    .optional(),
  groupB: field
    .neurons({
      label: 'Neuron group B',
      help: 'Neurons by name, to compare with group A.',
      empty: 'Those not in group A',
      advanced: true,
    })
    .optional(),
  baseline: field
    .text({
      label: 'Baseline',
      help: 'The value of the column that the others are compared with.',
      empty: 'The first value',
      advanced: true,
    })
    .optional(),
  size: SIZE,
  ...MODEL_OPTIONS,
  ...PLACE_OPTIONS,
})

function chooseSplit(
  context: Context<'recording', unknown>,
  whole: Whole,
  chosen: z.output<typeof options>,
): Split | Promise<Split> {
  const { by, neuronsBy, other, groupA, groupB, baseline } = chosen
  if ([by, neuronsBy, other, groupA ?? groupB].filter((option) => option !== undefined).length > 1) {
    throw new InputError(
      'several-splits',
      'Choose only one of a trial column, a neuron column, groups of neurons and another recording.',
    )
  }
  if (by !== undefined) return byTrialColumn(whole, by, baseline)
  if (neuronsBy !== undefined) return byNeuronColumn(whole, neuronsBy, baseline)
  if (baseline !== undefined)
    throw new InputError(
      'baseline-without-column',
      'A baseline is a value of a column. Choose a column to split by, or clear the baseline.',
    )
  if (other !== undefined) return byRecording(context, whole, 'other', chosen)
  return (groupA ?? groupB) ? byNeuronLists(whole, [groupA, groupB]) : byHalves(whole)
}

function tidy({ conditions, comparisons, stimulus }: ConditionsResult): TidyRow[] {
  const unit = informationUnit(stimulus)
  return [
    ...conditions.flatMap((each) => MEASURES.map((measure) => tidyInterval(each.label, measure, each[measure], unit))),
    ...comparisons.flatMap(({ condition, baseline, crossed, matched = null, overall, ...differences }) => [
      tidyInterval(`${condition} − ${baseline}`, 'matched', matched, unit),
      ...(overall ? [tidyInterval(`${condition} − ${baseline}`, 'overall', overall.biasCorrected, unit)] : []),
      ...MEASURES.map((measure) => tidyInterval(`${condition} − ${baseline}`, measure, differences[measure], unit)),
      ...(crossed
        ? [
            tidyInterval(`${baseline} → ${condition}`, 'crossed', crossed.fromBaseline, unit),
            tidyInterval(`${condition} → ${baseline}`, 'crossed', crossed.toBaseline, unit),
          ]
        : []),
    ]),
  ]
}

export const analysis = defineAnalysis({
  takes: 'recording',
  pace: 'slow',
  options,
  async run(context, chosen): Promise<ConditionsResult> {
    const { recording } = context.input
    const { stimulus, neuronNames, trialColumns, neuronColumns } = recording
    const { source, covariates, warnings } = sourceOf(recording, chosen)
    const { sites, scope } = chooseLeadingSites(stimulus, chosen, context.seed)
    const split = await chooseSplit(
      context,
      { source, stimulus, sites, neuronNames, trialColumns, neuronColumns },
      chosen,
    )
    const timed = allowForTime(split, await planSides(context, split.conditions, [0, 0.2]))
    const measured = await measureSides(context, timed.rows, sites, scope, chosen.size, [0.2, 0.6])
    const compared = await compare(context, split, measured, timed.warnings.length === 0)
    const cells = measured.sides.map(({ first }, k) => ({ ...first, label: split.conditions[k].label }))
    const worst = measured.sides.map(({ all }, k) => ({
      ...(all.find(({ plan }) => plan.time.confounded) ?? all[0]),
      label: cells[k].label,
    }))
    const aboutNeurons =
      split.kind === 'recordings'
        ? cells.flatMap((cell, k) => measureWarnings([cell], split.conditions[k].neuronNames))
        : measureWarnings(cells, neuronNames)
    const { trials, ...site } = summariseSite(sites[0], cells[0].plan, stimulus)
    return {
      stimulus: summariseStimulus(stimulus),
      ...site,
      covariates,
      recordedApart: cells.some((cell) => cell.source.recordedApart),
      split: split.kind,
      size: measured.size,
      averaged: measured.over,
      conditions: cells.map((cell, k) => {
        const [{ found, label, plan }, { mean }] = [cell, measured.sides[k]]
        const beside = {
          matched: found.atSize && boundsOf(found.atSize),
          overall: mean && boundsOf(mean),
          time: summariseTime(cell),
        }
        return { label, trials: plan.trials, neurons: found.census.varying, ...boundsOf(found), ...beside }
      }),
      comparisons: compared.comparisons,
      warnings: [
        ...timed.warnings,
        ...confoundWarnings(worst),
        ...split.warnings,
        ...warnings,
        ...aboutNeurons,
        ...poolingWarnings(
          stimulus,
          trialColumns.filter(({ name }) => name !== chosen.by && !covariates.includes(name)),
        ),
        ...compared.warnings,
      ],
    }
  },
  judges: ['pooled-factor'],
  present: (result, _options, view) => present(result, view),
  tidy,
})
