import type { Interval } from '../../core/models/fit/correction.ts'
import type { Regime } from '../../core/shannon/regime.ts'
import type { Axis, Ink, Plot, Series } from '../kit/page.ts'
import { formatNumber, withUnit } from '../kit/wording.ts'
import { drawOver, shownIntervals, stimulusAxis } from '../shared/models/drawing.ts'
import { bandsOf } from '../shared/models/fit-page.ts'
import * as glossary from '../shared/models/glossary.ts'
import type { Step, SweepResult, SweptNeuron } from './result.ts'

export const find = (step: Step, name: string) => step.marginal.find(({ neuron }) => neuron === name)
export const valueText = ({ parameter }: SweepResult, { value }: Step) => withUnit(formatNumber(value), parameter.unit)
export const neuronName = (name: string) => (name === 'middle' ? 'the middle neuron' : `neuron ${name}`)

function parameterAxis({ parameter: { label, unit, log }, steps }: SweepResult): Axis {
  return { label, unit, log: log && steps[0].value > 0 }
}

type Point = [value?: number | null, error?: number | null, interval?: Interval | null]

/** One point a step, with bars: its interval, or if that is `undefined`, ±2 standard errors. */
function across({ steps }: SweepResult, name: string, ink: Ink, pick: (step: Step) => Point): Series {
  const points = steps.map(pick)
  const ends = points.map(([y, error, interval]) =>
    interval === undefined && typeof y === 'number' && error ? [y - 2 * error, y + 2 * error] : interval,
  )
  const bars = ends.some(Boolean) && {
    low: ends.map((each) => each?.[0] ?? null),
    high: ends.map((each) => each?.[1] ?? null),
  }
  return {
    name,
    draw: 'line-points',
    ink,
    x: steps.map(({ value }) => value),
    y: points.map(([y]) => y ?? null),
    ...bars,
  }
}

function informationCaption({ steps, model, fit }: SweepResult): string {
  const hasFisher = steps.some(({ iFisher }) => iFisher !== null)
  return [
    hasFisher && 'Where I_Fisher meets the mutual information, Fisher information describes the population well.',
    hasFisher &&
      model.points !== null &&
      'But I_Fisher is that of a continuous stimulus, and the two part anyway as the information nears this discrete ensemble’s entropy.',
    model.points === null &&
      steps.some(({ heldOutBits }) => heldOutBits !== null) &&
      'The bound is about the stimuli presented, and cannot pass their entropy as the continuous model can.',
    bandsOf(fit),
  ]
    .filter(Boolean)
    .join(' ')
}

export function informationPlot(result: SweepResult): Plot {
  const series = [
    across(result, 'Mutual information', 'ssi', (step) => [
      step.mutualInformation,
      step.mutualInformationSe,
      shownIntervals(result, step.mutualInformationCi95),
    ]),
    { ...across(result, 'I_Fisher', 'fisher', (step) => [step.iFisher, null, step.iFisherCi95]), dashed: true },
    across(result, 'Held-out bound', 'truth', (step) => [step.heldOutBits, step.heldOutBitsSe]),
  ]
  return {
    type: 'plot',
    id: 'information',
    title: 'Information',
    caption: informationCaption(result),
    half: true,
    x: parameterAxis(result),
    y: { label: 'Information', unit: 'bits' },
    series: series.filter(({ y }) => y.some((value) => value !== null)),
  }
}

export function ratioPlot(result: SweepResult, name: string): Plot {
  const ratio = (step: Step): Point => {
    const neuron = find(step, name)
    return [neuron?.peakToFlank, neuron?.peakToFlankSe, shownIntervals(result, neuron?.peakToFlankCi95)]
  }
  return {
    type: 'plot',
    id: 'peak-to-flank',
    title: `Regime of ${neuronName(name)}`,
    caption: `Peak coding lies above 1 and flank coding below. ${bandsOf(result.fit)}`.trim(),
    half: true,
    x: parameterAxis(result),
    y: { label: 'Peak-to-flank ratio' },
    series: [across(result, 'Marginal SSI', 'marginal', ratio)],
    guides: [{ axis: 'y', value: 1, label: 'Transition' }],
  }
}

type Curve = Pick<SweptNeuron, 'ssi' | 'ssiSe' | 'ssiCi95'>

export function curvesPlot(
  result: SweepResult,
  id: string,
  title: string,
  pick: (step: Step) => Curve | undefined,
): Plot {
  const { space } = result.model
  const series = result.steps.flatMap((step, i) => {
    const curve = pick(step)
    return curve
      ? [
          drawOver(space, step.stimuli)(valueText(result, step), i, curve.ssi, {
            errors: curve.ssiSe,
            intervals: shownIntervals(result, curve.ssiCi95),
          }),
        ]
      : []
  })
  return {
    type: 'plot',
    id,
    title,
    caption: bandsOf(result.fit),
    half: true,
    x: stimulusAxis(space),
    y: { label: 'SSI', unit: 'bits' },
    series,
  }
}

export function regimePlot(result: SweepResult): Plot {
  const inks: [Regime, Ink][] = [
    ['flank', 0],
    ['peak', 1],
    ['transition', 2],
    [result.fit?.time ? 'undecided' : 'unresolved', 'muted'],
  ]
  const tally =
    (regime: Regime) =>
    (step: Step): Point => [step.marginal.filter((each) => each.regime === regime).length]
  return {
    type: 'plot',
    id: 'regimes',
    title: 'Neurons in each regime',
    caption: result.fit
      ? 'These count the verdicts on which the refits agree. More trials decide more of them.'
      : 'A lower target error resolves more of them.',
    x: parameterAxis(result),
    y: { label: 'Neurons', min: 0 },
    series: inks.map(([regime, ink]) => across(result, glossary.REGIME_WORDS[regime], ink, tally(regime))),
  }
}
