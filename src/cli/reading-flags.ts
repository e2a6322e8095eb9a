// The flags that say how to read a recording, and how each one's text becomes a hint.
import { InputError } from '../core/errors.ts'
import type { Rule } from '../core/recording/preparation.ts'
import type { ImportHints } from '../formats/hints.ts'

export interface Flag {
  /** What follows the flag in the help. A flag without it takes no value. */
  value?: string
  help: string
  /** From what was typed to the hint. A repeated flag gets all that was typed. */
  parse?: (texts: string[]) => unknown
}

export const last = (texts: string[]) => texts[texts.length - 1]
const toNumber = (text: string) => (text.trim() === '' ? NaN : Number(text))
export const number = (texts: string[]) => toNumber(last(texts))
const list = (texts: string[]) => texts.flatMap((text) => text.split(',')).map((item) => item.trim())
const yesOrNo = (texts: string[]) =>
  new Map([
    ['yes', true],
    ['no', false],
  ]).get(last(texts)) ?? last(texts)

const TESTS = { '=': 'is', '!=': 'is-not', '>=': 'at-least', '<=': 'at-most' } as const

/** `NAME=VALUE`, or `!=`, `>=` or `<=`. Giving `=` twice for one name keeps either value. */
function rules(texts: string[]): Rule[] {
  const parsed: Rule[] = []
  for (const text of texts) {
    const match = /^(.+?)([!<>]?=)(.*)$/.exec(text)
    if (!match) throw new InputError('bad-filter', `The filter "${text}" must be NAME=VALUE, or use !=, >= or <=.`)
    const [column, test, value] = [match[1].trim(), TESTS[match[2] as keyof typeof TESTS], match[3].trim()]
    const same = parsed.find((rule) => rule.column === column && rule.test === test && test.startsWith('is'))
    if (same) same.values.push(value)
    else parsed.push({ column, test, values: [value] })
  }
  return parsed
}

const span = (texts: string[]) => list([last(texts)]).map(toNumber)
const orNone = (parse: (texts: string[]) => unknown) => (texts: string[]) =>
  last(texts) === 'none' ? null : parse(texts)
/** Text that a number would not print as, such as the label `007`, stays text. It finds its stimulus either way. */
const toLevel = (text: string) => (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) ? Number(text) : text)

/** `OLD=NEW`, or `A,B=NEW` to merge. */
function renamings(texts: string[]): ImportHints['rename'] {
  return texts.flatMap((text) => {
    const match = /^([^=]+)=([^=]+)$/.exec(text)
    if (!match)
      throw new InputError(
        'bad-option',
        `--rename takes OLD=NEW or A,B=NEW, not "${text}". Repeat it for each new value.`,
      )
    return list([match[1]]).map((from) => ({ from: toLevel(from), to: toLevel(match[2].trim()) }))
  })
}

/** `3,20-35`. */
const runs = (texts: string[]) =>
  list(texts).map((run) => {
    const ends = run.split('-').map(toNumber)
    return ends.length === 1 ? [ends[0], ends[0]] : ends
  })

