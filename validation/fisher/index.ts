import type { Calibration, Study } from '../study.ts'
import { ASSUMPTIONS } from './assumptions.ts'
import { CEILING } from './ceiling.ts'
import { CONTINUOUS } from './continuous.ts'
import { DIAG, EXACTNESS, PLANNING } from './direct.ts'
import { DIFFERENCES } from './intervals.ts'
import { POPULATIONS } from './populations.ts'
import { SCALING } from './scaling.ts'
import { TIME } from './time.ts'

export const FISHER_STUDIES: Study[] = [EXACTNESS, DIAG, CEILING, ...ASSUMPTIONS, PLANNING]

export const CALIBRATIONS: Calibration[] = [...CONTINUOUS, ...TIME, ...POPULATIONS, ...DIFFERENCES, ...SCALING]
