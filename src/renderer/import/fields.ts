// The settings that say how a file is laid out. A layout shows one by settling it or offering values for it, so the form
// knows nothing of any layout.
import type { ImportHints } from '../../formats/hints.ts'
import type { Inspection } from '../../formats/index.ts'
import { labelled, named } from './edits.ts'
import type { SettingOf } from './settings.ts'

type Found = Pick<Inspection, 'files' | 'options'>
interface Choice {
  value: string | number
  label: string
}

export type Field = {
  label: string
  help?: string
  /** Whether it is shown, where being settled or offered is not the test. */
  applies?: (settings: ImportHints, found: Found) => boolean
} & (
  | { type: 'check'; name: SettingOf<boolean> }
  | { type: 'number'; name: SettingOf<number>; placeholder: string; accept?: (value: number) => number }
  | {
      type: 'select'
      name: SettingOf<string | number>
      choices: (found: Found) => Choice[]
      none?: string
      usual?: number
    }
)

type More = Pick<Field, 'help' | 'applies'> & { none?: string; usual?: number }

const LAYOUTS = labelled({
  wide: 'Wide table',
  long: 'Long table',
  array: 'Array',
  spikes: 'Spike times',
  traces: 'Traces',
})
const UNITS = labelled({ s: 'Seconds', ms: 'Milliseconds', us: 'Microseconds', samples: 'Samples or frames' })
/** These formats say what their times are in. */
const TIMED_FORMATS = ['NWB', 'Kilosort/phy', 'NeuroExplorer']

/** An address as people would say it. */
export function placeName({ files }: Pick<Found, 'files'>, address: string): string {
  const [, file = '1', rest = address] = /^@(\d+)\/?(.*)/.exec(address) ?? []
  const name = files.at(Number(file) - 1)?.name ?? address
  if (['', '/', 'table', 'array'].includes(rest)) return name
  return file === '1' ? rest : `${name}: ${rest.replace(/^table[./]|^array/, '')}`
}

const choice = (
  name: SettingOf<string | number>,
  label: string,
  choices: (found: Found) => Choice[],
  more: More = {},
): Field => ({ type: 'select', name, label, choices, ...more })
const column = (name: SettingOf<string>, label: string, more?: More) =>
  choice(name, label, ({ options }) => named(options[name]), more)
const place = (name: SettingOf<string>, label: string, more?: More) =>
  choice(
    name,
    label,
    (found) => (found.options[name] ?? []).map((value) => ({ value, label: placeName(found, value) })),
    more,
  )

const isTimed = ({ layout }: ImportHints) => layout === 'spikes' || layout === 'traces'
const hasBins = (settings: ImportHints) =>
  !isTimed(settings) && Boolean(settings.timeColumns ?? settings.axes?.includes('time'))
const countsSamples = ({ timeUnit, eventUnit }: ImportHints) => timeUnit === 'samples' || eventUnit === 'samples'

export const RESPONSE_FIELDS: Field[] = [
  place('counts', 'Taken from'),
  choice('layout', 'Layout', ({ options }) => LAYOUTS.filter(({ value }) => options.layout?.includes(value)), {
    help: 'A wide table has a column a neuron. A long table has a row for each neuron on each trial. Traces have a value for each frame.',
  }),
  { type: 'check', name: 'header', label: 'Names come first', applies: ({ layout }) => layout === 'wide' },
  { type: 'check', name: 'transposed', label: 'A row is a neuron', applies: ({ layout }) => layout === 'wide' },
  column('spikeTime', 'Spike time column'),
  column('trialId', 'Trial column'),
  column('response', 'Response column'),
  column('segment', 'Clock restarts with', { none: 'Nothing' }),
  choice('absent', 'Where a neuron is absent', () => labelled({ zero: 'A response of zero', missing: 'Not recorded' })),
  { type: 'number', name: 'padding', label: 'Padded with', placeholder: 'Nothing', accept: Number },
  {
    type: 'number',
    name: 'neuropil',
    label: 'Neuropil factor',
    placeholder: 'None',
    accept: (factor) => Math.max(0, Math.min(2, factor)),
    help: 'This multiple of Fneu is subtracted from F. suite2p itself uses 0.7.',
    applies: ({ counts, neuropil }, { files }) =>
      Boolean(neuropil) || (counts === 'F' && files[0].format === 'suite2p'),
  },
]

export const CLOCK_FIELDS: Field[] = [
  { type: 'number', name: 'binWidth', label: 'Bin width (s)', placeholder: 'As in the file', applies: hasBins },
  {
    type: 'number',
    name: 'binStart',
    label: 'First bin starts (s)',
    placeholder: 'As in the file, or 0',
    accept: Number,
    applies: hasBins,
  },
  place('frameTimes', 'Frame times', { none: 'At a steady rate' }),
  choice('timeUnit', 'Times are in', () => UNITS, {
    applies: ({ timeUnit }, { files }) => Boolean(timeUnit) && !TIMED_FORMATS.includes(files[0].format),
  }),
  {
    type: 'number',
    name: 'sampleRate',
    label: 'Frame rate (Hz)',
    placeholder: 'As in the file',
    applies: (settings) => settings.layout === 'traces' && (!settings.frameTimes || countsSamples(settings)),
  },
  {
    type: 'number',
    name: 'sampleRate',
    label: 'Sample rate (Hz)',
    placeholder: 'As in the file',
    applies: (settings) => settings.layout !== 'traces' && countsSamples(settings),
  },
]

export const TRIAL_FIELDS: Field[] = [
  place('events', 'Table of trials', { none: 'None' }),
  place('stimulusStream', 'Stimulus at each frame', {
    none: 'None',
    help: 'A trial starts at each frame where this changes to something that is not blank.',
  }),
  place('track', 'Tracked variable', {
    none: 'None',
    help: 'Such as heading or position. Consecutive bins of time then stand for trials.',
  }),
  place('trackTime', 'Its times', { none: 'The frames’' }),
  {
    type: 'number',
    name: 'bin',
    label: 'Length of a bin (s)',
    placeholder: '',
    applies: ({ track }) => Boolean(track),
  },
  choice('eventUnit', 'Its times are in', () => UNITS),
  choice('firstSample', 'Counted from', () => named([0, 1]), {
    usual: 0,
    applies: ({ eventUnit }) => eventUnit === 'samples',
  }),
]

export function shownAmong(fields: Field[], settings: ImportHints, found: Found): Field[] {
  const isThere = ({ name }: Field) => (settings[name] ?? null) !== null || Boolean(found.options[name]?.length)
  return fields.filter((field) => field.applies?.(settings, found) ?? isThere(field))
}

const NUMBERS = [...RESPONSE_FIELDS, ...CLOCK_FIELDS, ...TRIAL_FIELDS].filter((field) => field.type === 'number')

/** The field for a question whose answer is a number. */
export const numberFieldOf = (setting: string) => NUMBERS.find(({ name }) => name === setting)
