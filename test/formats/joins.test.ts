import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { range } from '../../src/core/numeric/vector.ts'
import { prepare } from '../../src/core/recording/prepare.ts'
import { requestPaths } from '../../src/formats/open.ts'
import {
  COUNTS,
  csv,
  expectRefusal,
  ONSETS,
  readAgain,
  records,
  scratch,
  SPIKES,
  STIMULI,
  table,
  write,
} from './support.ts'
import { closeTo, transpose } from './trees.ts'

const window = [0, 1]
const NEURONS = transpose(COUNTS)
const HALVES = [range(6), range(6).map((trial) => trial + 6)]
const wide = (trials) => trials.map((trial) => Object.fromEntries(COUNTS[trial].map((count, n) => [`n${n}`, count])))
const pattern = (text) => join(scratch, text)

describe('files that are further neurons', () => {
  it('are named after the files, in natural order, from a folder or a pattern', async () => {
    const paths = NEURONS.map((count, n) => table(`cells/cell${8 + n}.csv`, { direction: STIMULI, count }))
    write('cells/README.txt', 'Five cells')
    for (const file of [dirname(paths[0]), pattern('cells/cell*.csv')]) {
      const found = await readAgain(file, { join: 'neurons' })
      expect(found).toMatchObject({
        counts: COUNTS,
        stimuli: STIMULI,
        codes: [],
        names: ['cell8', 'cell9', 'cell10', 'cell11', 'cell12'],
      })
      expect(requestPaths({ files: [file] })).toEqual(paths)
    }
    await expectRefusal(dirname(paths[0]), {}, /5 files.*--join neurons.*--join trials/)
    await expectRefusal(pattern('cells/none*.csv'), { join: 'neurons' }, /No file matches/)
  })

  it('may each be a lone column of spike times, beside their one table of trials', async () => {
    range(5).forEach((n) =>
      write(`trains/u${n}.txt`, csv(SPIKES.filter(({ neuron }) => neuron === n).map(({ time }) => [time]))),
    )
    const trials = table('trains/trials.txt', { onset: ONSETS, direction: STIMULI })
    const found = await readAgain([pattern('trains'), trials], { join: 'neurons', layout: 'spikes', window })
    expect([found.counts, [...found.recording.timing.times], found.dataset.activity.kind]).toEqual([
      COUNTS,
      ONSETS,
      'spikes',
    ])
  })

  it('may be planes of traces, on one clock or on several', async () => {
    const plane = (name, neuron, lag) =>
      table(name, {
        time: range(360).map((k) => k / 10 + lag),
        cell1: range(360).map((k) => NEURONS[neuron][Math.floor(k / 20) - 5] ?? 0),
      })
    const trials = table('trials.csv', { onset: ONSETS, direction: STIMULI })
    for (const [lag, kind] of [
      [0, 'traces'],
      [0.05, 'totals'],
    ]) {
      range(2).forEach((n) => plane(`planes/p${n}.csv`, n, n * lag))
      const { counts, dataset, recipe } = await readAgain([pattern('planes'), trials], {
        join: 'neurons',
        layout: 'traces',
        window,
      })
      expect([counts, dataset.activity.kind]).toEqual([closeTo(COUNTS.map((row) => row.slice(0, 2))), kind])
      if (lag > 0)
        expect(() => prepare(dataset, { ...recipe.preparation, window: [0, 0.5] })).toThrow(/import the files again/)
    }
  })

  it('name the file that is at fault', async () => {
    table('faulty/a.csv', { direction: STIMULI, n1: NEURONS[0] })
    table('faulty/b.csv', { direction: STIMULI, n1: NEURONS[0].with(3, 'many') })
    await expectRefusal(pattern('faulty'), { join: 'neurons' }, /b.csv: Line 5.*"many"/)
  })
})

