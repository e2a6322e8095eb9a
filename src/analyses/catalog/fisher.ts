import type { CatalogEntry } from '../kit/analysis.ts'

export const FISHER: CatalogEntry[] = [
  {
    kind: 'overview',
    title: 'Overview',
    summary: 'What is in this recording, and which neurons have problems?',
    load: () => import('../overview/analysis.ts'),
    loadTasks: () => import('../overview/tasks.ts'),
  },
  {
    kind: 'fisher',
    title: 'Fisher information',
    summary: 'How much does the population say about the stimulus?',
    load: () => import('../fisher/analysis.ts'),
    loadTasks: () => import('../shared/pairs/tasks.ts'),
  },
  {
    kind: 'advice',
    title: 'Advice',
    summary: 'Which estimator can I trust with these trials?',
    load: () => import('../advice/analysis.ts'),
  },
  {
    kind: 'correlations',
    title: 'Correlations',
    summary: 'Do noise correlations change the information, or how it must be read?',
    load: () => import('../correlations/analysis.ts'),
  },
  {
    kind: 'scaling',
    title: 'Population size',
    summary: 'How does information grow with neurons, and does it level off?',
    load: () => import('../scaling/analysis.ts'),
    loadTasks: () => import('../shared/scaling/tasks.ts'),
  },
  {
    kind: 'conditions',
    title: 'Conditions',
    summary: 'Does information differ between conditions, groups of neurons or recordings?',
    load: () => import('../conditions/analysis.ts'),
    loadTasks: () => import('../conditions/tasks.ts'),
  },
  {
    kind: 'crossed',
    title: 'Crossed information',
    summary: 'How much does the decoder of one set of trials read from another?',
    load: () => import('../crossed/analysis.ts'),
    loadTasks: () => import('../crossed/tasks.ts'),
  },
  {
    kind: 'discriminability',
    title: 'All pairs',
    summary: 'Which stimuli can be told apart, and thanks to which neurons?',
    load: () => import('../discriminability/analysis.ts'),
    loadTasks: () => import('../discriminability/tasks.ts'),
  },
  {
    kind: 'plan',
    title: 'Plan an experiment',
    summary: 'How many trials do I need?',
    load: () => import('../plan/analysis.ts'),
  },
]
