import { quantile } from '../../core/numeric/vector.ts'
import type { Cell, Check, Explanation, Note, Page, Plot, Series, Table } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count, formatNumber, informationUnit } from '../kit/wording.ts'
import { withinReach } from '../shared/decoders/figures.ts'
import { timeCheck } from '../shared/decoders/time.ts'
import { boundedCell, pCell } from '../shared/pairs/summary.ts'
import { formatTime, formatWindow, guideNote, windowGuides } from '../shared/timing/time-axis.ts'
import { leadingIn, type TimecourseResult, type WindowInformation } from './result.ts'
import { headline, methods } from './wording.ts'

/** Below this mean count, responses are far from the Gaussian that the correction assumes. */
const FEW_SPIKES = 0.5

const HELP: Record<'corrected' | 'shuffle' | 'diag' | 'p', Explanation> = {
  p: {
    text: 'How often, with labels that mean nothing, any window at all separates the stimuli as clearly as this one does.',
  },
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

const LINES = [
  { name: 'Bias-corrected', value: 'biasCorrected', interval: 'ci95', ink: 'bias-corrected' },
  { name: 'I_shuffle', value: 'shuffle', interval: 'shuffleCi95', ink: 'shuffle' },
  { name: 'I_diag', value: 'diag', interval: 'diagCi95', ink: 'diag' },
] as const

/** The first measure that has values gets a band. Three bands would hide one another, so the tables have the rest. */
function seriesOf(found: WindowInformation[], x: number[]): Series[] {
  const estimates = found.map(leadingIn)
  return LINES.filter(({ value }) => estimates.some((each) => each[value] !== null)).map(
    ({ name, value, interval, ink }, k) => {
      const end = (side: number) => estimates.map((each) => each[interval]?.[side] ?? null)
      const y = estimates.map((each) => each[value])
      return {
        name,
        ink,
        x,
        y,
        ...(k === 0 ? { draw: 'line', low: end(0), high: end(1) } : { draw: 'line-points', slight: true }),
      }
    },
  )
}

/** I_diag is a ratio, and soars where the signal is near zero. Values that would flatten the other curves are left to the table. */
const legible = (series: Series[]) =>
  withinReach(
    series,
    series.filter(({ ink }) => ink !== 'diag'),
  )

/** Marks the windows that stand out from chance, along the axis. */
function clearWindows({ sliding }: TimecourseResult): Series[] {
  const x = sliding.filter(({ p }) => (p ?? 1) <= 0.05).map(centreOf)
  return x.length > 0 ? [{ name: 'Beyond chance', draw: 'points', ink: 'truth', x, y: x.map(() => 0) }] : []
}

const ofSize = ({ size }: TimecourseResult) => (size ? ` of ${count(size, 'neuron')}` : '')

function plots(result: TimecourseResult): Plot[] {
  const { sliding, growing, timeUnit, window } = result
  const y = { label: `Fisher information${ofSize(result)}`, unit: informationUnit(result.stimulus) }
  const band = ' The band is a 95% interval for each window by itself; the tables have the others.'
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
      series: legible(seriesOf(sliding, centres)).concat(clearWindows(result)),
      guides: windowGuides(result, span),
    },
    {
      type: 'plot',
      id: 'against-length',
      title: 'Information against window length',
      caption: `In windows that start at ${formatTime(window[0], result)}. They share their spikes, so their errors are correlated.`,
      x: { label: 'Window length', unit: timeUnit, min: 0 },
      y,
      series: legible(seriesOf(growing, growing.map(lengthOf))),
      guides: [{ axis: 'x', value: window[1] - window[0], label: 'Count window' }],
    },
  ]
  return all.filter(({ series }) => series.length > 0)
}

function table(id: string, title: string, estimates: WindowInformation[], result: TimecourseResult): Table {
  const unit = informationUnit(result.stimulus)
  const isTested = estimates.some(({ p }) => p !== undefined)
  const cells = (found: WindowInformation): Cell[] => {
    const { window, trials, neurons, p = null } = found
    const lacking = neurons === 0 && Math.min(...trials) > 1 ? 'No neuron varies' : 'Too few trials'
    const leading = leadingIn(found)
    const reasonFor = (value: string) =>
      result.recordedApart && value !== 'shuffle'
        ? 'Recorded apart'
        : value === 'diag' && leading.shuffle !== null
          ? 'No signal'
          : lacking
    return [
      formatWindow(window, result),
      trials.join(' + '),
      neurons,
      ...LINES.map(({ value, interval }) =>
        boundedCell({ value: leading[value], ci95: leading[interval] ?? null }, reasonFor(value)),
      ),
      ...(isTested ? [pCell({ p })] : []),
    ]
  }
  return {
    type: 'table',
    id,
    title,
    caption: `Information${ofSize(result)}, with 95% intervals.`,
    columns: [
      { label: 'Window' },
      { label: 'Trials' },
      { label: 'Neurons' },
      { label: 'Bias-corrected', unit, help: HELP.corrected },
      { label: 'I_shuffle', unit, help: HELP.shuffle },
      { label: 'I_diag', unit, help: HELP.diag },
      ...(isTested ? [{ label: 'p', help: HELP.p }] : []),
    ],
    rows: estimates.map(cells),
  }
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
    'The greatest of many estimates is biased upwards, and its interval does not allow for that. If you choose a count window from these curves, choose it on other stimuli or other trials than those you report.',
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
    checks: [countCheck(result), ...timeCheck(result.time, 'estimates were whitened and labels shifted in time')],
    methods: methods(result),
    references: [KANITSCHEIDER_2015],
  }
}
