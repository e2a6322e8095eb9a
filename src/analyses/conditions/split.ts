import { InputError, type Warning } from '../../core/errors.ts'
import { without } from '../../core/fisher/direct.ts'
import { pairWithin } from '../../core/fisher/sites.ts'
import { quantile, range } from '../../core/numeric/vector.ts'
import { distinctValues, findColumn } from '../../core/recording/columns.ts'
import { type Column, type Recording, trialsByLevel } from '../../core/recording/recording.ts'
import { inTimeOrder } from '../../core/time/arrangement.ts'
import { formatNumber, listNames } from '../kit/wording.ts'
import { isPairWanted } from '../shared/pairs/sites.ts'
import { onTrials } from '../shared/pairs/source.ts'
import type { Side } from '../shared/pairs/sources.ts'

export interface Condition extends Side {
  label: string
  neuronNames: string[]
}

export interface Split {
  /** What differs between the conditions. */
  kind: 'trials' | 'neurons' | 'recordings'
  conditions: Condition[]
  /** Whether the conditions are stretches of time, so that it is time that is asked about. */
  isByTime?: boolean
  warnings: Warning[]
}

/** A whole recording, before it is split. Its first site is the one that is reported. */
export type Whole = Omit<Condition, 'label'> & Pick<Recording, 'trialColumns' | 'neuronColumns'>

/** A numeric column with more values than this is cut at its median. */
const MOST_CONDITIONS = 12

/** The trials that some site uses. */
function trialsOf({ sites, source }: Whole): number[] {
  if (!sites.every(isPairWanted)) return range(source.experiment.responses.rows)
  return [...new Set(sites.flatMap(({ trials }) => trials.flat()))]
}

function findAmong(columns: Column[], name: string, of: string): Column {
  if (columns.length > 0) return findColumn(columns, name)
  throw new InputError(
    'unknown-column',
    `There is no column "${name}": this recording has no ${of} columns to split by.`,
  )
}

/** Sorts the listed rows by their value in the column, with the baseline first. Rows with no value are left out. */
function classify({ name, values }: Column, rows: number[], baseline?: string): { label: string; rows: Set<number> }[] {
  const present = rows.flatMap((row) => values[row] ?? [])
  const levels = distinctValues(present)
  const having = (label: string, test: (value: Column['values'][number]) => boolean) => ({
    label,
    rows: new Set(rows.filter((row) => values[row] !== null && test(values[row]))),
  })
  if (levels.length < 2) {
    throw new InputError(
      'one-condition',
      `"${name}" has fewer than two values here. Choose another column, or remove the recording’s filter on it.`,
    )
  }
  if (levels.length > MOST_CONDITIONS) {
    if (!present.every((value) => typeof value === 'number')) {
      throw new InputError(
        'too-many-conditions',
        `"${name}" has ${levels.length} values. Filter the recording down to ${MOST_CONDITIONS} or fewer.`,
      )
    }
    if (baseline !== undefined) {
      throw new InputError(
        'baseline-without-value',
        `"${name}" has ${levels.length} values, so it is cut at its median and the lower half is the baseline. Clear the baseline.`,
      )
    }
    const median = quantile(present, 0.5)
    const text = formatNumber(median, 4)
    return [
      having(`${name} ≤ ${text}`, (value) => Number(value) <= median),
      having(`${name} > ${text}`, (value) => Number(value) > median),
    ]
  }
  const first = baseline === undefined ? levels[0] : levels.find((level) => String(level) === baseline)
  if (first === undefined)
    throw new InputError('unknown-condition', `"${name}" is never ${baseline ?? ''}. Choose from ${levels.join(', ')}.`)
  return [first, ...levels.filter((level) => level !== first)].map((level) =>
    having(`${name} = ${level}`, (value) => value === level),
  )
}

const keepTrials = (whole: Whole, label: string, trials: number[]): Condition => ({
  ...whole,
  label,
  source: onTrials(whole.source, trials),
})

function keepNeurons(whole: Whole, label: string, neurons: number[]): Condition {
  const own = new Set(whole.source.neurons)
  return {
    ...whole,
    label,
    source: { ...whole.source, neurons: neurons.filter((neuron) => own.has(neuron)).sort((a, b) => a - b) },
  }
}

/** Leaves out conditions that lack a stimulus or have no neurons. */
function usable(kind: Split['kind'], all: Condition[]): Split {
  const conditions = all.filter(({ source, sites: [site] }) => {
    const hasBoth = !isPairWanted(site) || pairWithin(source.experiment, site).trials.every(({ length }) => length > 0)
    return hasBoth && source.neurons.length > 0
  })
  const empty = listNames(all.filter((each) => !conditions.includes(each)).map(({ label }) => label))
  const lack = kind === 'neurons' ? 'no neurons' : 'no trials of one of the two stimuli'
  if (conditions.length < 2)
    throw new InputError(
      'empty-condition',
      `There are ${lack} for ${empty}, which leaves nothing to compare. Choose another pair or split.`,
    )
  return {
    kind,
    conditions,
    warnings: empty ? [{ code: 'empty-condition', message: `Left out for having ${lack}: ${empty}.` }] : [],
  }
}

export function byTrialColumn(whole: Whole, name: string, baseline?: string): Split {
  const classes = classify(findAmong(whole.trialColumns, name, 'trial'), trialsOf(whole), baseline)
  return usable(
    'trials',
    classes.map(({ label, rows }) => keepTrials(whole, label, [...rows])),
  )
}

/** The earlier and later half of each stimulus's trials, or of all if it is continuous. */
export function byHalves(whole: Whole): Split {
  const { stimulus, source } = whole
  const strata = (stimulus.continuous ? [trialsOf(whole)] : trialsByLevel(stimulus)).map((trials) =>
    inTimeOrder(source.experiment.timing.times, trials),
  )
  const half = (label: string, early: boolean) =>
    keepTrials(
      whole,
      label,
      strata.flatMap((trials) => trials.filter((_, place) => place < trials.length / 2 === early)),
    )
  return { ...usable('trials', [half('first half', true), half('second half', false)]), isByTime: true }
}

export function byNeuronColumn(whole: Whole, name: string, baseline?: string): Split {
  const classes = classify(findAmong(whole.neuronColumns, name, 'neuron'), whole.source.neurons, baseline)
  return usable(
    'neurons',
    classes.map(({ label, rows }) => keepNeurons(whole, label, [...rows])),
  )
}

/** Two lists of neurons by name. A list that is not given holds the neurons that the other does not. */
export function byNeuronLists(whole: Whole, lists: ('all' | string[] | undefined)[]): Split {
  const all = whole.source.neurons
  const places = new Map(whole.neuronNames.map((name, i) => [name, i]))
  const find = (name: string) => {
    const place = places.get(name)
    if (place !== undefined) return place
    throw new InputError('unknown-neuron', `There is no neuron "${name}". Choose from ${listNames(whole.neuronNames)}.`)
  }
  const [a, b] = lists.map((list) => (list === 'all' ? all : list && [...new Set(list)].map(find)))
  return usable('neurons', [
    keepNeurons(whole, 'group A', a ?? without(all, b ?? [])),
    keepNeurons(whole, 'group B', b ?? without(all, a ?? [])),
  ])
}
