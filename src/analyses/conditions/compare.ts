import { MEASURES } from '../../core/fisher/measures.ts'
import { measureCrossings } from '../shared/crossed/measure.ts'
import type { Runner } from '../kit/tasks.ts'
import type { Population } from '../shared/pairs/findings.ts'
import { subsetsFor } from '../shared/pairs/measure.ts'
import { type measureSides, subtract } from '../shared/pairs/sources.ts'
import { haveSameNeurons } from './recordings.ts'
import type { Comparison, Differences } from './result.ts'
import type { Split } from './split.ts'

type Measured = Awaited<ReturnType<typeof measureSides>>
type Running = Runner & { seed: number }

const ASIDE =
  'This concerns only crossed information, which reads one condition with the other’s decoder, and not the difference.'

/** Each other condition's decoder read on the baseline and the converse, whole and at one size where the whole is too large. */
async function cross(context: Running, { kind, conditions }: Split, { sides, size }: Measured) {
  const cells = sides.map(({ first: { source, plan } }, k) => ({ source, plan, label: conditions[k].label }))
  const [baseline, ...others] = cells
  if (
    kind === 'neurons' ||
    cells.some(({ source, plan }) => source.recordedApart || plan.obstacle) ||
    !haveSameNeurons(conditions[0], conditions[1])
  )
    return null
  const directions = others
    .flatMap((other) => [
      [baseline, other],
      [other, baseline],
    ])
    .map(([train, test]) => ({ label: `${train.label} → ${test.label}`, train, test }))
  const whole = await measureCrossings(context, directions, null, [0.6, size === null ? 1 : 0.7])
  const subsets = subsetsFor(size, context.seed, 'crossed')
  const matched = subsets && (await measureCrossings(context, directions, subsets, [0.7, 1]))
  const of = ({ crossings }: typeof whole, k: number) => ({
    fromBaseline: crossings[2 * k],
    toBaseline: crossings[2 * k + 1],
  })
  return {
    crossed: others.map((_, k) => ({ ...of(whole, k), ...(matched ? { matched: of(matched, k) } : {}) })),
    warnings: (matched ?? whole).warnings.map((each) => ({ ...each, message: `${ASIDE} ${each.message}` })),
  }
}

/** Sets each condition against the baseline. `hasVerdict` is false if the conditions cannot be told from time. */
export async function compare(context: Running, split: Split, measured: Measured, hasVerdict: boolean) {
  const [baseline, ...others] = measured.sides
  const crossings = await cross(context, split, measured)
  const comparisons: Comparison[] = []
  for (const [k, other] of others.entries()) {
    const differences = async (from: Population, to: Population, cells: typeof other.all): Promise<Differences> => {
      const isClear = hasVerdict && cells.every(({ plan }) => !plan.time.confounded)
      const pairs = MEASURES.map((name) => [from.measures[name], to.measures[name]] satisfies [unknown, unknown])
      const [biasCorrected, shuffle, diag] = await subtract(
        context,
        pairs,
        split.kind === 'neurons' ? 'shared' : 'separate',
        isClear,
        1,
      )
      return { biasCorrected, shuffle, diag }
    }
    const [from, to, firsts] = [baseline.first.found, other.first.found, [baseline.all[0], other.all[0]]]
    const whole = await differences(from, to, firsts)
    const { biasCorrected, ...uncorrelated } =
      from.atSize && to.atSize ? await differences(from.atSize, to.atSize, firsts) : whole
    const sizes = [baseline, other].map(({ first }) => first.source.neurons.length)
    const size = measured.size ?? (sizes[0] === sizes[1] ? sizes[0] : null)
    comparisons.push({
      condition: split.conditions[k + 1].label,
      baseline: split.conditions[0].label,
      ...whole,
      matched: biasCorrected && size !== null ? { size, ...biasCorrected, ...uncorrelated } : null,
      overall:
        baseline.mean && other.mean && (await differences(baseline.mean, other.mean, [...baseline.all, ...other.all])),
      crossed: crossings?.crossed[k] ?? null,
    })
  }
  return { comparisons, warnings: crossings?.warnings ?? [] }
}
