import { describe, expect, it } from 'vitest'
import { nameOf, sortOut } from '../../src/renderer/import/chosen.ts'
import { edited, remedied } from '../../src/renderer/import/edits.ts'
import { firstBaseline, moved } from '../../src/renderer/import/spans.ts'

const sorted = (...names) => sortOut(names.map((name) => ({ id: name, name })))
const roles = (...names) => Object.values(sorted(...names)).map((files) => files.map(({ name }) => name))

describe('files that are chosen together', () => {
  it('are responses and what describes their trials, where their names say so', () => {
    expect(roles('trials.csv', 'spikes.csv')).toEqual([['spikes.csv'], ['trials.csv'], []])
    expect(roles('ori.npy', 'counts.npy')).toEqual([['counts.npy'], ['ori.npy'], []])
  })

  it('are never companions of a file of their own kind', () => {
    expect(roles('day10.mat', 'day2.mat', 'events.csv')).toEqual([['day2.mat', 'day10.mat'], ['events.csv'], []])
    expect(roles('stim_0.csv', 'stim_90.csv')).toEqual([['stim_0.csv', 'stim_90.csv'], [], []])
    expect(nameOf(sorted('mouse_10.mat', 'mouse_12.mat'))).toBe('mouse')
  })

  it('go in pairs only if their numbers agree', () => {
    expect(roles('trials2.csv', 'spikes1.csv', 'spikes2.csv', 'trials1.csv')[2]).toEqual(['trials1.csv', 'trials2.csv'])
    expect(roles('trials3.csv', 'spikes1.csv', 'spikes2.csv', 'trials1.csv')[2]).toEqual([])
  })
})

describe('a span on the picture', () => {
  const ruler = { edges: [-1, 0, 2], grid: { origin: 0, step: 0.1 } }

  it('moves by whole steps, stays on the picture and never turns over', () => {
    expect(moved(ruler, [0, 0.55], 'both', 0.33)).toEqual([0.3, 0.85])
    expect(moved(ruler, [0, 0.5], 'both', 9)).toEqual([1.5, 2])
    expect(moved(ruler, [0, 0.5], 'start', 9)).toEqual([0.4, 0.5])
    expect(moved(ruler, [0, 0.5], 'end', -9)).toEqual([0, 0.1])
  })

  it('starts as a baseline just before the onset', () => expect(firstBaseline(ruler, [0.1, 0.6])).toEqual([-0.5, 0]))
})

describe('an edit', () => {
  it('forgets the table of trials, and its window, when a track is chosen', () => {
    const hints = { sampleRate: 30, events: '@2', stimulus: 'direction', blank: [-1], window: [0, 1] }
    expect(edited(hints, hints, { track: '@3' })).toEqual({ sampleRate: 30, track: '@3' })
  })

  it('keeps the user’s filters beside a remedy’s', () => {
    const [own, added] = [
      { column: 'area', values: ['V1'] },
      { column: 'iscell', values: [1] },
    ]
    expect(remedied({ whereNeuron: [own] }, { whereNeuron: [added] })).toEqual({ whereNeuron: [own, added] })
  })
})
