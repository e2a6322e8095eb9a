import { formatNumber } from '../../src/analyses/kit/wording.ts'
import { fisherInformation } from '../../src/core/models/fisher.ts'
import type { ModelFile } from '../../src/core/models/model-file.ts'
import { populationOf, subpopulation, tuningAt } from '../../src/core/models/population.ts'
import { argmax, linspace } from '../../src/core/numeric/vector.ts'
import { chernoffDistance } from '../../src/core/shannon/chernoff.ts'
import { flankWidth, forcedChoiceSsi } from '../../src/core/shannon/forced-choice.ts'
import { shapeSimilarity } from '../../src/core/shannon/regime.ts'
import type { Findings, Study } from '../study.ts'
import { measure, modelFrom } from './models.ts'

const WIDTHS = { gaussian: 0.1, sigmoid: 0.044 }

function lineModel(
  family: keyof typeof WIDTHS,
  stimulus: object,
  neurons: number,
  background: number,
  window: number,
): ModelFile {
  const tuning = { family, neurons, background, amplitude: 40, width: WIDTHS[family] }
  return modelFrom({ stimulus, window, tuning, noise: { family: 'poisson' } })
}

export const SIGMOID_REGIMES: Study = {
  title: 'A sigmoid neuron’s regimes (Yarrow and Seriès 2015, Fig. 4)',
  method:
    'One Poisson neuron (background 5, amplitude 40 spikes/s, ω = 0.044) and 401 stimuli from −0.5 to 0.5, summed exactly. The flank is within 0.15 of the midpoint. SSI is in bits.',
  async run() {
    const rows: Findings['rows'] = []
    for (const [window, paper] of [
      [0.005, 'plateau'],
      [0.05, 'plateau'],
      [1, 'flank'],
    ] as const) {
      const model = lineModel('sigmoid', { min: -0.5, max: 0.5, points: 401 }, 1, 5, window)
      const { stimuli, ssi } = await measure(model, {})
      const best = Number(stimuli[argmax(ssi)])
      const ours = Math.abs(best) < 0.15 ? 'flank' : best > 0 ? 'plateau' : 'baseline'
      const figures = [ssi[0], ssi[200], ssi[400], best].map((value) => formatNumber(value))
      rows.push({ cells: [`${1000 * window} ms`, ...figures, ours, paper], holds: ours === paper })
    }
    return { columns: ['Window', 'Baseline', 'Midpoint', 'Plateau', 'Best-encoded stimulus', 'Ours', 'Paper'], rows }
  },
}

export const FORCED_CHOICE: Study = {
  title: 'Fine and coarse forced choices (Yarrow and Seriès 2015, Fig. 10)',
  method:
    'The middle one of 81 Poisson neurons from −1 to 1 (background 10, amplitude 40 spikes/s, 20 ms) in a two-alternative task, from 12,000 responses a point. δs is the spacing in flank widths. “Centre” is the marginal SSI at a bell’s peak or a sigmoid’s midpoint, over its greatest value. The paper puts the change from fine to coarse near δs = 1: a bell’s best stimulus moves to its centre, and a sigmoid’s leaves it.',
  run() {
    const stimuli = linspace(-0.4, 0.4, 41)
    const stopping = { error: 1, samples: 6000 }
    const rows = (['gaussian', 'sigmoid'] as const).flatMap((family) => {
      const population = populationOf(lineModel(family, { min: -1, max: 1 }, 81, 10, 0.02))
      const alone = subpopulation(population, [40])
      const fisher = fisherInformation(alone.noise, tuningAt(alone, stimuli)).total
      return [0.25, 0.5, 0.75, 1, 1.25, 1.6].map((share) => {
        const task = {
          alternatives: 2,
          spacing: share * (flankWidth(population, 40) ?? NaN),
          confined: false,
          unseen: [],
        }
        const read = (stimulus: number) => forcedChoiceSsi(population, [40], { stimulus, task, stopping, seed: 0 })
        const marginal = stimuli.map((stimulus) => read(stimulus)?.[1].value ?? NaN)
        const centre = marginal[20] / Math.max(...marginal)
        const fine = family === 'gaussian' ? centre < 0.8 : centre > 0.8
        const figures = [
          stimuli[argmax(marginal)].toFixed(2),
          centre.toFixed(2),
          shapeSimilarity(marginal, fisher)?.toFixed(2) ?? '',
        ]
        const paper = share <= 0.5 ? 'fine' : share > 1.5 ? 'coarse' : 'changing'
        const ours = fine ? 'fine' : 'coarse'
        return {
          cells: [family, `${share}`, ...figures, ours, paper],
          holds: paper === 'changing' ? undefined : ours === paper,
        }
      })
    })
    return {
      columns: ['Tuning', 'δs', 'Best-encoded stimulus', 'Centre', 'Similarity to Fisher', 'Ours', 'Paper'],
      rows,
    }
  },
}

export const CHERNOFF: Study = {
  title: 'Chernoff distance (Yarrow and Seriès 2015, Eqs 16 and 17)',
  method: 'Between Poisson counts with means 2 and 9, in nats.',
  run() {
    const ours = chernoffDistance(
      { law: 'count', dispersion: [0], sharedGain: 0, jitter: 0 },
      Float64Array.of(2),
      Float64Array.of(9),
    )
    const closed = (2 * (3.5 * (Math.log(3.5 / Math.log(4.5)) - 1) + Math.log(4.5))) / Math.log(4.5)
    // Eq. 17 with its arguments in the printed order is equal on both sides at this mean.
    const middle = Math.exp((9 * Math.log(9) - 2 * Math.log(2) - 7) / 7)
    const printed = middle - 2 - 2 * Math.log(middle / 2)
    return {
      columns: ['Method', 'Distance'],
      rows: [
        { cells: ['Ours', ours.toFixed(6)] },
        { cells: ['The closed form, Eq. 16', closed.toFixed(6)], holds: Math.abs(ours / closed - 1) < 1e-8 },
        { cells: ['B(θ₁, θ) = B(θ₂, θ), as printed after Eq. 17', printed.toFixed(6)] },
      ],
      remarks: 'The printed condition has its arguments reversed. B(θ, θ₁) = B(θ, θ₂) gives the closed form.',
    }
  },
}
