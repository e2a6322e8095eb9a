import { mean } from '../../core/numeric/vector.ts'
import type { StimulusSpace } from '../../core/recording/recording.ts'
import { type Parameters, type SimulatorName, SIMULATORS } from '../../core/simulation/simulators.ts'
import type { Page, Plot, Reference, Table } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count, formatLevel, formatNumber, formatPair, informationUnit } from '../kit/wording.ts'
import type { Known, SynthesizeResult } from './result.ts'

export const DEGREES: StimulusSpace = { kind: 'linear', unit: 'deg', period: null }

const ECKER_2011: Reference = {
  key: 'ecker2011',
  authors: ['Ecker, A.', 'Berens, P.', 'Tolias, A.', 'Bethge, M.'],
  year: 2011,
  title: 'The effect of noise correlations in populations of diversely tuned neurons',
  journal: 'Journal of Neuroscience',
  volume: '31',
  pages: '14272–14283',
  doi: '10.1523/JNEUROSCI.2539-11.2011',
}

const MORENO_BOTE_2014: Reference = {
  key: 'morenobote2014',
  authors: ['Moreno-Bote, R.', 'Beck, J.', 'Kanitscheider, I.', 'Pitkow, X.', 'Latham, P.', 'Pouget, A.'],
  year: 2014,
  title: 'Information-limiting correlations',
  journal: 'Nature Neuroscience',
  volume: '17',
  pages: '1410–1417',
  doi: '10.1038/nn.3807',
}

const gabor = (population: string) => () =>
  `Poisson neurons were driven by Gabor filters of a Gabor image with pixel noise (population ${population} of Kanitscheider et al. 2015).`

const MODELS: Record<SimulatorName, { method: (parameters: Parameters) => string; reference?: Reference }> = {
  cortex: {
    method: ({ jitter = 0 }) =>
      `Poisson neurons had varied von Mises tuning, shared gain fluctuations and a shared stimulus jitter of ${jitter}° (Moreno-Bote et al. 2014). On alternate rounds of trials, attention raised rates by a further 20% and lowered the SD of the shared gains and jitter by 30%.`,
    reference: MORENO_BOTE_2014,
  },
  'gabor-a': { method: gabor('A') },
  'gabor-b': { method: gabor('B') },
  'limited-range': {
    method: ({ correlation = 0 }) =>
      `Gaussian neurons had von Mises tuning of random amplitude, variance equal to the mean, and correlations that fell from ${correlation} with the difference in preferred direction (after Ecker et al. 2011).`,
    reference: ECKER_2011,
  },
  'information-limiting': {
    method: ({ jitter = 0 }) =>
      `Poisson neurons had von Mises tuning of random amplitude, and differential correlations equal to a stimulus jitter of ${jitter}° (Moreno-Bote et al. 2014).`,
    reference: MORENO_BOTE_2014,
  },
  independent: { method: () => 'Independent Poisson neurons had von Mises tuning of random amplitude.' },
  'head-direction': {
    method: () => 'Independent Poisson neurons had narrow von Mises tuning to heading, of varied width and height.',
  },
}

/** The truths of the pairs or of the points, each under its name. */
export function truthsOf({ pairs, points = [] }: SynthesizeResult): (Known & { item: string })[] {
  return [
    ...pairs.map((pair) => ({ ...pair, item: formatPair(pair.stimuli, DEGREES) })),
    ...points.map((point) => ({ ...point, item: formatLevel(point.at, DEGREES) })),
  ]
}

function describeTrials({ schedule, stimuli, trials, block = 1 }: Parameters): string {
  if (schedule === 'wandering') return `${count(stimuli.length * trials, 'consecutive moment')} of a wandering stimulus`
  if (schedule === 'continuous') return `${count(stimuli.length * trials, 'trial')} of a continuous stimulus`
  const repeats = `${count(stimuli.length, 'stimulus', 'stimuli')} × ${count(trials, 'trial')}`
  return schedule === 'blocks' ? `${repeats} in blocks of ${block}` : repeats
}

function gainMethods({ drift, timescale = 0, running }: Parameters): string[] {
  return [
    drift
      ? `Each neuron's rate was scaled by a log-normal gain of its own, with SD ${drift} and a timescale of ${count(timescale, 'trial')}, which the truth counts as noise.`
      : [],
    running
      ? `Running speed, uniform and independent from trial to trial, scaled the rates with an SD that was uniform over neurons from 0 to ${2 * running}.`
      : [],
  ].flat()
}

function tuningPlot({ simulation, tuning }: SynthesizeResult): Plot {
  return {
    type: 'plot',
    id: 'tuning',
    title: 'Tuning curves',
    caption: `${tuning.curves.length} of the ${count(simulation.parameters.neurons, 'neuron')}.`,
    x: { label: SIMULATORS[simulation.simulator].stimulus.name, unit: 'deg' },
    y: { label: 'Mean count', unit: 'spikes', min: 0 },
    series: tuning.curves.map((y) => ({ name: 'Neurons', draw: 'line', x: tuning.stimuli, y, ink: 'tuning' })),
  }
}

function truthTable(result: SynthesizeResult): Table {
  const { running } = result.simulation.parameters
  const measure = (label: string, text: string, formula: string) => ({
    label,
    unit: informationUnit(DEGREES),
    help: { text, formula },
  })
  return {
    type: 'table',
    id: 'truth',
    title: 'True information',
    caption:
      'From the model’s own means and covariance, with any conditions pooled. They are exact, and so have no intervals.',
    columns: [
      { label: result.points ? 'At' : 'Pair' },
      measure('I', 'Linear Fisher information.', 'f′ᵀΣ⁻¹f′'),
      measure('I_shuffle', 'What the same neurons would carry if they were independent.', 'Σ f′ᵢ²/σᵢ²'),
      measure('I_diag', 'What a readout that ignores correlations recovers.', '(wᵀf′)²/wᵀΣw, with wᵢ = f′ᵢ/σᵢ²'),
      ...(running ? [measure('I at fixed speed', 'With the linear effect of speed taken out of Σ.', 'f′ᵀΣ⁻¹f′')] : []),
    ],
    rows: truthsOf(result).map(({ item, information, shuffle, diag, atFixedSpeed }) => [
      item,
      information,
      shuffle,
      diag,
      ...(running ? [atFixedSpeed ?? null] : []),
    ]),
  }
}

export function present(result: SynthesizeResult): Page {
  const { simulator, parameters } = result.simulation
  const truths = truthsOf(result)
  const size = `${count(parameters.neurons, 'simulated neuron')}, ${describeTrials(parameters)}`
  const verb = truths.length > 1 ? 'averages' : `for ${truths[0].item} is`
  const average = mean(truths.map(({ information }) => information))
  const { method, reference } = MODELS[simulator]
  return {
    headline: `${size}; the true information ${verb} ${formatNumber(average)} ${informationUnit(DEGREES)}.`,
    blocks: [tuningPlot(result), truthTable(result)],
    methods: `The data were ${size}, scaled to a mean count of ${formatNumber(parameters.spikes)}. ${[method(parameters), ...gainMethods(parameters)].join(' ')} True information was computed from the model's ${result.points ? 'slopes and covariance' : 'difference in means and mean covariance'} (Kanitscheider et al. 2015, Eq. 1).`,
    references: [KANITSCHEIDER_2015, ...(reference ? [reference] : [])],
  }
}
