import { expect, it } from 'vitest'
import { zipSync } from 'fflate'
import { separate } from '../../src/formats/separate.ts'
import { npy } from './encode.ts'
import { csv, read, write } from './support.ts'

it('reads each file with its own table of trials, by the first one’s recipe, whatever its variable is called', async () => {
  const matrix = (k) => {
    const file = npy('<f8', Float64Array.of(k, 0, 2 * k, 1, 3, 4, 5, 7))
    file.write('(4,2),}', file.indexOf('(8,), }'))
    return file
  }
  const day = (k) => write(`day${k}.npz`, zipSync({ [`counts_${k}.npy`]: matrix(k) }))
  const trials = (k) => write(`trials${k}.csv`, csv([['stimulus'], [0], [0], [10 * k], [10 * k]]))
  const { recipe } = await read([day(2), trials(2)], { period: 360 })
  const parts = separate({ files: [day(2)], joined: [day(10)], paired: [trials(10), trials(2)], recipe })
  expect(parts.map(({ name }) => name)).toEqual(['day2', 'day10'])
  const last = await read(parts[1].request.files, parts[1].request.hints)
  expect([last.counts.flat(), last.stimuli, last.recording.stimulus.period]).toEqual([
    [10, 0, 20, 1, 3, 4, 5, 7],
    [0, 0, 100, 100],
    360,
  ])
})
