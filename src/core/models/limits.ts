/** The largest model that is accepted. Model files come from other people, so each size is checked before use. */
export const MODEL_LIMITS = {
  neurons: 20_000,
  /** Correlated noise needs an N × N inverse. */
  correlatedNeurons: 2_000,
  /** Correlations in the form of factors need no such inverse. */
  factors: 64,
  /** The share of a neuron's variance that factors may take. */
  sharedVariance: 0.9999,
  /** The jitter's SD over the stimulus's range. */
  jitterShare: 0.25,
  /** The SD of a shared gain. */
  sharedGain: 3,
  /** Points, values or categories of an ensemble, and entries of a tabulated prior. */
  stimuli: 10_000,
  arcs: 100,
  /** The stimulus's range over any width of a tuning curve or a prior. Sums over the range resolve nothing narrower. */
  widthsInRange: 4_000,
  splineCoefficients: 200,
  /** Stimuli × neurons in one table of responses: 128 MB of doubles. */
  cells: 16_000_000,
  /** The mean response in one window. Beyond it, differences of log-likelihoods lose their last digits. */
  meanResponse: 1e7,
  /** The magnitude of any number in the file. */
  magnitude: 1e12,
} as const
