import { Command } from 'commander'
import { describe, expect, it } from 'vitest'
import { addReadingOptions, describeInspection, requestFrom } from '../../src/cli/reading.ts'
import { fixture, look, read, write } from './support.ts'

const requestOf = (...words) =>
  requestFrom('main.nwb', addReadingOptions(new Command()).parse(words, { from: 'user' }).opts())

describe('the reading flags', () => {
  it('become hints', async () => {
    const filters = ['--where', 'eye=left', '--where', 'eye=both', '--where', 'rt<=0.5']
    expect(
      await requestOf('--window', '-0.1,0.5', '--period', '360', '--events', 'trials', '--header', 'no', ...filters),
    ).toEqual({
      files: ['main.nwb'],
      hints: {
        ...{ window: [-0.1, 0.5], period: 360, events: 'trials', header: false },
        where: [
          { column: 'eye', test: 'is', values: ['left', 'both'] },
          { column: 'rt', test: 'at-most', values: ['0.5'] },
        ],
      },
    })
  })

  it('give lists of values, runs of trials and new names', async () => {
    const words = ['--blank', '-1,grey', '--rename', '0,007=left', '--rename', '90=45', '--skip-trials', '3,20-35']
    expect((await requestOf(...words, '--time-columns', 'none', '--axes', 'trial time')).hints).toEqual({
      ...{ blank: [-1, 'grey'], timeColumns: null, axes: ['trial', 'time'] },
      rename: [
        { from: 0, to: 'left' },
        { from: '007', to: 'left' },
        { from: 90, to: 45 },
      ],
      skipTrials: [
        [3, 3],
        [20, 35],
      ],
    })
  })

  it('know a track and its times by their places among the files, each file once', async () => {
    expect(
      await requestOf(
        '--track-time',
        'head.csv',
        '--track',
        'head.csv',
        '--frame-times',
        'dff(1)',
        '--events',
        'a.csv',
      ),
    ).toEqual({
      files: ['main.nwb', 'a.csv', 'head.csv'],
      hints: { track: '@3', trackTime: '@3', frameTimes: 'dff(1)' },
    })
  })

  it('add a file of events, and load a recipe', async () => {
    const { recipe } = await read(fixture('plain.nwb'))
    const request = await requestOf('--events', 'trials.csv', '--recipe', write('recipe.json', JSON.stringify(recipe)))
    expect(request).toEqual({ files: ['main.nwb', 'trials.csv'], hints: {}, recipe })
  })

  it.each([
    [['--window', '1,0'], /"1,0" is not valid for --window <a,b>. A window must end after it starts/],
    [['--period', 'pi'], /"pi" is not valid for --period/],
    [['--time-unit', 'min'], /--time-unit <s\|ms\|us\|samples>/],
    [['--rename', '90'], /takes OLD=NEW/],
    [['--skip-trials', '9-3'], /cannot end before it starts/],
    [['--where', 'eye'], /must be NAME=VALUE/],
  ])('refuse %s', (words, message) => expect(requestOf(...words)).rejects.toThrow(message))

  it('are what an inspection is described in', async () => {
    const text = describeInspection(await look(fixture('sessions.h5')))
    expect(text).toMatch(/sessions.h5 \(HDF5\)[^]*5 neurons, 4 stimuli × 3 trials[^]*--counts day2\/counts/)
  })
})
