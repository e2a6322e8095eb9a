import type { Interval } from '../../core/fisher/measured.ts'
import { informationAt } from '../../core/fisher/saturation.ts'
import type { Cell, Check, Estimate, Note, Page, Stats, Table } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count, formatCell, formatNumber, informationUnit } from '../kit/wording.ts'
import { LOCAL_METHOD, modelMethod, sentences } from '../shared/pairs/methods.ts'
import { informationQuantity, quantityAtSize } from '../shared/pairs/quantities.ts'
import { KAFASHAN_2021 } from '../shared/pairs/references.ts'
import { bothStimuli, describeTrials, lowerBoundCell, optionsFor } from '../shared/pairs/summary.ts'
import { continuationPlots, curvePlot } from './figures.ts'
import type { Fit, ScalingResult } from './result.ts'

function limitCell(value: number | null, interval: Interval | null): Cell {
  if (!interval) return { reason: 'No fit' }
  return value === null ? lowerBoundCell(interval) : { value, interval }
}

/** Where the whole has no estimate: the largest size that has an interval. */
function largestMeasured({
  fullPopulation,
  information,
  informationCi95,
}: ScalingResult): { size: number; estimate: Estimate } | null {
  const last = informationCi95.findLastIndex((interval) => interval !== null)
  return fullPopulation === null && last >= 0
    ? { size: last + 1, estimate: { value: information[last], interval: informationCi95[last] ?? undefined } }
    : null
}

function stats(result: ScalingResult): Stats {
  const { stimulus, extrapolated, neurons } = result
  const measured = largestMeasured(result)
  return {
    type: 'stats',
    items: [
      ...(measured ? [{ ...quantityAtSize('biasCorrected', stimulus, measured.size), value: measured.estimate }] : []),
      {
        ...informationQuantity(extrapolated ? 'extrapolated' : 'biasCorrected', stimulus),
        label: `${extrapolated ? 'Extrapolated to' : 'I of all'} ${count(neurons, 'neuron')}`,
        value: measured ? { reason: 'Too few trials' } : limitCell(result.fullPopulation, result.fullPopulationCi95),
      },
      {
        label: 'Ceiling I∞',
        unit: informationUnit(stimulus),
        help: {
          text: 'What any number of such neurons would carry. A finite ceiling is the mark of information-limiting correlations. Other correlations bend the curve too, so a value is given only if a rival fit that keeps growing is ruled out.',
          formula: 'Iₙ = 1/(1/(cn) + 1/I∞)',
        },
        value: limitCell(result.ceiling, result.ceilingCi95),
      },
      {
        label: 'N95',
        unit: 'neurons',
        help: { text: 'How many such neurons would reach 95% of the ceiling.', formula: 'N95 = 19·I∞/c' },
        value: limitCell(result.n95, result.n95Ci95),
      },
    ],
  }
}

function fitTable(
  { stimulus, neurons, fullPopulation }: ScalingResult,
  { limited, unlimited, rival, atFullSize }: Fit,
): Table {
  const unit = informationUnit(stimulus)
  const limits = [limited.ceiling, limited.n95].map((limit) => (limit ? limitCell(limit.value, limit.ci95) : null))
  const endless = ['None', 'None']
  const atFull = (cell: Cell) => (fullPopulation === null ? { reason: 'Not supported' } : cell)
  return {
    type: 'table',
    id: 'fits',
    title: 'Fits',
    caption:
      'Each row assumes that its curve holds at every size. The parameters and the rivals are shown to compare shapes, and have no intervals.',
    columns: [
      { label: 'Model' },
      { label: 'c, per neuron', unit },
      { label: `At ${count(neurons, 'neuron')}`, unit },
      { label: 'Its I∞', unit },
      { label: 'Its N95' },
    ],
    rows: [
      [
        'Limited: 1/(1/(cn) + 1/I∞)',
        limited.perNeuron,
        atFull({ value: atFullSize.value, interval: atFullSize.ci95 }),
        ...limits,
      ],
      ...(rival
        ? [
            [
              `Rival: ${100 * rival.lastingShare}% of c lasts`,
              rival.perNeuron,
              atFull(informationAt(rival, neurons)),
              ...endless,
            ],
          ]
        : []),
      ['Unlimited: cn', unlimited.perNeuron, atFull(unlimited.perNeuron * neurons), ...endless],
    ],
  }
}

