import type { Heatmap, Page, View } from '../kit/page.ts'
import { formatEstimate, formatLevel, formatNumber } from '../kit/wording.ts'
import { mapAxis } from '../shared/models/drawing.ts'
import { pendingNotes } from '../shared/models/fit-page.ts'
import { framing, presentSpacings } from '../shared/models/spacings-page.ts'
import { closestFirst } from './measure.ts'
import type { ChernoffResult } from './result.ts'

const METHODS =
  'The Chernoff distance between the response distributions of two stimuli was maximised over its exponent'

export function closestPair({ map, closest }: ChernoffResult) {
  const [[a, b]] = closestFirst(map)
  return closest ?? { stimuli: [map.stimuli[a], map.stimuli[b]], value: map.distances[a][b], ci95: null, agreed: false }
}

function categoryPage(result: ChernoffResult): Page {
  const { stimuli, value, ci95, agreed } = closestPair(result)
  const pair = stimuli.map((level) => formatLevel(level, result.model.space)).join(' and ')
  const distance = `a Chernoff distance of ${ci95 ? formatEstimate({ value, interval: ci95 }) : formatNumber(value)} nats`
  const claim =
    agreed || !result.fit
      ? `The hardest stimuli to tell apart are ${pair}, at ${distance}`
      : `No one pair of stimuli is clearly the hardest to tell apart; among the closest are ${pair}, at ${distance}`
  return { ...framing(result, claim, `${METHODS} (Yarrow and Seriès 2015).`), blocks: pendingNotes(result.fit) }
}

export function present(result: ChernoffResult, view: View): Page {
  const { map, model, fit } = result
  const page = model.space.categories
    ? categoryPage(result)
    : presentSpacings(result, view, {
        name: 'Chernoff distance',
        unit: 'nats',
        situation: 'In telling apart two',
        methods: `${METHODS}, and averaged over each stimulus’s two neighbours at the given spacing (Yarrow and Seriès 2015). A neuron’s marginal was the distance lost by removing it.`,
      })
  const asFitted = fit ? ' The map is of the model as fitted, to show its pattern, with no correction or interval.' : ''
  const heatmap: Heatmap = {
    type: 'heatmap',
    id: 'map',
    title: 'Chernoff distance between stimuli',
    caption: `An ideal observer who must choose between two stimuli errs on at most a share ½·exp(−D) of trials.${asFitted}`,
    x: mapAxis(model.space, 'First stimulus', map.stimuli),
    y: mapAxis(model.space, 'Second stimulus', map.stimuli),
    values: map.distances,
    scale: { label: 'Distance', unit: 'nats', min: 0 },
  }
  return { ...page, blocks: [...page.blocks, heatmap] }
}
