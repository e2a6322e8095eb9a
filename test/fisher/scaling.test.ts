import { describe, expect, it } from 'vitest'
import { mean, range } from '../../src/core/numeric/vector.ts'
import { analyse } from '../support/analysis.ts'
import { simulatedInput } from '../support/simulated.ts'
import { codes, expectClose, holds, inputOf, only, plainCorrected, plainUncorrelated, twoStimuli } from './plain.ts'

describe('scaling', () => {
  it('runs from the mean neuron to the direct estimate', async () => {
    const blocks = twoStimuli(60, 50, 6)
    const { result } = await analyse('scaling', inputOf(blocks, { edit: (row) => [0, ...row, row[2]] }), {
      orderings: 4000,
    })
    expect([result.sizes, result.extrapolated]).toEqual([[1, 2, 3, 4, 5, 6], false])
    expectClose(result.information[5], plainCorrected(...blocks, 10))
    expectClose(result.fullPopulation, plainCorrected(...blocks, 10))
    expectClose(result.shuffled[5], plainUncorrelated(...blocks, 10).shuffle)
    expectClose(result.information[0], mean(range(6).map((i) => plainCorrected(...only(blocks, [i]), 10))), 0.05)
  })

  it('finds the ceiling 1/jitter² of information-limiting correlations', async () => {
    const { result } = await analyse(
      'scaling',
      simulatedInput('information-limiting', { neurons: 100, trials: 1500, jitter: 4, spikes: 10 }),
    )
    expect([holds(result.ceilingCi95, 1 / 16), codes(result)]).toEqual([true, []])
    expectClose(result.n95, (19 * result.ceiling) / result.fit.limited.perNeuron)
  })

  it('warns that a ceiling under limited-range correlations does not fit', async () => {
    const input = simulatedInput('limited-range', { neurons: 150, trials: 400, stimuli: [0, 30] })
    const { result, page } = await analyse('scaling', input)
    expect([codes(result), page.checks[0].status]).toEqual([['no-ceiling', 'curve-keeps-rising'], 'caution'])
  })

  it('gives only a lower bound where limited-range correlations bend the curve as a ceiling would', async () => {
    const { result, page } = await analyse(
      'scaling',
      simulatedInput('limited-range', { neurons: 60, trials: 50, stimuli: [0, 30] }),
    )
    const { limited, rival } = result.fit
    expect([limited.ceiling.value > 0, rival.ruledOut, codes(result)]).toEqual([true, false, ['no-ceiling']])
    expect(result).toMatchObject({ ceiling: null, n95: null, ceilingCi95: [limited.ceiling.ci95[0], null] })
    expect(page.headline).toContain('do not show that it stops')
  })

  it('says that independent neurons show no ceiling', async () => {
    const { result } = await analyse('scaling', simulatedInput('independent'), { orderings: 200 })
    expect([result.ceiling, result.n95, result.ceilingCi95[1], codes(result)]).toEqual([
      null,
      null,
      null,
      ['no-ceiling'],
    ])
  })

  it('handles more neurons than it can hold correlations for', async () => {
    const input = simulatedInput('information-limiting', { neurons: 2400, trials: 40 })
    const [{ truth }] = (await analyse('fisher', input, { alternatives: 'never' })).result.pairs
    const { result } = await analyse('scaling', input, { orderings: 200 })
    expect([result.sizes.length, holds(result.fit.atFullSize.ci95, truth.information)]).toEqual([58, true])
    // From 58 neurons to 2,400 is too far for any check, so the page leads with what was measured.
    expect([result.fullPopulation, result.fit.doubt, codes(result).includes('no-extrapolation')]).toEqual([
      null,
      'too-far',
      true,
    ])
  })
})