describe('neurons that were recorded apart', () => {
  // Each neuron's own trials, in order, as stimulus and count. The k-th of each stimulus go together.
  const OWN = {
    a: [
      [0, 1],
      [90, 2],
      [0, 3],
      [90, 4],
      [0, 5],
    ],
    b: [
      [90, 6],
      [90, 7],
      [0, 8],
      [90, 9],
      [0, 0],
    ],
  }
  const PAIRED = {
    counts: [
      [1, 8],
      [2, 6],
      [3, 0],
      [4, 7],
    ],
    stimuli: [0, 90, 0, 90],
    codes: ['trials-unpaired'],
  }
  const rows = (describe) =>
    Object.entries(OWN).flatMap(([unit, trials]) =>
      trials.flatMap(([direction, count], k) => describe({ unit, trial: k + 1, direction }, count)),
    )
  const apart = { recordedApart: true }
  const times = (count, from = 0) => range(count).map((k) => from + 0.031 + 0.107 * k)

  it('are asked about, and paired, from a file each', async () => {
    for (const [unit, trials] of Object.entries(OWN))
      records(
        `apart/${unit}.csv`,
        trials.map(([direction, count], k) => ({ direction, contrast: 50, rt: k + count, count })),
      )
    await expectRefusal(
      pattern('apart'),
      { join: 'neurons', stimulus: 'direction' },
      /a and b differ in the stimulus of trial 1.*--recorded-apart/,
    )
    const found = await readAgain(pattern('apart'), { join: 'neurons', stimulus: 'direction', ...apart })
    expect(found).toMatchObject({ ...PAIRED, recording: { recordedApart: true, trialColumns: [{ name: 'contrast' }] } })
  })

  it('are paired from spike times, each file with its own table of trials', async () => {
    Object.entries(OWN).forEach(([unit, trials], n) => {
      const onset = trials.map((_, k) => 5 + n + 3 * k)
      table(`own/spikes-${unit}.csv`, {
        spike_time: [0.5, ...trials.flatMap(([, count], k) => times(count, onset[k])), 25],
      })
      table(`own/trials-${unit}.csv`, { onset, direction: trials.map(([direction]) => direction) })
    })
    expect(
      await readAgain([pattern('own/spikes*'), pattern('own/trials*')], {
        join: 'neurons',
        layout: 'spikes',
        window,
        ...apart,
      }),
    ).toMatchObject(PAIRED)
  })

  it('are paired from a long table', async () => {
    expect(
      await readAgain(
        records(
          'long.csv',
          rows((row, count) => ({ ...row, count })),
        ),
        apart,
      ),
    ).toMatchObject(PAIRED)
    const dated = records(
      'dated.csv',
      rows((row, count) => ({ day: row.unit, ...row, count })),
    )
    await expectRefusal(dated, {}, /differ in day.*--recorded-apart/)
  })

  it('are paired from rows of time bins', async () => {
    const file = records(
      'bins.csv',
      rows(({ unit, direction }, count) => ({ unit, direction, t0: 9, t100: count - 1, t200: 1 })),
    )
    const found = await readAgain(file, { timeColumns: ['t0', 't200'], window: [0.1, 0.3], ...apart })
    expect(found).toMatchObject({ ...PAIRED, names: ['a', 'b'] })
  })

  it('are paired from columns with gaps', async () => {
    const file = records(
      'gaps.csv',
      rows(({ unit, direction }, count) => ({
        direction,
        n1: unit === 'a' ? count : '',
        n2: unit === 'b' ? count : '',
      })),
    )
    await expectRefusal(file, {}, /missing.*--recorded-apart/)
    expect(await readAgain(file, apart)).toMatchObject(PAIRED)
  })

  it('are paired from one table of spikes, where the table of trials names each one’s neuron', async () => {
    const spikes = records(
      'spikes.csv',
      rows(({ unit, trial }, count) => times(count, 3 * trial).map((time) => ({ unit, time }))),
    )
    const trials = records(
      'trials.csv',
      rows(({ unit, trial, direction }) => ({ unit, onset: 3 * trial, direction })),
    )
    await expectRefusal([spikes, trials], { window, stimulus: 'direction' }, /--recorded-apart/)
    expect(await readAgain([spikes, trials], { window, stimulus: 'direction', ...apart })).toMatchObject(PAIRED)
  })
})

