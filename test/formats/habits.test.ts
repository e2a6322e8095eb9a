// Layouts that labs use and that look like others. Each must be read rightly, asked about, or pointed out.
import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { UNWATCHED } from '../../src/core/errors.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { expand } from '../../src/formats/index.ts'
import {
  COUNTS,
  csv,
  expectRecording,
  expectRefusal,
  fixture,
  ONSETS,
  read,
  SPIKES,
  STIMULI,
  write,
} from './support.ts'

const window = [0, 1]
const table = (name, header, rows) => write(name, csv([header, ...rows]))
const NEURONS = range(5).map((neuron) => `n${neuron}`)
const IDS = [3, 8, 11, 20, 41]

describe('an array', () => {
  it('is not turned over by the neurons’ preferred stimuli', () => expectRecording(fixture('neuron-labels.mat')))

  it('is asked about when its labels could be the neurons’', () =>
    expectRefusal(fixture('neuron-classes.mat'), {}, /What does each axis run over/))

  it('may be named after the stimulus', async () => {
    await expectRefusal(fixture('two-responses.mat'), {}, /--counts: stim_counts; baseline_counts/)
    await expectRecording(fixture('two-responses.mat'), { counts: 'stim_counts' })
  })

  it('has numeric stimuli though they were saved as text', () => expectRecording(fixture('text-numbers.mat')))

  it('is asked about when its bins could be half a second or half a millisecond', () =>
    expectRefusal(fixture('half-milliseconds.mat'), {}, /steps of 0.5. In which unit/))

  it('of padded spike times is not summed', () =>
    expectRefusal(fixture('padded.mat'), {}, /spike times, padded.*--layout spikes --padding 0/))

  it('of counts in cells is not taken for spike times', async () => {
    const { counts } = await read(fixture('count-cells.mat'), { axes: ['neuron', 'condition', 'trial'] })
    expect([counts.length, counts.slice(0, 3)]).toEqual([4 + 5 + 6 + 7, [COUNTS[0], COUNTS[4], COUNTS[8]]])
  })

  it('warns when only its table of trials has been sorted', async () => {
    const rows = STIMULI.map((value, trial) => [trial, value]).sort((a, b) => a[1] - b[1])
    const files = [fixture('binned.npy'), table('sorted.csv', ['trial', 'direction'], rows)]
    expect((await read(files, { axes: ['trial', 'neuron', 'time'] })).codes).toContain('trials-out-of-order')
  })
})

describe('a MATLAB table', () => {
  it('describes the trials', async () => {
    const { recording } = await expectRecording(fixture('table.mat'))
    const notes = range(12).map((trial) => (trial === 0 ? null : `é${trial} of 12`))
    expect(recording.trialColumns).toEqual([{ name: 'note', values: notes }])
  })

  it('is passed over, with a remedy, if it is saved in a way that is not known', () => {
    const bytes = readFileSync(fixture('table.mat'))
    bytes[bytes.indexOf('table\0string') - 40] = 5
    return expectRefusal(write('newer.mat', bytes), {}, /trials was passed over.*table2struct/)
  })
})

