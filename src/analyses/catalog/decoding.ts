import type { CatalogEntry } from '../kit/analysis.ts'

export const DECODING: CatalogEntry[] = [
  {
    kind: 'decode',
    title: 'Decode pairs',
    summary: 'How well does a cross-validated decoder tell two stimuli apart?',
    load: () => import('../decode/analysis.ts'),
    loadTasks: () => import('../shared/decoders/tasks.ts'),
  },
  {
    kind: 'compare',
    title: 'Compare estimators',
    summary: 'Which estimate can be trusted with this many trials?',
    load: () => import('../compare/analysis.ts'),
    loadTasks: () => import('../compare/tasks.ts'),
  },
  {
    kind: 'reconstruct',
    title: 'Reconstruct the stimulus',
    summary: 'How closely can the stimulus be read from a single trial?',
    load: () => import('../reconstruct/analysis.ts'),
    loadTasks: () => import('../reconstruct/tasks.ts'),
  },
  {
    kind: 'synthesize',
    title: 'Simulate with known truth',
    summary: 'Make a recording whose true information is known, to try the estimators on.',
    load: () => import('../synthesize/analysis.ts'),
    loadTasks: () => import('../synthesize/tasks.ts'),
  },
]
