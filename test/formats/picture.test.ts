import { describe, expect, it } from 'vitest'
import { UNWATCHED } from '../../src/core/errors.ts'
import { range, sum } from '../../src/core/numeric/vector.ts'
import { previewAdjustment } from '../../src/formats/adjust.ts'
import { inspect } from '../../src/formats/index.ts'
import { csv, read, write } from './support.ts'

const seen = (files, hints) => inspect({ files, hints, suggesting: true }, UNWATCHED)
const ONSETS = range(8).map((trial) => 10 + 2 * trial)
const events = write('events.csv', csv([['onset', 'stimulus'], ...ONSETS.map((onset, trial) => [onset, trial % 2])]))

/** The picture's mean over a stretch of time, which must begin and end on its edges. */
function meanOver({ edges }, means, from, to) {
  const inside = means.filter((_, k) => edges[k] >= from - 1e-9 && edges[k + 1] <= to + 1e-9)
  return sum(inside) / inside.length
}

describe('the picture of the response', () => {
  // For half a second after an onset, two neurons fire at 100 Hz for one stimulus and 300 Hz for the other.
  const spikes = ONSETS.flatMap((onset, trial) => {
    const rate = trial % 2 ? 300 : 100
    return range(rate / 2).flatMap((k) => [1, 2].map((unit) => [unit, onset + (k + 0.5) / rate]))
  })
  const files = [write('spikes.csv', csv([['unit', 'time'], ...spikes])), events]

  it('gives spikes a second, for all trials and for each stimulus, with no baseline taken off', async () => {
    const { picture } = await seen(files, { window: [0, 0.5], baselineWindow: [0.1, 0.2] })
    expect(meanOver(picture, picture.mean, 0, 0.5)).toBeCloseTo(200)
    expect(meanOver(picture, picture.mean, -1, 0)).toBe(0)
    expect(picture.byStimulus.map(({ mean }) => Math.round(meanOver(picture, mean, 0, 0.5)))).toEqual([100, 300])
    expect([picture.edges[0], picture.edges.at(-1)]).toEqual([-1, 2])
  })

  it('follows the filters of a stored recording', async () => {
    const { dataset, recipe } = await read(files, { window: [0, 0.5] })
    const hints = { where: [{ column: 'onset', values: [10, 12, 16] }] }
    const { picture } = previewAdjustment(
      { dataset, preparation: recipe.preparation, hints, pictured: true },
      UNWATCHED,
    )
    expect(meanOver(picture, picture.mean, 0, 0.5)).toBeCloseTo(700 / 3)
  })

  it('is there for a window that gives no recording, and has gaps where nothing was recorded', async () => {
    const frames = range(300).map((k) => [k / 10, k % 20 < 5 ? 3 : 1, k % 20 < 5 ? 5 : 1])
    const traces = write('traces.csv', csv([['time', 'a', 'b'], ...frames]))
    const near = await seen([traces, events], { layout: 'traces', window: [0, 1] })
    expect(meanOver(near.picture, near.picture.mean, 0, 0.5)).toBe(4)
    expect(meanOver(near.picture, near.picture.mean, 0.5, 2)).toBe(1)
    const far = await seen([traces, events], { layout: 'traces', window: [40, 41] })
    expect([far.preview, far.picture.mean.at(-1), typeof far.picture.mean[0]]).toEqual([null, null, 'number'])
  })

  it('is left out for the command line', async () =>
    expect(await inspect({ files, hints: { window: [0, 0.5] } }, UNWATCHED)).not.toHaveProperty('picture'))
})

describe('occupancy', () => {
  const table = (name, columns, rowAt) =>
    write(name, csv([[...columns, 'n1', 'n2'], ...range(360).map((i) => [...rowAt(i), i % 3, i % 5])]))

  it('counts the trials round a circle, with none where it was never visited', async () => {
    const file = table('heading.csv', ['stimulus'], (i) => [i / 2 + 0.25])
    const { occupancy } = await seen([file], { period: 360 })
    expect(occupancy.amounts).toEqual(range(36).map((cell) => (cell < 18 ? 20 : 0)))
  })

  it('maps a plane with its first coordinate along the rows', async () => {
    const file = table('place.csv', ['stimulus', 'y'], (i) => [i, i < 15 ? 1 : 0])
    const { occupancy } = await seen([file], { secondStimulus: 'y', period: null, labelColumns: ['y'] })
    expect([occupancy.amounts[0], occupancy.amounts[1], occupancy.amounts[23 * 24]]).toEqual([0, 15, 15])
  })
})
