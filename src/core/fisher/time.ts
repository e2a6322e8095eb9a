// What an estimate does about the order of the trials.
import { UNWATCHED } from '../errors.ts'
import type { Matrix } from '../numeric/matrix.ts'
import { type Arrangement, arrangementOfLabels } from '../time/arrangement.ts'
import { fitDrift, isSeriallyDependent, noiseOf } from '../time/drift.ts'
import { slopeInflation } from '../time/inflation.ts'
import { type Likeness, likenessOfRuns } from '../time/sorting.ts'
import type { Drift } from '../time/whitening.ts'
import type { Design } from './linear-model.ts'
import type { PairTrials } from './moments.ts'
import type { Experiment } from './sites.ts'

/** `auto` models drift where the stimulus is slow too, `model` everywhere, and `ignore` nowhere. */
export type DriftChoice = 'auto' | 'model' | 'ignore'

export interface TimeFindings {
  arrangement: Arrangement
  /** Whether the noise lingers from trial to trial beyond chance. `null` if the trials are too few to tell. */
  dependent: boolean | null
  /** The fitted covariance over trials. `null` if independent trials fit as well, or there was no call for it. */
  drift: Drift | null
  /** Whether the estimate is whitened by it. */
  modelled: boolean
  /** How many times more the slopes vary than that covariance explains. If it is `modelled`, γ is multiplied by this. */
  inflation: number
  /** Whether the stimulus cannot be told from time, so that there can be no verdict. */
  confounded: boolean
  /** If so, for a pair: whether the file looks sorted afterwards, or recorded in blocks. */
  looks: Likeness | null
}

/** How the two stimuli of a pair follow one another. */
export function arrangementOfPair({ timing }: Experiment, { trials }: Design, pair: PairTrials): Arrangement {
  const second = new Set(pair.trials[1])
  const found = arrangementOfLabels(trials.map((trial) => second.has(trial)))
  return timing.sequential && found !== 'one-block' ? 'sequential' : found
}

function runsOf(responses: Matrix, { trials }: Design, pair: PairTrials): Likeness {
  const second = new Set(pair.trials[1])
  return likenessOfRuns(
    responses,
    [false, true].map((side) => trials.filter((trial) => second.has(trial) === side)),
  )
}

/**
 * Blocks and consecutive moments are whitened by whatever drift fits, since drift too slight to prove can still pass for
 * information. Interleaved trials keep the papers' estimate. So does one block a stimulus, which whitening cannot save.
 */
export function judgeTime(
  experiment: Experiment,
  design: Design,
  arrangement: Arrangement,
  choice: DriftChoice,
  pair: PairTrials | null,
  control = UNWATCHED,
): TimeFindings {
  const { responses, timing } = experiment
  const noise =
    design.trials.length > design.x.columns ? noiseOf(responses, design.trials, design.x, timing.times) : null
  const dependent = noise && isSeriallyDependent(noise)
  const wanted = choice === 'model' || (choice === 'auto' && (arrangement === 'blocks' || arrangement === 'sequential'))
  const drift = noise && (wanted || (dependent && choice !== 'ignore')) ? fitDrift(noise, control) : null
  const confounded = arrangement === 'one-block' && dependent === true && choice !== 'ignore'
  const inflation = drift ? slopeInflation(responses, design, drift) : 1
  const looks = confounded && pair ? runsOf(responses, design, pair) : null
  return { arrangement, dependent, drift, modelled: wanted && drift !== null, inflation, confounded, looks }
}
