import { dirname } from 'node:path'
import { describe, expect, it } from 'vitest'
import { UNWATCHED } from '../../src/core/errors.ts'
import { toRows } from '../../src/core/numeric/matrix.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { poolingFor, readTraces } from '../../src/formats/layouts/traces/reading.ts'
import { analyse, inputFromDataset } from '../support/analysis.ts'
import { npy } from './encode.ts'
import { COUNTS, csv, expectRefusal, look, ONSETS, readAgain, STIMULI, table, write } from './support.ts'
import { array, cell, closeTo, mat, nwb, readTrees, struct, transpose, vector } from './trees.ts'

// At 10 Hz, neuron n rests at 100 + n. For the ten frames from each onset it is above that by its count, on average.
const FRAMES = range(360)
const TIMES = FRAMES.map((frame) => frame / 10)
const trialAt = (frame) => ONSETS.findIndex((onset) => frame >= 10 * onset && frame < 10 * onset + 10)
const TRACES = FRAMES.map((frame) =>
  range(5).map((n) => 100 + n + (trialAt(frame) < 0 ? 0 : COUNTS[trialAt(frame)][n] + (frame % 2) - 0.5)),
)
const MEANS = closeTo(COUNTS.map((row) => row.map((count, n) => 100 + n + count)))
const cells = (rows = TRACES) => Object.fromEntries(transpose(rows).map((trace, n) => [`cell${n}`, trace]))
const events = (onset = ONSETS, name = 'onset') => table('trials.csv', { [name]: onset, direction: STIMULI })
const matrix = (name, rows) => write(name, npy('<f4', Float32Array.from(rows.flat()), [rows.length, rows[0].length]))
const window = [0, 1]
const traces = { layout: 'traces', window }
const trials = { onset: ONSETS, direction: STIMULI }