describe('spike times', () => {
  it.each([
    ['nested-cells.mat', {}],
    ['nested-structs.mat', { counts: 'units(:).trials.spikeTimes' }],
    ['unnamed-cells.mat', {}],
    ['session-cells.mat', {}],
    ['ids-by-trial.mat', { counts: 'trials(:).spikeTimes' }],
    ['train-each.mat', {}],
  ])('are counted from %s, and again from the recipe', async (name, hints) => {
    const { recipe } = await expectRecording(fixture(name), { window, ...hints })
    expect((await read(fixture(name), {}, recipe)).counts).toEqual(COUNTS)
  })

  it('of one neuron on many trials are not taken for many neurons', () =>
    expectRecording(fixture('one-neuron.mat'), { window }, { counts: COUNTS.map((row) => [row[1]]) }))

  it('of two sessions with equally many neurons are two recordings', async () => {
    const found = await expand({ files: [fixture('spike-sessions.mat')], hints: { window } }, UNWATCHED)
    expect(found.map(({ name }) => name)).toEqual(['days(1).spikeTimes', 'days(2).spikeTimes'])
  })

  it('may be an empty cell', () =>
    expectRecording(fixture('empty-unit.mat'), { window }, { counts: COUNTS.map((row) => [0, ...row]) }))

  it('are not counted from the start of the trial unasked when the stimulus comes later', async () => {
    await expectRefusal(fixture('delayed-cells.mat'), { window }, /--onset: stimOnset_ms; trial start/)
    const counts = COUNTS.map((row) => row.map((count) => Math.min(count, 3)))
    await expectRecording(fixture('delayed-cells.mat'), { window: [0, 0.3], onset: 'stimOnset_ms' }, { counts })
  })

  it('in NWB may break its rule of seconds, and have a stimulus that comes after start_time', async () => {
    const path = fixture('milliseconds.nwb')
    await expectRefusal(path, { window }, /--onset: start_time; stimOn_times/)
    expect((await read(path, { window, onset: 'stimOn_times' })).codes).toContain('slow-clock')
    await expectRecording(path, { window, onset: 'stimOn_times', timeUnit: 'ms' })
  })

  const events = (perSecond) =>
    table(
      'events.csv',
      ['onset', 'direction'],
      ONSETS.map((onset, trial) => [onset * perSecond, STIMULI[trial]]),
    )

  it('of units that are numbered afresh on each tetrode are not merged unasked', async () => {
    const rows = SPIKES.map(({ neuron, time }) => [neuron >> 1, neuron & 1, time])
    const files = [table('tetrodes.csv', ['tetrode', 'cluster', 'time'], rows), events(1)]
    await expectRefusal(files, { window }, /several sites.*tetrode\+cluster; cluster/)
    const { names } = await expectRecording(files, { window, neuronId: 'tetrode+cluster' })
    expect(names).toEqual(['0-0', '0-1', '1-0', '1-1', '2-0'])
  })

  it('are asked about when the trials do not fit the unit that was given', async () => {
    const rows = SPIKES.map(({ neuron, time }) => [neuron, time * 1000])
    const files = [table('spikes.csv', ['unit', 'time'], rows), events(1)]
    await expectRefusal(files, { window, timeUnit: 'ms' }, /--event-unit: s/)
  })

  const aligned = (spikes, time) =>
    table(
      'aligned.csv',
      ['trial', 'direction', 'unit', 'time'],
      spikes.map((spike) => [spike.trial, STIMULI[spike.trial], spike.neuron, time(spike)]),
    )

  it('that are all whole numbers are not taken for seconds', () =>
    expectRefusal(
      aligned(SPIKES, ({ after }) => Math.round(20 * after)),
      { window },
      /In which unit/,
    ))

  it('warn of trials that have no row', async () => {
    const path = aligned(
      SPIKES.filter(({ trial }) => trial !== 4),
      ({ after }) => after,
    )
    expect((await read(path, { window })).codes).toContain('trials-skipped')
  })
})

describe('a wide table', () => {
  it('may have ids for headings and words for stimuli', () => {
    const stimuli = STIMULI.map((value) => `s${value}`)
    const path = table(
      'ids.csv',
      ['stimulus', ...IDS],
      COUNTS.map((row, trial) => [stimuli[trial], ...row]),
    )
    return expectRecording(path, {}, { stimuli })
  })

  it('is asked about when its ids, and the 0 above the stimuli, could be a trial', () =>
    expectRefusal(
      [
        table('ids.csv', IDS, COUNTS),
        table(
          'series.csv',
          [0],
          STIMULI.map((value) => [value]),
        ),
      ],
      {},
      /--header/,
    ))

  it('does not, from its recipe, take a neuron for a stimulus of the same name', async () => {
    const files = [
      table(
        'frame.csv',
        ['', ...range(5)],
        COUNTS.map((row, trial) => [trial, ...row]),
      ),
      table(
        'series.csv',
        ['', 0],
        STIMULI.map((value, trial) => [trial, value]),
      ),
    ]
    const { counts, stimuli } = await read(files, {}, (await expectRecording(files)).recipe)
    expect([counts, stimuli]).toEqual([COUNTS, STIMULI])
  })

  it.each(['Unnamed: 0.1', 'X.1', '...1'])('has no neuron called %s', (name) =>
    expectRecording(
      table(
        'again.csv',
        [name, 'stimulus', ...NEURONS],
        COUNTS.map((row, trial) => [(5 * trial) % 12, STIMULI[trial], ...row]),
      ),
    ),
  )

  it('has a row a neuron if its first column is their ids', () =>
    expectRecording(
      table(
        'rows.csv',
        ['neuron', ...STIMULI],
        IDS.map((id, neuron) => [id, ...COUNTS.map((row) => row[neuron])]),
      ),
    ))

  it('is asked about when each trial has several rows', () => {
    const rows = COUNTS.flatMap((row, trial) => [0, 0.1, 0.2].map((time) => [trial, time, STIMULI[trial], ...row]))
    return expectRefusal(
      table('bins.csv', ['trial', 'time', 'stimulus', ...NEURONS], rows),
      {},
      /36 rows for 12 trials/,
    )
  })

  it('points out a numbered column that is named unlike the neurons', async () => {
    const path = table(
      'licks.csv',
      ['stimulus', ...NEURONS, 'lick1'],
      COUNTS.map((row, trial) => [STIMULI[trial], ...row, 1]),
    )
    expect((await read(path)).codes).toContain('columns-taken-for-neurons')
  })
})
