import { describe, expect, it } from 'vitest'
import { range } from '../../src/core/numeric/vector.ts'
import { summarise } from '../../src/core/study/compare.ts'
import { contrast, holm } from '../../src/core/study/contrast.ts'
import { commonAmount, subsetsOf } from '../../src/core/study/matching.ts'

const [A, B, C] = [
  [1.2, 0.8, 2.1, 1.5, 0.9],
  [1.5, 1.1, 2.3, 2.2, 1.0],
  [2.0, 3.1, 1.7],
]
const near = (values) => values.map((value) => expect.closeTo(value, 9))

// From SciPy's ttest_rel and ttest_ind(equal_var=False), with their confidence_interval().
describe('a contrast', () => {
  it('of paired ratios is Student’s test of the logarithms', () => {
    const { p, dof, ci95 } = contrast(A, B, true, 'ratio')
    expect([p, dof, ...ci95]).toEqual(near([0.017491638495444457, 4, 1.0668635035296148, 1.4676253592460908]))
  })

  it('of two groups is Welch’s', () => {
    const [logs, plain] = ['ratio', 'difference'].map((scale) => contrast(A, C, false, scale))
    expect([logs.p, logs.dof, ...logs.ci95]).toEqual(
      near([0.0643427712089081, 5.23097313566644, 0.9512545368261642, 3.385846623725698]),
    )
    expect([plain.p, ...plain.differenceCi95]).toEqual(
      near([0.13370557708541705, -0.514714548818636, 2.448047882151969]),
    )
  })

  it('of differences bounds the ratio where ttest_1samp(B − ρA) gives p = 0.05', () => {
    const { p, ci95 } = contrast(A, B, true, 'difference')
    expect([p, ...ci95]).toEqual(near([0.034919706674539086, 1.0303740679097715, 1.57809037055128]))
  })

  it('has no upper end if the baseline may be zero, no ratio if it is below zero, and no p if nothing varies', () => {
    expect(contrast([0.5, -0.4, 0.2], C, false, 'difference').ci95[1]).toBeNull()
    expect(contrast([-0.5, -0.4, 0.2], C, false, 'difference')).toMatchObject({ ratio: null, ci95: null })
    expect(contrast([1, 1], [2, 2], false, 'ratio')).toMatchObject({ ratio: 2, p: null, ci95: null })
  })
})

it('adjusts p-values as Holm does: 3 × 0.01, then 2 × 0.03, and never less than the one before', () => {
  expect(holm([0.04, null, 0.01, 0.03])).toEqual([0.06, null, 0.03, 0.06])
})

/** Rows of [animal, recording, label, value]. */
const observed = (rows, reach = 0.01) =>
  rows.map(([animal, recording, label, value]) => ({
    animal,
    recording,
    label,
    value,
    ci95: [value - reach, value + reach],
  }))
const testOf = (rows, within = false, reach = undefined) =>
  summarise(observed(rows, reach), ['a', 'b'], within, 'ratio').comparisons[0]

describe('a summary', () => {
  const within = A.flatMap((a, i) =>
    [-0.1, 0.1].flatMap((shift) => [
      [`m${i}`, `${i}${shift}`, 'a', a + shift],
      [`m${i}`, `${i}${shift}`, 'b', B[i] - shift],
    ]),
  )

  it('averages an animal’s recordings, and pairs the conditions', () => {
    const { test, acrossRecordings } = testOf(within, true)
    expect(test).toMatchObject({ over: 'animal', paired: true, n: [5, 5], p: expect.closeTo(0.0174916385, 9) })
    expect(acrossRecordings).toBeNull()
  })

  it('passes over a recording that lacks one of the conditions', () => {
    expect(testOf([...within, ['m0', 'lone', 'b', 99]], true).test.p).toBeCloseTo(0.0174916385, 9)
  })

  it('tests differences when a value is not clear of zero', () => {
    expect(testOf(within, true, 1).test).toMatchObject({ scale: 'difference', p: expect.closeTo(0.0349197067, 9) })
  })

  it('pairs groups that the same animals are in, such as two areas, and names an animal that is in one', () => {
    const rows = within.map(([animal, , label, value], i) => [animal, String(i), label, value])
    expect(testOf([...rows, ['odd', 'odd', 'a', 7]]).test).toMatchObject({ paired: true, n: [5, 5], leftOut: ['odd'] })
  })

  it('falls back on recordings with one animal a group, and gives both tests with two', () => {
    const rows = (animalOf) => [
      ...A.map((value, i) => [animalOf('a', i), `a${i}`, 'a', value]),
      ...C.map((value, i) => [animalOf('b', i), `b${i}`, 'b', value]),
    ]
    expect(testOf(rows((group) => group)).test).toMatchObject({ over: 'recording', p: expect.closeTo(0.0643427712, 9) })
    expect(testOf(rows((group, i) => group + (i % 2)))).toMatchObject({
      test: { over: 'animal', n: [2, 2] },
      acrossRecordings: { n: [5, 3] },
    })
  })
})

it('takes the smallest offer as the common one, unless it is far below the rest', () => {
  expect([[30, 22, 88, 80], [40, 41, 44, 50, 38, 3], [200, 210, 190, 20, 22], [0]].map(commonAmount)).toEqual([
    22,
    38,
    20,
    null,
  ])
})

it('deals subsets of distinct neurons, and uses each as often as any other', () => {
  const subsets = subsetsOf(range(12), 4, 0)
  expect(subsets.map((subset) => new Set(subset).size)).toEqual([4, 4, 4, 4, 4, 4])
  expect(subsets.flat().sort((a, b) => a - b)).toEqual(range(24).map((i) => Math.floor(i / 2)))
})
