// What every page says of the fit behind it.
import type { Corrected } from '../../../core/models/fit/correction.ts'
import { FOLDS } from '../../../core/models/fit/folds.ts'
import type { Space } from '../../../core/models/space.ts'
import { axisUnit } from '../../../core/recording/recording.ts'
import { isConfounded } from '../../../core/time/resampling.ts'
import type { Block, Check, Note, Stats } from '../../kit/page.ts'
import { count, formatNumber } from '../../kit/wording.ts'
import { stretchMethod, timeCheck } from '../decoders/time.ts'
import { directChecks, directPlots } from './direct-check.ts'
import { drawOver, stimulusAxis } from './drawing.ts'
import { HELD_OUT_BOUND, JITTER, SHARED_GAIN } from './glossary.ts'
import {
  boundOf,
  comparison,
  formatBits,
  overstates,
  saturates,
  showsInformation,
  TOLERATED_EXCESS,
  understates,
  type Verdict,
} from './verdict.ts'

export function verdictChecks(verdict: Verdict): Check[] {
  const { entropy, candidates, chosen, time, direct } = verdict
  const { power, untemperedBits } = candidates[chosen]
  const saturated = saturates(verdict)
  const doubted = overstates(verdict) || understates(verdict) || !showsInformation(verdict)
  return [
    {
      label: 'Agreement with held-out trials',
      status: doubted ? 'caution' : time && isConfounded(time) ? 'untested' : 'pass',
      detail: comparison(verdict),
    },
    ...directChecks(direct),
    {
      label: 'Stimuli hard enough to test the model',
      status: saturated ? 'caution' : 'pass',
      detail: `The stimuli presented allow ${formatBits(entropy)} bits${saturated ? ', and the model all but fills them' : ''}.`,
    },
    {
      label: 'Confidence of the model',
      status: candidates[chosen].bits - untemperedBits > TOLERATED_EXCESS ? 'caution' : 'pass',
      detail: `On held-out trials the model reads the stimulus best when its evidence is given a weight of ${formatNumber(power, 2)}, where 1 means that it is not overconfident. At full weight it gives ${formatBits(untemperedBits)} bits.`,
    },
    ...timeCheck(time, 'stretches of time were held out, and the refits have the same slow noise'),
  ]
}

export function verdictStats(verdict: Verdict): Stats['items'] {
  const { modelBits, entropy } = verdict
  const { bits, bitsSe } = boundOf(verdict)
  const text = `What the model, as fitted, claims about the stimuli presented. It cannot pass ${formatBits(entropy)} bits. It has no interval, since it estimates nothing: it is there to be set beside the bound.`
  return [
    { ...HELD_OUT_BOUND, value: { value: bits, error: bitsSe } },
    { label: 'Model, on the same stimuli', unit: 'bits', value: modelBits, help: { text, formula: 'H(S) − ⟨H(S|r)⟩' } },
  ]
}

export function sharedNoiseStats({ jitter, sharedGain }: Verdict, space: Space): Stats['items'] {
  const shown = ({ value, ci95 }: Corrected) => ({ value, interval: ci95 })
  return [
    ...(jitter ? [{ ...JITTER, unit: axisUnit(space), value: shown(jitter) }] : []),
    ...(sharedGain ? [{ ...SHARED_GAIN, value: shown(sharedGain) }] : []),
  ]
}

/** Where the refits are not there yet, or the result is from a version that made none. */
export function pendingNotes(fit: Verdict | undefined): Note[] {
  if (!fit || fit.refits !== undefined) return []
  const text = fit.time
    ? 'These are first estimates. Their correction for bias, their intervals and the verdicts follow from the refits.'
    : 'This result was stored without refits, so it has no intervals, and its verdicts allow only for Monte Carlo error. Run it again to get the error that comes from the trials.'
  return [{ type: 'note', tone: 'caution', paragraphs: [text] }]
}

