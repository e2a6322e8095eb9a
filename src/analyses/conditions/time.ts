import type { Warning } from '../../core/errors.ts'
import { arrangementOfLabels, inTimeOrder } from '../../core/time/arrangement.ts'
import { type Cell, withDrift } from '../shared/pairs/plan.ts'
import type { Split } from './split.ts'

/** Trials are taken to drift if more than this share of the sites show it. Of many, one may by chance. */
const DRIFTING_SHARE = 0.25

function arrangementOf({ conditions }: Split) {
  const owners = new Map(
    conditions.flatMap(({ source }, k) => source.experiment.trials?.map((trial) => [trial, k] as const) ?? []),
  )
  const order = inTimeOrder(conditions[0].source.experiment.timing.times, [...owners.keys()])
  return arrangementOfLabels(order.map((trial) => owners.get(trial)))
}

const CONFOUNDED: Warning = {
  code: 'condition-is-time',
  message:
    'Responses drift, and each condition has one block of the trials, so a condition cannot be told from time and there is no verdict. Only alternating the conditions can mend that. If they did alternate and the file was sorted afterwards, name a column of times (--trial-time).',
}

/**
 * Conditions that were not interleaved meet different slow noise, which an interval for independent trials leaves out. So
 * their drift is modelled. If each has one block, drift may change the information itself, and no model can tell.
 */
export function allowForTime(split: Split, rows: Cell[][]): { rows: Cell[][]; warnings: Warning[] } {
  const tested = rows.flat().filter(({ plan }) => plan.time.dependent !== null)
  const drifts = tested.filter(({ plan }) => plan.time.dependent).length > DRIFTING_SHARE * tested.length
  if (!drifts || split.kind === 'neurons' || rows[0][0].source.drift === 'ignore') return { rows, warnings: [] }
  const arrangement = split.kind === 'recordings' || split.isByTime ? 'blocks' : arrangementOf(split)
  if (arrangement === 'interleaved') return { rows, warnings: [] }
  const modelled = rows.map((cells) =>
    cells.map((cell) => (cell.plan.time.confounded ? cell : { ...cell, plan: withDrift(cell.plan) })),
  )
  return { rows: modelled, warnings: arrangement === 'one-block' ? [CONFOUNDED] : [] }
}
