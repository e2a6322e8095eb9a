import { mean } from '../../../core/numeric/vector.ts'
import { axisUnit } from '../../../core/recording/recording.ts'
import type { TidyRow } from '../../kit/analysis.ts'
import type { Block, Page, Plot, Series, Table, View } from '../../kit/page.ts'
import { formatEstimate, formatNumber } from '../../kit/wording.ts'
import {
  drawOver,
  estimate,
  formatStimulus,
  relative,
  RELATIVE_AXIS,
  selectNeuron,
  shownIntervals,
  stimulusAxis,
  tidyRow,
} from './drawing.ts'
import { bandsOf, fitMethods, pendingNotes, verdictChecks } from './fit-page.ts'
import { BEST_ENCODED, SHAPE_SIMILARITY, YARROW_2015 } from './glossary.ts'
import type { Spaced, SpacingResult, TaskCurve } from './spacings.ts'
import { formatGap } from './summary.ts'
import { NO_EVIDENCE, showsInformation } from './verdict.ts'

/** The words that tell one measure's page from another's. */
interface Wording {
  name: string
  unit: string
  /** Opens the headline. */
  situation: string
  methods: string
}

const NORMALISED_SPACING = {
  label: 'δs',
  help: {
    text: 'The spacing in widths of the neuron’s flank. Discrimination turns from fine to coarse near 1.',
    formula: 'δs = Δs·max f′ / (f_max − f_min)',
  },
}

function meanValue({ values }: Spaced): number | null {
  const defined = values.filter((value) => value !== null)
  return defined.length > 0 ? mean(defined) : null
}

export function tidySpacings({ spacings, model }: SpacingResult, measure: string, unit: string): TidyRow[] {
  return spacings.map((each) =>
    tidyRow(formatGap(each.spacing, model.space), measure, meanValue(each), null, each.meanCi95, unit),
  )
}

/** The words round a page's figures, which for a recording also say how far its fit can be trusted. */
export function framing({ model, fit }: SpacingResult, claim: string, methods: string): Omit<Page, 'blocks'> {
  return {
    headline: fit && !showsInformation(fit) ? NO_EVIDENCE : fit ? `${claim}, in the fitted model.` : `${claim}.`,
    checks: fit ? verdictChecks(fit) : [],
    methods: `${fit ? `${fitMethods(fit)} ` : ''}${model.description} ${methods}`,
    references: [YARROW_2015],
  }
}

export function presentSpacings(result: SpacingResult, view: View, wording: Wording): Page {
  const names = result.neurons.map(({ neuron }) => neuron)
  const chosen = names.length > 0 ? selectNeuron(names, view) : null
  const k = chosen ? names.indexOf(chosen.value) : null
  const blocks: Block[] = [populationPlot(result, wording), spacingTable(result, k, wording)]
  return {
    ...framing(result, claimOf(result, k, wording), wording.methods),
    selectors: chosen && names.length > 1 ? [chosen] : [],
    blocks: [...pendingNotes(result.fit), ...(k === null ? [] : [marginalPlot(result, k, wording)]), ...blocks],
  }
}

function claimOf({ spacings, neurons, model: { space } }: SpacingResult, k: number | null, wording: Wording): string {
  const found = spacings.flatMap(({ spacing, marginal }) => {
    const best = k === null ? null : marginal[k].bestStimulus
    return best === null ? [] : [{ at: formatStimulus(best, space), apart: formatGap(spacing, space) }]
  })
  if (k !== null && found.length > 0) {
    const [fine, coarse] = [found[0], found[found.length - 1]]
    const second =
      fine.at === coarse.at
        ? ` or ${coarse.apart} apart`
        : ` apart, and at ${coarse.at} when they are ${coarse.apart} apart`
    return `${wording.situation} stimuli, neuron ${neurons[k].neuron} adds most at ${fine.at} when they are ${fine.apart}${fine === coarse ? ' apart' : second}`
  }
  const [value, interval] = [meanValue(spacings[0]) ?? 0, spacings[0].meanCi95]
  const amount = `${interval ? formatEstimate({ value, interval }) : formatNumber(value)} ${wording.unit}`
  return `${wording.situation} stimuli ${formatGap(spacings[0].spacing, space)} apart, the mean ${wording.name} is ${amount}`
}

function eachSpacing(
  { model: { space }, stimuli, spacings, fit }: SpacingResult,
  pick: (each: Spaced) => TaskCurve,
): Series[] {
  const draw = drawOver(space, stimuli)
  return spacings.map((each, i) => {
    const { values, errors, ci95 } = pick(each)
    return draw(`${formatGap(each.spacing, space)} apart`, i, values, {
      errors,
      intervals: shownIntervals({ fit }, ci95),
    })
  })
}

const bands = ({ fit }: SpacingResult, series: Series[]) => (series.some(({ low }) => low) ? ` ${bandsOf(fit)}` : '')

function marginalPlot(result: SpacingResult, k: number, { name, unit }: Wording): Plot {
  const { neuron, tuning } = result.neurons[k]
  const curve = drawOver(result.model.space, result.stimuli)('Tuning curve', 'tuning', relative(tuning), {
    right: true,
    dashed: true,
  })
  const series = [curve, ...eachSpacing(result, ({ marginal }) => marginal[k])]
  return {
    type: 'plot',
    id: 'marginal',
    title: `Marginal ${name} of neuron ${neuron}`,
    caption: `What the population loses without this neuron.${bands(result, series)}`,
    x: stimulusAxis(result.model.space),
    y: { label: `Marginal ${name}`, unit },
    right: RELATIVE_AXIS,
    series,
  }
}

function populationPlot(result: SpacingResult, { name, unit }: Wording): Plot {
  const series = eachSpacing(result, (each) => each)
  return {
    type: 'plot',
    id: 'population',
    title: `Population ${name}`,
    caption: `The mean over the sets of alternatives that include each stimulus.${bands(result, series)}`,
    x: stimulusAxis(result.model.space),
    y: { label: name, unit },
    series,
  }
}

function spacingTable(
  { spacings, neurons, fit, model: { space } }: SpacingResult,
  k: number | null,
  wording: Wording,
): Table {
  const undecided = fit?.time ? { reason: 'Undecided' } : null
  const asFitted = fit ? ' δs and the similarity describe the model as fitted, and have no intervals.' : ''
  const best = {
    ...BEST_ENCODED,
    unit: space.unit,
    help: { text: `Where the marginal ${wording.name} is greatest. In a fit, it is stated only if the refits agree.` },
  }
  return {
    type: 'table',
    id: 'spacings',
    title: 'Each spacing',
    caption: k === null ? undefined : `The last three columns are of neuron ${neurons[k].neuron}.${asFitted}`,
    columns: [
      { label: 'Spacing', unit: axisUnit(space) },
      { label: `Mean ${wording.name}`, unit: wording.unit },
      ...(k === null ? [] : [NORMALISED_SPACING, best, SHAPE_SIMILARITY]),
    ],
    rows: spacings.map((each) => [
      each.spacing,
      each.meanCi95 ? estimate(meanValue(each) ?? 0, null, each.meanCi95) : meanValue(each),
      ...(k === null
        ? []
        : [
            each.marginal[k].normalisedSpacing,
            each.marginal[k].bestStimulus ?? undecided,
            each.marginal[k].similarity,
          ]),
    ]),
  }
}
