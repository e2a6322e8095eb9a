import { type Control, InputError, type Warning } from '../core/errors.ts'
import type { Dataset } from '../core/recording/dataset.ts'
import type { Preparation } from '../core/recording/preparation.ts'
import { prepare } from '../core/recording/prepare.ts'
import { choicesOf, summarise } from '../core/recording/summary.ts'
import { originOf } from '../core/recording/windows.ts'
import { flatten, type ImportHints, isPreparationHints, preparationFrom } from './hints.ts'
import { occupancyOf } from './occupancy.ts'
import { pictureResponse } from './picture.ts'

/** A recording that has been imported, and changes to its preparation. */
export interface Adjustment {
  dataset: Dataset
  preparation: Preparation
  hints: ImportHints
  /** Whether to add the pictures of the response and of the occupancy. */
  pictured?: boolean
}

/** A warning with only those of its remedies that need no new reading of the file. */
function withoutFile(warning: Warning): Warning {
  const remedies = warning.remedies?.filter(({ hints = {} }) => isPreparationHints(hints))
  return remedies ? { ...warning, remedies } : warning
}

/** What the recording would become, without its file. The fields that it shares with an Inspection mean the same. */
export function previewAdjustment({ dataset, preparation: stored, hints, pictured }: Adjustment, control: Control) {
  const origin = hints.onset ? { onsetFrom: originOf(dataset.trialColumns, hints.onset) } : {}
  const settings = { ...flatten(stored), ...origin, ...hints }
  const preparation = preparationFrom(settings)
  const picture = pictured ? pictureResponse(dataset, preparation, control) : null
  const found = { settings, preparation, choices: choicesOf(dataset, dataset.activity, preparation), picture }
  try {
    const recording = prepare(dataset, preparation, control)
    const preview = { ...summarise(recording), warnings: recording.warnings.map(withoutFile) }
    const occupancy = pictured ? occupancyOf(recording.stimulus, dataset.track?.bin) : null
    return { ...found, preview, occupancy, problem: null }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { ...found, preview: null, occupancy: null, problem: { code: error.code, message: error.message } }
  }
}
