import type { Warning } from '../../../core/errors.ts'
import { informationOf, readoutInterval } from '../../../core/fisher/crossed.ts'
import { omissions } from '../../../core/fisher/jackknife.ts'
import type { Interval } from '../../../core/fisher/measured.ts'
import type { Subsets } from '../../../core/fisher/subsets.ts'
import { sum } from '../../../core/numeric/vector.ts'
import { type Runner, within } from '../../kit/tasks.ts'
import { type Cell, dealingSeed, strataOf } from '../pairs/plan.ts'
import { tasks } from '../pairs/tasks.ts'
import { warnOnce } from '../pairs/warnings.ts'

/** What the optimal decoder of one group reads in another. */
export interface Crossing {
  value: number | null
  /** `null` if leaving out any trials leaves too few. */
  ci95: Interval | null
  /** Whether the decoder puts the two test stimuli in the opposite order. */
  reversed: boolean
}

export const NOT_CROSSED: Crossing = { value: null, ci95: null, reversed: false }

/** An interval that reaches this many times the value bounds it in name only. */
const WIDEST_REACH = 10

/** The value, unless it has no useful upper bound, when it can be many times too high. */
export function reliable({ value, ci95 }: Pick<Crossing, 'value' | 'ci95'>): number | null {
  const [low, high] = ci95 ?? [0, null]
  return value !== null && high !== null && (low === 0 || high < WIDEST_REACH * value) ? value : null
}

export interface Direction {
  label: string
  train: Cell
  test: Cell
}

/**
 * Crossed information in each direction, with warnings: of all the neurons, or pooled over `subsets` of them. No
 * direction's two cells may share a trial.
 */
export async function measureCrossings(
  context: Runner & { seed: number },
  directions: Direction[],
  subsets: Subsets | null,
  span: [number, number],
) {
  const inputs = directions.map(({ train, test }) => ({ train, test, subsets }))
  const wholes = await context.map(tasks.readout, inputs, {
    label: 'Crossing the decoders',
    span: within(span, 0, 0.1),
  })
  const plans = directions.map(({ train, test }, i) => {
    const strata = [train, test].map(({ plan }) => strataOf(plan))
    const neurons = train.source.neurons.length
    const flops = subsets ? 1e9 : neurons ** 3 + (neurons ** 2 * sum(strata.flat())) / 3
    return informationOf(wholes[i]) === null ? [] : omissions(strata, flops, dealingSeed([train, test], context.seed))
  })
  const replicates = await context.map(
    tasks.readout,
    plans.flatMap((plan, i) => plan.map((omission) => ({ ...inputs[i], omission }))),
    { label: 'Leaving out trials', span: within(span, 0.1, 1) },
  )
  const crossings = wholes.map((whole, i): Crossing => {
    const others = replicates.splice(0, plans[i].length)
    const defined = others.filter((each) => each !== null)
    const ci95 =
      whole && defined.length > 1 && defined.length === others.length ? readoutInterval(whole, defined) : null
    return { value: informationOf(whole), ci95, reversed: whole !== null && whole.slope < 0 }
  })
  return {
    crossings,
    warnings: crossingWarnings(
      directions.map(({ label }, i) => ({ label, trained: wholes[i] !== null, ...crossings[i] })),
    ),
  }
}

function crossingWarnings(places: (Crossing & { label: string; trained: boolean })[]): Warning[] {
  return [
    ...warnOnce(
      'crossed-undefined',
      places,
      ({ value }) => value === null,
      (found) =>
        found.some(({ trained }) => trained)
          ? 'crossed information is undefined: the variance of the readout is lost in the noise of its weights. It needs more trials or fewer neurons.'
          : 'crossed information is undefined: the decoder needs trials enough for a direct estimate, and the test set needs at least 3.',
    ),
    ...warnOnce(
      'crossed-imprecise',
      places,
      (crossing) => crossing.value !== null && reliable(crossing) === null,
      () =>
        'the trials are too few to put a useful upper bound on the crossed information, so do not rely on its value.',
    ),
    ...warnOnce(
      'crossed-reversed',
      places,
      ({ reversed, ci95 }) => reversed && Number(ci95?.[0]) > 0,
      () => 'the decoder puts the two stimuli in the opposite order. Crossed information ignores that sign.',
    ),
  ]
}
