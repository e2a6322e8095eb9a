import type { ImportHints } from '../../formats/hints.ts'

const NO_SPACE: ImportHints = {
  stimulusName: null,
  unit: '',
  period: null,
  categorical: false,
  stimulusBins: null,
  equalSteps: false,
}

/** Completes a change to a stored recording: what was said of one stimulus is not true of the next. */
export const forNewStimulus = (update: ImportHints) => ('stimulus' in update ? { ...NO_SPACE, ...update } : update)
