import { InputError } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import { choosePair } from '../../core/recording/pairs.ts'
import type { Stimulus } from '../../core/recording/recording.ts'
import type { Context } from '../kit/analysis.ts'
import { count, informationUnit } from '../kit/wording.ts'
import type { ModelOptions } from '../shared/pairs/options.ts'
import { isPairWanted, type Wanted } from '../shared/pairs/sites.ts'
import { sourceOf } from '../shared/pairs/source.ts'
import type { Condition, Split, Whole } from './split.ts'
import { tasks } from './tasks.ts'

export function haveSameNeurons(a: Condition, b: Condition): boolean {
  return a.neuronNames.length === b.neuronNames.length && a.neuronNames.every((name, i) => name === b.neuronNames[i])
}

/** The same site in another stimulus. A pair that it lacks has no trials there, and so is left out of a mean. */
function siteIn(stimulus: Stimulus, site: Wanted, isRequired: boolean): Wanted {
  if (!isPairWanted(site)) return site
  const isShown = site.stimuli.every((level) => stimulus.levels.includes(level))
  return isShown || isRequired ? choosePair(stimulus, site.stimuli) : { ...site, trials: [[], []] }
}

const trialsIn = ({ source, sites: [site] }: Condition) => ({
  responses: source.experiment.responses,
  trials: isPairWanted(site) ? site.trials.flat() : range(source.experiment.responses.rows),
})

/** This recording against another, at the same stimuli. */
export async function byRecording(
  context: Context<'recording', unknown>,
  whole: Whole,
  option: string,
  model: ModelOptions,
): Promise<Split> {
  const { recording: other, name } = await context.otherRecording(option)
  const sites = whole.sites.map((site, k) => siteIn(other.stimulus, site, k === 0))
  const [here, there] = [whole.sites[0], sites[0]]
  const isAlike =
    isPairWanted(here) && isPairWanted(there)
      ? Math.abs(there.gap / here.gap - 1) <= 1e-4
      : other.stimulus.period === whole.stimulus.period && !other.stimulus.second
  if (informationUnit(other.stimulus) !== informationUnit(whole.stimulus) || !isAlike) {
    throw new InputError(
      'different-stimuli',
      `${name} describes its stimulus with another unit or period. Import both recordings with the same ones.`,
    )
  }
  const a = { ...whole, label: 'this recording' }
  const b = {
    label: name,
    source: sourceOf(other, model).source,
    stimulus: other.stimulus,
    sites,
    neuronNames: other.neuronNames,
  }
  if (!haveSameNeurons(a, b)) {
    const message =
      'The recordings’ neurons have different names, so one’s decoder cannot be read on the other, and there is no crossed information.'
    return { kind: 'recordings', conditions: [a, b], warnings: [{ code: 'different-neurons', message }] }
  }
  const common = await context.run(tasks.commonTrials, [trialsIn(a), trialsIn(b)], {
    label: 'Looking for shared trials',
    span: [0, 0],
  })
  if (common > 0) {
    throw new InputError(
      'shared-trials',
      `${name} has ${count(common, 'trial')} in common with this recording, so the two are not independent. Filter them so that they share none.`,
    )
  }
  const message = 'Crossed information assumes that neurons with the same name are the same cells in both recordings.'
  return { kind: 'recordings', conditions: [a, b], warnings: [{ code: 'same-neurons-assumed', message }] }
}
