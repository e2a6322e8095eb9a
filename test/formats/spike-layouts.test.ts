import { describe, expect, it } from 'vitest'
import { range } from '../../src/core/numeric/vector.ts'
import { COUNTS, csv, expectRefusal, ONSETS, readAgain, records, SPIKES, STIMULI, table, write } from './support.ts'
import { array, cell, mat, nwb, readTrees, struct, transpose, vector } from './trees.ts'

const window = [0, 1]
const spikes = { layout: 'spikes', window }
const trials = { onset: ONSETS, direction: STIMULI }
const events = () => table('trials.csv', trials)
const of = (neuron, trial) =>
  SPIKES.filter((spike) => spike.neuron === neuron && (trial === undefined || spike.trial === trial))
const TRAINS = range(5).map((neuron) => of(neuron).map(({ time }) => time))
/** Neurons × trials. */
const ALIGNED = range(5).map((neuron) => range(12).map((trial) => of(neuron, trial).map(({ after }) => after)))
const padded = (times, length, padding) => range(length).map((k) => times[k] ?? padding)
const whole = { counts: COUNTS, stimuli: STIMULI, codes: [] }

describe('spike times as text', () => {
  const units = Object.fromEntries(TRAINS.map((train, n) => [`sig00${n}a`, train]))

  it('may have a column a unit, with the trials beside them or in another file', async () => {
    expect(
      await readAgain(table('export.csv', { ...units, StimOn: ONSETS, Direction: STIMULI }), { window }),
    ).toMatchObject({ ...whole, names: Object.keys(units) })
    expect(await readAgain([table('export.csv', units), events()], spikes)).toMatchObject(whole)
  })

  it('may have columns that are padded with zeros, which are asked about', async () => {
    const file = table(
      'zeros.csv',
      Object.fromEntries(Object.entries(units).map(([name, times]) => [name, padded(times, 50, 0)])),
    )
    await expectRefusal([file, events()], spikes, /end in zeros.*--padding/)
    expect(await readAgain([file, events()], { ...spikes, padding: 0 })).toMatchObject(whole)
  })

  it('do not make a neuron of another column of events, and say so', async () => {
    const found = await readAgain(
      table('export.csv', { ...units, Event003: [1, 2, 3], StimOn: ONSETS, Direction: STIMULI }),
      { ...spikes, onset: 'StimOn' },
    )
    expect(found).toMatchObject({ counts: COUNTS, codes: ['columns-not-neurons'] })
  })

  it.each([' ', '\t', ','])(
    'may have a line a neuron, split by %j, in which an empty line keeps its place',
    async (delimiter) => {
      const found = await readAgain([write('lines.txt', csv(TRAINS.toSpliced(2, 0, []), delimiter)), events()], spikes)
      expect(found).toMatchObject({
        counts: COUNTS.map((row) => row.toSpliced(2, 0, 0)),
        names: ['1', '2', '3', '4', '5', '6'],
      })
    },
  )

  it('may have remarks among its lines, and are doubted if they end in empty ones', async () => {
    const codesOf = async (text) => (await readAgain([write('lines.txt', text), events()], spikes)).codes
    expect([await codesOf(`Spikes\n${csv(TRAINS)}`), await codesOf(`${csv(TRAINS)}\n`)]).toEqual([[], ['empty-lines']])
  })

  it('may have lines that start with a name, or that are padded to one length', async () => {
    const named = write(
      'lines.txt',
      csv(
        TRAINS.map((train, n) => [`u${n}`, ...train]),
        ' ',
      ),
    )
    expect(await readAgain([named, events()], spikes)).toMatchObject({
      counts: COUNTS,
      names: ['u0', 'u1', 'u2', 'u3', 'u4'],
    })
    for (const padding of ['NaN', 0]) {
      const file = write('padded.csv', csv(TRAINS.map((train) => padded(train, 50, padding))))
      expect((await readAgain([file, events()], { ...spikes, ...(padding === 0 && { padding }) })).counts).toEqual(
        COUNTS,
      )
    }
  })

  it('may be those of one neuron, by trial', async () => {
    const file = records(
      'one.csv',
      of(1).map(({ trial, after }) => ({ trial, time: after })),
    )
    const found = await readAgain([file, table('trials.csv', { trial: range(12), direction: STIMULI })], spikes)
    expect(found.counts.map(([count], k) => [found.stimuli[k], count]).sort()).toEqual(
      COUNTS.map((row, trial) => [STIMULI[trial], row[1]]).sort(),
    )
  })

  it('may be in microseconds on a clock that began long before', async () => {
    const stamp = (time) => Math.round(5.2e9 + 1e6 * time)
    const files = [
      records(
        'us.csv',
        SPIKES.map(({ neuron, time }) => ({ unit: neuron, timestamp: stamp(time) })),
      ),
      table('trials.csv', { timestamp: ONSETS.map(stamp), direction: STIMULI }),
    ]
    await expectRefusal(files, { window }, /microseconds.*--time-unit: us/)
    expect(await readAgain(files, { window, timeUnit: 'us' })).toMatchObject(whole)
  })

  it('may name a unit by several columns', async () => {
    const files = [
      records(
        'sorted.csv',
        SPIKES.toSorted((a, b) => a.neuron - b.neuron).map(({ neuron, time }) => ({
          probe: 'A',
          channel: neuron >> 1,
          sort_code: neuron % 2,
          time,
        })),
      ),
      events(),
    ]
    await expectRefusal(files, { window }, /channel\+sort_code/)
    expect(await readAgain(files, { window, neuronId: 'probe,channel,sort_code' })).toMatchObject({
      counts: COUNTS,
      names: ['A-0-0', 'A-0-1', 'A-1-0', 'A-1-1', 'A-2-0'],
    })
  })

  it('keep apart the labels 1.1 and 1.10', async () => {
    const names = ['1.1', '1.2', '1.10', '2.1', '2.10']
    expect(
      await readAgain(
        [
          records(
            'dots.csv',
            SPIKES.map(({ neuron, time }) => ({ unit: names[neuron], time })),
          ),
          events(),
        ],
        { window },
      ),
    ).toMatchObject({ counts: COUNTS, names })
  })
})

