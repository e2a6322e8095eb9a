import { argmax, mean, sum } from '../../core/numeric/vector.ts'
import type { Axis, Check, Gallery, Heatmap, Page, Plot, Series, View } from '../kit/page.ts'
import { DAYAN_ABBOTT_2001 } from '../kit/references.ts'
import { count, formatLevel, formatNumber, withUnit } from '../kit/wording.ts'
import { isSelective, type NeuronTiming, type Psth, type RasterResult, type Trace } from './result.ts'
import { formatTime, formatWindow, guideNote, windowGuides } from '../shared/timing/time-axis.ts'

export const peakOf = (trace: Trace) => argmax(trace.map((value) => value ?? -Infinity))

const timeAxis = ({ timeUnit, span }: RasterResult): Axis => ({
  label: 'Time from onset',
  unit: timeUnit,
  min: span[0],
  max: span[1],
})
const responseAxis = ({ unit }: RasterResult): Axis => ({
  label: unit ? 'Firing rate' : 'Response',
  unit: unit || undefined,
})
const levelNames = ({ stimulus }: RasterResult) =>
  stimulus.levels.map((level) => `${stimulus.continuous ? 'about ' : ''}${formatLevel(level, stimulus)}`)
const averageOf = (trace: Trace) => mean(trace.filter((value) => value !== null)) || 0

function band(name: string, x: number[], { mean: y, se }: Psth, ink: Series['ink']): Series {
  const edge = (sign: number) => y.map((value, i) => (value === null || se[i] === null ? null : value + sign * se[i]))
  return { name, draw: 'line', x, y, low: edge(-1), high: edge(1), ink }
}

/** Stimuli alternate between two shades, so that any number of them can be told apart, and the chosen one stands out. */
function rasterPlot(result: RasterResult, name: string, raster: number[][][], chosen: number): Plot {
  const series: Series[] = [
    { name: 'Other stimuli', draw: 'ticks', x: [], y: [], ink: 'muted' },
    { name: 'Other stimuli', draw: 'ticks', x: [], y: [], ink: 'truth' },
    { name: levelNames(result)[chosen], draw: 'ticks', x: [], y: [], ink: 0 },
  ]
  let rows = 0
  raster.forEach((trials, level) => {
    const { x, y } = series[level === chosen ? 2 : level % 2]
    for (const times of trials) {
      rows++
      x.push(...times)
      y.push(...times.map(() => rows))
    }
  })
  const [first, last] = [levelNames(result)[0], levelNames(result).at(-1) ?? '']
  const all = sum(result.trials)
  const shown =
    rows < all ? ` The first ${rows} of ${count(all, 'trial')}, taken evenly from the stimuli, are shown.` : ''
  return {
    type: 'plot',
    id: 'raster',
    title: `Raster of neuron ${name}`,
    caption: `A row is a trial, sorted by ${result.stimulus.name} from ${first} at the bottom to ${last} at the top.${shown}${guideNote(result, result.span)}`,
    x: timeAxis(result),
    y: { label: 'Trial', min: 0, max: rows + 1 },
    series: series.filter(({ x }, i) => x.length > 0 || i === 2),
    guides: windowGuides(result, result.span),
  }
}

function psthPlot(result: RasterResult, { name, overall, byStimulus }: NeuronTiming, chosen: number): Plot {
  return {
    type: 'plot',
    id: 'psth',
    title: `PSTH of neuron ${name}`,
    caption: `Means over trials; bands are ± 1 standard error.${guideNote(result, result.span)}`,
    x: timeAxis(result),
    y: responseAxis(result),
    series: [
      band('All stimuli', result.times, overall, 'muted'),
      band(levelNames(result)[chosen], result.times, byStimulus[chosen], 0),
    ],
    guides: windowGuides(result, result.span),
    half: true,
  }
}

function stimulusMap(result: RasterResult, { name, byStimulus }: NeuronTiming): Heatmap {
  return {
    type: 'heatmap',
    id: 'by-stimulus',
    title: `Neuron ${name} at every stimulus`,
    x: {
      label: 'Time from onset',
      unit: result.timeUnit,
      categories: result.times.map((time) => formatNumber(time, 4)),
    },
    y: { label: result.stimulus.name, categories: levelNames(result) },
    values: byStimulus.map((psth) => psth.mean),
    scale: responseAxis(result),
    half: true,
  }
}

