// Measures one recording at the study's size, in each of its conditions, by running an ordinary analysis on parts of it.
import { loadAnalysis } from '../../analyses/catalog/index.ts'
import type { RecordingInput, TidyRow } from '../../analyses/kit/analysis.ts'
import type { Reference } from '../../analyses/kit/page.ts'
import type { Runner } from '../../analyses/kit/tasks.ts'
import { DEFAULT_DECODER, type Measure, type MeasureName } from '../../analyses/shared/studies/measures.ts'
import { InputError, type Warning } from '../../core/errors.ts'
import { mean, variance } from '../../core/numeric/vector.ts'
import type { Reading } from '../../core/study/compare.ts'
import { conditionsOf, narrowed, subsetsOf, trialsOf, varyingNeurons } from '../../core/study/matching.ts'
import { execute, type Options, parseOptions } from '../execute.ts'
import { VERSION } from '../version.ts'
import type { CensusRequest } from './census.ts'
import type { Design } from './design.ts'

export interface MeasureRequest extends CensusRequest, Pick<Design, 'decoder' | 'trials'> {
  kind: Measure['kind']
  size: number
  seed: number
}

export interface Measurement {
  /** One analysis gives several measures. One that is missing is undefined, for the reason in `problem`. */
  conditions: {
    label: string
    readings: Partial<Record<MeasureName, Reading & { unit: string }>>
    problem: string | null
  }[]
  warnings: Warning[]
  references: Reference[]
  version: string
}

interface Method {
  options: Options
  /** Whether the analysis averages over subsets of the size by itself. */
  isSized?: boolean
  /** Where its tidy rows give none. */
  unit?: string
  /** What its tidy rows call each measure. */
  rows: Partial<Record<MeasureName, string>>
}

function methodFor({ kind, pair, size, decoder = DEFAULT_DECODER }: MeasureRequest): Method {
  switch (kind) {
    case 'fisher':
      return {
        options: { pair, size, alternatives: 'never' },
        isSized: true,
        rows: { information: 'biasCorrected', shuffle: 'shuffle', diag: 'diag' },
      }
    case 'decode':
      return {
        options: { pair, method: [decoder] },
        rows: { decoding: `${decoder}.information`, accuracy: `${decoder}.accuracy` },
      }
    case 'ssi':
      return {
        options: { marginal: [], extras: ['confusion'], error: 0.03, refits: 8 },
        unit: 'bits',
        rows: { 'mutual-information': 'mutualInformation' },
      }
  }
}

/** Warnings of the direct estimate for all the neurons that the analysis was given, which a study does not use. */
const BESIDE_THE_POINT = ['too-few-trials', 'barely-enough-trials']

function causeAmong(warnings: Warning[]): string | null {
  return (
    warnings.find(({ code }) => /undefined|too-large|too-few|no-variance|apart|imprecise/.test(code))?.message ?? null
  )
}

/** The analysis's own summary over its pairs, if it gives one, and else the row of each pair. */
function rowsFor(rows: TidyRow[], measure: string): TidyRow[] {
  const own = rows.filter((row) => row.measure === measure)
  const summary = own.filter(({ item }) => item === '' || item === 'All pairs')
  return summary.length > 0 ? summary : own
}

/**
 * The mean over the pairs of each subset, and then over subsets. It is undefined if any part is, since the rest are no fair
 * sample. The parts share trials, so the mean of their intervals' reach is taken, which errs on the wide side; the error
 * from drawing only some subsets is added to it.
 */
function averaged(subsets: TidyRow[][]): (Reading & { unit: string }) | undefined {
  const rows = subsets.flat()
  const meanOf = (some: TidyRow[], part: 'value' | 'low' | 'high') => mean(some.map((row) => row[part] ?? NaN))
  const values = subsets.map((own) => meanOf(own, 'value'))
  const value = mean(values)
  if (Number.isNaN(value)) return undefined
  const drawing = subsets.length > 1 ? 2 * Math.sqrt(variance(values) / subsets.length) : 0
  const end = (part: 'low' | 'high', sign: number) => {
    const reach = Math.hypot(meanOf(rows, part) - value, drawing)
    return Number.isNaN(reach) ? null : value + sign * reach
  }
  const ends: Reading['ci95'] = [end('low', -1), end('high', 1)]
  return { value, ci95: ends.every((each) => each === null) ? null : ends, unit: rows[0].unit ?? '' }
}

/** Every condition gets the same subsets of neurons. */
export async function measureRecording(
  runner: Runner,
  input: RecordingInput,
  request: MeasureRequest,
): Promise<Measurement> {
  const { kind, within, pair, size, trials, seed } = request
  const [analysis, method] = [await loadAnalysis(kind), methodFor(request)]
  const options = parseOptions(analysis, method.options)
  const split = conditionsOf(input.recording, within, pair)
  const neurons = varyingNeurons(
    input.recording,
    split.flatMap((condition) => trialsOf(condition)),
  )
  const subsets = method.isSized ? [neurons] : subsetsOf(neurons, size, seed)
  const otherRecording = () => Promise.reject(new InputError('bad-plan', 'A study takes one recording at a time.'))
  const measured: Measurement = { conditions: [], warnings: [], references: [], version: VERSION }

  for (const condition of split) {
    const tidied: TidyRow[][] = []
    const warnings: Warning[] = []
    for (const subset of subsets) {
      const recording = narrowed(input.recording, trialsOf(condition, trials), subset)
      const result = await execute(runner, analysis, { input: { ...input, recording }, options, seed, otherRecording })
      tidied.push(analysis.tidy(result))
      warnings.push(...result.warnings.filter(({ code }) => !BESIDE_THE_POINT.includes(code)))
      if (measured.references.length === 0) measured.references = analysis.present(result, options, {}).references
    }
    const readings = Object.entries(method.rows).flatMap(([name, row]) => {
      const reading = averaged(tidied.map((rows) => rowsFor(rows, row)))
      return reading ? [[name, { ...reading, unit: method.unit ?? reading.unit }] as const] : []
    })
    const problem = readings.length < Object.keys(method.rows).length ? causeAmong(warnings) : null
    measured.conditions.push({ label: condition.label, readings: Object.fromEntries(readings), problem })
    for (const { code, message } of warnings)
      if (measured.warnings.every((each) => each.code !== code)) measured.warnings.push({ code, message })
  }
  return measured
}
