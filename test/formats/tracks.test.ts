import { describe, expect, it } from 'vitest'
import { range } from '../../src/core/numeric/vector.ts'
import { prepare } from '../../src/core/recording/prepare.ts'
import { binUnderFrame, trackTooShort } from '../../src/formats/doubts/track.ts'
import { expectRefusal, look, readAgain, records, table } from './support.ts'
import { array, cell, closeTo, mat, nwb, readTrees, struct, vector } from './trees.ts'

// Forty bins of 0.5 s from 3 s, with five samples each, and two samples of a bin that is not whole.
const BINS = range(40)
const SAMPLES = range(202)
const TIME = SAMPLES.map((k) => 3 + k / 10)
/** In bin b its samples lie evenly about 9b degrees, so those of the first bin straddle north. */
const HEADING = SAMPLES.map((k) => (9 * Math.floor(k / 5) + 2 * ((k % 5) - 2) + 360) % 360)
const X = SAMPLES.map((k) => k / 4)
const COUNTS = BINS.map((bin) => [1 + (bin % 3), 1 + ((bin * bin) % 5)])
const TRAINS = [0, 1].map((unit) =>
  BINS.flatMap((bin) => range(COUNTS[bin][unit]).map((k) => 3 + bin / 2 + 0.0731 * k + 0.0013 * bin)),
)
const spikes = () =>
  records(
    'spikes.csv',
    TRAINS.flatMap((train, unit) => train.map((time) => ({ unit, time }))),
  )
const track = (columns = {}) => table('track.csv', { time: TIME, heading: HEADING, x: X, ...columns })
const circle = { stimulus: 'heading', unit: 'deg', period: 360 }
const along = { track: '@2', bin: 0.5 }
const near = (values) => closeTo([values])[0]

describe('spikes along a track', () => {
  it('are counted in whole bins from its first sample, with the circular mean of each', async () => {
    const { counts, stimuli, codes, recording } = await readAgain([spikes(), track()], { ...along, ...circle })
    expect([counts, stimuli, codes, recording.duration]).toEqual([COUNTS, near(BINS.map((bin) => 9 * bin)), [], 0.5])
    expect(recording.timing).toEqual({
      times: Float64Array.from(BINS, (bin) => 3 + bin / 2),
      unit: 's',
      sequential: true,
    })
  })

  it('can be given their period later, without the files', async () => {
    const { dataset, recipe, stimuli } = await readAgain([spikes(), track()], { ...along, stimulus: 'heading' })
    const { stimulus } = prepare(dataset, {
      ...recipe.preparation,
      stimulus: { ...recipe.preparation.stimulus, period: 360 },
    })
    expect([stimuli[0], stimulus.levels[stimulus.index[0]]]).toEqual([144, 0])
  })

  it('are filtered by each bin’s mean, or by its commonest word', async () => {
    const files = [spikes(), track({ state: SAMPLES.map((k) => (k < 13 ? 'run' : 'rest')) })]
    const keeping = async (rule) => (await readAgain(files, { ...along, ...circle, where: [rule] })).counts
    expect(await keeping({ column: 'x', test: 'at-least', values: [2.9] })).toEqual(COUNTS.slice(2))
    expect(await keeping({ column: 'state', values: ['run'] })).toEqual(COUNTS.slice(0, 3))
  })

  it.each([
    ['NaN', []],
    [-1, [-1]],
  ])('pass over samples that are %s, and bins with no other', async (code, blank) => {
    const x = X.map((value, k) => ((k >= 5 && k < 10) || k === 10 ? code : value))
    const { counts, stimuli } = await readAgain([spikes(), track({ x })], { ...along, stimulus: 'x', blank })
    expect([counts, stimuli.slice(0, 2)]).toEqual([COUNTS.toSpliced(1, 1), [0.5, 3.125]])
  })

  it('pass over samples that have no time', async () => {
    const { counts, stimuli } = await readAgain([spikes(), track({ time: TIME.with(10, '') })], {
      ...along,
      stimulus: 'x',
    })
    expect([counts, stimuli.slice(0, 3)]).toEqual([COUNTS, [0.5, 1.75, 3.125]])
  })

  it('say that a window is not used', async () => {
    const { codes, counts } = await readAgain([spikes(), track()], { ...along, ...circle, window: [0, 0.2] })
    expect([codes, counts]).toEqual([['window-unused'], COUNTS])
  })

  it('doubt a code for lost tracking, and an angle with no period', async () => {
    const codesOf = async (columns, stimulus) =>
      (await readAgain([spikes(), track(columns)], { ...along, stimulus })).codes
    expect(await codesOf({ x: X.map((value, k) => (k % 50 === 7 ? -1 : value)) }, 'x')).toEqual(['blank-code'])
    expect(await codesOf({}, 'heading')).toEqual(['track-wraps'])
    expect(await codesOf({}, 'x')).toEqual([])
    expect((await look([spikes(), track()], { ...along, stimulus: 'heading' })).suggested).toEqual({
      unit: 'deg',
      period: 360,
    })
  })

  it('doubt a track on another clock, and take its offset or its unit', async () => {
    const shifted = (by) => [spikes(), track({ time: TIME.map((time) => time + by) })]
    await expectRefusal(
      shifted(500),
      { ...along, ...circle },
      /recording runs from 3 to .* track from 503.*--event-offset/,
    )
    expect((await readAgain(shifted(8), { ...along, ...circle })).codes).toContain('track-beyond-recording')
    expect((await readAgain(shifted(8), { ...along, ...circle, eventOffset: -8 })).counts).toEqual(COUNTS)
    const inMilliseconds = [spikes(), track({ time: TIME.map((time) => 1000 * time) })]
    expect((await readAgain(inMilliseconds, { ...along, ...circle, timeUnit: 's', eventUnit: 'ms' })).counts).toEqual(
      COUNTS,
    )
    await expectRefusal(inMilliseconds, { ...along, ...circle }, /What is its unit/)
  })

  it('come from NWB’s behavioural series, with both coordinates', () => {
    const position = struct({
      data: array(
        X.map((x) => [100 * x, 200 * x]),
        { conversion: 0.01 },
      ),
      starting_time: vector([3], { rate: 10 }),
    })
    const units = struct({ id: [4, 7], spike_times: cell(TRAINS.map((train) => vector(train))) }, 'units')
    const file = nwb({ units, processing: struct({ behavior: struct({ Position: struct({ head: position }) }) }) })
    expect(() => readTrees(file)).toThrow(/no trials.*--track processing\/behavior\/Position\/head/)
    expect(() => readTrees(file, { bin: 0.5 })).toThrow(/head\(1\) and head\(2\), as a plane/)
    const { counts, stimuli, recording } = readTrees(file, {
      track: 'Position',
      bin: 0.5,
      stimulus: 'head(1)',
      secondStimulus: 'head(2)',
    })
    const means = BINS.map((bin) => (5 * bin + 2) / 4)
    expect([counts, stimuli, [...recording.stimulus.second.values]]).toEqual([
      COUNTS,
      near(means),
      near(means.map((x) => 2 * x)),
    ])
  })
})