export const FLAGS: Record<Exclude<keyof ImportHints, 'events'>, Flag> = {
  counts: { value: 'name', help: 'the variable or sheet that holds the responses; with *, each match is a neuron' },
  join: {
    value: 'neurons|trials',
    help: 'the file is a folder or a pattern, whose files are further neurons or trials',
  },
  stimulus: { value: 'name', help: 'the variable or column of stimulus values' },
  stimulusName: { value: 'text', help: 'what results and figures call the stimulus' },
  unit: { value: 'text', help: 'the unit of the stimulus; rad is converted to degrees' },
  period: { value: 'n', help: 'the stimulus is circular with this period, such as 180 or 360', parse: number },
  categorical: { help: 'the stimulus values are names, not quantities' },
  stimulusBins: { value: 'n', help: 'group a continuous stimulus into this many bins', parse: number },
  equalSteps: { help: 'restore rounded angles, such as 22 for 22.5, to equal steps' },
  blank: {
    value: 'list',
    help: 'stimulus values that mean that nothing was shown',
    parse: (texts) => list(texts).map(toLevel),
  },
  rename: {
    value: 'old=new',
    help: 'rename a stimulus value, or merge several (a,b=new); may be repeated',
    parse: renamings,
  },
  continuous: { help: 'keep the stimulus unbinned; the default when most values occur once' },
  logStimulus: { help: 'measure the stimulus in octaves, as for frequency or contrast' },
  secondStimulus: { value: 'name', help: 'the other coordinate, for a position in a plane' },
  sequential: { help: 'rows are consecutive moments, and so not independent' },
  trialTime: { value: 'name', help: 'the column that says when each trial happened' },
  sortedByStimulus: { help: 'the stimuli were interleaved, and the file was sorted by stimulus afterwards' },
  recordedApart: { help: 'the neurons were not recorded together' },
  where: { value: 'name=value', help: 'keep the trials that match (also !=, >=, <=); may be repeated', parse: rules },
  skipTrials: {
    value: 'list',
    help: 'leave out trials by their place in the file, from 1, as in 3,20-35',
    parse: runs,
  },
  whereNeuron: { value: 'name=value', help: 'keep the neurons that match; may be repeated', parse: rules },
  minimumMean: { value: 'n', help: 'leave out neurons whose mean response is below this', parse: number },
  missing: { value: 'drop-trials|drop-neurons', help: 'what to leave out where responses are missing' },
  onset: { value: 'name', help: 'the column of times from which the window is measured' },
  onsetFrom: { value: 'name', help: 'the column of trial starts, where onsets are measured from those' },
  window: {
    value: 'a,b',
    help: 'count in [onset + a, onset + b), in seconds',
    parse: span,
  },
  baselineWindow: { value: 'a,b', help: 'subtract each trial’s level in this window', parse: span },
  eventOffset: { value: 'seconds', help: 'add this to every onset, where the two clocks start apart', parse: number },
  duration: { value: 'seconds', help: 'for counts: how long they were counted for', parse: number },
  timeUnit: { value: 's|ms|us|samples', help: 'the clock of the files' },
  eventUnit: { value: 's|ms|us|samples', help: 'the clock of the trial table or the track, where it differs' },
  sampleRate: { value: 'hz', help: 'for times in samples; for traces, the frame rate', parse: number },
  firstSample: { value: '0|1', help: 'for onsets in samples or frames: the number of the first', parse: number },
  frameTimes: { value: 'name|file', help: 'for traces: the time of each frame' },
  neuropil: { value: 'factor', help: 'for suite2p: subtract this multiple of Fneu from F, such as 0.7', parse: number },
  stimulusStream: {
    value: 'name|file',
    help: 'for traces: what is shown at each frame, as values or a one-hot matrix',
  },
  track: { value: 'name|file', help: 'a tracked variable, such as heading or position, in place of trials' },
  trackTime: { value: 'name|file', help: 'the time of each sample of the track' },
  bin: { value: 'seconds', help: 'with a track: consecutive bins of this length stand for trials', parse: number },
  layout: { value: 'wide|long|array|spikes|traces', help: 'how the responses are laid out' },
  axes: {
    value: 'list',
    help: 'for arrays: trial, neuron, condition or time, for each axis',
    parse: (texts) => texts.flatMap((text) => text.trim().split(/[,\s]+/)),
  },
  binWidth: { value: 'seconds', help: 'for arrays and time columns: the width of a time bin', parse: number },
  binStart: { value: 'seconds', help: 'for arrays and time columns: when the first bin starts', parse: number },
  padding: { value: 'n', help: 'the value that fills up an array of spike times or of bins', parse: number },
  timeColumns: {
    value: 'list',
    help: 'for tables: the first and last of the columns that are time bins, or none',
    parse: orNone((texts) => list([last(texts)])),
  },
  segment: {
    value: 'name',
    help: 'for spike times: a column of both tables, in each of whose values the clock restarts',
  },
  header: { value: 'yes|no', help: 'for wide tables: whether the first row holds names', parse: yesOrNo },
  transposed: { value: 'yes|no', help: 'for wide tables: whether a row is a neuron', parse: yesOrNo },
  labelColumns: { value: 'list', help: 'for wide tables: columns that describe trials', parse: list },
  neuronColumns: {
    value: 'list',
    help: 'for wide tables: columns that are neurons, whatever their names',
    parse: list,
  },
  trialId: { value: 'name', help: 'for long tables: the column that numbers the trials' },
  neuronId: { value: 'list', help: 'the column that names the neuron, or several that do so together' },
  response: { value: 'name', help: 'for long tables: the column of responses' },
  absent: { value: 'zero|missing', help: 'for long tables: what a row that is not there means' },
  spikeTime: { value: 'name', help: 'the column of spike times' },
  delimiter: { value: 'comma|semicolon|tab|space|bar', help: 'for text files' },
  decimal: { value: 'point|comma', help: 'for text files: the decimal mark' },
  encoding: { value: 'name', help: 'for text files that are not Unicode, such as windows-1250' },
}
