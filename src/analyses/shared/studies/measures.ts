// What a study can compare across recordings.

export const MEASURE_NAMES = ['information', 'shuffle', 'diag', 'decoding', 'accuracy', 'mutual-information'] as const
export type MeasureName = (typeof MEASURE_NAMES)[number]

export interface Measure {
  label: string
  /** The analysis that gives it. */
  kind: 'fisher' | 'decode' | 'ssi'
  /** Whether an effect on it is stated as a ratio or as a difference. */
  scale: 'ratio' | 'difference'
}

export const MEASURES: Record<MeasureName, Measure> = {
  information: { label: 'Linear Fisher information', kind: 'fisher', scale: 'ratio' },
  shuffle: { label: 'I_shuffle', kind: 'fisher', scale: 'ratio' },
  diag: { label: 'I_diag', kind: 'fisher', scale: 'ratio' },
  decoding: { label: 'Decoded information', kind: 'decode', scale: 'ratio' },
  accuracy: { label: 'Decoding accuracy', kind: 'decode', scale: 'difference' },
  'mutual-information': { label: 'Fitted mutual information', kind: 'ssi', scale: 'ratio' },
}

export const DEFAULT_DECODER = 'lda'