function outlook({ ceiling, n95, fit, stimulus }: ScalingResult): string {
  if (ceiling !== null && n95 !== null) {
    return `the fitted curve levels off near ${formatNumber(ceiling, 2)} ${informationUnit(stimulus)}, and reaches 95% of that at about ${count(Number(n95.toPrecision(2)), 'neuron')}`
  }
  return fit?.limited.ceiling?.value
    ? 'growth slows, but the data do not show that it stops'
    : 'the data do not show a ceiling'
}

function headline(result: ScalingResult): string {
  const { fullPopulation, fullPopulationCi95, stimulus, neurons, extrapolated } = result
  const [about, unit] = [bothStimuli(result, stimulus), informationUnit(stimulus)]
  const measured = largestMeasured(result)
  if (result.recordedApart)
    return 'The neurons were recorded apart, so how their information grows with their number is not known.'
  if (measured && Number(measured.estimate.interval?.[0]) > 0) {
    return `${measured.size} of the ${count(neurons, 'neuron')} carry ${formatCell(measured.estimate)} ${unit} about ${about}; these trials do not support an extrapolation to all.`
  }
  if (fullPopulation === null || !fullPopulationCi95?.[0])
    return `These trials cannot show how information about ${about} grows with the population.`
  return `${count(neurons, 'neuron carries', 'neurons carry')} ${extrapolated ? 'an extrapolated ' : ''}${formatNumber(fullPopulation, 2)} ${unit} about ${about}; ${outlook(result)}.`
}

function shapeChecks({ limited, rival, keepsRising }: Fit): Check[] {
  if (!rival || !limited.ceiling?.value) return []
  const label = 'Shape of the curve'
  const share = `${100 * rival.lastingShare}% of what a lone neuron carries`
  if (keepsRising) return [{ label, status: 'caution', detail: 'It flattens more slowly than the limited fit.' }]
  if (rival.ruledOut) {
    const detail = `It flattens too fast for every further neuron to go on adding ${share}. No recording can rule out growth that is slower still.`
    return [{ label, status: 'pass', detail }]
  }
  const detail = `It bends, but every further neuron may go on adding ${share}, as under limited-range correlations. Telling that from a ceiling takes more neurons and more trials.`
  return [{ label, status: 'untested', detail }]
}

function methods(result: ScalingResult): string {
  const { stimulus, neurons, sizes, orderings, fit, jackknifeGroups } = result
  const curve = sentences(
    `Bias-corrected linear Fisher information (Kanitscheider et al. 2015) about ${bothStimuli(result, stimulus)} (${describeTrials(result)}) was computed for nested subsets of ${sizes.length < neurons ? `up to ${sizes.length} of ` : ''}the ${count(neurons, 'neuron')}, and averaged over ${count(orderings, 'random ordering')}.`,
    result.place ? LOCAL_METHOD : '',
    modelMethod(result, [result.time]),
  )
  if (!fit) return curve
  const rival = fit.rival
    ? ` A ceiling was accepted only if a score test rejected the rival Iₙ = cn·[s + (1 − s)/(1 + kn)] with s = ${fit.rival.lastingShare} (one-sided p < 0.025) and did not reject s = 0 (p ≥ 0.1).`
    : ''
  return `${curve} Iₙ = 1/(1/(cn) + 1/I∞) (Kafashan et al. 2021) was fitted to the increments up to n = ${fit.largestSize} by least squares with weights (1 − n/ν)³, under 1/I∞ ≥ 0${result.extrapolated ? ', and read at the full population' : ''}. Intervals combine a jackknife over ${jackknifeGroups} groups of trials with the spread of the orderings.${rival}`
}

function boundNote(result: ScalingResult): Note[] {
  if (!largestMeasured(result)) return []
  const paragraphs = ['Cross-validated decoders use every neuron, and bound the information of the whole from below.']
  return [
    {
      type: 'note',
      tone: 'advice',
      paragraphs,
      actions: [{ label: 'Bound all the neurons', kind: 'fisher', options: optionsFor(result) }],
    },
  ]
}

export function present(result: ScalingResult): Page {
  const { fit, sizes } = result
  return {
    headline: headline(result),
    blocks: [
      stats(result),
      ...(sizes.length > 0 ? [curvePlot(result)] : []),
      ...(fit ? [...continuationPlots(result, fit), fitTable(result, fit)] : []),
      ...boundNote(result),
    ],
    checks: fit ? shapeChecks(fit) : [],
    methods: methods(result),
    references: [KANITSCHEIDER_2015, KAFASHAN_2021],
  }
}