describe('a clock that starts again', () => {
  const block = (trial) => Math.floor(trial / 4)
  const local = (time, trial) => time - 8 * block(trial)
  const byBlock = () =>
    records(
      'trials.csv',
      ONSETS.map((onset, trial) => ({ block: block(trial), onset: local(onset, trial), direction: STIMULI[trial] })),
    )
  const hints = { window, stimulus: 'direction' }

  it('is followed in each segment that both tables name', async () => {
    const file = records(
      'spikes.csv',
      SPIKES.map(({ trial, neuron, time }) => ({ block: block(trial), unit: neuron, time: local(time, trial) })),
    )
    const found = await readAgain([file, byBlock()], hints)
    expect([found.counts, found.codes, [...found.recording.timing.times], found.recipe.layout.segment]).toEqual([
      COUNTS,
      [],
      ONSETS,
      'block',
    ])
  })

  it('is followed in trials that are numbered afresh in each block', async () => {
    const file = records(
      'spikes.csv',
      SPIKES.map(({ trial, neuron, after }) => ({ block: block(trial), trial: trial % 4, unit: neuron, time: after })),
    )
    const listed = records(
      'trials.csv',
      STIMULI.map((direction, trial) => ({ block: block(trial), trial: trial % 4, direction })).reverse(),
    )
    expect(await readAgain([file, listed], hints)).toMatchObject({
      counts: COUNTS.toReversed(),
      stimuli: STIMULI.toReversed(),
    })
    const alone = records(
      'alone.csv',
      SPIKES.map(({ trial, neuron, after }) => ({
        block: block(trial),
        trial: trial % 4,
        direction: STIMULI[trial],
        unit: neuron,
        time: after,
      })),
    )
    expect((await readAgain(alone, hints)).counts).toEqual(COUNTS)
  })

  it('is refused where the spikes do not say in which segment or trial they are', async () => {
    const file = records(
      'spikes.csv',
      SPIKES.map(({ trial, neuron, time }) => ({ unit: neuron, time: local(time, trial) })),
    )
    await expectRefusal([file, byBlock()], hints, /start again.*segment/)
    const units = struct({ spike_times: cell(ALIGNED.map((each) => vector(each.flat()))) }, 'units')
    const intervals = struct({ trials: struct({ start_time: ONSETS, direction: STIMULI }, 'intervals') })
    expect(() => readTrees(nwb({ units, intervals }), { window })).toThrow(
      /start again many times.*start of each trial/,
    )
  })

  it('is doubted where only the onsets do, and not where both files were merely sorted by stimulus', async () => {
    const running = records(
      'spikes.csv',
      SPIKES.map(({ neuron, time }) => ({ unit: neuron, time })),
    )
    expect((await readAgain([running, byBlock()], hints)).codes).toContain('clock-restarts')
    const order = range(12).sort((a, b) => STIMULI[a] - STIMULI[b])
    const sorted = records(
      'spikes.csv',
      order
        .flatMap((trial) => SPIKES.filter((spike) => spike.trial === trial))
        .map(({ neuron, time }) => ({ unit: neuron, time })),
    )
    const listed = records(
      'trials.csv',
      order.map((trial) => ({ onset: ONSETS[trial], direction: STIMULI[trial] })),
    )
    expect(await readAgain([sorted, listed], hints)).toMatchObject({
      counts: order.map((trial) => COUNTS[trial]),
      codes: [],
    })
  })

  it('is not invented: trials that are timed from their own start have only an order', () => {
    const found = readTrees(
      mat({ spikes: cell(ALIGNED.map((each) => cell(each.map((times) => vector(times))))), direction: STIMULI }),
      { window },
    )
    expect([found.recording.timing.unit, Math.max(...found.dataset.activity.times.values)]).toEqual(['trials', 0.55])
  })
})

