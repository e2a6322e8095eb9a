import { expect, it } from 'vitest'
import { CATALOG, loadAnalysis } from '../../src/analyses/catalog/index.ts'
import { traitsOf } from '../../src/analyses/catalog/needs.ts'
import { QUESTIONS } from '../../src/analyses/catalog/questions.ts'
import { TERMS } from '../../src/analyses/catalog/terms.ts'
import { createRecording, createStimulus } from '../../src/core/recording/recording.ts'
import { search } from '../../src/renderer/palette/search.ts'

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