describe('traces with events', () => {
  it.each([
    ['frames × neurons', TRACES],
    ['neurons × frames', transpose(TRACES)],
  ])('are averaged from a matrix of %s', async (_, rows) => {
    const found = await readAgain([matrix('dff.npy', rows), events()], { ...traces, sampleRate: 10 })
    expect([found.counts, found.stimuli, found.codes]).toEqual([MEANS, STIMULI, []])
    expect([...found.recording.timing.times]).toEqual(ONSETS)
    expect([found.recording.duration, found.recording.isCounts]).toEqual([null, false])
  })

  it('lose their baseline, in every window of a time course too', async () => {
    const hints = { ...traces, sampleRate: 10, baselineWindow: [-0.5, 0] }
    const { counts, dataset, recording, recipe } = await readAgain([matrix('dff.npy', TRACES), events()], hints)
    expect(counts).toEqual(closeTo(COUNTS))
    const input = { type: 'recording', dataset, recording, preparation: recipe.preparation }
    const { result } = await analyse('raster', input, { from: -0.4, to: 0.4, step: 0.4 })
    const mean = COUNTS.reduce((total, [first]) => total + first, 0) / 12
    expect(result.neurons[0].overall.mean).toEqual([0, expect.closeTo(mean, 3)])
  })

  it('are asked about before they are taken for traces, and then for their rate', async () => {
    const files = [matrix('dff.npy', TRACES), events()]
    await expectRefusal(files, { window, sampleRate: 10 }, /value for each frame.*--layout: traces/)
    await expectRefusal(files, traces, /frame rate.*--frame-times.*--sample-rate/)
  })

  it.each([
    ['time', 1, {}],
    ['time_ms', 1000, { eventUnit: 's' }],
    ['clock', 1e6, { timeUnit: 'us', eventUnit: 's' }],
  ])('follow a column of %s that starts late and lacks frames', async (name, scale, hints) => {
    const kept = FRAMES.filter((frame) => frame >= 40 && frame !== 102 && frame !== 103)
    const file = table('traces.csv', {
      frame: kept,
      [name]: kept.map((frame) => (scale * frame) / 10),
      ...cells(kept.map((frame) => TRACES[frame])),
    })
    const { counts, names, codes } = await readAgain([file, events()], { ...traces, ...hints })
    expect([counts, names, codes]).toEqual([MEANS, Object.keys(cells()), []])
  })

  it('do not make a neuron of a matrix’s column of times', () => {
    const found = readTrees(mat({ data: TRACES.map((row, k) => [TIMES[k], ...row]), ...trials }), traces)
    expect([found.counts, found.recipe.layout.frameTimes]).toEqual([MEANS, 'data(1)'])
  })

  it('take their times from another file, which is then no table of trials', async () => {
    const files = [
      matrix('dff.npy', TRACES),
      events(ONSETS.map((onset) => onset + 500)),
      table('times.csv', { time: TIMES.map((time) => time + 500) }),
    ]
    expect((await readAgain(files, { window, frameTimes: '@3' })).counts).toEqual(MEANS)
    await expectRefusal(
      [files[0], files[1], table('cut.csv', { time: TIMES.slice(1) })],
      { window, frameTimes: '@3' },
      /cut.csv has 359 values, and 360/,
    )
  })

  it('refuse a clock that goes back, and doubt a rate that their own times contradict', async () => {
    const file = (time) => [table('traces.csv', { time, ...cells() }), events()]
    await expectRefusal(file(TIMES.map((time) => time % 20)), traces, /goes back from 19.9 to 0 at frame 201/)
    expect((await readAgain(file(TIMES), { ...traces, sampleRate: 10 })).codes).toEqual([])
    expect((await readAgain(file(TIMES.map((time) => time + 4)), { ...traces, sampleRate: 10 })).codes).toEqual([
      'frame-times-ignored',
    ])
  })

  it.each([0, 1])('take onsets as frames counted from %i', async (firstSample) => {
    const frames = ONSETS.map((onset) => 10 * onset + firstSample)
    const files = [table('traces.csv', { time: TIMES.map((time) => time + 7), ...cells() }), events(frames)]
    expect((await readAgain(files, { ...traces, eventUnit: 'samples', firstSample })).counts).toEqual(MEANS)
    await expectRefusal(
      [matrix('dff.npy', TRACES), files[1]],
      { ...traces, sampleRate: 10 },
      /What is its unit.*samples/,
    )
  })

  it('leave out a trial that was not wholly recorded, and say so of gaps', async () => {
    const without = (from, to) => {
      const kept = FRAMES.filter((frame) => frame < from || frame >= to)
      return readAgain(
        [
          table('traces.csv', {
            time: kept.map((frame) => TIMES[frame]),
            ...cells(kept.map((frame) => TRACES[frame])),
          }),
          events(),
        ],
        traces,
      )
    }
    expect(await without(325, 360)).toMatchObject({ counts: MEANS.slice(0, 11), codes: ['trials-dropped'] })
    expect(await without(330, 360)).toMatchObject({ counts: MEANS, codes: [] })
    expect(await without(135, 155)).toMatchObject({
      counts: MEANS.toSpliced(2, 1),
      codes: ['frames-missing', 'trials-dropped'],
    })
  })

  it('come from Inscopix with each cell’s status', async () => {
    const status = ['accepted', 'rejected', 'accepted', 'accepted', 'undecided']
    const rows = [
      [' ', ...range(5).map((n) => `C0${n}`)],
      ['Time(s)/Cell Status', ...status],
      ...TRACES.map((row, k) => [TIMES[k], ...row]),
    ]
    const files = [write('export.csv', csv(rows, ', ')), events()]
    expect(await readAgain(files, { window })).toMatchObject({ counts: MEANS, codes: ['rejected-cells'] })
    const { suggested } = await look(files, { window })
    expect(await readAgain(files, { window, whereNeuron: suggested.whereNeuron })).toMatchObject({
      names: ['C00', 'C02', 'C03'],
      codes: [],
    })
  })

  it('may be a cell for each neuron, or a field for each', () => {
    const each = transpose(TRACES).map((trace) => vector(trace))
    expect(readTrees(mat({ dff: cell(each), fs: [10], ...trials }), traces).counts).toEqual(MEANS)
    const found = readTrees(mat({ D: struct(cells()), fs: [10], ...trials }), { ...traces, counts: 'D.cell*' })
    expect([found.counts, found.names]).toEqual([MEANS, Object.keys(cells())])
  })
})

