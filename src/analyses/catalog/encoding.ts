import type { CatalogEntry } from '../kit/analysis.ts'

export const ENCODING: CatalogEntry[] = [
  {
    kind: 'ssi',
    title: 'Stimulus-specific information (SSI)',
    summary: 'Which stimuli does the population, and each neuron, encode best?',
    load: () => import('../ssi/analysis.ts'),
    loadTasks: () => import('../shared/models/information/tasks.ts'),
  },
  {
    kind: 'fit',
    title: 'Fit an encoding model',
    summary: 'Which tuning curves and noise describe this recording, and how well?',
    load: () => import('../fit/analysis.ts'),
    loadTasks: () => import('../shared/models/fitting/tasks.ts'),
  },
  {
    kind: 'model',
    title: 'Model overview',
    summary: 'What are this model’s tuning curves and Fisher information?',
    load: () => import('../model/analysis.ts'),
    loadTasks: () => import('../model/tasks.ts'),
  },
  {
    kind: 'sweep',
    title: 'Sweep a model parameter',
    summary: 'How do information and coding regime change with the window, the population or the noise?',
    load: () => import('../sweep/analysis.ts'),
    loadTasks: () => import('../sweep/tasks.ts'),
  },
  {
    kind: 'task',
    title: 'Forced-choice task',
    summary: 'Which stimuli are best encoded when the choice is among a few alternatives?',
    load: () => import('../task/analysis.ts'),
    loadTasks: () => import('../task/tasks.ts'),
  },
  {
    kind: 'chernoff',
    title: 'Chernoff distance',
    summary: 'How distinct are the responses to each pair of stimuli?',
    load: () => import('../chernoff/analysis.ts'),
    loadTasks: () => import('../chernoff/tasks.ts'),
  },
  {
    kind: 'simulate',
    title: 'Simulate a recording',
    summary: 'What would trials from this model look like?',
    load: () => import('../simulate/analysis.ts'),
    loadTasks: () => import('../simulate/tasks.ts'),
  },
  {
    kind: 'fisher-matrix',
    title: 'Fisher matrix',
    summary: 'How precisely is a stimulus with several dimensions encoded?',
    load: () => import('../fisher-matrix/analysis.ts'),
    loadTasks: () => import('../fisher-matrix/tasks.ts'),
  },
]
