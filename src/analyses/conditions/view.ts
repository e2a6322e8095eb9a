// Which of a result's comparisons a page shows: the mean over pairs or the one pair, and of how many neurons.
import type { Selector, View } from '../kit/page.ts'
import { count } from '../kit/wording.ts'
import type { Bounds } from '../shared/pairs/sources.ts'
import { bothStimuli, describeScope, labelOf } from '../shared/pairs/summary.ts'
import type { ConditionsResult, Differences } from './result.ts'

export interface Shown {
  /** `0° and 30°`, or `direction, on average over 12 pairs of neighbouring stimuli,`. */
  about: string
  size: number | null
  estimates: Bounds[]
  differences: Differences[]
}

const NOTHING = { biasCorrected: null, shuffle: null, diag: null }

export function shownIn(result: ConditionsResult, view: View): { shown: Shown; selectors: Selector[] } {
  const { conditions, comparisons, stimulus, averaged, size = null } = result
  const [about, label] = [bothStimuli(result, stimulus), labelOf(result, stimulus)]
  const ofSize = size === null ? '' : `, ${count(size, 'neuron')}`
  const choices: (Shown & { value: string; label: string })[] = []
  if (averaged && conditions.every(({ overall }) => overall)) {
    choices.push({
      value: 'overall',
      label: `The mean${ofSize}`,
      about: `${stimulus.name}, on average over ${describeScope(averaged)},`,
      size,
      estimates: conditions.map(({ overall }) => overall ?? NOTHING),
      differences: comparisons.map(({ overall }) => overall ?? NOTHING),
    })
  }
  if (size !== null && comparisons.some(({ matched }) => matched)) {
    const differences = comparisons.map(({ matched }) => (matched ? { ...matched, biasCorrected: matched } : NOTHING))
    choices.push({
      value: 'matched',
      label: label + ofSize,
      about,
      size,
      estimates: conditions.map(({ matched }) => matched ?? NOTHING),
      differences,
    })
  }
  choices.push({
    value: 'whole',
    label: size === null ? label : `${label}, all neurons`,
    about,
    size: null,
    estimates: conditions,
    differences: comparisons,
  })
  const shown = choices.find(({ value }) => value === view.scope) ?? choices[0]
  const selector = {
    id: 'scope',
    label: 'Compare',
    value: shown.value,
    choices: choices.map(({ value, label }) => ({ value, label })),
  }
  return { shown, selectors: choices.length > 1 ? [selector] : [] }
}