describe('suite2p', () => {
  const F = transpose(TRACES)
  const Fneu = F.map((trace) => trace.map(() => 10))
  const iscell = [1, 0, 1, 1, 0].map((verdict) => [verdict, 0.5])

  it('is read from its folder, with iscell, and with neuropil only when asked', async () => {
    const paths = Object.entries({ F, Fneu, spks: F, iscell }).map(([name, rows]) =>
      matrix(`suite2p/plane0/${name}.npy`, rows),
    )
    const files = [dirname(paths[0]), events()]
    const hints = { window, sampleRate: 10, counts: 'F' }
    await expectRefusal(files, { window }, /--counts: F; spks/)
    expect(await readAgain(files, hints)).toMatchObject({ counts: MEANS, codes: ['rejected-cells'] })
    const cleaned = await readAgain(files, {
      ...hints,
      neuropil: 0.7,
      whereNeuron: [{ column: 'iscell', values: [1] }],
    })
    expect(cleaned.counts).toEqual(closeTo(COUNTS.map((row) => [0, 2, 3].map((n) => 93 + n + row[n]))))
    await expectRefusal(files, { ...hints, counts: 'spks', neuropil: 0.7 }, /Neuropil is subtracted from suite2p’s F/)
  })

  it('is read from Fall.mat, at the rate in ops, even with more regions than frames', () => {
    const many = range(400).map((n) => F[n % 5])
    const fall = { F: many, Fneu: many, spks: many, iscell: many.map(() => [1, 0.9]), ops: struct({ fs: [10] }) }
    const { counts, codes } = readTrees([mat(fall), mat(trials, 'trials.mat')], { window, counts: 'F' })
    expect([counts.map((row) => row.slice(0, 5)), counts[0].length, codes]).toEqual([MEANS, 400, []])
  })
})

it('reads CaImAn’s estimates at its frame rate, with the components that it accepted', () => {
  const estimates = struct({
    C: transpose(TRACES),
    F_dff: ['NoneType'],
    idx_components: [0, 1, 3],
    idx_components_bad: [2, 4],
  })
  const file = { ...mat({ estimates, params: struct({ data: struct({ fr: [10] }) }) }), format: 'HDF5', separator: '/' }
  const { counts, recording, codes } = readTrees([file, mat(trials, 'trials.mat')], { window })
  expect([counts, recording.neuronColumns, codes]).toEqual([
    MEANS,
    [{ name: 'accepted', values: [1, 1, 0, 1, 0] }],
    ['rejected-cells'],
  ])
})

describe('an NWB RoiResponseSeries', () => {
  const regions = struct({ id: [10, 11, 12, 13, 14, 15], iscell: range(6).map((row) => [Number(row !== 2), 0.5]) })
  const start = ONSETS.map((onset) => onset + 50)
  const file = (series) =>
    nwb({
      intervals: struct({
        trials: struct(
          { start_time: start, stop_time: start.map((time) => time + 1), direction: STIMULI },
          'intervals',
        ),
      }),
      processing: struct({
        regions,
        dff: struct({ rois: vector([1, 2, 3, 4, 5], { table: '/processing/regions' }), ...series }),
      }),
    })

  it.each([
    ['a start and a rate', { data: TRACES, starting_time: vector([50], { rate: 10 }) }],
    ['timestamps', { data: TRACES, timestamps: TIMES.map((time) => time + 50) }],
    ['its axes the wrong way round', { data: transpose(TRACES), starting_time: vector([50], { rate: 10 }) }],
    [
      'a conversion',
      {
        data: array(
          TRACES.map((row) => row.map((value) => 2 * (value - 3))),
          { conversion: 0.5, offset: 3 },
        ),
        starting_time: vector([50], { rate: 10 }),
      },
    ],
  ])('is read with %s', (_, series) => {
    const { counts, names, codes } = readTrees(file(series), { window })
    expect([counts, names, codes]).toEqual([MEANS, ['11', '12', '13', '14', '15'], ['rejected-cells']])
  })
})

