import type { Study } from '../study.ts'
import { ASSUMPTIONS } from './assumptions.ts'
import { CEILING } from './ceiling.ts'
import { DIAG, EXACTNESS, PLANNING } from './direct.ts'
import { CONDITION_INTERVALS, CORRELATION_INTERVALS } from './intervals.ts'
import { SCALING_INTERVALS } from './scaling.ts'

export const FISHER_STUDIES: Study[] = [
  EXACTNESS,
  DIAG,
  CORRELATION_INTERVALS,
  CONDITION_INTERVALS,
  SCALING_INTERVALS,
  CEILING,
  ...ASSUMPTIONS,
  PLANNING,
]
