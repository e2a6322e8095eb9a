// Doubts about which columns are neurons, and whether they belong together.
import { row } from '../../numeric/matrix.ts'
import { runSample } from '../../numeric/sampling.ts'
import { range } from '../../numeric/vector.ts'
import { findLostNeurons } from '../../time/lost-neurons.ts'
import { count, listNames, roughly } from '../../words.ts'
import { distinctValues, type Value } from '../columns.ts'
import { type Column, type Level, trialsByLevel } from '../recording.ts'
import { defineDoubt } from './doubt.ts'
import { type DesignFacts, endsAreExplained, filteringNeurons, type ResponseFacts } from './facts.ts'

const VERDICT = /^(is[ _.]?cell|accepted|is[ _.]?accepted|(cell[ _.]?)?status)$/i
const OCCASION =
  /^(\w+\.)?(recording[ _.]?)?(session|day|date|experiment|animal|subject|mouse|rat|monkey)([ _.]?(id|no|number|name))?$/i

const says = (pattern: RegExp) => (value: Value) => pattern.test(String(value))
const [isRejected, isAccepted] = [says(/^(0|false|no|rejected)$/i), says(/^(1|true|yes|accepted)$/i)]

/** The rule that keeps the regions which the program that found them took for cells, if it rejected any. */
export function cellVerdict(columns: readonly Column[]): { column: string; values: Level[]; rejected: number } | null {
  for (const { name, values } of columns.filter((column) => VERDICT.test(column.name))) {
    const isNumeric = values.some((value) => typeof value === 'number')
    const [accepted, rejected] = [distinctValues(values.filter(isAccepted)), values.filter(isRejected).length]
    if (rejected > 0 && accepted.length > 0 && !(isNumeric && /^status$/i.test(name)))
      return { column: name, values: accepted, rejected }
  }
  return null
}

export const rejectedCells = defineDoubt({
  code: 'rejected-cells',
  evidence: ({ neuronColumns }: DesignFacts) => cellVerdict(neuronColumns),
  message: ({ column, values, rejected }, { neuronNames }) =>
    `By ${column}, ${rejected} of these ${count(neuronNames.length, 'region')} were rejected as not being cells. They were all kept. A neuron filter leaves the cells alone (--where-neuron ${column}=${values[0]}).`,
  remedies: ({ column, values }) => [filteringNeurons('Keep only the cells', { column, values })],
})

/** Whether a column says on which occasion something was recorded. */
export const namesOccasion = ({ name }: { name: string }) => OCCASION.test(name)

export const neuronsApart = defineDoubt({
  code: 'neurons-apart',
  evidence: ({ neuronColumns, preparation }: DesignFacts) =>
    preparation.recordedApart
      ? null
      : (neuronColumns.find((column) => namesOccasion(column) && distinctValues(column.values).length > 1) ?? null),
  message: ({ name, values }) =>
    `The neurons differ in ${name} (${listNames(distinctValues(values), 4)}), so they were not all recorded together. Trials that share a row then share nothing, and correlations between such neurons are chance. Say so (--recorded-apart), or keep one ${name} (--where-neuron).`,
  remedies: () => [{ label: 'They were recorded apart', hints: { recordedApart: true } }],
})

export const neuronsLost = defineDoubt({
  code: 'neurons-lost',
  evidence({ recording }: ResponseFacts) {
    const found = findLostNeurons(recording).map((each) => ({ ...each, name: recording.neuronNames[each.neuron] }))
    const isAll = endsAreExplained(recording) && found.length > recording.neuronNames.length / 3
    return found.length > 0 && !isAll ? found : null
  },
  message(found) {
    const listed = found.map(
      ({ name, change, trial }) => `${name} (${change === 'lost' ? 'lost after' : 'appears at'} trial ${trial + 1})`,
    )
    return `${count(found.length, 'neuron')} fired during only part of the recording: ${listNames(listed)}. The silence of a unit that the sorter lost is not a response, and passes for variance and correlation. Leave ${found.length === 1 ? 'it' : 'them'} out, or keep only the trials in which all were present.`
  },
  remedies: (found) => [
    filteringNeurons('Leave these neurons out', {
      column: 'neuron',
      test: 'is-not',
      values: found.map(({ name }) => name),
    }),
  ],
})

/** Frames follow each other more closely than any neurons do, and less so the further apart they are. */
const LIKE_FRAMES = { columns: 12, trials: 200, near: 0.7, fall: 0.25 }

/** The noise in each column is nearly that of the next. */
export const framesAsNeurons = defineDoubt({
  code: 'frames-as-neurons',
  evidence({ recording: { responses, stimulus, simulation }, kind }: ResponseFacts) {
    if (kind !== 'totals' || simulation || stimulus.continuous || responses.columns < LIKE_FRAMES.columns) return null
    const pairs = trialsByLevel(stimulus).flatMap((trials) => trials.slice(1).map((trial, k) => [trials[k], trial]))
    const noises = runSample(pairs.length, LIKE_FRAMES.trials).map((k) => {
      const [a, b] = pairs[k].map((trial) => row(responses, trial))
      return a.subarray(0, 1000).map((value, j) => value - b[j])
    })
    const correlation = (lag: number) => {
      let [product, squares] = [0, 0]
      for (const noise of noises) {
        for (const j of range(noise.length - lag)) {
          product += 2 * noise[j] * noise[j + lag]
          squares += noise[j] ** 2 + noise[j + lag] ** 2
        }
      }
      return product / squares
    }
    const near = noises.length >= 10 ? correlation(1) : 0
    return near > LIKE_FRAMES.near && near - correlation(noises[0].length >> 1) > LIKE_FRAMES.fall ? near : null
  },
  message: (near, { recording }) =>
    `Each of these ${count(recording.neuronNames.length, 'neuron')} varies from trial to trial almost as the next does (a correlation of ${roughly(near).slice(0, 4)}), as the frames or time bins of one neuron would. If they are that, say which axis is time (--axes), or which columns are (--time-columns).`,
})
