import { describe, expect, it } from 'vitest'
import { range } from '../../../src/core/numeric/vector.ts'
import { expectRecording, expectRefusal, ONSETS, SPIKES, STIMULI, write } from '../support.ts'
import { nex } from './encode.ts'
import { plain, treeOf } from './support.ts'

const ticks = (times) => times.map((time) => Math.round(time * 10_000))
const NEURONS = range(5).map((j) => ({
  kind: 0,
  name: `sig00${j + 1}a`,
  times: ticks(SPIKES.filter(({ neuron }) => neuron === j).map(({ time }) => time)),
}))
const MARKER = { kind: 6, name: 'Strobed', times: ticks(ONSETS), marks: { stimulus: STIMULI.map(String) } }
const window = [0, 1]

describe.each([false, true])('NeuroExplorer (version 5: %s)', (five) => {
  it('takes trials from a marker, and no waveform for a neuron', async () => {
    const file = write('a.nex', nex([...NEURONS, MARKER, { kind: 3, name: 'sig001a_wf', times: [5] }], five))
    expect((await expectRecording(file, { window })).names).toEqual(NEURONS.map(({ name }) => name))
  })

  it('takes trials from an event variable for each stimulus', async () => {
    const events = [270, 0, 90, 180].map((value) => ({
      kind: 1,
      name: `grating ${value}`,
      times: ticks(ONSETS.filter((_, trial) => STIMULI[trial] === value)),
    }))
    const stimuli = STIMULI.map((value) => `grating ${value}`)
    await expectRecording(write('b.nex', nex([...NEURONS, ...events], five)), { window }, { stimuli })
  })

  it('times intervals, and the samples of a signal in fragments', async () => {
    const signal = { firsts: [0, 3], values: [2, 4, 6, -2, -4], rate: 4, gain: 0.5 }
    const variables = [
      { kind: 2, name: 'runs', times: ticks([1, 5, 2, 7]) },
      { kind: 5, name: 'heading', times: ticks([1, 8]), signal },
    ]
    expect(plain(await treeOf(nex(variables, five)))).toMatchObject({
      runs: { start_time: [1, 5], stop_time: [2, 7] },
      heading: { timestamps: [1, 1.25, 1.5, 8, 8.25], data: [1, 2, 3, -1, -2] },
    })
  })

  it('refuses a file that is cut off', () =>
    expectRefusal(write('c.nex', nex([...NEURONS, MARKER], five).subarray(0, -1)), { window }, /cut off/))
})