describe('traces along a track', () => {
  // Frames at 4 Hz from 0 s: two in each bin, whose mean is the count.
  const dff = range(96).map((frame) =>
    (COUNTS[Math.floor(frame / 2) - 6] ?? [0, 0]).map((count) => count + (frame % 2) - 0.5),
  )

  it('are averaged in its bins, each on its own clock', () => {
    const files = [
      mat({ dff }),
      mat({ t: range(96).map((frame) => frame / 4) }, 'a.mat'),
      mat({ angle: HEADING }, 'b.mat'),
      mat({ when: TIME }, 'c.mat'),
    ]
    const found = readTrees(files, {
      frameTimes: '@2',
      track: '@3',
      trackTime: '@4',
      bin: 0.5,
      unit: 'deg',
      period: 360,
    })
    expect([found.counts, found.stimuli, found.codes]).toEqual([closeTo(COUNTS), near(BINS.map((bin) => 9 * bin)), []])
  })

  it('are found unasked beside a matrix of times and angles, and only the bin is asked for', () => {
    const Q = SAMPLES.map((k) => COUNTS[Math.floor(k / 5)] ?? [0, 0])
    const file = mat({ Q, ang: SAMPLES.map((k) => [TIME[k], (HEADING[k] * Math.PI) / 180]) })
    expect(() => readTrees(file)).toThrow(
      /^Consecutive bins along ang stand for trials[^.]*\. How long[^;]*--bin: 0.25[^C]*$/,
    )
    expect(readTrees(file, { bin: 0.5, unit: 'rad', period: 360 })).toMatchObject({
      counts: COUNTS,
      stimuli: near(BINS.map((bin) => 9 * bin)),
    })
  })

  it('may have the track among their own columns', async () => {
    const [n1, n2] = [0, 1].map((unit) => SAMPLES.map((k) => COUNTS[Math.floor(k / 5)]?.[unit] ?? 0))
    const found = await readAgain(track({ n1, n2 }), { layout: 'traces', track: 'x', bin: 0.5 })
    expect([found.counts, found.names, found.stimuli[0]]).toEqual([COUNTS, ['n1', 'n2'], 0.5])
  })
})

it.each([
  ['a track that covers a sliver of the recording', trackTooShort, { recorded: [0, 1000] }, { recorded: [0, 60] }],
  ['a bin that is shorter than a frame', binUnderFrame, { period: 0.8 }, { period: 0.8, isSpikes: true }],
])('doubts %s, and only that', (_, doubt, odd, sound) => {
  const facts = { starts: Float64Array.from(BINS, (bin) => bin / 2), bin: 0.5, recorded: [0, 20], period: 0.5 }
  expect([odd, sound, {}].map((change) => doubt({ ...facts, ...change }) !== null)).toEqual([true, false, false])
})
