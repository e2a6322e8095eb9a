// Doubts about which columns of a table are neurons, and which is the stimulus.
import { defineDoubt } from '../../core/recording/doubts/doubt.ts'
import { listNames } from '../../core/words.ts'
import { namesBehaviour, namesStimulus } from '../layouts/names.ts'
import type { Vector } from '../tree/table.ts'

interface Named {
  name: string
}

const namesOf = (columns: readonly Named[]) => columns.map(({ name }) => name)

/** Columns that only an unusual name set apart from the neurons. */
export const columnsSetAside = defineDoubt({
  code: 'columns-not-neurons',
  evidence: ({ doubtful }: { doubtful: readonly Named[] }) => (doubtful.length > 0 ? namesOf(doubtful) : null),
  message: (names) =>
    `Took ${listNames(names)} to describe trials, being named unlike the neurons. If that is wrong, change which columns are neurons (--neuron-columns).`,
  remedies: (names) => [{ label: 'They are neurons', hints: { neuronColumns: names, labelColumns: [] } }],
})

/** The few columns whose names start with another word than nearly all, such as `lick1` among `n1` to `n90`. */
export const strangeNeurons = defineDoubt({
  code: 'columns-taken-for-neurons',
  evidence({ neurons, chosen }: { neurons: readonly Named[]; chosen: readonly string[] }) {
    const stems = neurons.map(({ name }) => /^\p{L}*/u.exec(name)?.[0])
    const usual = stems[Math.floor(stems.length / 2)]
    const strangers = namesOf(neurons.filter((_, j) => stems[j] !== usual))
    const open = strangers.filter((name) => !chosen.includes(name))
    return strangers.length < Math.min(neurons.length / 3, 10) && open.length > 0 ? open : null
  },
  message: (names) =>
    `Took ${listNames(names)} for neurons, though named unlike the rest. If that is wrong, change which columns describe trials (--label-columns).`,
  remedies: (names) => [{ label: 'They are not neurons', hints: { labelColumns: names } }],
})

export const risingNeuron = defineDoubt({
  code: 'column-not-neuron',
  evidence({ neurons }: { neurons: readonly Vector[] }) {
    const rises = (neuron: Vector) => {
      const values = neuron.values()
      return values.length > 7 && values.every((value, i) => i === 0 || Number(value) > Number(values[i - 1]))
    }
    return [...neurons.slice(0, 3), ...neurons.slice(-1)].find(rises)?.name ?? null
  },
  message: (name) =>
    `${name} was taken for a neuron, but rises on every trial. If it describes trials, say so (--label-columns).`,
  remedies: (name) => [{ label: 'It is not a neuron', hints: { labelColumns: [name] } }],
})

/** The only column that could be the stimulus is named for what the animal did. */
export const behaviourAsStimulus = defineDoubt({
  code: 'stimulus-guessed',
  evidence: ({ taken }: { taken: Named }) => (namesBehaviour(taken) && !namesStimulus(taken) ? taken.name : null),
  message: (name) =>
    `Took ${name} for the stimulus, since nothing else describes the trials, but it is named like the animal’s behaviour. Name the stimulus (--stimulus), and add the file that holds it if need be (--events).`,
  remedies: (name) => [{ label: `Analyse ${name}`, hints: { stimulus: name } }],
})