describe('files that are further trials', () => {
  it('have their names in a column, which may be the stimulus', async () => {
    HALVES.forEach((trials, half) => records(`odours/${['lemon', 'pine'][half]}.csv`, wide(trials)))
    const found = await readAgain(pattern('odours'), { join: 'trials' })
    expect(found).toMatchObject({
      counts: COUNTS,
      stimuli: HALVES.flatMap((trials, half) => trials.map(() => ['lemon', 'pine'][half])),
      codes: [],
    })
  })

  it('take labels from a table with a row a file, or a row for every trial', async () => {
    HALVES.forEach((trials, half) => records(`blocks/b${half}.csv`, wide(trials)))
    const stimuliBy = async (columns) =>
      (await readAgain([pattern('blocks'), table('labels.csv', columns)], { join: 'trials' })).stimuli
    expect(await stimuliBy({ file: ['b1.csv', 'b0.csv'], direction: [90, 0] })).toEqual(
      range(12).map((trial) => (trial < 6 ? 0 : 90)),
    )
    expect(await stimuliBy({ direction: STIMULI })).toEqual(STIMULI)
  })

  it('match neurons by name, and refuse to match different numbers of nameless ones', async () => {
    records('named/a.csv', wide(HALVES[0]))
    records(
      'named/b.csv',
      wide(HALVES[1]).map((row) => Object.fromEntries(Object.entries(row).reverse())),
    )
    expect((await readAgain(pattern('named'), { join: 'trials' })).counts).toEqual(COUNTS)
    write('nameless/a.csv', csv(COUNTS))
    write('nameless/b.csv', csv(COUNTS.map((row) => row.slice(1))))
    await expectRefusal(pattern('nameless'), { join: 'trials' }, /b has 4 neurons and a has 5/)
  })

  describe('of spike times, each on its own clock', () => {
    const blocks = (keep = () => true) =>
      HALVES.forEach((trials, half) =>
        records(
          `runs/run${half}.csv`,
          SPIKES.filter((spike) => trials.includes(spike.trial) && keep(spike)).map(({ neuron, time }) => ({
            unit: neuron,
            time: time - 12 * half,
          })),
        ),
      )
    const trials = () =>
      table('trials.csv', {
        file: range(12).map((trial) => `run${trial < 6 ? 0 : 1}`),
        onset: range(12).map((trial) => ONSETS[trial % 6]),
        direction: STIMULI,
      })
    const hints = { join: 'trials', window, stimulus: 'direction' }

    it('count each trial in its own file, and follow each other in time', async () => {
      blocks()
      const { counts, recording } = await readAgain([pattern('runs'), trials()], hints)
      expect([counts, [...recording.timing.times], recording.trialColumns.map(({ name }) => name)]).toEqual([
        COUNTS,
        ONSETS,
        ['onset', 'file'],
      ])
      const protocol = table('protocol.csv', { onset: ONSETS.slice(0, 6), direction: STIMULI.slice(0, 6) })
      expect(await readAgain([pattern('runs'), protocol], hints)).toMatchObject({
        counts: COUNTS,
        codes: expect.arrayContaining(['events-shared']),
      })
    })

    it('ask what it means that a unit has no spike in one', async () => {
      blocks(({ neuron, trial }) => neuron !== 4 || trial < 6)
      const files = [pattern('runs'), trials()]
      await expectRefusal(files, hints, /run1 has nothing of 4.*--absent/)
      expect((await readAgain(files, { ...hints, absent: 'zero' })).counts).toEqual(
        COUNTS.map((row, trial) => (trial < 6 ? row : row.with(4, 0))),
      )
      expect((await readAgain(files, { ...hints, absent: 'missing', missing: 'drop-neurons' })).names).toEqual([
        '0',
        '1',
        '2',
        '3',
      ])
    })
  })
})
