import type { Control } from '../errors.ts'
import { shuffleTrials } from '../fisher/crossed.ts'
import { pairDesign } from '../fisher/design.ts'
import { type Matrix, zeros } from '../numeric/matrix.ts'
import type { Random } from '../numeric/random.ts'
import { mean, standardDeviation } from '../numeric/vector.ts'
import type { Split, Timeline } from '../time/resampling.ts'
import { type DecoderName, fitReadout, type Readout } from './decoders.ts'
import { type Groups, stacked, trialCount } from './features.ts'
import { withoutLeak } from './leak.ts'
import { estimateReadout, outputsOf, type ReadoutDesign, readoutInformation } from './readout.ts'
import { type Roc, rocOf } from './roc.ts'

/** How one fitted readout did. Information is null if its output differs between the stimuli but never within one. */
export interface Score {
  /** On the held-out trials. */
  information: number | null
  /** On the trials that it was fitted to. */
  training: number | null
  /** The mean of the two stimuli's held-out fractions correct, so that chance is ½ even with unequal trials. */
  accuracy: number
  roc: Roc
  /** What the error of `information` depends on. */
  design: ReadoutDesign
  /** How many independent trials each stimulus's held-out ones are worth. */
  effectiveTrials: number[]
}

/** Trials are called by which side they fall of the midpoint between the training means. A tie counts half. */
export function scoreReadout(
  responses: Matrix,
  { weights, fitted, source }: Readout,
  heldOut: Groups,
  gap: number,
  timeline: Timeline | null = null,
): Score {
  const seen = fitted.map((trials) => outputsOf(source, trials, weights))
  const unseen = heldOut.map((trials) => outputsOf(responses, trials, weights))
  const threshold = (mean(seen[0]) + mean(seen[1])) / 2
  const [first, second] = unseen.map((outputs) => mean(outputs.map((output) => Math.sign(output - threshold))))
  const { information, design, inflation } = estimateReadout(unseen, heldOut, gap, timeline)
  return {
    information,
    training: readoutInformation(seen, gap),
    accuracy: 0.5 + (second - first) / 4,
    roc: rocOf(unseen[0], unseen[1]),
    design,
    effectiveTrials: heldOut.map(({ length }) => length / inflation),
  }
}

/** Learns a readout from a split's training trials, less any drift that they share with those held out. */
export function fitApart(
  name: DecoderName,
  responses: Matrix,
  split: Split,
  control: Control,
  timeline: Timeline | null,
): Readout {
  if (!timeline?.drift) return fitReadout(name, responses, split.training, control)
  const sealed = withoutLeak(responses, split, timeline.times, timeline.drift.timescale)
  return fitReadout(name, sealed, stacked(split.training), control)
}

export function scoreSplit(
  name: DecoderName,
  responses: Matrix,
  split: Split,
  gap: number,
  control: Control,
  timeline: Timeline | null = null,
): Score {
  return scoreReadout(responses, fitApart(name, responses, split, control, timeline), split.heldOut, gap, timeline)
}

/** A copy of the groups' trials, with each neuron permuted independently within each group. */
function shuffledCopy(
  responses: Matrix,
  groups: Groups,
  random: Random,
  control: Control,
): { responses: Matrix; groups: Groups } {
  const copy = zeros(trialCount(groups), responses.columns)
  const places = stacked(groups)
  groups.forEach((trials, k) =>
    copy.data.set(shuffleTrials({ responses, trials }, random, control).data, places[k][0] * copy.columns),
  )
  return { responses: copy, groups: places }
}

/**
 * Decoder estimates of I_shuffle and I_diag (Kanitscheider et al. 2015, Figs 4 and 5): a readout is trained on shuffled
 * trials, then tested on shuffled and on intact held-out trials. No response crosses between training and testing.
 */
export function scoreShuffled(
  name: DecoderName,
  responses: Matrix,
  split: Split,
  gap: number,
  random: Random,
  control: Control,
  timeline: Timeline | null = null,
): { shuffle: number | null; diag: number | null } {
  const training = shuffledCopy(responses, split.training, random, control)
  const { weights } = fitReadout(name, training.responses, training.groups, control)
  const outputs = (data: { responses: Matrix; groups: Groups }) =>
    data.groups.map((trials) => outputsOf(data.responses, trials, weights))
  const intact = estimateReadout(outputs({ responses, groups: split.heldOut }), split.heldOut, gap, timeline)
  const shuffle = readoutInformation(outputs(shuffledCopy(responses, split.heldOut, random, control)), gap)
  // Shuffling within a stimulus keeps whatever difference drift has made between the two.
  const { slopeNoise } = pairDesign([split.heldOut[0].length, split.heldOut[1].length], gap, 1)
  return { shuffle: shuffle && shuffle - (intact.inflation - 1) * slopeNoise, diag: intact.information }
}

/** The mean and SD of the values that are defined, and how many those are. */
export function summarise(values: (number | null)[]): { mean: number | null; sd: number | null; defined: number } {
  const defined = values.filter((value) => value !== null)
  return {
    mean: defined.length > 0 ? mean(defined) : null,
    sd: defined.length > 1 ? standardDeviation(defined) : null,
    defined: defined.length,
  }
}
