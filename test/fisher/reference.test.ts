import { describe, expect, it } from 'vitest'
import { Random } from '../../src/core/numeric/random.ts'
import { takeRows } from '../../src/core/numeric/matrix.ts'
import { mean } from '../../src/core/numeric/vector.ts'
import { trialsByLevel } from '../../src/core/recording/recording.ts'
import { analyse, inputFrom } from '../support/analysis.ts'
import { loadReference } from '../support/recordings.ts'
import { expected, hasReference } from '../support/reference.ts'
import { formatCell } from '../../src/analyses/kit/wording.ts'
import { expectClose } from './plain.ts'

describe.skipIf(!hasReference)('on real recordings', () => {
  it('matches an independent implementation at every pair', async () => {
    for (const { recording, stimuli, gap, trials, neurons, ci95, ...values } of expected('fisher').pairs) {
      const { result } = await analyse('fisher', await loadReference(recording), {
        pair: stimuli,
        alternatives: 'never',
      })
      const [pair] = result.pairs
      expect(pair).toMatchObject({ stimuli, gap, trials, neurons })
      for (const [name, value] of Object.entries(values)) {
        if (value === null) expect(pair[name]).toBeNull()
        else expectClose(pair[name], value, 1e-8)
      }
      if (ci95 === null) expect(pair.ci95).toBeNull()
      else ci95.forEach((end, side) => expectClose(pair.ci95[side], end, 1e-6))
    }
  })

  it('matches its crossed information', async () => {
    const { recording, train, test, value } = expected('fisher').crossed
    const { result } = await analyse('crossed', await loadReference(recording), { pair: train, testPair: test })
    expectClose(result.crossed, value, 1e-8)
  })

  it('takes V1’s twelve pairs round the circle, and opens on their mean', async () => {
    const { result, present } = await analyse('fisher', await loadReference('kohn-v1-monkey3'))
    expectClose(result.summary.information.value, mean(result.pairs.map(({ biasCorrected }) => biasCorrected)))
    expect(present().headline).toMatch(/^112 neurons carry .* on average over 12 pairs of neighbouring stimuli/)
    expect(present().headline).toMatch(/allowing for that gives 0\.06/)
    const page = present({ pair: '0' })
    expect([result.pairs.length, result.pairs[11].stimuli]).toEqual([12, [330, 0]])
    expect(page.headline).toBe('0° and 30° differ by d′ = 7.1; the threshold is 4.2°.')
    const [first] = page.blocks[0].items
    expect([formatCell(first.value), first.unit]).toEqual(['0.0562 [0.0471, 0.0670]', 'deg⁻²'])
  })

  it.each([
    ['the first', (trials) => trials.slice(0, 50)],
    ['a random', (trials) => new Random(0, trials[0]).shuffled(trials).slice(0, 50)],
  ])(
    'extrapolates from %s 50 of V1’s trials to within a quarter (RMS) of the estimate from all 200',
    async (_, choose) => {
      const whole = await loadReference('kohn-v1-monkey3')
      const { responses, stimulus } = whole.recording
      const kept = trialsByLevel(stimulus).flatMap(choose)
      const cut = inputFrom(
        takeRows(responses, kept),
        kept.map((trial) => stimulus.levels[stimulus.index[trial]]),
        { period: 360 },
      )
      const errors = []
      for (const { stimuli, biasCorrected } of (await analyse('fisher', whole)).result.pairs) {
        const { result } = await analyse('scaling', cut, { pair: stimuli })
        expect(result.extrapolated).toBe(true)
        errors.push(result.fullPopulation / biasCorrected - 1)
      }
      expect(Math.sqrt(mean(errors.map((error) => error ** 2)))).toBeLessThan(0.25)
    },
  )
})
