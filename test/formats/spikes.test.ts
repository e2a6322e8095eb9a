import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { describe, expect, it } from 'vitest'
import { UNWATCHED } from '../../src/core/errors.ts'
import { toRows } from '../../src/core/numeric/matrix.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { listAt } from '../../src/core/recording/dataset.ts'
import { load } from '../../src/formats/index.ts'
import { binTrains } from '../../src/formats/layouts/spikes/binning.ts'
import { numbers } from '../../src/formats/tree/node.ts'
import { inputFromDataset } from '../support/analysis.ts'
import { npy } from './encode.ts'
import {
  COUNTS,
  csv,
  expectRecording,
  expectRefusal,
  fixture,
  look,
  ONSETS,
  read,
  SPIKES,
  STIMULI,
  write,
} from './support.ts'

const window = [0, 1]
const spikeFile = (perSecond = 1, spikes = SPIKES) =>
  write('spikes.csv', csv([['unit', 'time'], ...spikes.map(({ neuron, time }) => [neuron, time * perSecond])]))
const eventFile = (perSecond = 1, name = 'onset') =>
  write('events.csv', csv([[name, 'direction'], ...ONSETS.map((onset, trial) => [onset * perSecond, STIMULI[trial]])]))

describe('spike times with a table of trials', () => {
  it('are counted from CSV, in any order', () =>
    expectRecording([spikeFile(1, SPIKES.toReversed()), eventFile()], { window }))

  it.each(['spike-cells.mat', 'spike-vectors.mat', 'spikes-by-trial.mat'])('are counted from %s', (name) =>
    expectRecording(fixture(name), { window }),
  )

  it('may be measured from the start of each trial, even one without spikes', async () => {
    const rows = SPIKES.filter(({ trial }) => trial < 11).map(({ trial, neuron, after }) => [
      trial,
      neuron,
      1000 * after,
    ])
    const trials = write('trials.csv', csv([['trial', 'direction'], ...STIMULI.map((value, trial) => [trial, value])]))
    const files = [write('aligned.csv', csv([['trial', 'unit', 'time_ms'], ...rows])), trials]
    await expectRecording(files, { window }, { counts: COUNTS.with(11, [0, 0, 0, 0, 0]) })
    expect((await read(files, { window: [0, 20] })).codes).toContain('window-beyond-trials')
  })

  it('ask for the trials, and then for the window', async () => {
    await expectRefusal(spikeFile(), {}, /spike times, but no trials.*--events/)
    await expectRefusal([spikeFile(), eventFile()], {}, /In which window after onset/)
  })

  it('are not taken for seconds when they are in milliseconds', async () => {
    const files = [spikeFile(1000), eventFile(1000)]
    await expectRefusal(files, { window }, /unlikely in seconds.*--time-unit/)
    await expectRecording(files, { window, timeUnit: 'ms' })
    expect((await read(files, { window, timeUnit: 's' })).codes).toContain('slow-clock')
  })

  it('are compared with the span of the trials when only they are in other units', async () => {
    const files = [spikeFile(30000), eventFile()]
    await expectRefusal(files, { window }, /Spike times reach 976500 and onsets 32/)
    await expectRefusal(
      files,
      { window, timeUnit: 's' },
      /Spikes run from 301500 to 976500 s, and trials from 10 to 33 s/,
    )
    await expectRecording(files, { window, sampleRate: 30000 })
    await expectRecording([spikeFile(1000), eventFile()], { window, timeUnit: 'ms', eventUnit: 's' })
  })

  it('take a unit from the name of a column', () =>
    expectRecording([spikeFile(), eventFile(1000, 'onset (ms)')], { window }))

  it('count a spike on the edge of a window once, at 30 kHz', async () => {
    const onsets = range(400).map((trial) => 1_000_003 + 60_007 * trial)
    const edges = [1499, 1500, 10499, 10500].flatMap((offset, unit) => onsets.map((onset) => [unit, onset + offset]))
    const files = [
      write('edges.csv', csv([['unit', 'spike_time'], ...edges])),
      write('onsets.csv', csv([['onset', 'direction'], ...onsets.map((onset, trial) => [onset, trial % 2])])),
    ]
    const { counts } = await read(files, { sampleRate: 30000, window: [0.05, 0.35] })
    expect(counts).toEqual(onsets.map(() => [0, 1, 1, 0]))
  })

  it('warn of windows that overlap, and count each in full', async () => {
    const { counts, codes } = await read([spikeFile(), eventFile()], { window: [0, 3] })
    expect(counts[0]).toEqual(COUNTS[0].map((count, neuron) => count + COUNTS[1][neuron]))
    expect(codes).toContain('windows-overlap')
  })

  it('can be cancelled', async () => {
    const cancelled = {
      checkpoint: () => {
        throw new RangeError('cancelled')
      },
    }
    await expect(load({ files: [fixture('plain.nwb')] }, cancelled)).rejects.toThrow(/^cancelled$/)
  })
})

