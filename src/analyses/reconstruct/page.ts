import { axisUnit } from '../../core/recording/recording.ts'
import type { Cell, Check, Page, Quantity, Selector, Table, View } from '../kit/page.ts'
import { DAYAN_ABBOTT_2001, KANITSCHEIDER_2015 } from '../kit/references.ts'
import { formatLevel, formatPercent } from '../kit/wording.ts'
import { timeCheck } from '../shared/decoders/time.ts'
import { LEDOIT_WOLF_2004 } from '../shared/decoders/wording.ts'
import { boundedCell } from '../shared/pairs/summary.ts'
import { errorMap, occupancyFigure, posteriorMap, tracePlots } from './continuous-figures.ts'
import { confusionMap, decodersOf, errorPlots, isKnown, posteriorPlot } from './figures.ts'
import { headline } from './headline.ts'
import { methods } from './methods.ts'
import type { Options } from './options.ts'
import type { Reconstructed, ReconstructResult } from './result.ts'
import { METHODS } from './wording.ts'

/** A posterior is called overconfident when it claims this much more than it delivers, and more than its interval allows. */
const CONFIDENCE_MARGIN = 0.05

function selector(id: string, label: string, choices: Selector['choices'], view: View, usual?: string): Selector[] {
  const chosen = [view[id], usual].map((value) => choices.find((choice) => choice.value === value)).find(Boolean)
  return choices.length > 0 ? [{ id, label, choices, value: (chosen ?? choices[0]).value }] : []
}

type Measure = Quantity & { key: 'accuracy' | 'rmsError' | 'medianError' }

function measuresOf({ stimulus, continuous }: ReconstructResult): Measure[] {
  const unit = axisUnit(stimulus)
  const accuracy: Measure = {
    key: 'accuracy',
    label: 'Accuracy',
    percent: true,
    help: {
      text: 'The share of held-out trials whose estimate is nearer to the presented stimulus than to any other.',
      formula: 'trace(confusion)/trials',
    },
  }
  const rms: Measure = {
    key: 'rmsError',
    label: 'RMS error',
    unit,
    help: { text: 'Over all held-out trials. Errors go the short way round a circle.', formula: '√⟨(s_est − s)²⟩' },
  }
  const median: Measure = {
    key: 'medianError',
    label: 'Median error',
    unit,
    help: {
      text: 'Half of the held-out trials err by less. A few wild estimates move it little.',
      formula: 'median |s_est − s|',
    },
  }
  return continuous ? [rms, median] : stimulus.kind === 'categorical' ? [accuracy] : [accuracy, rms]
}

function verdictCell({ aboveChance }: Reconstructed): Cell {
  if (aboveChance === undefined) return null
  return aboveChance === null ? { reason: 'No verdict' } : aboveChance ? 'Yes' : 'Not clearly'
}

function decoderTable(result: ReconstructResult): Table {
  const [decoders, measures] = [decodersOf(result), measuresOf(result)]
  const verdict: Quantity = {
    label: 'Above chance',
    help: { text: 'Whether estimates are clearly nearer to their own trials’ stimuli than to those of other trials.' },
  }
  return {
    type: 'table',
    id: 'decoders',
    title: 'Decoders',
    caption: result.time && 'With 95% intervals.',
    columns: [{ label: 'Decoder' }, ...measures.map(({ key: _, ...quantity }) => quantity), verdict],
    rows: decoders.map(([name, found]) => [
      METHODS[name].label,
      ...measures.map(({ key }) => {
        const [value = null, ci95] = [found[key], found[`${key}Ci95`]]
        return value === null || ci95 ? boundedCell({ value, ci95: ci95 ?? null }, 'Not run') : value
      }),
      verdictCell(found),
    ]),
    selects: { selector: 'decoder', values: decoders.map(([name]) => name) },
  }
}

function calibration({ calibration: found, likelihood, continuous, stimulus, stimuli }: ReconstructResult): Check[] {
  if (!found) return []
  const overconfident = found.confidence > Math.max(found.accuracy + CONFIDENCE_MARGIN, found.accuracyCi95?.[1] ?? 0)
  const advice = likelihood === 'poisson' ? ' Try the Gaussian likelihood, which allows for correlations.' : ''
  return [
    {
      label: 'Confidence of the posterior',
      status: overconfident ? 'caution' : 'pass',
      detail: `Among ${continuous ? `${stimuli.length} bins of ${stimulus.name}` : 'the presented stimuli'}, it gives its favourite an average of ${formatPercent(found.confidence)}, and is right ${formatPercent(found.accuracy)} of the time.${overconfident ? advice : ''}`,
    },
  ]
}

export function present(result: ReconstructResult, options: Options, view: View): Page {
  const { stimuli, stimulus, posteriors, plane, continuous } = result
  const used = decodersOf(result).flatMap(([name, { accuracy, rmsError }]) =>
    (accuracy ?? rmsError) === null ? [] : [name],
  )
  const trialChoices = posteriors.map(({ trial, presented }) => ({
    value: String(trial),
    label: plane
      ? String(trial)
      : `${trial} (${continuous ? 'near ' : ''}${formatLevel(stimuli[presented], stimulus)})`,
  }))
  const decoderChoices = used.map((value) => ({ value, label: METHODS[value].label }))
  const usual = continuous ? 'posterior-mean' : result.discrete ? 'lda' : 'maximum-likelihood'
  const decoder = selector('decoder', 'Decoder', decoderChoices, view, usual)
  const trial = selector('trial', 'Trial', trialChoices, view)
  const method = used.find((name) => name === decoder[0].value) ?? 'lda'
  const confusion = result.decoders[method]?.confusion
  const shown = posteriors.find((each) => String(each.trial) === trial[0].value)
  return {
    headline: headline(result, method),
    selectors: [...decoder, ...trial],
    blocks: [
      ...tracePlots(result, method),
      ...(confusion ? [confusionMap(result, method, confusion)] : []),
      ...errorMap(result, method),
      ...(continuous ? [occupancyFigure(result, options.prior)] : []),
      decoderTable(result),
      ...errorPlots(result, method),
      ...(shown ? [plane ? posteriorMap(result, plane, shown) : posteriorPlot(result, shown, method)] : []),
    ],
    checks: [...calibration(result), ...timeCheck(result.time, 'stretches of time were held out')],
    methods: methods(result, options, used),
    references: [
      DAYAN_ABBOTT_2001,
      ...(used.includes('lda') || result.likelihood === 'gaussian' ? [LEDOIT_WOLF_2004] : []),
      ...(isKnown(result.fisher) ? [KANITSCHEIDER_2015] : []),
    ],
  }
}