describe('a stream of stimuli', () => {
  const shown = (blank) => FRAMES.map((frame) => STIMULI[trialAt(frame)] ?? blank)
  const hints = { ...traces, sampleRate: 10, stimulusStream: 'stim' }

  it.each([
    [NaN, []],
    [-1, [-1]],
  ])('is cut where it changes from %d', (code, blank) => {
    const found = readTrees(mat({ dff: TRACES, stim: shown(code) }), { ...hints, blank })
    expect([found.counts, found.stimuli, found.codes, [...found.recording.timing.times]]).toEqual([
      MEANS,
      STIMULI,
      [],
      ONSETS,
    ])
  })

  it('may be a column of words beside the traces', async () => {
    const file = table('frames.csv', {
      stim: shown('grey').map((value) => (value === 'grey' ? value : `d${value}`)),
      ...cells(),
    })
    expect(await readAgain(file, { ...hints, blank: ['grey'] })).toMatchObject({
      counts: MEANS,
      stimuli: STIMULI.map((value) => `d${value}`),
    })
  })

  it('may be one-hot, but not show two at once', () => {
    const stim = [0, 90, 180, 270].map((direction) => shown(NaN).map((value) => Number(value === direction)))
    expect(readTrees(mat({ dff: TRACES, stim }), hints)).toMatchObject({
      counts: MEANS,
      stimuli: STIMULI.map((value) => value / 90 + 1),
    })
    expect(() => readTrees(mat({ dff: TRACES, stim: stim.with(1, stim[0]) }), hints)).toThrow(
      /stimuli 1 and 2 together at frame 101/,
    )
  })

  it('is noticed beside the traces, and asked about', () => {
    const stim = range(20).map((k) => shown(NaN).map((value) => Number(value === 90 * k)))
    expect(() => readTrees(mat({ dff: TRACES, stim }), { sampleRate: 10, window })).toThrow(
      /dff is 360 × 5.*--layout: traces/,
    )
    expect(readTrees(mat({ dff: TRACES, stim }), { ...traces, sampleRate: 10 }).counts).toEqual(MEANS)
  })

  it('is offered as the remedy where frames were taken for trials', () => {
    const file = mat({ dff: TRACES, stim: shown(-1) })
    const [remedy] = readTrees(file).recording.warnings.find(({ code }) => code === 'frames-as-trials').remedies
    expect(readTrees(file, { ...remedy.hints, sampleRate: 10, window }).counts).toEqual(MEANS)
  })
})

describe('traces that are too large to keep', () => {
  const source = {
    frames: 360,
    neuronNames: range(5).map(String),
    offset: 0,
    terms: [{ matrix: array(TRACES), neuron: 0, weight: 1 }],
  }
  const times = Float64Array.from(TIMES)
  const baselineWindow = [-0.45, -0.15]
  function pooled(budget) {
    const pooling = poolingFor(source, times, { onsets: ONSETS, windows: [window, baselineWindow] }, budget)
    const activity = { ...readTraces(source, times, pooling, UNWATCHED), eventScale: 1 }
    const trialColumns = Object.entries(trials).map(([name, values]) => ({ name, values }))
    const dataset = {
      activity,
      trialColumns,
      neuronNames: source.neuronNames,
      neuronColumns: [],
      simulation: null,
      warnings: [],
    }
    const respond = (choices) =>
      toRows(
        inputFromDataset(dataset, { stimulus: { column: 'direction' }, onset: 'onset', ...choices }).recording
          .responses,
      )
    return { activity, respond }
  }

  it.each([1500, 6000])('are pooled within %i bytes, and give the same responses', (budget) => {
    const { activity, respond } = pooled(budget)
    expect(activity.values.byteLength).toBeLessThanOrEqual(budget)
    expect([respond({ window }), respond({ window, baselineWindow })]).toEqual([MEANS, closeTo(COUNTS)])
  })

  it('can have their window moved to other cuts, and to no other place', () => {
    const { respond } = pooled(6000)
    expect(respond({ window: [0.2, 0.6] })).toEqual(MEANS)
    expect(() => respond({ window: [0.1, 0.6] })).toThrow(/too large to keep.*import the file again/)
    expect(() => respond({ window, eventOffset: 0.1 })).toThrow(/import the file again/)
  })
})