describe('spike times in arrays', () => {
  it.each([0, NaN, -1])('may be trials × neurons × spikes, padded with %d', (padding) => {
    const file = mat({
      st: transpose(ALIGNED).map((row) => row.map((times) => padded(times, 7, padding))),
      direction: STIMULI,
    })
    expect(() => readTrees(file, { window })).toThrow(/look like spike times, padded/)
    expect(readTrees(file, { ...spikes, ...(!Number.isNaN(padding) && { padding }) })).toMatchObject(whole)
  })

  it('may be a padded matrix with a column or a row a unit', () => {
    const rows = TRAINS.map((train) => padded(train, 50, NaN))
    for (const st of [rows, transpose(rows)]) expect(readTrees(mat({ st, ...trials }), spikes)).toMatchObject(whole)
  })

  it('may be a matrix for each neuron with a column a sweep, which the events name', () => {
    const sweep = (neuron, k) => range(3).flatMap((j) => ALIGNED[neuron][3 * k + j].map((time) => time + 2 * j))
    const st = cell(
      range(5).map((neuron) => array(transpose(range(4).map((k) => padded(sweep(neuron, k), 18 + neuron, 0))))),
    )
    const quarters = (first) =>
      mat(
        {
          trial: range(12).map((k) => first + Math.floor(k / 3)),
          onset: range(12).map((k) => 2 * (k % 3)),
          direction: STIMULI,
        },
        'trials.mat',
      )
    expect(readTrees([mat({ st }), quarters(1)], { ...spikes, padding: 0 })).toMatchObject(whole)
    expect(() => readTrees([mat({ st }), quarters(0)], { ...spikes, padding: 0 })).toThrow(/sweeps 1 to 4/)
  })

  it('may be MountainSort’s firings', () => {
    const sorted = SPIKES.toSorted((a, b) => a.time - b.time)
    const firings = [
      sorted.map(({ neuron }) => 1 + (neuron >> 1)),
      sorted.map(({ time, neuron }) => Math.round(30000 * time) + neuron),
      sorted.map(({ neuron }) => neuron + 1),
    ]
    expect(readTrees([mat({ firings }), mat(trials, 'trials.mat')], { window, sampleRate: 30000 })).toMatchObject({
      counts: COUNTS,
      names: ['1', '2', '3', '4', '5'],
    })
  })

  it('may be FieldTrip’s struct, whose trialtime says what was recorded', () => {
    const lists = (pick) => cell(range(5).map((neuron) => vector(of(neuron).map(pick))))
    const trialtime = range(12).map((trial) => [-0.2, trial === 3 ? 0.7 : 0.99999])
    const spike = struct({
      label: ['a', 'b', 'c', 'd', 'e'],
      time: lists(({ after }) => after),
      trial: lists(({ trial }) => trial + 1),
      trialtime,
      trialinfo: STIMULI.map((value) => [value, 1]),
    })
    expect(readTrees(mat({ spike }), { window })).toMatchObject({
      counts: COUNTS.toSpliced(3, 1),
      names: ['a', 'b', 'c', 'd', 'e'],
      codes: ['trials-dropped'],
    })
  })

  it('may be named lists within lists, by condition too', () => {
    const byCondition = (neuron) =>
      cell(
        [0, 90, 180, 270].map((direction) =>
          cell(ALIGNED[neuron].filter((_, trial) => STIMULI[trial] === direction).map((times) => vector(times))),
        ),
      )
    const data = struct(Object.fromEntries(range(5).map((neuron) => [`neuron ${neuron}`, byCondition(neuron)])))
    const found = readTrees(mat({ data, direction: [0, 90, 180, 270] }), {
      ...spikes,
      counts: 'data',
      axes: ['neuron', 'condition', 'trial'],
    })
    const order = range(12).sort((a, b) => STIMULI[a] - STIMULI[b])
    expect(found).toMatchObject({
      counts: order.map((trial) => COUNTS[trial]),
      stimuli: order.map((trial) => STIMULI[trial]),
      names: range(5).map((n) => `neuron ${n}`),
    })
  })
})

