import { scoreReadout, scoreSplit, summarise } from '../../src/core/decoding/cross-validation.ts'
import { DECODER_NAMES, type DecoderName, fitReadout } from '../../src/core/decoding/decoders.ts'
import { pairTargets } from '../../src/core/decoding/early-stopping.ts'
import type { Experiment } from '../../src/core/decoding/estimators.ts'
import { centred, summariseTraining, toMatrix, unitScale } from '../../src/core/decoding/features.ts'
import { smallerGram } from '../../src/core/decoding/gram.ts'
import { heldOutInterval } from '../../src/core/decoding/interval.ts'
import { readoutInformation } from '../../src/core/decoding/readout.ts'
import { leaveOneOut } from '../../src/core/decoding/ridge.ts'
import { randomSplit } from '../../src/core/decoding/splits.ts'
import { UNWATCHED } from '../../src/core/errors.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { mean, range, standardDeviation } from '../../src/core/numeric/vector.ts'
import { readoutTruth } from '../../src/core/simulation/truth.ts'
import { relabel } from '../../src/core/time/resampling.ts'
import type { Study } from '../study.ts'
import { type Laboratory, laboratory, percent } from './experiments.ts'

function meanAndError(values: number[]): { value: number; error: number } {
  return { value: mean(values), error: standardDeviation(values) / Math.sqrt(values.length) }
}

const asSeparation = ({ value, error }: { value: number; error: number }) =>
  `${value.toFixed(3).replace('-', '−')} ± ${error.toFixed(3)}`

function permuted(lab: Laboratory, trials: number, repeat: number): Experiment {
  const experiment = lab.draw(trials, repeat)
  const [first, second] = relabel(experiment.trials, null, new Random(3, repeat))
  return { ...experiment, trials: [first, second] }
}

/** d′² of ridge's leave-one-out outputs, pooled over all the trials as if they were independent. */
function pooledLeaveOneOut({ responses, trials }: Experiment): number {
  const training = summariseTraining(responses, trials)
  const gram = smallerGram(toMatrix(centred(training, unitScale(training))), UNWATCHED)
  const [outputs] = leaveOneOut(gram, responses.columns, [pairTargets(trials)])
  return (
    readoutInformation([[...outputs.subarray(0, trials[0].length)], [...outputs.subarray(trials[0].length)]], 1) ?? 0
  )
}

export const CHANCE: Study = {
  title: 'Decoders with permuted labels',
  method:
    'Information-limited populations of 200 neurons, with the labels permuted: 1000 experiments of one split each (100 for variational logistic regression). Means ± standard errors, which must lie within four of those of 50% and 0.',
  run() {
    const lab = laboratory('information-limiting')
    const rows = [20, 40].flatMap((trials) => {
      const experiments = range(1000).map((repeat) => permuted(lab, trials, repeat))
      const byDecoder = DECODER_NAMES.map((name) => {
        const scores = experiments
          .slice(0, name === 'variational-logistic' ? 100 : undefined)
          .map((each, repeat) =>
            scoreSplit(name, each.responses, randomSplit(each.trials, new Random(4, repeat)), 1, UNWATCHED),
          )
        const accuracy = meanAndError(scores.map((score) => score.accuracy))
        const information = meanAndError(scores.map((score) => score.information ?? 0))
        return {
          cells: [
            `2 × ${trials}`,
            name,
            `${percent(accuracy.value)} ± ${percent(accuracy.error)}`,
            asSeparation(information),
          ],
          holds:
            Math.abs(accuracy.value - 0.5) < 4 * accuracy.error && Math.abs(information.value) < 4 * information.error,
        }
      })
      const pooled = asSeparation(meanAndError(experiments.map(pooledLeaveOneOut)))
      return [...byDecoder, { cells: [`2 × ${trials}`, 'pooled leave-one-out (not offered)', '', pooled] }]
    })
    return {
      columns: ['Trials', 'Decoder', 'Accuracy', 'Held-out d′²'],
      rows,
      remarks:
        'Pooled leave-one-out outputs show information where there is none, because each trial helped to train the readout of every other. That is why ridge uses leave-one-out only to choose its penalty.',
    }
  },
}

/** Whether the interval, and ±1.96 standard errors over splits, hold what the fitted readouts really recover. */
function covers(name: DecoderName, lab: Laboratory, experiment: Experiment, splits: number, random: Random) {
  const { responses, trials, gap } = experiment
  const fits = range(splits).map(() => {
    const { training, heldOut } = randomSplit(trials, random)
    const readout = fitReadout(name, responses, training, UNWATCHED)
    return {
      found: scoreReadout(responses, readout, heldOut, gap).information,
      truth: readoutTruth(lab.pair, readout.weights),
    }
  })
  const truth = mean(fits.map((fit) => fit.truth))
  const { mean: found, sd } = summarise(fits.map((fit) => fit.found))
  const [low, high] = heldOutInterval(found ?? 0, experiment)
  return [low <= truth && truth <= high, Math.abs((found ?? 0) - truth) < (1.96 * (sd ?? 0)) / Math.sqrt(splits)]
}

export const COVERAGE: Study = {
  title: "Coverage of a decoder's interval",
  method:
    'How often the 95% interval holds the true information of the fitted readouts, averaged over splits. Each row has 500 experiments, shared among early stopping, ridge, LDA, the diagonal decoder and dDR in turn. The last column shows what would happen if the spread over 20 splits were taken for a standard error.',
  run() {
    const quick = DECODER_NAMES.filter((name) => name !== 'variational-logistic')
    const cases: [string, Laboratory, number][] = [
      ['Gabor, N = 50', laboratory('gabor-a'), 100],
      ['Gabor at 0.8 spikes', laboratory('gabor-a', { spikes: 0.8 }), 100],
      ['Limited-range, N = 30, d′ = 7', laboratory('limited-range', { neurons: 30, stimuli: [0, 40] }), 60],
      ['Information-limiting, N = 200', laboratory('information-limiting'), 20],
      [
        'Independent, N = 20, 0.3 spikes',
        laboratory('independent', { neurons: 20, spikes: 0.3, stimuli: [0, 40] }),
        10,
      ],
    ]
    const rows = cases.map(([label, lab, trials]) => {
      const [one, many] = [1, 20].map((splits) =>
        range(500).map((repeat) =>
          covers(quick[repeat % quick.length], lab, lab.draw(trials, repeat), splits, new Random(5, repeat)),
        ),
      )
      const rate = (runs: boolean[][], k: number) => mean(runs.map((run) => Number(run[k])))
      return {
        cells: [label, String(trials), ...[rate(one, 0), rate(many, 0), rate(many, 1)].map((share) => percent(share))],
        holds: rate(one, 0) >= 0.9 && rate(many, 0) >= 0.9,
      }
    })
    return { columns: ['Population', 'T', '1 split', '20 splits', '±1.96 SD/√20 (not offered)'], rows }
  },
}
