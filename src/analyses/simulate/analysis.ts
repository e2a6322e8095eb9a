import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { spanningStimuli } from '../../core/models/ensemble.ts'
import { MODEL_LIMITS } from '../../core/models/limits.ts'
import { countNeurons, discreteStimuli, evenlySpaced, neuronNames, spaceOf, wrap } from '../../core/models/space.ts'
import { evenSample } from '../../core/numeric/sampling.ts'
import type { Level } from '../../core/recording/recording.ts'
import { type Context, defineAnalysis, type Product } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import type { Outcome, Page } from '../kit/page.ts'
import { count, formatNumber } from '../kit/wording.ts'
import { mapAxis } from '../shared/models/drawing.ts'
import { findStimuli } from '../shared/models/options.ts'
import { levelAt, type ModelSummary, summarise } from '../shared/models/summary.ts'
import { type Protocol, tasks } from './tasks.ts'

const USUAL_STIMULI = 12
const MOST_MEMBERS = 24
const MOST_TRIALS = 1_000_000
const MOST_RESPONSES = 100_000_000

const options = z.strictObject({
  stimuli: field.levels({ label: 'Stimuli', help: 'Each is shown equally often.', empty: 'Evenly spread' }).optional(),
  trials: field
    .number({ label: 'Trials per stimulus', help: 'How often each is shown.', integer: true, min: 1, max: MOST_TRIALS })
    .default(100),
})
type Options = z.output<typeof options>

interface SimulateResult extends Outcome {
  model: ModelSummary
  stimuli: Level[]
  /** At each stimulus. */
  trials: number
  meanResponse: number
  /** Some of the trials, as `responses[neuron][trial]`. */
  sample: { stimuli: Level[]; neurons: string[]; responses: number[][] }
}

function protocolOf({ input: { model }, seed }: Context<'model'>, { stimuli: wanted, trials }: Options): Protocol {
  const space = spaceOf(model.stimulus)
  const members =
    discreteStimuli(model.stimulus) ??
    (model.stimulus.arcs ? spanningStimuli(model.stimulus, USUAL_STIMULI) : evenlySpaced(space, USUAL_STIMULI))
  const few = space.categories || members.length <= MOST_MEMBERS
  const usual = few ? members : evenSample(members.length, USUAL_STIMULI).map((i) => members[i])
  const stimuli = wanted ? [...new Set(findStimuli(space, wanted).map((value) => wrap(value, space)))] : usual
  const cells = stimuli.length * countNeurons(model)
  if (stimuli.length * trials > MOST_TRIALS || cells * trials > MOST_RESPONSES || cells > MODEL_LIMITS.cells) {
    const limit = `${count(MOST_TRIALS, 'trial')} and ${count(MOST_RESPONSES, 'response')}`
    throw new InputError('too-large', `A simulation is limited to ${limit}. Use fewer trials or stimuli.`)
  }
  return { model, stimuli, rounds: trials, seed }
}

async function makeRecording(context: Context<'model'>, chosen: Options): Promise<Product> {
  const protocol = protocolOf(context, chosen)
  const { model, stimuli } = protocol
  const space = spaceOf(model.stimulus)
  const { shown, responses } = await context.run(tasks.draw, protocol, { label: 'Drawing trials' })
  const { name, unit, period, kind } = space
  return {
    type: 'recording',
    name: 'Simulated recording',
    dataset: {
      activity: { kind: 'totals', responses },
      neuronNames: neuronNames(model),
      trialColumns: [{ name, values: shown.map((place) => levelAt(space, stimuli[place])) }],
      neuronColumns: [],
      simulation: { simulator: 'model', parameters: { trials: protocol.rounds }, seed: context.seed },
      warnings: [],
    },
    preparation: {
      stimulus: { column: name, unit, period, categorical: kind === 'categorical', logStimulus: space.log ?? false },
      duration: model.window,
    },
  }
}

function present({ model, stimuli, trials, meanResponse, sample }: SimulateResult): Page {
  const design = `${count(trials, 'trial')} at each of ${count(stimuli.length, 'stimulus', 'stimuli')}`
  return {
    headline: `Simulated ${count(model.neurons, 'neuron')} for ${design}; the mean response is ${formatNumber(meanResponse)}.`,
    blocks: [
      {
        type: 'heatmap',
        id: 'trials',
        title: 'Simulated trials',
        caption: 'The first few trials of each stimulus, one a column.',
        x: mapAxis(model.space, 'Stimulus on each trial', sample.stimuli),
        y: { label: 'Neuron', categories: sample.neurons },
        values: sample.responses,
        scale: { label: 'Response', unit: 'spikes' },
      },
    ],
    methods: `${model.description} Responses were drawn independently on ${design}, in random order within each round.`,
    references: [],
  }
}

export const analysis = defineAnalysis({
  takes: 'model',
  options,
  pace: 'live',
  async run(context, chosen): Promise<SimulateResult> {
    const protocol = protocolOf(context, chosen)
    const model = summarise(protocol.model)
    const names = neuronNames(protocol.model)
    const stimuli = protocol.stimuli.map((stimulus) => levelAt(model.space, stimulus))
    const { meanResponse, shown, neurons, responses } = await context.run(tasks.glance, protocol)
    const sample = { stimuli: shown.map((place) => stimuli[place]), neurons: neurons.map((i) => names[i]), responses }
    return { model, stimuli, trials: protocol.rounds, meanResponse, sample, warnings: [] }
  },
  present,
  tidy: ({ meanResponse }) => [{ item: '', measure: 'meanResponse', value: meanResponse }],
  product: { type: 'recording', label: 'Open as a recording', make: makeRecording },
})
