import type { Information } from '../shared/models/information/result.ts'
import type { FitEvidence } from '../shared/models/model-of.ts'
import type { ModelSummary } from '../shared/models/summary.ts'

export interface SsiResult extends Information, FitEvidence {
  model: ModelSummary
}
