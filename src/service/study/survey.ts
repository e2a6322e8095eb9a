// Settles what a study's design leaves open, from its table and from what its recordings offer.
import { count } from '../../analyses/kit/wording.ts'
import { DEFAULT_DECODER, MEASURES } from '../../analyses/shared/studies/measures.ts'
import { largestSize } from '../../core/fisher/design.ts'
import { findNamed } from '../../core/recording/columns.ts'
import { commonAmount } from '../../core/study/matching.ts'
import { type BatchItem, findBatch, itemsOf } from '../store/batches.ts'
import { readCensus } from '../store/measurements.ts'
import type { Store } from '../store/store.ts'
import { type Census, type CensusRequest, directCapacity, dofOf } from './census.ts'
import { type Design, labelIn } from './design.ts'
import type { MeasureRequest } from './measure.ts'

export interface Member extends BatchItem {
  census: Census | null
  /** Why it cannot contribute, as far as that is known before it is measured. */
  problem: string | null
}

export interface Survey {
  design: Design
  /** Of the table. */
  columns: string[]
  /** The columns of the table that give the groups and the animals. */
  between?: string
  cluster?: string
  censusRequest: CensusRequest
  /** Null until every recording's census is in, and if there is nothing to measure. */
  request: MeasureRequest | null
  members: Member[]
}

const ANIMAL = /^(animal|subject|mouse|monkey|rat)[ _]?(id|name)?$/i

export function columnsOf({ columns = [] }: Design, items: BatchItem[]): string[] {
  return [...new Set([...items.flatMap(({ labels }) => Object.keys(labels)), ...columns])]
}

function shortfall({ offer }: Census, { size, trials }: MeasureRequest, isChosen: boolean): string | null {
  if (!offer) return null
  if (offer.neurons < size) return `It has ${count(offer.neurons, 'varying neuron')}, and the study compares ${size}.`
  const has = `It has as few as ${count(offer.trials, 'trial')} of a stimulus`
  if (trials !== undefined) return offer.trials < trials ? `${has}, and the study compares ${trials}.` : null
  // A size that the user chose is tried wherever the estimate exists at all.
  const most = isChosen ? largestSize(dofOf(offer)) : directCapacity(offer)
  return most < size ? `${has}, too few for the information of ${count(size, 'neuron')}.` : null
}

function requestFor(
  design: Design,
  censusRequest: CensusRequest,
  members: Member[],
  between?: string,
): MeasureRequest | null {
  const waiting = members.some(({ census, problem }) => census === null && problem === null)
  if (design.measure === undefined || waiting) return null
  const { kind } = MEASURES[design.measure]
  const offers = members.flatMap(({ census, problem, labels }) =>
    problem === null && census?.offer ? [{ ...census.offer, group: between && labelIn(labels, between) }] : [],
  )
  /** Each group has its say, so that a small group of small recordings is not passed over whole. */
  function shared(amountOf: (offer: (typeof offers)[number]) => number): number | null {
    const groups = [...new Set(offers.map(({ group }) => group))]
    const amounts = groups.flatMap(
      (name) => commonAmount(offers.filter(({ group }) => group === name).map(amountOf)) ?? [],
    )
    return amounts.length > 0 ? Math.min(...amounts) : null
  }
  const size = design.size ?? shared((offer) => (kind === 'fisher' ? directCapacity(offer) : offer.neurons))
  if (size === null) return null
  const common = { ...censusRequest, kind, size, seed: design.seed ?? 0 }
  // The direct estimates are unbiased with any number of trials. Decoders and fitted models change with it.
  if (kind === 'fisher') return common
  const trials = design.trials ?? shared((offer) => (offer.neurons >= size ? offer.trials : 0))
  return { ...common, trials: trials ?? 2, ...(kind === 'decode' && { decoder: design.decoder ?? DEFAULT_DECODER }) }
}

export function surveyOf(store: Store, id: string): Survey {
  const { design } = findBatch(store, id)
  const items = itemsOf(store, id)
  const columns = columnsOf(design, items)
  const named = columns.map((name) => ({ name }))
  const find = (wanted?: string | null) => (wanted ? findNamed(named, wanted)?.name : undefined)
  const between = find(design.by)
  const isAnimal = (name: string) => ANIMAL.test(name) && items.some(({ labels }) => labelIn(labels, name) !== '')
  const cluster = design.cluster === undefined ? columns.find(isAnimal) : find(design.cluster)
  const isOfPairs = design.measure === undefined || MEASURES[design.measure].kind !== 'ssi'
  const censusRequest = {
    within: between === undefined ? design.by : undefined,
    pair: isOfPairs ? design.pair : undefined,
  }

  const members = items.map((item): Member => {
    const census = item.inputId === null ? null : readCensus(store, item.inputId, censusRequest)
    const blank = [between, cluster].find((column) => column !== undefined && labelIn(item.labels, column) === '')
    const unlabelled = blank === undefined ? null : `The table does not give its ${blank}.`
    return {
      ...item,
      census,
      problem: item.included ? (item.error ?? unlabelled ?? census?.problem ?? null) : 'It was left out.',
    }
  })
  const request = requestFor(design, censusRequest, members, between)
  for (const member of members) {
    if (member.problem !== null || !member.census) continue
    if (request) member.problem = shortfall(member.census, request, design.size !== undefined)
    else if (member.census.offer && directCapacity(member.census.offer) < 1)
      member.problem = 'It has too few trials of some stimulus, or no neuron that varies.'
  }
  return { design, columns, between, cluster, censusRequest, request, members }
}
