import type { Calibration, Study } from '../study.ts'
import { DAYAN_ABBOTT } from './dayan-abbott.ts'
import { RECOVERY } from './recovery.ts'
import { REFITS } from './refits.ts'
import { VERDICTS } from './verdicts.ts'
import { CRICKET, FISHER_GAP, GAIN_MODULATION, PEAK_TO_FLANK } from './yarrow-2012.ts'
import { CHERNOFF, FORCED_CHOICE, SIGMOID_REGIMES } from './yarrow-2015.ts'

export const ENCODING_STUDIES: Study[] = [
  RECOVERY,
  FISHER_GAP,
  PEAK_TO_FLANK,
  CRICKET,
  GAIN_MODULATION,
  SIGMOID_REGIMES,
  FORCED_CHOICE,
  CHERNOFF,
  DAYAN_ABBOTT,
]

export const CALIBRATIONS: Calibration[] = [...REFITS, ...VERDICTS]