/** The model beside the direct estimate, and the occupancy of a continuous stimulus. `kind` is the page's own analysis. */
export function evidenceBlocks(fit: Verdict | undefined, space: Space, kind: string, options: object): Block[] {
  if (!fit?.occupancy) return directPlots(fit?.direct, space)
  const { stimuli, density, isPrior } = fit.occupancy
  const draw = drawOver(space, stimuli)
  const [label, ensemble] = isPrior
    ? ['Use a uniform prior', 'continuous']
    : ['Use the occupancy as the prior', 'presented']
  const meaning = isPrior
    ? 'The prior is the occupancy, so the information is about the stimuli as they occurred.'
    : 'The prior is uniform, so the information describes the code, whatever the animal or the experiment did. Curves are least sure where occupancy is low.'
  return [
    ...directPlots(fit.direct, space),
    {
      type: 'plot',
      id: 'occupancy',
      title: 'Occupancy',
      caption: 'How densely the trials fell along the stimulus. It describes this recording, and so has no interval.',
      x: stimulusAxis(space),
      y: { label: 'Times an even share', min: 0 },
      series: [draw('Occupancy', 'muted', density, { draw: 'line' })],
    },
    { type: 'note', paragraphs: [meaning], actions: [{ label, kind, options: { ...options, ensemble } }] },
  ]
}

/** What the bands or bars of a figure are. */
export function bandsOf(fit: Verdict | undefined): string {
  if (!fit) return 'Errors are drawn as ±2 Monte Carlo standard errors.'
  return fit.refits
    ? `Values are corrected for bias, with 95% intervals from ${count(fit.refits, 'refit')}: fits to simulated repeats of the experiment.`
    : ''
}

const CORRELATION_METHODS = {
  none: null,
  uniform: 'The pattern of correlations was fitted to those of the standardised residuals by least squares.',
  localized: 'The pattern of correlations was fitted to those of the standardised residuals by least squares.',
  fitted: 'Correlations were those of the standardised residuals, shrunk towards zero.',
  factors:
    'Correlations were the factors of the standardised residuals that stood above the Marchenko–Pastur edge, shrunk for their error.',
}

export function fitMethods(verdict: Verdict): string {
  const { trials, candidates, chosen, folds = FOLDS, time, refits, occupancy, recordedApart } = verdict
  const { correlation, jitter } = candidates[chosen]
  const criterion = time ? 'the responses' : 'the stimulus, with ties broken by that of the responses'
  const stretches = stretchMethod(time)
  const slow = time?.drift && !isConfounded(time) ? ' and slow noise' : ''
  return [
    `Tuning curves were fitted to ${count(trials, 'trial')} by Poisson quasi-likelihood, whatever the noise model (by least squares if any mean response was negative), and the variances by maximum likelihood given the curves.`,
    occupancy &&
      'The stimulus was not binned: noise was measured about the curves at each trial’s own value, to 1/360 of the range.',
    CORRELATION_METHODS[correlation],
    jitter && 'The stimulus jitter was fitted together with the curves and the rest of the noise, by stochastic EM.',
    recordedApart && 'The neurons were recorded apart, so no correlation, shared gain or jitter was fitted.',
    candidates.length > 1 &&
      `The noise was chosen among ${candidates.length} models by the held-out likelihood of ${criterion}.`,
    `A lower bound on the mutual information, H(S) + ⟨log₂ q(s|r)⟩, was computed by ${folds}-fold ${stretches ? '' : 'stratified '}cross-validation, with the curves, their families, the noise and one temperature on the likelihood all learned within each training fold${time && candidates.length > 1 ? '; the highest among the noise models is reported' : ''}.`,
    stretches,
    refits &&
      `The experiment, with its stimuli${slow}, was simulated ${refits} times from the fitted model and refitted, keeping the noise law and choosing each neuron’s family again. Estimates were corrected by the refits’ mean deviation, and 95% intervals taken from their spread.`,
  ]
    .filter(Boolean)
    .join(' ')
}
