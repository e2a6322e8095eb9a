// Large files for the import benchmark. Each writer gives the import that reads it, and the total that must be counted.
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as h5 from 'h5wasm/node'
import { Random } from '../src/core/numeric/random.ts'
import { range } from '../src/core/numeric/vector.ts'
import type { ImportRequest } from '../src/formats/index.ts'

export interface Case extends ImportRequest {
  total: number
}

const TRIALS = 2000
const ONSETS = range(TRIALS).map((trial) => 2 * trial)
const stimulusOn = (trial: number) => 45 * (trial % 8)
const bytesOf = ({ buffer }: ArrayBufferView) => new Uint8Array(buffer)

function startNpy(path: string, descr: string, shape: number[]): string {
  const header = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`.padEnd(117)
  writeFileSync(path, Buffer.from(`\x93NUMPY\x01\0\x76\0${header}\n`, 'latin1'))
  return path
}

function typed(parent: h5.Group, name: string, type: string): h5.Group {
  const group = parent.create_group(name)
  group.create_attribute('neurodata_type', type)
  return group
}

/** Every unit fires regularly at `rate`. The raw signal comes first, so that the spikes lie beyond 4 GB. */
async function nwb(folder: string, units: number, rate: number, rawBlocks: number): Promise<Case> {
  await h5.ready
  const path = join(folder, 'large.nwb')
  const file = new h5.File(path, 'w')
  const repeated = (parent: h5.Group, name: string, data: Float64Array | Int16Array, times: number) => {
    const dataset = parent.create_dataset({ name, data, maxshape: [null], chunks: [2 ** 17] })
    dataset.resize([times * data.length])
    for (let i = 1; i < times; i++) dataset.write_slice([[i * data.length, (i + 1) * data.length]], data)
  }
  file.create_attribute('neurodata_type', 'NWBFile')
  repeated(file.create_group('acquisition'), 'raw', new Int16Array(2 ** 24).fill(1), rawBlocks)
  const trials = typed(file.create_group('intervals'), 'trials', 'TimeIntervals')
  trials.create_dataset({ name: 'start_time', data: Float64Array.from(ONSETS) })
  trials.create_dataset({ name: 'direction', data: Float64Array.from(range(TRIALS), stimulusOn) })
  const train = Float64Array.from(range(2 * TRIALS * rate), (i) => (i + 0.5) / rate)
  const group = typed(file, 'units', 'Units')
  repeated(group, 'spike_times', train, units)
  group.create_dataset({
    name: 'spike_times_index',
    data: Uint32Array.from(range(units), (i) => (i + 1) * train.length),
  })
  file.close()
  return { files: [path], hints: { window: [0, 1] }, total: units * TRIALS * rate }
}

/** 500 clusters take turns to fire, 12,500 times a second in all. */
function phy(folder: string): Case {
  const [perSecond, seconds, sorted] = [12_500, 2 * TRIALS, join(folder, 'sorted')]
  mkdirSync(sorted)
  const times = startNpy(join(sorted, 'spike_times.npy'), '<u8', [perSecond * seconds])
  const clusters = startNpy(join(sorted, 'spike_clusters.npy'), '<i4', [perSecond * seconds])
  const [samples, ids] = [new Uint32Array(2 * perSecond), Int32Array.from(range(perSecond), (i) => i % 500)]
  for (const second of range(seconds)) {
    for (let i = 0; i < perSecond; i++) samples[2 * i] = 2 * (second * perSecond + i)
    appendFileSync(times, bytesOf(samples))
    appendFileSync(clusters, bytesOf(ids))
  }
  writeFileSync(join(sorted, 'params.py'), 'sample_rate = 25000.\n')
  const events = join(folder, 'events.csv')
  writeFileSync(
    events,
    ['onset,direction', ...ONSETS.map((onset, trial) => `${onset},${stimulusOn(trial)}`)].join('\n'),
  )
  return { files: [sorted, events], hints: { window: [0, 1] }, total: TRIALS * perSecond }
}

const SIDE = 10_000
const ROW = Uint16Array.from(range(SIDE), (neuron) => neuron % 10)
const SQUARE_TOTAL = 4.5 * SIDE ** 2

function squareNpy(folder: string): Case {
  const counts = startNpy(join(folder, 'counts.npy'), '<u2', [SIDE, SIDE])
  for (let trial = 0; trial < SIDE; trial++) appendFileSync(counts, bytesOf(ROW))
  const stimuli = join(folder, 'stimuli.txt')
  writeFileSync(stimuli, range(SIDE).map(stimulusOn).join('\n'))
  return { files: [counts, stimuli], hints: { axes: ['trial', 'neuron'] }, total: SQUARE_TOTAL }
}

function squareCsv(folder: string): Case {
  const [path, row] = [join(folder, 'counts.csv'), ROW.join()]
  writeFileSync(path, `stimulus,${range(SIDE).join()}\n`)
  for (const trial of range(SIDE)) appendFileSync(path, `${stimulusOn(trial)},${row}\n`)
  return { files: [path], total: SQUARE_TOTAL }
}

const FRAMES = { count: 50_000, rate: 25, block: 500 }
const FILMED = range(1000).map((trial) => 2 * trial)
/** Each neuron is at its last digit, and one higher for the second after each onset. */
const TRACES_TOTAL = 5.5 * SIDE * FILMED.length
/** Neighbouring neurons have opposite noise, which leaves the total alone. */
const random = new Random(0, 'traces')
const NOISE = Float32Array.from(range(100_003), () => random.normal())
const traceAt = (frame: number, neuron: number) =>
  (neuron % 10) +
  Number(frame % 50 < FRAMES.rate) +
  (neuron % 2 ? -1 : 1) * NOISE[(5003 * frame + (neuron >> 1)) % NOISE.length]

/** Neurons × frames, as suite2p writes them. */
function tracesNpy(folder: string): Case {
  const [path, events] = [startNpy(join(folder, 'traces.npy'), '<f4', [SIDE, FRAMES.count]), join(folder, 'events.csv')]
  const trace = new Float32Array(FRAMES.count)
  for (const neuron of range(SIDE)) {
    for (let frame = 0; frame < trace.length; frame++) trace[frame] = traceAt(frame, neuron)
    appendFileSync(path, bytesOf(trace))
  }
  writeFileSync(
    events,
    ['onset,direction', ...FILMED.map((onset, trial) => `${onset},${stimulusOn(trial)}`)].join('\n'),
  )
  return {
    files: [path, events],
    hints: { layout: 'traces', sampleRate: FRAMES.rate, window: [0, 1] },
    total: TRACES_TOTAL,
  }
}

/** Frames × neurons, as NWB has them. */
async function tracesNwb(folder: string): Promise<Case> {
  await h5.ready
  const path = join(folder, 'traces.nwb')
  const file = new h5.File(path, 'w')
  file.create_attribute('neurodata_type', 'NWBFile')
  const trials = typed(file.create_group('intervals'), 'trials', 'TimeIntervals')
  trials.create_dataset({ name: 'start_time', data: Float64Array.from(FILMED) })
  trials.create_dataset({ name: 'direction', data: Float64Array.from(range(FILMED.length), stimulusOn) })
  const series = typed(typed(file.create_group('processing'), 'ophys', 'ProcessingModule'), 'dff', 'RoiResponseSeries')
  series.create_dataset({ name: 'starting_time', data: 0, dtype: '<d' }).create_attribute('rate', FRAMES.rate, [], '<d')
  series.create_dataset({ name: 'rois', data: Int32Array.from(range(SIDE)) })
  const block = new Float32Array(FRAMES.block * SIDE)
  const storage = { shape: [FRAMES.block, SIDE], maxshape: [null, SIDE], chunks: [FRAMES.block, 250] }
  const data = series.create_dataset({ name: 'data', data: block, ...storage })
  data.resize([FRAMES.count, SIDE])
  for (let first = 0; first < FRAMES.count; first += FRAMES.block) {
    for (let i = 0; i < block.length; i++) block[i] = traceAt(first + Math.floor(i / SIDE), i % SIDE)
    data.write_slice([[first, first + FRAMES.block], []], block)
  }
  file.close()
  return { files: [path], hints: { window: [0, 1] }, total: TRACES_TOTAL }
}

/** With the memory, in gigabytes, that each must stay under. */
export const CASES: { name: string; most: number; write(folder: string): Case | Promise<Case> }[] = [
  { name: 'NWB, raw signal and 40 million spikes', most: 2, write: (folder) => nwb(folder, 500, 20, 130) },
  { name: 'NWB, 560 million spikes', most: 2, write: (folder) => nwb(folder, 2000, 70, 1) },
  { name: 'phy, 50 million spikes', most: 2, write: phy },
  { name: 'NumPy, 10,000 × 10,000', most: 4, write: squareNpy },
  { name: 'CSV, 10,000 × 10,000', most: 4, write: squareCsv },
  { name: 'Traces, 10,000 × 50,000, in NumPy', most: 1.5, write: tracesNpy },
  { name: 'Traces, 10,000 × 50,000, in NWB', most: 1.5, write: tracesNwb },
]
