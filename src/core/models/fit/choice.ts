// Which tuning families and noise laws compete for a recording.
import { InputError } from '../../errors.ts'
import { row } from '../../numeric/matrix.ts'
import { mean, sum, variance } from '../../numeric/vector.ts'
import { trialsByLevel } from '../../recording/recording.ts'
import { spaceOf } from '../space.ts'
import type { NoiseSpec } from '../model-file.ts'
import { type Family, FAMILY_SPACES } from '../tuning.ts'
import type { CorrelationChoice } from './correlation-fit.ts'
import type { Candidate } from './curves.ts'
import { type Design, FEWEST_LEVELS } from './design.ts'
import type { NoiseCandidate } from './draft.ts'

/** A matrix of correlations is fitted among at most this many neurons, and competes unasked among this many. */
const MOST_CORRELATED = 1000
const AUTOMATIC_MATRIX = 160
const FEWEST_FOR_FACTORS = 12
/** A shared gain competes when total counts are this many standard errors more variable than Poisson. */
const GAIN_EVIDENCE = 3
const SMOOTHINGS = [1, 0.03, 0.001]

/** From the least flexible to the most. */
const AUTOMATIC: Record<'circular' | 'linear' | 'categorical', Family[]> = {
  circular: ['flat', 'circular-gaussian', 'rectified-cosine', 'two-peaked', 'smooth'],
  linear: ['flat', 'gaussian', 'sigmoid', 'smooth'],
  categorical: ['flat', 'per-category'],
}

export function tuningCandidates({ stimulus }: Design, wanted: Family | 'auto'): Candidate[] {
  const { kind } = spaceOf(stimulus)
  if (wanted !== 'auto' && !FAMILY_SPACES[wanted].includes(kind)) {
    const why = {
      circular: 'is circular',
      linear: 'has no period',
      categorical: `is categorical, or has fewer than ${FEWEST_LEVELS} values`,
    }
    const remedy = `Choose from auto, ${AUTOMATIC[kind].join(', ')}, or describe the stimulus differently.`
    throw new InputError('unsuitable-tuning', `${wanted} tuning does not suit a stimulus that ${why[kind]}. ${remedy}`)
  }
  return (wanted === 'auto' ? AUTOMATIC[kind] : [wanted]).flatMap((family): Candidate[] =>
    family === 'smooth' ? SMOOTHINGS.map((smoothing) => ({ family, smoothing })) : [{ family }],
  )
}

type Wish = 'auto' | 'none' | 'fitted'

/** What the user has fixed. */
export interface NoiseWishes {
  noise: NoiseSpec['family'] | 'auto'
  correlation: CorrelationChoice | 'auto'
  variance: NoiseCandidate['variance'] | 'auto'
  jitter: Wish
  sharedGain: Wish
}

/** Whether a form of shared noise is left for the data to decide. Naming a family, or no correlations, rules it out. */
function isOpen({ recordedApart, responses }: Design, wishes: NoiseWishes, wish: Wish): boolean {
  return (
    wish === 'auto' &&
    wishes.noise === 'auto' &&
    wishes.correlation === 'auto' &&
    !recordedApart &&
    responses.columns > 1
  )
}

/** Whether jitter may be added to the candidates that call for it. */
export function looksForJitter(design: Design, wishes: NoiseWishes): boolean {
  return isOpen(design, wishes, wishes.jitter) && !design.stimulus.categories
}

function automaticCorrelations({ responses: { rows, columns }, recordedApart }: Design): CorrelationChoice[] {
  if (recordedApart || columns < 2) return ['none']
  const whole = columns <= Math.min(AUTOMATIC_MATRIX, rows / 2)
  return [
    'none',
    ...(columns >= FEWEST_FOR_FACTORS || !whole ? ['factors' as const] : []),
    ...(whole ? ['fitted' as const] : []),
  ]
}

