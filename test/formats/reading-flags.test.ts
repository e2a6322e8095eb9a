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

  it('add a file of events, and load a recipe', async () => {
    const { recipe } = await read(fixture('plain.nwb'))
    const request = await requestOf('--events', 'trials.csv', '--recipe', write('recipe.json', JSON.stringify(recipe)))
    expect(request).toEqual({ files: ['main.nwb', 'trials.csv'], hints: {}, recipe })
  })

  it.each([
    [['--window', '1,0'], /"1,0" is not valid for --window <a,b>. A window must end after it starts/],
    [['--period', 'pi'], /"pi" is not valid for --period/],
    [['--time-unit', 'min'], /--time-unit <s\|ms\|us\|samples>/],
    [['--where', 'eye'], /must be NAME=VALUE/],
  ])('refuse %s', (words, message) => expect(requestOf(...words)).rejects.toThrow(message))

  it('are what an inspection is described in', async () => {
    const text = describeInspection(await look(fixture('sessions.h5')))
    expect(text).toMatch(/sessions.h5 \(HDF5\)[^]*5 neurons, 4 stimuli × 3 trials[^]*--counts day2\/counts/)
  })
})
