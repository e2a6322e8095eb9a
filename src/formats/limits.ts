import { InputError } from '../core/errors.ts'
import { count } from '../core/words.ts'

/** Electron gives no buffer over 2 GiB, which is 268 million doubles. Plain Node holds twice that. */
const ROOM = 'electron' in process.versions ? 1 : 2

/** The most that a file may hold. Each is checked against the sizes that the file declares, before memory is taken. */
export const LIMITS = {
  values: { most: ROOM * 250e6, noun: 'values in one array or table' },
  /** Bins are kept in the narrowest type that holds them, so `bytes` must be checked too. */
  bins: { most: 500e6, noun: 'time bins in all' },
  spikes: { most: 250e6, noun: 'spikes' },
  alignedSpikes: { most: 50e6, noun: 'spikes in the cells of one array' },
  trials: { most: 5e6, noun: 'trials' },
  neurons: { most: 1e6, noun: 'neurons' },
  items: { most: 5e6, noun: 'cells, fields or labels' },
  labels: { most: 20e6, noun: 'labels in one column' },
  packings: { most: 2, noun: 'layers of compression' },
  bytes: { most: ROOM * 2e9, noun: 'bytes in one array, once in memory' },
  depth: { most: 32, noun: 'levels of nesting' },
  unpacked: { most: ROOM * 2e9, noun: 'bytes in one variable, once decompressed' },
  text: { most: 500e6, noun: 'bytes of text' },
  workbook: { most: 250e6, noun: 'bytes of XML in a workbook' },
  sheet: { most: 20e6, noun: 'cells in a workbook' },
}

export function checkLimit(limit: keyof typeof LIMITS, amount: number): void {
  const { most, noun } = LIMITS[limit]
  if (amount <= most) return
  throw new InputError(
    'too-large',
    `It holds ${count(amount, noun, noun)}, and the limit is ${most.toLocaleString('en')}. If it is not damaged, save a smaller part.`,
  )
}