describe('spikes that are too many to keep', () => {
  it('are counted a neuron at a time, into bins that give the same responses', async () => {
    const { dataset } = await read(fixture('gaps.nwb'), { missing: 'drop-trials' })
    const { times, observed, invalid } = dataset.activity
    const vectors = range(5).map((neuron) => numbers(listAt(times, neuron)))
    const activity = binTrains(
      { vectors, unitsPerSecond: 1, onsets: ONSETS, window, gaps: { observed, invalid } },
      UNWATCHED,
    )
    const { recording } = inputFromDataset(
      { ...dataset, activity },
      { stimulus: { column: 'direction' }, window, missing: 'drop-trials' },
    )
    expect(toRows(recording.responses)).toEqual(COUNTS.slice(2, 11))
  })
})

describe('NWB', () => {
  it('needs no hints where trials have an end, though its times are unsorted', async () => {
    const { names, recording } = await expectRecording(fixture('plain.nwb'))
    expect([names, recording.duration]).toEqual([['10', '11', '12', '13', '14'], 1])
  })

  it('filters units by quality, and by the area of their electrode', async () => {
    const whereNeuron = [
      { column: 'quality', values: ['good'] },
      { column: 'location', values: ['V1'] },
    ]
    expect((await read(fixture('plain.nwb'), { whereNeuron })).names).toEqual(['10', '11'])
  })

  it('measures a cue from the start of its trial, and says so', async () => {
    const counts = COUNTS.map((row) => row.map((count) => Math.max(0, count - 2)))
    const { codes } = await expectRecording(fixture('plain.nwb'), { onset: 'cue', window }, { counts })
    expect(codes).toContain('relative-onset')
  })

  it('takes unobserved and invalid times as missing, not as zero', async () => {
    const path = fixture('gaps.nwb')
    await expectRefusal(path, {}, /neuron 14 on trial 1.*leaves 9 of 11 trials.*leaves 4 of 5 neurons/)
    await expectRecording(
      path,
      { missing: 'drop-trials' },
      { counts: COUNTS.slice(2, 11), stimuli: STIMULI.slice(2, 11) },
    )
  })

  it('takes a tag on each trial as a label', () =>
    expectRecording(fixture('tags.nwb'), { stimulus: 'tags' }, { stimuli: STIMULI.map((value) => `s${value}`) }))

  it('refuses an index of where each unit’s spikes start, which would give them to the next unit', () => {
    const before = (neuron) => SPIKES.filter((spike) => spike.neuron < neuron).length
    const stored = (neurons) => Buffer.from(Uint32Array.from(neurons, before).buffer)
    const bytes = readFileSync(fixture('plain.nwb'))
    stored([0, 1, 2, 3, 4]).copy(bytes, bytes.indexOf(stored([1, 2, 3, 4, 5])))
    return expectRefusal(write('starts.nwb', bytes), {}, /spike_times cannot be read.*where each row starts/)
  })

  it('names a compression that it cannot undo', () =>
    expectRefusal(fixture('lzf.nwb'), {}, /LZF \(HDF5 filter 32000\)/))
})

describe('a Kilosort folder', () => {
  const sorted = SPIKES.toSorted((a, b) => a.time - b.time)
  function folder(name, files) {
    write(
      `${name}/spike_clusters.npy`,
      npy(
        '<i4',
        Int32Array.from(sorted, ({ neuron }) => 10 * neuron),
      ),
    )
    for (const [file, content] of Object.entries(files)) write(`${name}/${file}`, content)
    const samples = BigUint64Array.from(sorted, ({ time }) => BigInt(Math.round(25000 * time)))
    return dirname(write(`${name}/spike_times.npy`, npy('<u8', samples)))
  }
  const params = "import os\r\nos.abort()\r\ndat_path = r'C:\\raw.bin'\r\nsample_rate = 25000.\r\n"

  it('takes its rate from params.py without running it, and keeps the place of a unit with no spikes', async () => {
    const groups = 'cluster_id\tgroup\r\n0\tgood\r\n10\tmua\r\n15\tgood\r\n20\tnoise\r\n'
    const files = [folder('curated', { 'params.py': params, 'cluster_group.tsv': groups }), eventFile()]
    const { names, codes } = await expectRecording(
      files,
      { window },
      { counts: COUNTS.map((row) => row.toSpliced(2, 0, 0)) },
    )
    expect([names, codes]).toEqual([['0', '10', '15', '20', '30', '40'], expect.arrayContaining(['labels-curated'])])
    expect((await read(files, { window, whereNeuron: [{ column: 'group', values: ['good'] }] })).names).toEqual([
      '0',
      '15',
    ])
  })

  it('asks for the rate without params.py, and says that labels are automatic', async () => {
    const files = [folder('automatic', { 'cluster_group.tsv': 'id\tKSLabel\n0\tgood\n10\tmua\n' }), eventFile()]
    await expectRefusal(files, { window }, /no params.py gives the sample rate.*--sample-rate/)
    expect((await expectRecording(files, { window, sampleRate: 25000 })).codes).toContain('labels-automatic')
  })

  it('does not call clusters curated that are all unsorted', async () => {
    const files = [folder('new', { 'params.py': params, 'cluster_group.tsv': 'id\tgroup\n0\tunsorted\n' }), eventFile()]
    expect((await read(files, { window })).codes).toContain('clusters-unlabelled')
  })

  it('asks about events that cannot be in seconds', async () => {
    const files = [folder('clock', { 'params.py': params }), eventFile(1000)]
    expect((await look(files, { window })).questions.map(({ setting }) => setting)).toEqual(['eventUnit'])
    await expectRecording(files, { window, timeUnit: 'ms' })
  })
})
