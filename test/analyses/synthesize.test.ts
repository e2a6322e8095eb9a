import { expect, it } from 'vitest'
import { analysis } from '../../src/analyses/synthesize/analysis.ts'
import { SIMULATOR_NAMES } from '../../src/core/simulation/simulators.ts'
import { inlineContext } from '../../validation/inline.ts'
import { analyse, inputFromDataset } from '../support/analysis.ts'

const NOTHING = { type: 'nothing' }

it.each(SIMULATOR_NAMES)('makes a recording from %s that carries the truth that it showed', async (simulator) => {
  const options = { simulator, neurons: 9, trials: 12, schedule: 'interleaved' }
  const { result } = await analyse('synthesize', NOTHING, options, { seed: 4 })
  const { dataset, preparation } = await analysis.product.make(inlineContext(NOTHING), options, result)
  const decoded = await analyse('decode', inputFromDataset(dataset, preparation), { splits: 1 })
  expect(decoded.result.pairs[0].trials).toEqual([12, 12])
  expect(decoded.result.pairs.map(({ truth }) => truth.information)).toEqual(
    result.pairs.map(({ information }) => expect.closeTo(information, 12)),
  )
})

it('refuses a parameter that the simulator does not have', async () => {
  await expect(analyse('synthesize', NOTHING, { simulator: 'gabor-a', jitter: 3 })).rejects.toThrow('has no jitter')
})
