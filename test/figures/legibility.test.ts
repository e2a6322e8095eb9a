import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { figureOption } from '../../src/figures/option.ts'
import { drawSvg } from '../../src/figures/svg.ts'
import { pixelsIn, PRINT_THEME } from '../../src/figures/theme.ts'
import { gaussianRows, interleaved, makeWorld, recorded, TUNINGS } from '../../validation/fisher/world.ts'
import { ROOT } from '../support/abilities.ts'
import { analyse } from '../support/analysis.ts'
import { flawsOf, textsOf } from '../support/lettering.ts'
import { openWorkspace } from '../support/service.ts'

const SIZES = [
  [57, 45],
  [85, 60],
  [170, 100],
].map(([width, height]) => ({ width: pixelsIn(width), height: pixelsIn(height) }))

const line = (name, ink, rest = {}) => ({ name, ink, draw: 'line-points', x: [0, 1, 2], y: [1, 3, 2], ...rest })
const plot = (rest) => ({ type: 'plot', x: { label: 'x' }, y: { label: 'y' }, series: [line('a', 0)], ...rest })
const names = (length, name) => Array.from({ length }, (_, i) => name(i))
const LONG = 'Bias-corrected linear Fisher information of the whole population'

const AWKWARD = {
  'long titles on three axes': plot({
    x: { label: LONG, unit: 'deg' },
    y: { label: LONG, unit: 'deg⁻²' },
    right: { label: 'Rate', unit: 'spikes/s' },
    series: [line(LONG, 0), line('Tuning', 1, { right: true, y: [-100, 25_000, 3] })],
  }),
  'many series': plot({ series: names(24, (i) => line(`Recording number ${i}`, i)) }),
  'many long categories': plot({ x: { label: 'Stimulus', categories: names(60, (i) => `natural scene no. ${i}`) } }),
  'a few long categories': plot({ x: { label: '', categories: names(3, (i) => `2008-08-09_12-28-59_${i}`) } }),
  'narrow and wide ranges': plot({
    y: { label: 'y', log: true },
    series: [line('a', 0, { x: [100_000.1, 100_000.2, 100_000.3], y: [1e-9, 1, 1e12] })],
  }),
  'one point': plot({ series: [line('a', 0, { x: [5], y: [0] })] }),
  'no points': plot({ x: { label: 'x', log: true }, series: [line('a', 0, { x: [], y: [] })] }),
  'guides that nearly meet': plot({ guides: [2, 2.01, 2.02].map((value) => ({ axis: 'y', value, label: 'Chance' })) }),
}

it('every figure of every kind of analysis is legible and unclipped at a journal’s sizes', async () => {
  const { at, open, call, workspace } = openWorkspace()
  copyFileSync(join(ROOT, 'test/fixtures/format-1.spikeinfo'), at('all.spikeinfo'))
  await open(at('all.spikeinfo'))
  const flaws = []
  const kinds = new Map(workspace.state().analyses.map(({ kind, id }) => [kind, id]))
  for (const [kind, id] of kinds) {
    const { page } = await call('analysis.page', { id })
    for (const figure of page.blocks.filter((block) => 'x' in block))
      for (const size of SIZES) flaws.push(...flawsOf(drawSvg(figure, {}, size)).map((flaw) => `${kind}: ${flaw}`))
  }
  expect(kinds.size).toBeGreaterThan(20)
  expect(flaws).toEqual([])
})

it('so are those of a continuous stimulus, of a plane and of more neurons than trials', async () => {
  const random = new Random(0)
  const [heading, x, y] = [360, 100, 100].map((extent) => range(900).map(() => extent * random.uniform()))
  const repeated = interleaved(random, [0, 90, 180, 270], 15)
  const fields = makeWorld(random, 8, { gain: 6, tuning: TUNINGS.fields })
  const circle = recorded(gaussianRows(makeWorld(random, 8, { gain: 3 }), random, heading), { stimulus: heading })
  const plane = recorded(
    gaussianRows(fields, random, x, {}, y),
    { stimulus: x, y },
    { stimulus: { secondStimulus: 'y', unit: 'cm' } },
  )
  const crowded = recorded(gaussianRows(makeWorld(random, 40), random, repeated), { stimulus: repeated })
  const runs = [
    ...['fisher', 'overview', 'reconstruct'].flatMap((kind) => [
      [kind, circle],
      [kind, plane],
    ]),
    ['ssi', circle, { refits: 4, samples: 32, noise: 'gaussian' }],
    ['fisher', crowded, { pair: [0, 90] }],
    ['decode', crowded, { pair: [0, 90], splits: 2 }],
    ['correlations', crowded],
    ['discriminability', crowded],
  ]
  const flaws = []
  for (const [kind, input, options] of runs) {
    for (const figure of (await analyse(kind, input, options)).page.blocks.filter((block) => 'x' in block))
      for (const size of SIZES)
        flaws.push(...flawsOf(drawSvg(figure, {}, size)).map((flaw) => `${kind}, ${figure.id}: ${flaw}`))
  }
  expect(flaws).toEqual([])
})

it.each(Object.entries(AWKWARD))('so is a plot with %s', (_name, figure) => {
  for (const size of SIZES) {
    const drawn = drawSvg(figure, {}, size)
    expect(flawsOf(drawn)).toEqual([])
    expect(drawn.svg).not.toMatch(/NaN|undefined/)
  }
})

it('the check itself sees text that is cut off, overprinted or too small', () => {
  const text = (x, size) => `<text x="${x}" y="20" font-size="${size}">Word</text>`
  const flaws = flawsOf({ svg: text(10, 10) + text(20, 10) + text(90, 10) + text(60, 5), width: 100, height: 50 })
  expect(flaws.map((flaw) => /cut off|over|small/.exec(flaw)[0]).sort()).toEqual(['cut off', 'over', 'small'])
})

it('sets our symbols and typed scripts as such, and leaves the underscores of names alone', () => {
  const series = [line('I_shuffle', 0), line('unit_diag', 1), line('s_1', 2)]
  const drawn = drawSvg(plot({ series }), { y: { label: '\\sigma_{f} in cm^{2}' } }, SIZES[2])
  expect([...drawn.svg.matchAll(/<tspan dy="(-?)[^"]*" font-size="7.00">([^<]*)/g)].map((m) => m[1] + m[2])).toEqual([
    'f',
    '-2',
    'shuffle',
  ])
  const texts = textsOf(drawn)
  expect(texts.map(({ text }) => text)).toEqual(expect.arrayContaining(['σf in cm2', 'unit_diag', 's_1']))
  expect(new Set(texts.map(({ size }) => (size * 0.75).toFixed(1)))).toEqual(new Set(['7.0']))
})

it('gives a unit the same length along both axes of a map', () => {
  const outline = line('Ellipse', 0, { draw: 'line', x: [10, 90, 50, 10], y: [40, 40, 60, 40] })
  for (const size of SIZES) {
    const { grid, xAxis, yAxis } = figureOption(plot({ equalScales: true, series: [outline] }), {}, PRINT_THEME, size)
    expect(grid.width / (xAxis.max - xAxis.min)).toBeCloseTo(grid.height / (yAxis[0].max - yAxis[0].min), 9)
  }
})
