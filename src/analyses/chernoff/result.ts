import type { Corrected } from '../../core/models/fit/correction.ts'
import type { Level } from '../../core/recording/recording.ts'
import type { SpacingResult } from '../shared/models/spacings.ts'

export interface ChernoffResult extends SpacingResult {
  /** In nats, between each two of `stimuli`. That of a fit is not corrected for bias. */
  map: { stimuli: Level[]; distances: number[][] }
  /** Of a fit to categories: the pair with the least corrected distance, and whether the refits agree that it is the closest. */
  closest?: Corrected & { stimuli: Level[]; agreed: boolean }
}