function gallery(result: RasterResult): Gallery {
  const { neurons, population, times, unit } = result
  return {
    type: 'gallery',
    id: 'neurons',
    title: neurons.length < population ? `${neurons.length} of ${count(population, 'neuron')}` : 'All neurons',
    caption: 'PSTHs over all stimuli. Choose one to see its raster.',
    x: timeAxis(result),
    y: responseAxis(result),
    items: neurons.map(({ name, overall }) => ({
      title: name,
      detail: withUnit(formatNumber(averageOf(overall.mean), 2), unit),
      series: [band('All stimuli', times, overall, 0)],
    })),
    selects: { selector: 'neuron', values: neurons.map(({ name }) => name) },
  }
}

function peakTime({ times, neurons }: RasterResult): number {
  return times[argmax(times.map((_, i) => sum(neurons.map(({ overall }) => overall.mean[i] ?? 0))))]
}

function windowCheck(result: RasterResult): Check {
  if ((result.peakP ?? 0) > 0.05) {
    return {
      label: 'Count window',
      status: 'untested',
      detail: 'The mean response of these neurons has no peak beyond chance.',
    }
  }
  const peak = peakTime(result)
  const inside = peak >= result.window[0] && peak <= result.window[1]
  const place = `The mean response of these neurons peaks at ${formatTime(peak, result)}, ${inside ? 'inside' : 'outside'} the window of ${formatWindow(result.window, result)}.`
  return {
    label: 'Count window',
    status: inside ? 'pass' : 'caution',
    detail: inside ? place : `${place} Consider moving it.`,
  }
}

/** Says only what was tested. Results that were stored without tests say what is largest. */
function headline(result: RasterResult, neuron: NeuronTiming, preferred: number): string {
  const { name, overall, byStimulus, peakP = 0 } = neuron
  const selective = !neuron.preferred || isSelective(neuron)
  const trace = (selective ? byStimulus[preferred] : overall).mean
  if (!trace.some(Boolean))
    return `Neuron ${name} does not respond between ${formatWindow(result.span, result).replace(' to ', ' and ')}.`
  const level = levelNames(result)[preferred]
  const unclear =
    neuron.preferred?.p === null
      ? 'cannot be judged for a preference, as the stimulus cannot be told from time'
      : 'prefers no stimulus beyond chance'
  const height = withUnit(formatNumber(trace[peakOf(trace)] ?? 0, 2), result.unit)
  const peak = `a peak of about ${height} at ${formatTime(result.times[peakOf(trace)], result)}`
  const timing = peakP <= 0.05 ? peak : 'no peak in time beyond chance'
  return selective
    ? `Neuron ${name} responds most to ${level}, with ${timing}.`
    : `Neuron ${name} ${unclear}; it has ${timing}.`
}

export function present(result: RasterResult, _: unknown, view: View): Page {
  const { neurons } = result
  const neuron =
    neurons.find(({ name }) => name === view.neuron) ??
    neurons[argmax(neurons.map(({ overall }) => averageOf(overall.mean)))]
  const stimuli = levelNames(result).map((label, i) => ({ value: String(i), label }))
  const preferred = neuron.preferred?.stimulus ?? argmax(neuron.byStimulus.map((psth) => averageOf(psth.mean)))
  const chosen = Number(stimuli.find(({ value }) => value === view.stimulus)?.value ?? preferred)
  const tests = neuron.preferred
    ? ' A preferred stimulus was tested against the greatest under permuted labels, shifted in time if stimuli came in blocks, and a peak against the highest bin when each trial was shifted circularly in time, both at 5%.'
    : ''
  return {
    headline: headline(result, neuron, preferred),
    selectors: [
      {
        id: 'neuron',
        label: 'Neuron',
        value: neuron.name,
        choices: neurons.map(({ name }) => ({ value: name, label: name })),
      },
      { id: 'stimulus', label: 'Stimulus', value: String(chosen), choices: stimuli },
    ],
    blocks: [
      ...(neuron.raster ? [rasterPlot(result, neuron.name, neuron.raster, chosen)] : []),
      psthPlot(result, neuron, chosen),
      stimulusMap(result, neuron),
      gallery(result),
    ],
    checks: [windowCheck(result)],
    methods: `Peri-stimulus time histograms were computed from ${formatWindow(result.span, result)} after onset in bins of ${formatTime(result.binWidth, result)}, without smoothing, as the mean and standard error over the trials that were recorded throughout each bin.${tests}`,
    references: [DAYAN_ABBOTT_2001],
  }
}
