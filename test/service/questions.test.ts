import { expect, it } from 'vitest'
import { CATALOG, loadAnalysis } from '../../src/analyses/catalog/index.ts'
import { obstacleTo, traitsOf } from '../../src/analyses/catalog/needs.ts'
import { answerTo, QUESTIONS } from '../../src/analyses/catalog/questions.ts'
import { TERMS } from '../../src/analyses/catalog/terms.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { createRecording, createStimulus } from '../../src/core/recording/recording.ts'
import { flatten, preparationFrom } from '../../src/formats/hints.ts'
import { search } from '../../src/renderer/palette/search.ts'
import { analyse, inputFrom, inputFromDataset } from '../support/analysis.ts'

it('puts each analysis of a recording under one question, and asks only for options that exist', async () => {
  const takes = await Promise.all(CATALOG.map(async ({ kind }) => (await loadAnalysis(kind)).takes))
  const ofRecordings = CATALOG.filter((_, i) => takes[i] === 'recording' || takes[i] === 'either')
  expect(QUESTIONS.flatMap(({ kinds }) => kinds).sort()).toEqual(ofRecordings.map(({ kind }) => kind).sort())
  for (const { kind, asks = [] } of QUESTIONS.flatMap(({ answers }) => answers))
    expect(Object.keys((await loadAnalysis(kind)).options.shape)).toEqual(expect.arrayContaining(asks))
})

it('takes for conditions only columns of a few common values that vary within a stimulus', () => {
  const column = (name, at) => ({ name, values: Array.from({ length: 80 }, (_, trial) => at(trial)) })
  const stimulus = createStimulus(
    's',
    { kind: 'linear', unit: '', period: null },
    column('s', (trial) => trial % 4).values,
  )
  const trialColumns = [
    column('trial', (trial) => trial),
    column('side', (trial) => trial % 2),
    column('aborted', (trial) => Number(trial === 5)),
    column('block', (trial) => Math.floor(trial / 40)),
    column('laser', (trial) => (trial % 8 < 4 ? 'on' : 'off')),
  ]
  const recording = createRecording({ rows: 80, columns: 1, data: new Float64Array(80) }, stimulus, { trialColumns })
  expect(traitsOf({ recording, dataset: { activity: { kind: 'totals' } } }).conditionColumns).toEqual([
    'laser',
    'block',
  ])
})

/** Three cosine-tuned neurons, with whatever stimulus and preparation is asked for. */
function recordingOf(valueAt, { neurons = 3, stimulus = {}, ...choices } = {}) {
  const random = new Random(0)
  const values = range(160).map((trial) => valueAt(trial, random))
  const rows = values.map((value) => range(neurons).map((i) => random.poisson(6 + 4 * Math.cos(value / 57.3 + 2 * i))))
  const { dataset } = inputFrom(rows, values, { columns: { y: values.map(() => 360 * random.uniform()) } })
  return inputFromDataset(dataset, { stimulus: { column: 'stimulus', unit: 'deg', ...stimulus }, ...choices })
}

const [repeated, anywhere] = [(trial) => 60 * (trial % 4), (_, random) => 360 * random.uniform()]

it.each([
  ['a continuous stimulus', () => recordingOf(anywhere), ['overview', 'fisher', 'correlations', 'conditions', 'ssi']],
  [
    'a plane',
    () => recordingOf(anywhere, { stimulus: { secondStimulus: 'y' } }),
    ['overview', 'fisher', undefined, undefined, 'fisher'],
  ],
  [
    'neurons recorded apart',
    () => recordingOf(repeated, { recordedApart: true }),
    ['overview', 'fisher', undefined, 'conditions', 'ssi'],
  ],
  ['one neuron', () => recordingOf(repeated, { neurons: 1 }), ['overview', 'fisher', undefined, 'conditions', 'ssi']],
])('answers for %s by analyses that take it, each with a figure', async (_, make, kinds) => {
  const input = make()
  const traits = traitsOf(input)
  expect(QUESTIONS.map((question) => answerTo(question, traits)?.kind)).toEqual(kinds)
  for (const kind of new Set(kinds.filter(Boolean))) {
    const { page } = await analyse(kind, input, kind === 'ssi' ? { samples: 20, refits: 0 } : {})
    expect(page.blocks.some(({ type }) => type === 'plot' || type === 'heatmap')).toBe(true)
  }
})

it('withholds from a continuous stimulus only what refuses it, and its remedy makes those apply', async () => {
  const input = recordingOf(anywhere)
  const withheld = CATALOG.filter((entry) => !entry.needsTiming && obstacleTo(entry, traitsOf(input)))
  for (const { kind } of withheld)
    await expect(analyse(kind, input)).rejects.toMatchObject({ code: 'continuous-stimulus' })

  const { hints } = obstacleTo(withheld[0], traitsOf(input)).remedy
  const binned = inputFromDataset(input.dataset, preparationFrom({ ...flatten(input.preparation), ...hints }))
  expect(withheld.filter((entry) => obstacleTo(entry, traitsOf(binned)))).toEqual([])
})

const ENTRIES = CATALOG.map(({ kind, title, summary }) => ({ kind, title, terms: TERMS[kind], detail: summary }))

it.each([
  ['d prime', 'fisher'],
  ["d'", 'fisher'],
  ['d′', 'fisher'],
  ['dprime', 'fisher'],
  ['cramer rao', 'fisher'],
  ['noise correlations', 'correlations'],
  ['noise corelation', 'correlations'],
  ['I_shuffle', 'correlations'],
  ['differential correlations', 'scaling'],
  ['mutual info', 'ssi'],
  ['PSTH', 'raster'],
  ['confusion matrix', 'reconstruct'],
  ['generalization', 'crossed'],
  ['tuning curves', 'overview'],
  ['how many trials do I need', 'plan'],
  ['zebra', undefined],
])('finds by "%s" the analysis %s', (words, kind) => {
  expect(search(ENTRIES, words).at(0)?.kind).toBe(kind)
})