describe('an address with *', () => {
  const fields = (make) =>
    Object.fromEntries([10, 2, 9, 11, 12].map((id, k) => [`unit${id}`, make([2, 0, 1, 3, 4][k])]))
  const names = ['unit2', 'unit9', 'unit10', 'unit11', 'unit12']

  it.each([
    ['counts', (n) => transpose(COUNTS)[n], {}],
    ['trials × bins', (n) => transpose(COUNTS)[n].map((count) => [count, 0]), { axes: ['trial', 'time'] }],
    ['spike times', (n) => TRAINS[n], { window }],
    ['spike times by trial', (n) => cell(ALIGNED[n].map((times) => vector(times))), { window, onset: 'trial start' }],
  ])('makes a neuron of each field of %s, in natural order', (_, make, hints) => {
    expect(
      readTrees(mat({ D: struct({ ...fields(make), ...trials }) }), { counts: 'D.unit*', ...hints }),
    ).toMatchObject({ counts: COUNTS, stimuli: STIMULI, names })
  })

  it('looks into every element of a struct array of trials', () => {
    const R = {
      ...cell(
        range(12).map((trial) => struct({ ...fields((n) => vector(ALIGNED[n][trial])), direction: [STIMULI[trial]] })),
      ),
      brackets: '()',
    }
    expect(readTrees(mat({ R }), { counts: 'R.unit*', ...spikes })).toMatchObject({
      counts: COUNTS,
      stimuli: STIMULI,
      names,
    })
  })

  it('goes through cells, and skips the empty ones', () => {
    const unit = (n) => struct({ time: TRAINS[n] })
    const tetrodes = cell([cell([unit(0), vector([]), unit(1)]), vector([]), cell([unit(2), unit(3), unit(4)])])
    const found = readTrees(mat({ tetrodes, ...trials }), { counts: 'tetrodes{*}{*}.time', window })
    expect([found.counts, found.names[1]]).toEqual([COUNTS, 'tetrodes{1}{3}.time'])
    expect(() => readTrees(mat({ tetrodes, ...trials }), { counts: 'shanks{*}.time', window })).toThrow(
      /nothing called "shanks/,
    )
  })
})
