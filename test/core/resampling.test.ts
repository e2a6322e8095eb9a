import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { contiguousFolds, contiguousGroups, contiguousSplits, relabel } from '../../src/core/time/resampling.ts'

const groupsOf = (labels) =>
  [...new Set(labels)].sort().map((label) => range(labels.length).filter((trial) => labels[trial] === label))
const inBlocks = (trials, block) => groupsOf(range(trials).map((trial) => Math.floor(trial / block) % 2))
const timeline = (arrangement, timescale, times = range(2000)) => ({
  arrangement,
  drift: timescale > 0 ? { share: 0.2, timescale } : null,
  times,
})
const sorted = (groups) => groups.flat().sort((a, b) => a - b)
const between = (from, to) => range(to - from).map((i) => from + i)

describe('contiguous folds', () => {
  it('hold out a stretch, and train three timescales away from it', () => {
    const { heldOut, training } = contiguousFolds([range(100)], 5, timeline('sequential', 2))[2]
    expect(heldOut).toEqual([between(40, 60)])
    expect(training).toEqual([[...between(0, 35), ...between(65, 100)]])
  })

  it('go by the clock, and not by the order of the rows', () => {
    const times = range(100).map((row) => (99 - row) / 10 + (row < 50 ? 1000 : 0))
    const [first] = contiguousFolds([range(100)], 2, timeline('sequential', 1, times))
    expect([sorted(first.heldOut), sorted(first.training)]).toEqual([between(50, 100), between(0, 50)])
  })

  it('keep blocks whole, and half of the training trials however slow the drift', () => {
    const folds = contiguousFolds(inBlocks(400, 50), 5, timeline('blocks', 1e4))
    for (const { heldOut, training } of folds) {
      const held = sorted(heldOut)
      expect([held[0] % 50, held.length % 50]).toEqual([0, 0])
      expect(training.flat().length).toBeGreaterThanOrEqual((400 - held.length) / 2)
    }
  })

  it('leave no gap among interleaved stimuli', () => {
    const [{ heldOut, training }] = contiguousFolds(inBlocks(100, 1), 4, timeline('interleaved', 10))
    expect([sorted(heldOut), sorted(training)]).toEqual([between(0, 25), between(25, 100)])
  })

  it('hold out every trial once, and always train on every stimulus', () => {
    const runs = fc.array(fc.tuple(fc.nat(3), fc.integer({ min: 2, max: 40 })), { minLength: 1, maxLength: 12 })
    const arrangement = fc.constantFrom('interleaved', 'blocks', 'sequential')
    const property = fc.property(
      runs,
      arrangement,
      fc.integer({ min: 2, max: 10 }),
      fc.nat(50),
      (each, kind, count, tau) => {
        const groups = groupsOf(each.flatMap(([label, length]) => Array(length).fill(label)))
        const folds = contiguousFolds(groups, count, timeline(kind, tau))
        expect(sorted(folds.flatMap(({ heldOut }) => heldOut))).toEqual(sorted(groups))
        for (const { heldOut, training } of folds) {
          expect(training.every(({ length }) => length > 0)).toBe(true)
          expect(training.flat().filter((trial) => heldOut.flat().includes(trial))).toEqual([])
        }
      },
    )
    fc.assert(property, { seed: 1, numRuns: 150 })
  })
})

describe('contiguous splits', () => {
  it.each([25, 100, 200])('test on both stimuli, away from the training trials, in blocks of %i', (block) => {
    const splitAt = contiguousSplits(inBlocks(400, block), 1 / 3, 10, timeline('blocks', 3))
    for (const { heldOut, training } of range(10).map(splitAt)) {
      expect(Math.min(...heldOut.map(({ length }) => length))).toBeGreaterThanOrEqual(33)
      const gaps = training.flat().flatMap((trial) => heldOut.flat().map((held) => Math.abs(held - trial)))
      expect(gaps.reduce((a, b) => Math.min(a, b))).toBe(9)
    }
  })
})

describe('jackknife groups', () => {
  it('are stretches of six timescales, and never fewer than six', () => {
    const sizes = (tau) => contiguousGroups(inBlocks(601, 1), 30, timeline('interleaved', tau)).length
    expect([0, 10, 1000].map(sizes)).toEqual([30, 10, 6])
    expect(contiguousGroups([range(60)], 30, timeline('sequential', 5))[1]).toEqual(between(10, 20))
  })
})

describe('relabelling', () => {
  const changes = ([first]) => range(400).filter((t) => first.includes(t) !== first.includes((t + 1) % 400)).length

  it('keeps the numbers of trials, and the slowness of labels that were slow', () => {
    const groups = inBlocks(400, 50)
    const [dealt, shifted, reordered] = [null, timeline('sequential', 5), timeline('blocks', 5)].map((each) =>
      relabel(groups, each, new Random(1)),
    )
    for (const each of [dealt, shifted, reordered]) {
      expect(each.map(({ length }) => length)).toEqual([200, 200])
      expect(sorted(each)).toEqual(range(400))
      expect(each).not.toEqual(groups)
    }
    expect(changes(dealt)).toBeGreaterThan(150)
    expect(changes(shifted)).toBe(8)
    expect(changes(reordered)).toBeLessThanOrEqual(8)
  })
})
