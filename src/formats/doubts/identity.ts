// Doubts about who is who: units that were merged, renumbered or mislabelled, and trials that may not be the same.
import type { Value } from '../../core/recording/columns.ts'
import { defineDoubt } from '../../core/recording/doubts/doubt.ts'
import type { Column, Level } from '../../core/recording/recording.ts'
import { count, listNames } from '../../core/words.ts'

export const repeatedIds = defineDoubt({
  code: 'ids-repeated',
  evidence({ ids }: { name: string; ids: readonly Value[]; first: number }) {
    const seen = new Set<Value>()
    const repeated = new Set(ids.filter((id) => id !== null && seen.size === seen.add(id).size))
    return repeated.size > 0 ? [...repeated].map(String) : null
  },
  message: (repeated, { name, first }) =>
    `The ids ${listNames(repeated, 5)} occur more than once in ${name}, as when probes were sorted apart. Every unit was kept, but they are named by their places, from ${first}, and not by those ids. To choose by id, filter on that column (--where-neuron).`,
})

interface Sorting {
  /** The file of labels, the clusters that it lists, and those that have spikes. */
  file: string
  listed: readonly Value[]
  firing: readonly Value[]
}

/** Curation empties clusters and leaves new ones unlabelled, but seldom both, and never most of them. */
export const labelsOfAnotherSorting = defineDoubt({
  code: 'labels-differ',
  evidence({ listed, firing }: Sorting) {
    const lacking = (these: readonly Value[], those: Set<Value>) => these.filter((id) => !those.has(id)).map(String)
    const [empty, unlabelled] = [lacking(listed, new Set(firing)), lacking(firing, new Set(listed))]
    const isTelling = Math.min(empty.length, unlabelled.length) > 0 || empty.length > listed.length / 3
    return isTelling ? { empty, unlabelled } : null
  },
  message: ({ empty, unlabelled }, { file }) =>
    `${file} does not fit the spikes: it labels ${count(empty.length, 'cluster')} with no spikes (${listNames(empty, 5)})${unlabelled.length > 0 ? `, and lacks ${unlabelled.length} with spikes (${listNames(unlabelled, 5)})` : ''}. It may be of another sorting, or from before clusters were merged or split, and then its labels are of other units. Save again from phy, or take all the files from one sorting.`,
})

/** Neurons are named by their channel alone, while another column has a few small numbers within each channel. */
export const unitsMerged = defineDoubt({
  code: 'units-merged',
  evidence({ site, others }: { site: Column; others: readonly Column[] }) {
    const splits = ({ values }: Column) => {
      const codes = new Set(values)
      const isCode = (value: Value) => (typeof value === 'string' ? value.length === 1 : Number.isInteger(value))
      if (codes.size < 2 || codes.size > 12 || ![...codes].every(isCode)) return false
      return (
        new Set(values.map((value, row) => `${site.values[row] ?? ''} ${value ?? ''}`)).size > new Set(site.values).size
      )
    }
    return others.find(splits)?.name ?? null
  },
  message: (name, { site }) =>
    `Neurons were named by ${site.name} alone, but ${name} takes several values on some of them, as a sort code does. If it is one, different units were merged: name both (--neuron-id ${site.name},${name}).`,
  remedies: (name, { site }) => [{ label: `Tell units apart by ${name}`, hints: { neuronId: `${site.name}+${name}` } }],
})

export const rowsAsStimulus = defineDoubt({
  code: 'reference-as-stimulus',
  evidence: ({ isQuantity, columns }: { name: string; table: string; columns: string[]; isQuantity: boolean }) =>
    isQuantity ? columns : null,
  message: (columns, { name, table }) =>
    `${name} holds row numbers of ${table}, and not values, so the gaps between them mean nothing. Choose one of that table’s columns (--stimulus): ${listNames(columns)}. Or treat the rows as categories (--categorical).`,
  remedies: (columns) => [
    ...columns.slice(0, 3).map((stimulus) => ({ label: `Analyse ${stimulus}`, hints: { stimulus } })),
    { label: 'Treat the rows as categories', hints: { categorical: true } },
  ],
})

/** Trials without a spike have no row. Leaving them out biases every estimate. */
export const trialsSkipped = defineDoubt({
  code: 'trials-skipped',
  evidence({ values }: Column) {
    const ids = [...new Set(values.filter((value) => typeof value === 'number'))].sort((a, b) => a - b)
    const before = ids.filter((id, i) => ids[i + 1] > id + 1)
    return before.length > 0 ? { before, absent: ids[ids.length - 1] - ids[0] + 1 - ids.length } : null
  },
  message: ({ before, absent }, { name }) =>
    `${name} skips ${count(absent, 'number')}, after ${listNames(before, 5)}. If those trials had no spikes, they should count as zeros: list every trial in a second table (--events), and keep only the trial, neuron and time in this one.`,
})

