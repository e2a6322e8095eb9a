import type { Calibration, Study } from '../study.ts'
import { CHANCE_VERDICTS, DRIFT_READS_CHANCE } from './chance.ts'
import { CHANCE, COVERAGE } from './decoders.ts'
import { AGAINST_NEURONS, AGAINST_TRIALS, CROSSED, LOW_COUNTS, WITHOUT_CORRELATIONS } from './main-figures.ts'
import { OVERVIEW_RATES } from './overview.ts'
import { PAIR_INTERVALS } from './pairs.ts'
import { PERMUTATIONS } from './permutations.ts'
import { RECONSTRUCTION_INTERVALS } from './reconstruction.ts'
import { LARGER_POPULATION, OTHER_DECODERS, SYNTHETIC_TUNING } from './supplement.ts'
import { PEAKS, RASTER_VERDICTS } from './timing.ts'

export const DECODING_STUDIES: Study[] = [
  AGAINST_TRIALS,
  AGAINST_NEURONS,
  CROSSED,
  WITHOUT_CORRELATIONS,
  LOW_COUNTS,
  SYNTHETIC_TUNING,
  LARGER_POPULATION,
  OTHER_DECODERS,
  CHANCE,
  COVERAGE,
  DRIFT_READS_CHANCE,
]

export const CALIBRATIONS: Calibration[] = [
  PAIR_INTERVALS,
  PERMUTATIONS,
  CHANCE_VERDICTS,
  RECONSTRUCTION_INTERVALS,
  OVERVIEW_RATES,
  RASTER_VERDICTS,
  PEAKS,
]
