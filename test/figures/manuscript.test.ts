import { strFromU8, unzipSync } from 'fflate'
import { writeFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { drawComposition } from '../../src/figures/compose.ts'
import { compositionSchema, slotsOf } from '../../src/figures/composition.ts'
import { methodsSection } from '../../src/service/report/methods.ts'
import { flawsOf, textsOf } from '../support/lettering.ts'
import { openWorkspace } from '../support/service.ts'

const place = { owner: 'analysis', id: 'x', view: {}, block: 'x' }
const composed = (panels, rest = {}) =>
  compositionSchema.parse({ ...rest, panels: panels.map((panel) => ({ place, ...panel })) })
const textOf = ({ base64 }) => Buffer.from(base64, 'base64').toString()

it('fills rows of a page from the left, with gutters of 2 mm', () => {
  const slots = slotsOf(composed([{ span: 2 }, { height: 50 }, {}], { width: 172 }))
  expect(slotsOf(composed([{}, {}, {}], { width: 172 })).map(({ left, width }) => [left, width])).toEqual([
    [0, 56],
    [58, 56],
    [116, 56],
  ])
  expect(slots.map(({ left, top, width }) => [left, top, width])).toEqual([
    [0, 0, 172],
    [0, 65, 85],
    [87, 65, 85],
  ])
  expect(slots[2].height).toBe(50)
})

it('letters its panels, and gives those whose legends agree one legend', () => {
  const plot = (...inks) => ({
    type: 'plot',
    x: { label: 'Neurons' },
    y: { label: 'Linear Fisher information', unit: 'deg⁻²' },
    series: inks.map((ink, i) => ({
      name: ['Measured', 'Shuffled', 'Fit'][i],
      ink,
      draw: 'line',
      x: [0, 1],
      y: [i, 1],
    })),
  })
  const panels = [plot(0, 1), plot(3, 4), plot(0, 1, 2)].map((figure) => ({ figure, edit: {} }))
  const drawn = drawComposition(composed([{}, {}, {}]), panels)
  const words = textsOf(drawn)
    .map(({ text }) => text)
    .filter((text) => /^([abc]|a, c:|Measured|Fit)$/.test(text))
  expect(words).toEqual(['a, c:', 'Measured', 'Fit', 'a', 'Measured', 'b', 'c'])
  expect(flawsOf(drawn)).toEqual([])
  expect(drawn.svg).toContain('width="170mm"')
})

it('follows its analyses, is marked and refused while one is stale or gone, and leads a report', async () => {
  const { call, idle, importCounts, analyse, resultOf, workspace } = openWorkspace()
  const inputId = await importCounts()
  const decode = await analyse('decode', inputId, { pair: [0, 45], method: ['lda'], splits: 2 })
  const fisher = await analyse('fisher', inputId)
  const [ofDecode, ofFisher] = await call('figure.candidates')
  const id = await call('figure.create')
  await call('figure.edit', {
    id,
    composition: { panels: [ofFisher, ofDecode].map(({ figures }) => ({ place: figures[0].place })) },
  })
  const data = async () => unzipSync(Buffer.from((await call('figure.sourceData', { id })).base64, 'base64'))
  const information = () => String(resultOf(decode).pairs[0].decoders.lda.information)
  expect(strFromU8((await data())['panel-b.csv'])).toContain(information())
  expect(strFromU8((await data())['caption.txt'])).toMatch(/^Figure 1\. \(a\) .*, for counts\..* \(b\) /)

  const report = textOf(await call('export.report', { selection: { ids: [decode, id], details: false } }))
  expect([...report.matchAll(/<h2 id="(\w+)"/g)].map(([, name]) => name)).toEqual([
    'findings',
    'figures',
    'methods',
    'references',
    'provenance',
  ])
  expect([...report.matchAll(/<li><p><b>(.*?)<\/b>/g)].map(([, name]) => name)).toEqual([ofDecode.name, ofFisher.name])

  expect(report).toContain('taken over a window whose length and alignment the file does not state')

  const before = information()
  await call('analysis.configure', { id: decode, options: { pair: [45, 90], method: ['lda'], splits: 2 }, seed: 0 })
  expect(workspace.state().figures[0].stale).toBe(true)
  expect(textOf((await call('figure.preview', { id })).svg)).toContain('Out of date')
  await expect(call('figure.export', { id, settings: { format: 'pdf' } })).rejects.toThrow('Panel b is out of date')
  await call('analysis.run', { id: decode })
  await idle()
  expect(information()).not.toBe(before)
  expect(strFromU8((await data())['panel-b.csv'])).toContain(information())

  await call('item.delete', { id: fisher })
  await expect(data()).rejects.toThrow('Panel a is missing')
})

it('merges methods, so that each thing is said once and each difference is kept', () => {
  const account = (name, neurons) => ({
    name,
    treatment: 'Spikes were counted.',
    kept: { neurons, trials: 90 },
    excluded: { neurons: 1, trials: 0 },
  })
  const method = (name, splits, seed) => ({
    heading: 'Decoding',
    name,
    text: `As in Smith et al. 2001. There were ${splits} splits. Computed with SpikeInfo 1.0.0, with random seed ${seed}.`,
  })
  const section = methodsSection(
    [account('A', 20), account('B', 30)],
    [method('A', 5, 0), method('B', 5, 0), method('C', 9, 4)],
  )
  expect(section.map(({ text }) => text)).toEqual([
    'Spikes were counted. Each had 20 to 30 neurons and 90 trials. In all, that is after the exclusion of 0 trials and 2 neurons.',
    expect.stringMatching(
      /^For A\W+(and )?B: As in Smith et al. 2001. There were 5 splits. Likewise for C, except: There were 9 splits.$/,
    ),
    'Results were computed with SpikeInfo 1.0.0, with random seed 0. For Decoding of C, it was SpikeInfo 1.0.0, with random seed 4.',
  ])
})

it('states the count window, the alignment and the exclusions', async () => {
  const { at, call, grant, analyse } = openWorkspace()
  const trials = Array.from({ length: 12 }, (_, i) => ({
    cue: 2 * i + 1,
    direction: 90 * (i % 2),
    correct: i < 9 ? 'yes' : 'no',
  }))
  const spikes = trials.flatMap(({ cue }, i) => [`a,${cue + 0.2}`, `b,${cue + 0.1 * (i % 7)}`])
  writeFileSync(at('spikes.csv'), ['neuron,time', ...spikes].join('\n'))
  writeFileSync(
    at('events.csv'),
    ['cue,direction,correct', ...trials.map((trial) => Object.values(trial).join())].join('\n'),
  )
  const hints = {
    stimulus: 'direction',
    onset: 'cue',
    window: [0.05, 0.55],
    timeUnit: 's',
    where: [{ column: 'correct', values: ['yes'] }],
  }
  await analyse(
    'overview',
    await call('import.commit', { files: ['spikes.csv', 'events.csv'].map((name) => grant(at(name))), hints }),
  )
  expect(textOf(await call('export.report'))).toMatch(
    /counted from 0.05 to 0.55 s, relative to each trial’s cue\..* kept if correct = yes\. It had 2 neurons and 9 trials\. .* exclusion of 3 trials and 0 neurons/,
  )
})
