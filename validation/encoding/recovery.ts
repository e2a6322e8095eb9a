import { fitRecording } from '../../src/analyses/shared/models/fitting/fit-recording.ts'
import { fitOptions } from '../../src/analyses/shared/models/fit-options.ts'
import { NOISE_LABELS } from '../../src/core/models/editable.ts'
import type { ModelFile } from '../../src/core/models/model-file.ts'
import { populationOf } from '../../src/core/models/population.ts'
import { simulateExperiment } from '../../src/core/models/simulate.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import { createRecording, createStimulus } from '../../src/core/recording/recording.ts'
import { inlineContext } from '../inline.ts'
import type { Findings, Study } from '../study.ts'
import { directionModel, measure, modelFrom } from './models.ts'

const REPEATS = 5
const STIMULI = range(12).map((i) => 30 * i)

async function information(model: ModelFile): Promise<number> {
  return (await measure(model, { at: [], withEnsemble: true, stopping: { error: 0.01 } })).mutualInformation ?? NaN
}

async function refit(truth: ModelFile, rounds: number, seed: number) {
  const { shown, responses } = simulateExperiment(populationOf(truth), { stimuli: STIMULI, rounds, seed })
  const values = shown.map((place) => STIMULI[place])
  const recording = createRecording(
    responses,
    createStimulus('direction', { kind: 'circular', unit: 'deg', period: 360 }, values),
  )
  const { model, warnings } = await fitRecording(
    inlineContext({ type: 'nothing' }, { seed }),
    recording,
    fitOptions.parse({}),
    [0, 1],
  )
  return { bits: await information(model), noise: model.noise.family, warned: warnings.length > 0 }
}

export const RECOVERY: Study = {
  title: 'A fitted model recovers the mutual information',
  method: `Sixteen circular-Gaussian neurons (background 10, amplitude 50 spikes/s, width 30°, 100 ms) were simulated at 12 directions, and fitted with every choice automatic, ${REPEATS} times. The information is over the continuous circle, in bits. Rows with 200 trials must be within 0.05 bit every time.`,
  async run() {
    const cases = [
      [{ family: 'poisson' }, 200],
      [{ family: 'negative-binomial', dispersion: 0.2 }, 200],
      [{ family: 'gaussian', fano: 1, correlation: { kind: 'localized', strength: 0.3, range: 30 } }, 200],
      [{ family: 'poisson' }, 10],
    ] as const
    const rows: Findings['rows'] = []
    for (const [noise, trials] of cases) {
      const truth = modelFrom({ ...directionModel(16, 10), noise })
      const wanted = await information(truth)
      const fits = await Promise.all(range(REPEATS).map((seed) => refit(truth, trials, seed)))
      const worst = Math.max(...fits.map(({ bits }) => Math.abs(bits - wanted)))
      const tally = (passed: typeof fits) => `${passed.length} of ${REPEATS}`
      const label = NOISE_LABELS[noise.family] + ('correlation' in noise ? ', correlated' : '')
      const figures = [wanted, mean(fits.map(({ bits }) => bits)), worst].map((value) => value.toFixed(3))
      const counts = [fits.filter((fit) => fit.noise === noise.family), fits.filter(({ warned }) => warned)].map(tally)
      rows.push({ cells: [label, `${trials}`, ...figures, ...counts], holds: trials >= 200 ? worst < 0.05 : undefined })
    }
    return {
      columns: ['Noise', 'Trials a stimulus', 'True', 'Fitted, mean', 'Worst error', 'Right noise family', 'Warned'],
      rows,
    }
  },
}