/** Responses with no trial numbers are matched by order, which is wrong if only the table of trials has been sorted. */
export const trialsOutOfOrder = defineDoubt({
  code: 'trials-out-of-order',
  evidence: ({ name, values }: Column) =>
    new Set(values).size === values.length &&
    values.some((id, i) => typeof id === 'number' && id < Number(values[i - 1]))
      ? name
      : null,
  message: (name) =>
    `The table of trials is not in the order of ${name}, and its rows were matched to the responses as they come. If the responses are in that order, sort the table by it.`,
})

const APART = [{ label: 'They were recorded apart', hints: { recordedApart: true } }]

/** In a long table: rows are lacking, and either the neurons are of several sessions or each lacks only its last repeats. */
export const trialsOfTheirOwn = defineDoubt({
  code: 'neurons-apart',
  evidence: ({ absences, occasion, lacksOnlyLast }: { absences: number; occasion?: string; lacksOnlyLast: boolean }) =>
    absences === 0
      ? null
      : occasion
        ? `differ in ${occasion}`
        : lacksOnlyLast
          ? 'have different numbers of repeats'
          : null,
  message: (sign) => `The neurons ${sign}, and do not all have the same trials. Were they recorded together?`,
  remedies: () => [
    ...APART,
    { label: 'Together, and a lacking row was not recorded', hints: { absent: 'missing' } },
    { label: 'Together, and a lacking row is zero', hints: { absent: 'zero' } },
  ],
})

export interface TrialsOf {
  name: string
  /** The stimulus on each trial, and its onset if it has one. */
  stimuli: readonly Value[]
  onsets?: readonly Value[]
}

/** Neurons from several files or rows do not have the same stimuli at the same times. */
export const trialsDiffer = defineDoubt({
  code: 'neurons-apart',
  evidence([first, ...rest]: readonly TrialsOf[]) {
    const differences = rest.map(({ name, stimuli, onsets }) => {
      if (stimuli.length !== first.stimuli.length)
        return `${first.name} has ${count(first.stimuli.length, 'trial')} and ${name} has ${stimuli.length}`
      const trial = stimuli.findIndex((value, i) => value !== first.stimuli[i] || onsets?.[i] !== first.onsets?.[i])
      const what = stimuli[trial] === first.stimuli[trial] ? 'onset' : 'stimulus'
      return trial < 0 ? null : `${first.name} and ${name} differ in the ${what} of trial ${trial + 1}`
    })
    return differences.find((difference) => difference !== null) ?? null
  },
  message: (difference) =>
    `The neurons’ trials differ: ${difference}. If they were recorded together, give them all the same trials. If not, each stimulus’s trials can be set side by side, and nothing is then said of correlations.`,
  remedies: () => APART,
})

/** The stimuli agree, but something else that changes from trial to trial does not. */
export const labelsDiffer = defineDoubt({
  code: 'neurons-apart',
  evidence: ({ differing }: { differing: readonly string[] }) => (differing.length > 0 ? differing : null),
  message: (differing) =>
    `The neurons have the same stimuli in the same order, but differ trial by trial in ${listNames(differing, 4)}, which was left out. If they were not recorded together, their correlations are chance: say so (--recorded-apart).`,
  remedies: () => APART,
})

export const eventsShared = defineDoubt({
  code: 'events-shared',
  evidence: ({ shared }: { shared?: string; files: readonly Level[] }) => shared ?? null,
  message: (shared, { files }) =>
    `Every trial of ${shared} was counted in each of the ${files.length} files, as is right if they all follow one protocol. If each has trials of its own, add a column "file" to that table, or give a table for each (--events "trials*.csv").`,
})

/** An empty line is a neuron that never fired, but editors also leave them at the end of a file. */
export const emptyLastLines = defineDoubt({
  code: 'empty-lines',
  evidence({ names, spikes }: { names: readonly string[]; spikes: readonly number[] }) {
    const last = names.slice(spikes.findLastIndex((amount) => amount > 0) + 1)
    return last.length > 0 ? last : null
  },
  message: (last) =>
    `The file ends in ${count(last.length, 'empty line')}, taken for neurons that never fired (${listNames(last)}). If there are no such neurons, remove the lines, or leave them out (--where-neuron).`,
  remedies: (values) => [
    { label: 'They are not neurons', hints: { whereNeuron: [{ column: 'neuron', test: 'is-not', values }] } },
  ],
})
