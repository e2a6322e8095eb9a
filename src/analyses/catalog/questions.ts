import { obstacleTo, type Traits } from './needs.ts'

/** One way to answer a question: an analysis, whose own page gives the sentence, the figure and the caveats. */
export interface Answer {
  kind: string
  /** How to read the answer, in a sentence or two that need no statistics. */
  guide: string
  /** The options to start it with, beside those that the recording's analyses share. */
  options?(traits: Traits): Record<string, unknown>
  /** The options that are part of the question, and so are offered beside its answer. */
  asks?: string[]
  /** What the reader must know of the way that the question was put, given the options in use. */
  remark?(options: Record<string, unknown>, traits: Traits): string | undefined
}

export interface Question {
  id: string
  title: string
  /** Other words for it, by which the palette finds it. */
  terms: string
  /** The best first. A recording gets the first that applies to it. */
  answers: Answer[]
  /** The analyses that stand beneath it. Each belongs to one question. */
  kinds: string[]
}

const SPLITS = ['by', 'neuronsBy', 'other', 'groupA', 'groupB']

function remarkOnHalves(options: Record<string, unknown>, { conditionColumns }: Traits): string | undefined {
  if (SPLITS.some((name) => options[name] !== undefined)) return undefined
  return conditionColumns.length > 0
    ? 'No condition is chosen, so the earlier and later trials are compared.'
    : 'No column of this recording looks like a set of conditions, so its earlier and later trials are compared. For conditions that are in another file, import that file and compare with it.'
}

/** What people come to ask of a recording, in the order in which they should. */
export const QUESTIONS: Question[] = [
  {
    id: 'soundness',
    title: 'Are these data sound?',
    terms: 'quality control, problems, sanity check, trust',
    answers: [
      {
        kind: 'overview',
        guide:
          'Each neuron is checked for silence, drift and duplication. Mend or filter out what is found before you trust the answers below.',
      },
    ],
    kinds: ['overview', 'advice', 'raster'],
  },
  {
    id: 'information',
    title: 'How much information is there?',
    terms: 'amount, precision',
    answers: [
      {
        kind: 'fisher',
        guide:
          'The more information, the finer the differences that can be told apart in one trial. The threshold is the difference at which signal equals noise (d′ = 1). Information is 1 ÷ threshold², which is why its unit is such as deg⁻².',
      },
    ],
    kinds: ['fisher', 'decode', 'reconstruct', 'scaling', 'timecourse', 'compare'],
  },
  {
    id: 'correlations',
    title: 'Do correlations matter?',
    terms: 'shared variability, independent',
    answers: [
      {
        kind: 'correlations',
        guide:
          'I is the information as recorded. I_shuffle is what these neurons would carry if their noise were independent, and I_diag is what a decoder reads if it ignores the correlations.',
      },
    ],
    kinds: ['correlations'],
  },
  {
    id: 'conditions',
    title: 'Do conditions differ?',
    terms: 'effect, difference',
    answers: [
      {
        kind: 'conditions',
        guide:
          'Information is estimated in each condition. A difference is established only if its interval leaves out zero.',
        options: ({ conditionColumns }) => ({ by: conditionColumns.at(0) }),
        asks: ['by', 'neuronsBy', 'other'],
        remark: remarkOnHalves,
      },
    ],
    kinds: ['conditions', 'crossed'],
  },
  {
    id: 'stimuli',
    title: 'Which stimuli are encoded best?',
    terms: 'preferred, worst',
    answers: [
      {
        kind: 'ssi',
        guide:
          'SSI is how many bits a response tells, on average, when that stimulus is shown. The higher the curve, the better the stimulus is encoded. Bits are another measure than the Fisher information above: each halves the uncertainty about the stimulus.',
      },
      {
        kind: 'fisher',
        guide: 'The more information there is at a place, the finer the differences that can be told there.',
      },
    ],
    kinds: ['ssi', 'discriminability', 'fit', 'task', 'chernoff', 'sweep'],
  },
]

export function answerTo({ answers }: Question, traits: Traits): Answer | undefined {
  return answers.find((answer) => obstacleTo(answer, traits) === null)
}

export function questionOf(kind: string): Question | undefined {
  return QUESTIONS.find(({ kinds }) => kinds.includes(kind))
}