/** From the simplest to the most elaborate. */
export function noiseCandidates(design: Design, wishes: NoiseWishes): NoiseCandidate[] {
  const { noise, correlation, variance, jitter, sharedGain } = wishes
  const correlated = correlation !== 'auto' && correlation !== 'none'
  const gaussianOnly = correlated || variance !== 'auto'
  const fault =
    sharedFault(design, wishes, correlated, gaussianOnly) ??
    noiseFault(design, wishes, gaussianOnly) ??
    (correlated ? correlationFault(design, wishes) : undefined)
  if (fault) throw new InputError('unsuitable-noise', fault)
  const { isCounts, signed } = design
  const usual: NoiseSpec['family'][] = isCounts ? ['poisson', 'negative-binomial', 'gaussian'] : ['gaussian']
  if (!isCounts && !design.hasNegatives && design.hasZeros) usual.push('rectified-gaussian')
  const laws: NoiseCandidate['variance'][] = signed ? ['constant'] : ['power-law', 'constant']
  const gaussians = (correlation === 'auto' ? automaticCorrelations(design) : [correlation]).flatMap((structure) =>
    laws
      .filter((law) => variance === 'auto' || law === variance)
      .map((law): NoiseCandidate => ({ family: 'gaussian', correlation: structure, variance: law })),
  )
  const gained: NoiseCandidate = { family: 'poisson', correlation: 'none', variance: 'power-law', sharedGain: true }
  const ofFamily = (family: NoiseSpec['family']): NoiseCandidate[] => {
    if (family === 'gaussian') return gaussians
    const withGain = family === 'poisson' && isOpen(design, wishes, sharedGain) && totalsOverdispersed(design)
    return [{ family, correlation: 'none', variance: 'power-law' }, ...(withGain ? [gained] : [])]
  }
  const plain =
    sharedGain === 'fitted'
      ? [gained]
      : gaussianOnly
        ? gaussians
        : (noise === 'auto' ? usual : [noise]).flatMap(ofFamily)
  return jitter === 'fitted' ? plain.map((candidate) => ({ ...candidate, jitter: true })) : plain
}

function sharedFault(
  design: Design,
  wishes: NoiseWishes,
  correlated: boolean,
  gaussianOnly: boolean,
): string | undefined {
  const [jitter, gain] = [wishes.jitter === 'fitted', wishes.sharedGain === 'fitted']
  if (design.recordedApart && (correlated || jitter || gain)) {
    return 'The neurons were recorded apart, so they share no trials from which to fit correlations, jitter or a shared gain. Leave those on auto.'
  }
  if (jitter && design.stimulus.categories)
    return `Jitter needs a numeric stimulus with ${FEWEST_LEVELS} or more values.`
  if (gain && (!design.isCounts || gaussianOnly || (wishes.noise !== 'auto' && wishes.noise !== 'poisson'))) {
    return 'A shared gain is fitted to spike counts with Poisson noise. For other responses, fitted correlations take it in.'
  }
  return undefined
}

function noiseFault(
  { isCounts, hasNegatives, signed }: Design,
  wishes: NoiseWishes,
  gaussianOnly: boolean,
): string | undefined {
  const { noise, variance } = wishes
  if (!isCounts && (noise === 'poisson' || noise === 'negative-binomial')) {
    return `${noise} noise describes spike counts, and these responses are not all whole numbers from zero up. Choose gaussian noise, or import counts.`
  }
  if (hasNegatives && noise === 'rectified-gaussian') return 'Some responses are negative. Choose gaussian noise.'
  if (signed && variance === 'power-law') return 'Some mean responses are negative. Choose a constant variance.'
  if (gaussianOnly && noise !== 'auto' && noise !== 'gaussian') {
    return `Correlations and the variance law can be chosen only for gaussian noise. Leave them on auto for ${noise} noise.`
  }
  return undefined
}

function correlationFault({ responses, stimulus }: Design, { correlation }: NoiseWishes): string | undefined {
  if (correlation !== 'factors' && responses.columns > MOST_CORRELATED) {
    return `Correlations are fitted among at most ${MOST_CORRELATED} neurons. Keep fewer with a filter, or choose factors.`
  }
  if (correlation === 'localized' && stimulus.categories) return 'Localized correlations need a numeric stimulus.'
  return undefined
}

/** Whether the trials' total counts vary about their level's mean by more than Poisson neurons would, beyond chance. */
function totalsOverdispersed({ responses, levels, levelOf }: Design): boolean {
  const groups = trialsByLevel({ levels, index: levelOf }).map((trials) =>
    trials.map((trial) => sum(row(responses, trial))),
  )
  const varying = groups.filter((totals) => totals.length > 1 && sum(totals) > 0)
  const dof = sum(varying.map(({ length }) => length - 1))
  const scatter = sum(varying.map((totals) => ((totals.length - 1) * variance(totals)) / mean(totals)))
  return scatter > dof + GAIN_EVIDENCE * Math.sqrt(2 * dof)
}
