// Doubts about what the stimulus's values mean.
import { count, listNames } from '../../words.ts'
import { distinctValues } from '../columns.ts'
import { ELEMENT_COLUMN, REPEAT_COLUMN } from '../dataset.ts'
import type { Column, Stimulus } from '../recording.ts'
import { isListed, isRadians } from '../stimulus-values.ts'
import { defineDoubt } from './doubt.ts'
import type { DesignFacts } from './facts.ts'

const MOST_FACTOR_LEVELS = 20
const COUNTER = new RegExp(
  `^(${ELEMENT_COLUMN}|${REPEAT_COLUMN}|rep|repetition|trial|index)([ _.]?(id|no|number))?$`,
  'i',
)
/** What programs write for "nothing". */
const CODES = new Set([-1, -9, -99, -999, -1000, -9999, -32768, 99, 255, 256, 999, 9999, 32767, 65535, 99999])

/** The one of these ascending values that is a usual code, and that lies apart from the rest. */
export function codeAmong(values: ArrayLike<number>, period: number | null): number | null {
  const all = Array.from(values)
  const candidates =
    all.length < 3 ? [] : [[all[0], all.slice(1)] as const, [all[all.length - 1], all.slice(0, -1)] as const]
  const found = candidates.find(([code, rest]) => {
    const [least, most] = [rest[0], rest[rest.length - 1]]
    const distance = Math.max(least - code, code - most)
    const widest = rest.reduce((gap, value, i) => (i > 0 ? Math.max(gap, value - rest[i - 1]) : gap), 0)
    const continues = Math.abs(distance - widest) < 1e-6 * widest
    if (period !== null && least >= 0 && most < period && (code < 0 || code > period))
      return CODES.has(code) || (!continues && rest.length > 3)
    if (!CODES.has(code)) return false
    // Signed values are about as many below zero as above.
    if (code < 0 && least >= 0)
      return rest.length >= 6 || (!continues && (code < -1 ? distance > widest : most !== 1 || rest.length > 3))
    const isGeometric = Math.abs(code / most / (most / rest[rest.length - 2]) - 1) < 0.15
    return !isGeometric && rest.length > 2 && distance > 3.5 * widest && distance > (most - least) / 2
  })
  return found?.[0] ?? null
}

export const blankCode = defineDoubt({
  code: 'blank-code',
  evidence({ stimulus, written, source, track, preparation: { stimulus: choices } }: DesignFacts) {
    if (stimulus.kind === 'categorical') return null
    const values = track?.columns.find(({ name }) => name === source.name)?.samples ?? written
    const period =
      stimulus.period !== null && isRadians(choices.unit) ? (stimulus.period * Math.PI) / 180 : stimulus.period
    const known = [...choices.blank, ...choices.rename.map(({ from }) => from)]
    const open = Float64Array.from(new Set(values)).filter(
      (value) => Number.isFinite(value) && !known.some((each) => isListed(value, each, choices)),
    )
    const code = codeAmong(open.sort(), period)
    const times = values.filter((value) => value === code).length
    return code !== null && times > 1 ? { code, times } : null
  },
  message: ({ code, times }, { stimulus, track }) =>
    `${stimulus.name} is ${code} on ${count(times, track ? 'sample' : 'trial')}, apart from its other values. That looks like a code for ${track ? 'lost tracking' : 'a blank, when nothing was shown'}, but it was taken as a quantity. If it is a code, leave those out (--blank ${code}).`,
  remedies: ({ code }, { preparation }) => [
    { label: `${code} is a blank`, hints: { blank: [...preparation.stimulus.blank, code] } },
  ],
})

export const valueNotFound = defineDoubt({
  code: 'value-not-found',
  evidence({ source, track, preparation: { stimulus: choices } }: DesignFacts) {
    const listed = [...(track ? [] : choices.blank), ...choices.rename.map(({ from }) => from)]
    const absent = listed.filter((wanted) => !source.values.some((value) => isListed(value, wanted, choices)))
    return absent.length > 0 ? absent : null
  },
  message: (absent, { source }) =>
    `${source.name} is never ${listNames(absent)}, so nothing was left out or renamed for that. Its values are ${listNames(distinctValues(source.values), 12)}. Check the spelling (--blank, --rename).`,
})

export const fewRepeats = defineDoubt({
  code: 'few-repeats',
  evidence: ({ stimulus: { levels, index, continuous } }: DesignFacts) =>
    continuous || levels.length <= index.length / 2 ? null : levels.length,
  message: (values, { stimulus: { name, kind, index } }) =>
    `${name} takes ${count(values, 'value')} in ${count(index.length, 'trial')}, so few are repeated. ${kind === 'categorical' ? 'Choose another stimulus' : 'If it is continuous, say so (--continuous)'}.`,
  remedies: (_, { stimulus }) =>
    stimulus.kind === 'categorical'
      ? []
      : [{ label: 'It is continuous', hints: { continuous: true, stimulusBins: null } }],
})

/** Some bin holds values that differ. Their spread moves every neuron along its tuning curve, just as the stimulus does. */
export const stimulusBinned = defineDoubt({
  code: 'stimulus-binned',
  evidence({ stimulus, written, preparation }: DesignFacts) {
    if (preparation.stimulus.bins === null || stimulus.kind === 'categorical') return null
    const values = new Set(written).size
    return values > stimulus.levels.length ? { values, bins: preparation.stimulus.bins } : null
  },
  message: ({ values, bins }, { stimulus, written }) => {
    const isContinuous = values > written.length / 10
    return `${count(values, 'value')} of ${stimulus.name} were grouped into ${bins} bins. The spread within a bin moves all neurons together, which passes for information-limiting correlation: d′ between neighbouring bins cannot exceed about 3.5, however precise the neurons are, so information reads too low, and correlations too high. ${isContinuous ? 'Keep the stimulus unbinned (--continuous).' : 'Leave the bins out (--stimulus-bins).'}`
  },
  remedies: ({ values }, { written }) => [
    {
      label: 'Keep it unbinned',
      hints: { stimulusBins: null, continuous: values > written.length / 10 ? true : null },
    },
  ],
})

/** Whether a column has a few values, each repeated, which vary among the trials of one stimulus. */
function isPooledFactor({ name, values }: Column, { levels, index }: Stimulus): boolean {
  const distinct = new Set(values).size
  if (COUNTER.test(name) || distinct < 2 || distinct > MOST_FACTOR_LEVELS) return false
  const cells = new Set(values.map((value, trial) => `${index[trial]} ${value ?? ''}`)).size
  return cells > levels.length && cells <= values.length / 2
}

export const pooledFactor = defineDoubt({
  code: 'pooled-factor',
  evidence({ stimulus, trialColumns }: { stimulus: Stimulus; trialColumns: readonly Column[] }) {
    const factors = stimulus.continuous ? [] : trialColumns.filter((column) => isPooledFactor(column, stimulus))
    return factors.length > 0 ? factors : null
  },
  message(factors) {
    const named = factors.map(({ name, values }) => `${name} (${listNames(distinctValues(values), 4)})`)
    return `Trials of one stimulus differ in ${listNames(named, 5)}. If that changes the responses, pooling them inflates noise correlations: keep one value with a trial filter.`
  },
  remedies: ([{ name, values }]) => [
    ...distinctValues(values)
      .slice(0, 3)
      .map((value) => ({ label: `Keep ${name} = ${value}`, hints: { where: [{ column: name, values: [value] }] } })),
    { label: 'Compare them', kind: 'conditions', options: { by: name } },
  ],
})
