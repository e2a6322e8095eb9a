import { argmax, quantile } from '../../core/numeric/vector.ts'
import type { Cell, Check, Explanation, Note, Page, Plot, Series, Table } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { formatNumber, formatPair, formatToError, informationUnit } from '../kit/wording.ts'
import { formatTime, formatWindow, guideNote, windowGuides } from '../shared/timing/time-axis.ts'
import type { TimecourseResult, WindowInformation } from './result.ts'

/** Below this mean count, responses are far from the Gaussian that the correction assumes. */
const FEW_SPIKES = 0.5

const HELP: Record<'corrected' | 'shuffle' | 'diag', Explanation> = {
  corrected: {
    text: 'Linear Fisher information in the responses of this window, less its finite-sample bias, with the exact 95% interval.',
    formula: '(ν−N−1)/ν · dᵀS⁻¹d − Nγ',
  },
  shuffle: {
    text: 'What the neurons would carry if their noise were independent.',
    formula: '(ν−2)/ν · Σ(dᵢ/sᵢ)² − Nγ',
  },
  diag: { text: 'What a decoder that ignores correlations would read.', formula: '(Σd²ᵢ/s²ᵢ)² / Var(Σdᵢrᵢ/s²ᵢ)' },
}

const centreOf = ({ window }: WindowInformation) => Number(((window[0] + window[1]) / 2).toFixed(9))
const lengthOf = ({ window }: WindowInformation) => Number((window[1] - window[0]).toFixed(9))

function seriesOf(estimates: WindowInformation[], x: number[]): Series[] {
  const all: Series[] = [
    {
      name: 'Bias-corrected',
      draw: 'line',
      x,
      y: estimates.map(({ biasCorrected }) => biasCorrected),
      low: estimates.map(({ ci95 }) => ci95?.[0] ?? null),
      high: estimates.map(({ ci95 }) => ci95?.[1] ?? null),
      ink: 'bias-corrected',
    },
    { name: 'I_shuffle', draw: 'line-points', x, y: estimates.map(({ shuffle }) => shuffle), ink: 'shuffle' },
    { name: 'I_diag', draw: 'line-points', x, y: estimates.map(({ diag }) => diag), ink: 'diag' },
  ]
  return all.filter(({ y }) => y.some((value) => value !== null))
}

function plots(result: TimecourseResult): Plot[] {
  const { sliding, growing, timeUnit, window } = result
  const y = { label: 'Fisher information', unit: informationUnit(result.stimulus) }
  const band = sliding.some(({ ci95 }) => ci95) ? ' The band is the 95% interval.' : ''
  const centres = sliding.map(centreOf)
  const span: [number, number] = [centres[0], centres[centres.length - 1]]
  const all: Plot[] = [
    {
      type: 'plot',
      id: 'against-time',
      title: 'Information against time',
      caption: `In a window of ${formatTime(result.width, result)}, plotted at its centre.${band}${guideNote(result, span)}`,
      x: { label: 'Time from onset', unit: timeUnit },
      y,
      series: seriesOf(sliding, centres),
      guides: windowGuides(result, span),
    },
    {
      type: 'plot',
      id: 'against-length',
      title: 'Information against window length',
      caption: `In windows that start at ${formatTime(window[0], result)}. They share their spikes, so their errors are correlated.`,
      x: { label: 'Window length', unit: timeUnit, min: 0 },
      y,
      series: seriesOf(growing, growing.map(lengthOf)),
      guides: [{ axis: 'x', value: window[1] - window[0], label: 'Count window' }],
    },
  ]
  return all.filter(({ series }) => series.length > 0)
}

function table(id: string, title: string, estimates: WindowInformation[], result: TimecourseResult): Table {
  const unit = informationUnit(result.stimulus)
  const cells = ({ window, trials, neurons, biasCorrected, ci95, shuffle, diag }: WindowInformation): Cell[] => {
    const lacking = { reason: neurons === 0 && Math.min(...trials) > 1 ? 'No neuron varies' : 'Too few trials' }
    return [
      formatWindow(window, result),
      trials.join(' + '),
      neurons,
      biasCorrected === null || ci95 === null ? lacking : { value: biasCorrected, interval: ci95 },
      shuffle ?? lacking,
      diag ?? (shuffle === null ? lacking : { reason: 'No signal' }),
    ]
  }
  return {
    type: 'table',
    id,
    title,
    columns: [
      { label: 'Window' },
      { label: 'Trials' },
      { label: 'Neurons' },
      { label: 'Bias-corrected', unit, help: HELP.corrected },
      { label: 'I_shuffle', unit, help: HELP.shuffle },
      { label: 'I_diag', unit, help: HELP.diag },
    ],
    rows: estimates.map(cells),
  }
}

/** A peak among the few windows with a corrected estimate would mislead, so I_shuffle is quoted unless all have one. */
function headline(result: TimecourseResult): string {
  const { sliding, stimuli, stimulus } = result
  const pair = formatPair(stimuli, stimulus)
  const corrected = sliding.every(({ biasCorrected, shuffle }) => biasCorrected !== null || shuffle === null)
  const values = sliding.map((each) => (corrected ? each.biasCorrected : each.shuffle) ?? -Infinity)
  const best = argmax(values)
  if (values[best] === -Infinity)
    return `There are too few trials or responses to measure information about ${pair} in any window.`
  if (corrected && sliding.every(({ ci95 }) => !ci95 || ci95[0] <= 0))
    return `No window shows information about ${pair}.`
  const amount = `${formatToError(values[best], (corrected && sliding[best].sd) || Math.abs(values[best]))} ${informationUnit(stimulus)}`
  return `${corrected ? 'Information' : 'Ignoring correlations, information'} about ${pair} is greatest from ${formatWindow(sliding[best].window, result)}, at ${amount}.`
}

function countCheck({ sliding, isCounts }: TimecourseResult): Check {
  const label = 'Spikes in each window'
  const typical = quantile(
    sliding.flatMap(({ meanResponse }) => meanResponse ?? []),
    0.5,
  )
  if (!isCounts || Number.isNaN(typical))
    return { label, status: 'untested', detail: 'There are no spike counts to test.' }
  const found = `A neuron fires ${formatNumber(typical, 2)} spikes in a typical window.`
  if (typical >= FEW_SPIKES) return { label, status: 'pass', detail: found }
  return {
    label,
    status: 'caution',
    detail: `${found} The correction and its interval assume Gaussian responses, so widen the window to check them.`,
  }
}

const SELECTION: Note = {
  type: 'note',
  tone: 'advice',
  paragraphs: [
    'The greatest of many estimates is biased upwards. If you choose a count window from these curves, choose it on other stimuli or other trials than those you report.',
  ],
}

export function present(result: TimecourseResult): Page {
  return {
    headline: headline(result),
    blocks: [
      ...plots(result),
      SELECTION,
      table('sliding', 'Sliding windows', result.sliding, result),
      ...(result.growing.length > 0 ? [table('growing', 'Growing windows', result.growing, result)] : []),
    ],
    checks: [countCheck(result)],
    methods: `Linear Fisher information about ${formatPair(result.stimuli, result.stimulus)} was estimated from the responses in a sliding window of ${formatTime(result.width, result)}, and in windows of increasing length that started at ${formatTime(result.window[0], result)}, with the bias correction of Kanitscheider et al. (2015) and 95% intervals from the noncentral F distribution. In each window, neurons that did not vary and trials that were not recorded throughout were left out.`,
    references: [KANITSCHEIDER_2015],
  }
}
