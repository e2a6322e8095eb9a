// Each doubt, where it must be raised and where it must not. Those about traces, tracks and joins are tested with them.
import { dirname } from 'node:path'
import { describe, expect, it } from 'vitest'
import { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { codeAmong } from '../../src/core/recording/doubts/stimulus.ts'
import { npy } from './encode.ts'
import { expectRefusal, readAgain, records, table, write } from './support.ts'
import { cell, mat, nwb, readTrees, struct, transpose, vector } from './trees.ts'

/** Sixty trials of four stimuli, 1.5 s apart or a little more, and Poisson spikes throughout. */
function session({ seed = 0, neurons = 6, rate = 8 } = {}) {
  const random = new Random(seed, 'session')
  const onset = range(60).map((trial) => 2 + 1.5 * trial + 0.2 * random.uniform())
  const direction = onset.map((_, trial) => 10 * (1 + ((7 * trial + (trial >> 2)) % 4)))
  const trains = range(neurons).map(() =>
    range(random.poisson(93 * rate))
      .map(() => 93 * random.uniform())
      .sort((a, b) => a - b),
  )
  const counts = onset.map(() => range(neurons).map((n) => random.poisson((rate * (1 + (n % 5))) / 6)))
  return { onset, direction, trains, counts, random }
}
const { onset, direction, trains, counts } = session()
const window = [0, 0.5]
const timed = (spikes, times = onset, hints = {}) =>
  readTrees(mat({ spike_times: cell(spikes.map((train) => vector(train))), onset: times, direction }), {
    window,
    ...hints,
  })
const remedyOf = ({ recording }, code) => recording.warnings.find((warning) => warning.code === code).remedies[0].hints
const clean = timed(trains)

it('raises nothing about clean recordings, dense or sparse', () => {
  const raised = range(40).flatMap((seed) => {
    const made = session({ seed, neurons: [1, 3, 20][seed % 3], rate: [0.3, 1, 4, 15][seed % 4] })
    const spikes = made.trains.map((train) => train.map((time) => Number(time.toFixed(3))))
    const hints = { counts: 'responses', axes: made.trains.length > 1 ? undefined : ['trial'] }
    return [
      timed(spikes.length > 1 ? spikes : [...spikes, []], made.onset),
      readTrees(mat({ responses: made.counts, direction }), hints),
    ].flatMap(({ codes }) => codes)
  })
  expect(raised).toEqual([])
})

describe('clocks', () => {
  const later = (by) => onset.map((time) => time + by)

  it.each([25, -25])('blames an offset of %i s, and not the unit, and takes it as a remedy', (by) => {
    const [warning] = timed(trains, later(by)).recording.warnings
    expect([warning.code, /--event-offset/.test(warning.message), /unit/.test(warning.message)]).toEqual([
      'clock-offset',
      true,
      false,
    ])
    expect(timed(trains, later(by), { eventOffset: -by })).toMatchObject({ counts: clean.counts, codes: [] })
  })

  it.each([900, 20000, 1.7e9])('stops at an offset of %d s', (by) => {
    expect(() => timed(trains, later(by))).toThrow(/unit is not at fault.*--event-offset/)
  })

  it('blames the events’ unit, and not the spikes’, where only they are in milliseconds', () => {
    expect(() =>
      timed(
        trains,
        onset.map((time) => 1000 * time),
      ),
    ).toThrow(/^The recording ends at.*--event-unit: ms/)
  })

  it('stops at spikes on the clock of the calendar, and at spikes that all lie within one trial', () => {
    expect(() => timed(trains.map((train) => train.map((time) => time + 1.7e9)))).toThrow(/unit is not at fault/)
    expect(() => timed(trains.map((train) => train.map((time) => time % 1.5).sort((a, b) => a - b)))).toThrow(
      /start of each trial/,
    )
  })

  it('doubts neurons that each have a clock of their own, but not one that came late', () => {
    const moved = (by) => trains.map((train, n) => train.map((time) => time + by(n)))
    expect(timed(moved((n) => 100 * n)).codes).toEqual(['neuron-clocks'])
    expect(timed(moved((n) => (n === 5 ? 100 : 0))).codes).toEqual([])
  })

  it('doubts times that run through the session twice, in the spikes or in the onsets', () => {
    expect(
      timed(trains.map((train, n) => [...train, ...trains[(n + 1) % 6].map((time) => time + 1e-4)])).codes,
    ).toEqual(['clock-restarts'])
    expect(
      timed(
        trains,
        onset.map((time, trial) => (trial < 30 ? time : time - 44.25)),
      ).codes,
    ).toEqual(['clock-restarts'])
  })

  it('tells a recording that stopped early from an offset', () => {
    const stopped = trains.map((train) => train.filter((time) => time < 60.7))
    const found = timed(stopped)
    expect(found.codes).toEqual(['trials-beyond-spikes'])
    expect(timed(stopped, onset, remedyOf(found, 'trials-beyond-spikes')).counts.slice(0, 39)).toEqual(
      clean.counts.slice(0, 39),
    )
  })

  it('finds a gap in the acquisition, but not a break between trials', () => {
    const gapped = trains.map((train) => train.filter((time) => time < 31.8 || time > 40.8))
    const found = timed(gapped)
    expect([found.codes, remedyOf(found, 'acquisition-gap')]).toEqual([['acquisition-gap'], { skipTrials: [[21, 26]] }])
    expect(timed(gapped, onset, { skipTrials: [[21, 26]] })).toMatchObject({
      counts: clean.counts.toSpliced(20, 6),
      codes: [],
    })
    expect(
      timed(trains.map((train) => train.filter((time) => onset.some((start) => time >= start && time < start + 0.5))))
        .codes,
    ).toEqual([])
  })

  it('does not take a stimulus that silences every neuron for a gap', () => {
    const sorted = direction.toSorted((a, b) => a - b)
    expect(
      readTrees(
        mat({ counts: counts.map((row, trial) => (sorted[trial] === 20 ? row.map(() => 0) : row)), direction: sorted }),
      ).codes,
    ).toEqual([])
  })

  it.each([
    ['six digits', 14000, (time) => Number(time.toPrecision(6)), ['coarse-times']],
    ['single precision', 6e5, Math.fround, ['coarse-times']],
    ['single precision, on the clock of the calendar', 1.7e9, Math.fround, ['coarse-times', 'all-zero']],
    ['single precision early on', 100, Math.fround, []],
    ['milliseconds', 14000, (time) => Number(time.toFixed(3)), []],
  ])('judges spike times in %s', (_, start, round, codes) => {
    expect(
      timed(
        trains.map((train) => train.map((time) => round(time + start))),
        later(start),
        { window: [0.05, 0.2] },
      ).codes,
    ).toEqual(codes)
  })

  it('doubts onsets that were rounded, but not those that are round by design', () => {
    const late = trains.map((train) => train.map((time) => time + 14000))
    const short = { window: [0, 0.2] }
    expect(
      timed(
        late,
        later(14000).map((time) => Number(time.toPrecision(6))),
        short,
      ).codes,
    ).toEqual(['coarse-onsets'])
    expect(
      timed(
        late,
        range(60).map((trial) => 14002 + 1.5 * trial),
        short,
      ).codes,
    ).toEqual([])
  })

  it.each([
    [0.00005, 60],
    [0.01, 30],
  ])('takes a window that passes an observed interval by %d s to leave %i trials', (short, trials) => {
    const intervals = vector(onset.flatMap((start, trial) => [start, start + 0.5 - (trial % 2) * short]))
    const units = struct(
      { spike_times: cell(trains.map((train) => vector(train))), obs_intervals: cell(trains.map(() => intervals)) },
      'units',
    )
    expect(
      readTrees(nwb({ units, intervals: struct({ trials: struct({ start_time: onset, direction }, 'intervals') }) }), {
        window,
      }).counts,
    ).toHaveLength(trials)
  })
})

describe('axes', () => {
  const { random } = session()
  const raster = direction.map(() => range(300).map(() => Number(random.uniform() < 0.03)))
  const totals = raster.map((row) => [row.reduce((a, b) => a + b)])

  it('asks if the bins of a raster would be neurons, but not about sparse neurons that differ in rate', () => {
    expect(() => readTrees(mat({ data: raster, direction }))).toThrow(/little but 0 and 1.*--axes trial,time/)
    expect(readTrees(mat({ data: raster, direction }), { axes: ['trial', 'time'] }).counts).toEqual(totals)
    const rates = range(300).map(() => 0.03 * Math.exp(random.normal()))
    expect(
      readTrees(mat({ data: direction.map(() => rates.map((rate) => Number(random.uniform() < rate))), direction }))
        .names,
    ).toHaveLength(300)
  })

  it('asks if a vector of times is as long as the neurons are many, but not if it is as long as the trials', () => {
    const psth = direction.map(() => range(20).map(() => random.poisson(4)))
    expect(() => readTrees(mat({ psth, t: range(20).map((bin) => bin / 20), direction }))).toThrow(
      /t has a time for each/,
    )
    expect(readTrees(mat({ psth, t: onset, direction })).names).toHaveLength(20)
  })

  it.each([
    [
      (bin) => `time.${100 * bin - 200}_${100 * bin - 100}`,
      /--time-columns time.-200_-100,time.300_400 --bin-width 0.1 --bin-start -0.2/,
    ],
    [(bin) => `bin_${bin + 1}`, /--time-columns bin_1,bin_6\./],
    [(bin) => `${(bin - 2) / 10}s`, /--bin-width 0.1 --bin-start -0.2/],
    [(bin) => `t${bin + 1}`, null],
    [(bin) => `unit_${10 * bin}`, null],
  ])('judges columns by their names: %#', async (name, question) => {
    const file = table('named.csv', {
      direction,
      ...Object.fromEntries(transpose(counts).map((column, j) => [name(j), column])),
    })
    if (question) await expectRefusal(file, {}, question)
    expect((await readAgain(file, question ? { timeColumns: null } : {})).counts).toEqual(counts)
  })

  it('doubts neurons that follow each other as frames do, but not those that share a gain', () => {
    const smooth = direction.map(() => {
      let level = random.normal()
      return range(30).map(() => (level = 0.9 * level + 0.44 * random.normal()))
    })
    const shared = direction.map(() => random.normal()).map((gain) => range(30).map(() => 3 * gain + random.normal()))
    expect([smooth, shared].map((dff) => readTrees(mat({ dff, direction })).codes)).toEqual([['frames-as-neurons'], []])
  })

  it('doubts frames that pass for trials, but not blocks of independent trials', () => {
    const stim = range(400).map((row) => 1 + (Math.floor(row / 10) % 4))
    const noise = (memory) => {
      const levels = [0, 0, 0]
      return stim.map(() => levels.map((_, n) => (levels[n] = memory * levels[n] + random.normal())))
    }
    expect([0.85, 0].map((memory) => readTrees(mat({ dff: noise(memory), stim })).codes)).toEqual([
      ['frames-as-trials'],
      [],
    ])
  })

  it('takes NaN at the end of a trial for padding, and doubts zeros there', () => {
    const binned = (padding) =>
      direction.map((_, trial) =>
        range(6).map(() => range(20).map((bin) => (bin < 10 + 2 * (trial % 6) ? 1 + random.poisson(0.3) : padding))),
      )
    const readBins = (spikes, hints = {}) =>
      readTrees(mat({ spikes, direction }), { axes: ['trial', 'neuron', 'time'], binWidth: 0.05, ...hints })
    const firstTen = (spikes) => spikes.map((trial) => trial.map((bins) => bins.slice(0, 10).reduce((a, b) => a + b)))
    const [gaps, zeros] = [binned(NaN), binned(0)]
    expect(readBins(gaps)).toMatchObject({ counts: firstTen(gaps), codes: ['ragged-trials'] })
    expect(readBins(zeros, remedyOf(readBins(zeros), 'zero-padding')).counts).toEqual(firstTen(zeros))
    expect(
      readBins(direction.map(() => range(6).map(() => range(20).map((bin) => random.poisson(bin < 8 ? 2 : 0.02)))))
        .codes,
    ).toEqual([])
  })

  it('doubts one negative number among counts, but not differences of counts', () => {
    const coded = mat({ counts: counts.map((row, trial) => (trial % 20 === 3 ? row.with(2, -1) : row)), direction })
    expect(readTrees(coded).codes).toEqual(['missing-code'])
    expect(readTrees(coded, { padding: -1, missing: 'drop-trials' }).counts).toHaveLength(57)
    expect(readTrees(mat({ counts: counts.map((row) => row.map((count) => count - 3)), direction })).codes).toEqual([])
  })
})

describe('identity', () => {
  const intervals = (columns = { direction }) =>
    struct({ trials: struct({ start_time: onset, ...columns }, 'intervals') })
  const units = (id = range(6)) => struct({ id, spike_times: cell(trains.map((train) => vector(train))) }, 'units')

  it('keeps units whose ids repeat, with those ids in a column', () => {
    const { codes, recording } = readTrees(nwb({ units: units([1, 2, 3, 1, 2, 3]), intervals: intervals() }), {
      window,
    })
    expect([codes, recording.neuronColumns]).toEqual([['ids-repeated'], [{ name: 'id', values: [1, 2, 3, 1, 2, 3] }]])
    expect(readTrees(nwb({ units: units(), intervals: intervals() }), { window }).codes).toEqual([])
  })

  it('follows a reference into another table, and doubts its row numbers as a stimulus', () => {
    const stimulus = vector(
      direction.map((value) => 4 - value / 10),
      { table: '/gratings' },
    )
    const file = nwb({
      units: units(),
      intervals: intervals({ stimulus }),
      gratings: struct({ id: range(4), orientation: [40, 30, 20, 10] }),
    })
    expect(readTrees(file, { window })).toMatchObject({ stimuli: direction, codes: [] })
    expect(readTrees(file, { window, stimulus: 'stimulus' }).codes).toEqual(['reference-as-stimulus'])
  })

  it('doubts channels that hide several units, but not a column that describes trials', async () => {
    const events = table('trials.csv', { onset, direction })
    const byTime = (rows) => rows.sort((a, b) => a.time - b.time)
    const file = (code, name = 'code') =>
      records(
        'spikes.csv',
        byTime(
          trains.flatMap((train, n) =>
            train.map((time) => ({ channel: [1, 1, 1, 2, 2, 3][n], [name]: code(n, time), time })),
          ),
        ),
      )
    const sorted = [file((n) => [1, 2, 3, 1, 2, 1][n]), events]
    const found = await readAgain(sorted, { window })
    expect((await readAgain(sorted, { window, ...remedyOf(found, 'units-merged') })).counts).toEqual(clean.counts)
    expect((await readAgain([file((_, time) => Math.floor(time / 40), 'block'), events], { window })).codes).toEqual([])
  })

  it.each([
    [[0, 1, 2, 3, 4, 5], false],
    [[0, 1], false],
    [[0, 1, 2, 3, 4, 5, 6], false],
    [[0, 1, 2, 3, 8, 9], true],
  ])('judges labels for the clusters %j', async (listed, isDoubted) => {
    const spikes = trains
      .flatMap((train, id) => train.map((time) => [id, Math.round(30000 * time)]))
      .sort((a, b) => a[1] - b[1])
    write(
      'phy/spike_clusters.npy',
      npy(
        '<i4',
        Int32Array.from(spikes, ([id]) => id),
      ),
    )
    write('phy/cluster_group.tsv', `cluster_id\tgroup\n${listed.map((id) => `${id}\tgood\n`).join('')}`)
    const folder = dirname(
      write(
        'phy/spike_times.npy',
        npy(
          '<i4',
          Int32Array.from(spikes, ([, sample]) => sample),
        ),
      ),
    )
    const { codes } = await readAgain([folder, table('trials.csv', { onset, direction })], {
      window,
      sampleRate: 30000,
    })
    expect(codes.includes('labels-differ')).toBe(isDoubted)
  })

  it('never takes the animal’s choice for the stimulus in silence', () => {
    const choice = direction.map((_, trial) => (trial % 3) % 2)
    expect(() => readTrees(mat({ counts, bar_offset: direction, choice }))).toThrow(/bar_offset; choice/)
    expect(readTrees(mat({ counts, choice })).codes).toEqual(['stimulus-guessed'])
    expect(readTrees(mat({ counts, direction, cue_time: choice })).stimuli).toEqual(direction)
  })

  it('doubts neurons of several sessions, unless one is kept', () => {
    const file = mat({ counts, direction, session: [1, 1, 1, 2, 2, 2] })
    expect(readTrees(file, { stimulus: 'direction' }).codes).toEqual(['neurons-apart'])
    expect(readTrees(file, { stimulus: 'direction', whereNeuron: [{ column: 'session', values: [1] }] }).codes).toEqual(
      [],
    )
  })

  it.each([
    [[-1, 0, 45, 90, 135], null, -1],
    [[-1, 0, 90], 180, -1],
    [[0, 45, 90, 135, 999], null, 999],
    [[0, 90, 180, 270, 1000], 360, 1000],
    [[-999, -4, -2, 2, 4], null, -999],
    [[-1, 0, 1, 2, 3, 4, 5, 6], null, -1],
    [[-1, 0.02, 0.04, 0.08], null, -1],
    [[-1, 0, 1], null, null],
    [[-1, -0.5, 0, 0.5, 1], null, null],
    [[-1, 0, 0.5, 1], null, null],
    [[-45, 0, 45, 90, 135], 360, null],
    [[0, 90, 180, 270, 360], 360, null],
    [[1, 3, 11, 33, 99], null, null],
    [[4, 16, 64, 256], null, null],
  ])('finds among %j, with a period of %s, the code %s', (values, period, code) =>
    expect(codeAmong(values, period)).toBe(code),
  )
})

describe('stimulus values', () => {
  const file = mat({ counts, direction })
  const stimuliOf = (hints) => readTrees(file, hints).stimuli

  it('can be blank, merged and renamed', () => {
    expect(stimuliOf({ blank: [10, '40'] })).toEqual(direction.filter((value) => value === 20 || value === 30))
    expect(stimuliOf({ rename: [{ from: 20, to: 10 }] })).toEqual(direction.map((value) => (value === 20 ? 10 : value)))
    expect(stimuliOf({ rename: [{ from: 10, to: 'grey' }] })).toEqual(
      direction.map((value) => (value === 10 ? 'grey' : value)),
    )
    expect(readTrees(file, { blank: [15] }).codes).toEqual(['value-not-found'])
  })

  it('are named in degrees where the file has radians', () => {
    const radians = mat({ counts, direction: direction.map((value) => (value * Math.PI) / 180) })
    expect(
      readTrees(radians, { unit: 'rad', blank: [10], rename: [{ from: 20, to: 30 }] }).recording.stimulus.levels,
    ).toEqual([30, 40])
  })

  it('that are continuous are left as they are, and binning them is said to have a cost', () => {
    const { random } = session()
    const position = range(3000).map(() => 100 + random.uniform())
    const moving = mat({ counts: position.map(() => [random.normal(), random.normal()]), position })
    expect(readTrees(moving)).toMatchObject({ stimuli: position, codes: [] })
    const binned = readTrees(moving, { stimulusBins: 8 })
    expect([binned.codes, remedyOf(binned, 'stimulus-binned')]).toEqual([
      ['stimulus-binned'],
      { stimulusBins: null, continuous: true },
    ])
    expect(readTrees(file, { stimulusBins: 4 }).codes).toEqual([])
  })
})

it('subtracts from a count what the baseline’s rate would have given', () => {
  const inWindow = (from, to) =>
    onset.map((start) =>
      trains.map((train) => train.filter((time) => time >= start + from && time < start + to).length),
    )
  const before = inWindow(-0.25, 0)
  const { counts: found, recording } = timed(trains, onset, { baselineWindow: [-0.25, 0] })
  expect([found, recording.isCounts]).toEqual([
    inWindow(0, 0.5).map((row, i) => row.map((count, j) => count - 2 * before[i][j])),
    false,
  ])
})
