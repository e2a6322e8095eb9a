import type { Outcome } from '../../src/analyses/kit/page.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { mean } from '../../src/core/numeric/vector.ts'
import type { Calibration, Rate } from '../study.ts'

/** One experiment's outcomes, by subject. `null` is an interval that was not given, and does not count. */
export type Outcomes = Partial<Record<Rate['measure'], Record<string, boolean | null | (boolean | null)[]>>>

export interface Design {
  name: string
  runs: number
  /** Set where the design breaks what the method assumes, so that its rows only report. */
  breaks?: boolean
  run(random: Random, seed: number): Promise<Outcomes> | Outcomes
}

/** A row fails if it is clearly worse than this. */
const LIMITS = { coverage: 0.93, 'false alarms': 0.06, detections: 0.8 }

function holds(measure: Rate['measure'], rate: number, runs: number): boolean {
  const limit = LIMITS[measure]
  const slack = 2.33 * Math.sqrt((limit * (1 - limit)) / runs)
  return measure === 'false alarms' ? rate <= limit + slack : rate >= limit - slack
}

async function ratesOf(design: Design): Promise<Rate[]> {
  const random = new Random(0, 'rates', design.name)
  const found = new Map<string, { measure: Rate['measure']; subject: string; flags: boolean[] }>()
  for (let seed = 0; seed < design.runs; seed++) {
    const outcomes = await design.run(random, seed)
    for (const measure of Object.keys(outcomes) as Rate['measure'][]) {
      for (const [subject, outcome] of Object.entries(outcomes[measure] ?? {})) {
        const entry = found.get(measure + subject) ?? { measure, subject, flags: [] }
        entry.flags.push(...[outcome].flat().filter((flag) => flag !== null))
        found.set(measure + subject, entry)
      }
    }
  }
  return [...found.values()]
    .filter(({ flags }) => flags.length >= design.runs / 10)
    .map(({ measure, subject, flags }) => {
      const rate = mean(flags.map(Number))
      return {
        subject,
        design: design.name,
        measure,
        rate,
        runs: flags.length,
        holds: design.breaks ? undefined : holds(measure, rate, flags.length),
      }
    })
}

/** Each design is a calibration of its own, so that it can be chosen by its name. */
export function calibrations(topic: string, designs: Design[]): Calibration[] {
  return designs.map((design) => ({ title: `Fisher, ${topic}: ${design.name}`, run: () => ratesOf(design) }))
}

export function covers(
  interval: readonly [number | null, number | null] | null | undefined,
  truth: number,
): boolean | null {
  return interval ? (interval[0] ?? -Infinity) <= truth && truth <= (interval[1] ?? Infinity) : null
}

export const rejects = (p: number | null | undefined) => p != null && p < 0.05
export const warns = ({ warnings }: Outcome, code: string) => warnings.some((warning) => warning.code === code)
