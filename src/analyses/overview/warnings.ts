import type { Warning } from '../../core/errors.ts'
import { isConfounded } from '../../core/time/resampling.ts'
import { count, listNames } from '../kit/wording.ts'
import { confoundWarning } from '../shared/decoders/time.ts'
import { applicable } from '../shared/pairs/warnings.ts'
import type { OverviewResult } from './result.ts'

/** The warnings that say what this page cannot show, and cast no doubt on the data. */
export const HARMLESS = ['not-counts', 'no-correlations', 'tuning-limited', 'stimulus-grouped']

/** `11 neurons have a problem (7 drifting, 4 silent)`, with the commonest first. One neuron may have several. */
export function describeProblems({ neurons }: Pick<OverviewResult, 'neurons'>): string {
  const troubled = neurons.filter(({ problems }) => problems.length > 0)
  const totals = new Map<string, number>()
  for (const problem of troubled.flatMap(({ problems }) => problems))
    totals.set(problem, (totals.get(problem) ?? 0) + 1)
  const kinds = [...totals]
    .sort((a, b) => b[1] - a[1])
    .map(([problem, total]) => `${total} ${problem === 'rare' ? 'rarely active' : problem}`)
  return `${count(troubled.length, 'neuron has', 'neurons have')} a problem (${kinds.join(', ')})`
}

function problemWarning({ neurons }: Pick<OverviewResult, 'neurons'>): Warning[] {
  const names = neurons.filter(({ problems }) => problems.length > 0).map(({ name }) => name)
  if (names.length === 0) return []
  const whereNeuron = [{ column: 'neuron', test: 'is-not', values: names }]
  const message = `${describeProblems({ neurons })}: ${listNames(names)}.`
  const remedies = [{ label: names.length === 1 ? 'Leave it out' : 'Leave them out', hints: { whereNeuron } }]
  return [{ code: 'problem-neurons', message, ...(names.length < neurons.length && { remedies }) }]
}

export function warningsOf(result: Omit<OverviewResult, 'warnings'>): Warning[] {
  const { neurons, stimulus, isCounts, noiseCorrelations, time, recordedApart } = result
  const drawn = neurons.filter(({ tuning }) => tuning).length
  return [
    ...(time && isConfounded(time) ? [confoundWarning(stimulus.name)] : []),
    ...problemWarning(result),
    ...applicable(
      [
        !isCounts,
        'not-counts',
        'The responses are not spike counts, so they have no Fano factors. Fisher information does not need counts.',
      ],
      [
        !noiseCorrelations,
        'no-correlations',
        recordedApart
          ? 'The neurons were recorded apart, so they share no trials and have no noise correlations.'
          : 'Noise correlations need two neurons that vary over repeated trials of a stimulus.',
      ],
      [
        drawn < neurons.length,
        'tuning-limited',
        `Tuning curves are kept for only the ${count(drawn, 'most strongly tuned neuron')}.`,
      ],
    ),
  ]
}
