import type { Rule } from '../../core/recording/preparation.ts'
import type { ImportHints } from '../../formats/hints.ts'

type Setting = keyof ImportHints

const NO_SPACE: ImportHints = {
  stimulusName: null,
  unit: '',
  period: null,
  categorical: false,
  stimulusBins: null,
  equalSteps: false,
  blank: [],
  rename: [],
  continuous: null,
  logStimulus: false,
  secondStimulus: null,
}

/** Completes a change to a stored recording: what was said of one stimulus is not true of the next. */
export const forNewStimulus = (update: ImportHints) => ('stimulus' in update ? { ...NO_SPACE, ...update } : update)

const OF_STIMULUS = Object.keys(NO_SPACE) as Setting[]
const OF_TRIALS: Setting[] = ['stimulus', 'where', 'onset', 'onsetFrom', 'trialTime', 'skipTrials', ...OF_STIMULUS]
/** Trials come from one of a table, a track and a stream. */
const OF_SOURCE: Setting[] = [...OF_TRIALS, 'events', 'eventUnit', 'stimulusStream', 'track', 'trackTime', 'bin']
const WINDOWS: Setting[] = ['window', 'baselineWindow']
const OF_SHAPE: Setting[] = [...OF_TRIALS, 'whereNeuron', 'labelColumns', 'neuronColumns', 'timeColumns', ...WINDOWS]
const OF_LAYOUT: Setting[] = [
  ...OF_SHAPE,
  'axes',
  'header',
  'transposed',
  'trialId',
  'neuronId',
  'response',
  'spikeTime',
  'segment',
  'padding',
  'frameTimes',
  'neuropil',
  'stimulusStream',
  'track',
  'trackTime',
  'bin',
]

/** The choices that lose their meaning when a setting changes, and so go back to being guessed. */
const DEPENDENTS: Partial<Record<Setting, Setting[]>> = {
  counts: [...OF_LAYOUT, 'layout', 'events'],
  layout: OF_LAYOUT,
  header: OF_SHAPE,
  transposed: [...OF_SHAPE, 'header'],
  join: [...OF_TRIALS, 'recordedApart'],
  events: OF_SOURCE.filter((name) => name !== 'eventUnit'),
  stimulusStream: OF_SOURCE,
  track: [...OF_SOURCE.filter((name) => name !== 'bin'), ...WINDOWS],
  stimulus: OF_STIMULUS,
  onset: ['onsetFrom'],
  binWidth: WINDOWS,
}

const withoutNumbers = (value: unknown) => JSON.stringify(value).replace(/\d+/g, '')

/**
 * The user's hints after a change to the settings that are shown. Confirming what is shown undoes nothing, and nor does
 * moving from `data{7}` to `data{8}`.
 */
export function edited(hints: ImportHints, shown: ImportHints, change: ImportHints): ImportHints {
  const stale = (Object.keys(change) as Setting[]).flatMap((name) => {
    const [before, after] = [shown[name] ?? null, change[name] ?? null]
    const same = name === 'counts' ? withoutNumbers(before) === withoutNumbers(after) : before === after
    return same ? [] : (DEPENDENTS[name] ?? [])
  })
  const kept = Object.entries(hints).filter(([name]) => !stale.includes(name as Setting))
  return { ...Object.fromEntries(kept), ...change }
}

/** A remedy as a change to the settings. Its filters join those that are there, in place of any that they contradict. */
export function remedied(shown: ImportHints, hints: ImportHints): ImportHints {
  const joined = (['where', 'whereNeuron'] as const).flatMap((name) => {
    const added = hints[name]
    if (!added?.length) return []
    const isReplaced = (rule: Rule) =>
      added.some(({ column, test }) => column === rule.column && test === rule.test && test !== 'is-not')
    return [[name, [...(shown[name] ?? []).filter((rule) => !isReplaced(rule)), ...added]] as const]
  })
  return { ...hints, ...Object.fromEntries(joined) }
}

/** Choices whose labels are their values. */
export const named = <Value extends string | number>(values: readonly Value[] = []) =>
  values.map((value) => ({ value, label: String(value) }))

/** Choices from each value's label. */
export const labelled = <Value extends string>(labels: Record<Value, string>) =>
  (Object.keys(labels) as Value[]).map((value) => ({ value, label: labels[value] }))
