import { summarise } from '../../core/decoding/cross-validation.ts'
import { fitsPerTask } from '../../core/decoding/decoders.ts'
import { ESTIMATORS, type EstimatorName, needsCorrelations, relativeErrors } from '../../core/decoding/estimators.ts'
import { FEWEST_TRIALS } from '../../core/decoding/splits.ts'
import { InputError } from '../../core/errors.ts'
import { linspace, quantile, sum } from '../../core/numeric/vector.ts'
import { choosePair, type Pair } from '../../core/recording/pairs.ts'
import { spaceOf } from '../../core/recording/recording.ts'
import type { PairTruth } from '../../core/simulation/recording-truth.ts'
import { isConfounded } from '../../core/time/resampling.ts'
import { type Context, defineAnalysis, type TidyRow } from '../kit/analysis.ts'
import { batches } from '../kit/tasks.ts'
import { count, formatPair, informationUnit, listNames } from '../kit/wording.ts'
import {
  confoundWarning,
  type InTime,
  placeInTime,
  PSEUDO_POPULATION,
  responsesToDecode,
} from '../shared/decoders/time.ts'
import { knownTruths, truthOnly } from '../shared/pairs/known-truths.ts'
import { tasks as simulatorTasks } from '../synthesize/tasks.ts'
import type { Batch, Measurement } from './measure.ts'
import { type Options, options } from './options.ts'
import { present } from './page.ts'
import type { CompareResult, EstimatorCurves } from './result.ts'
import { tasks } from './tasks.ts'
import { undefinedWarnings } from './warnings.ts'

const MOST_ESTIMATES = 200_000
/** The most responses in one fresh experiment. */
const MOST_DRAWN = 2e7

/** About seven numbers of trials, evenly spaced in the logarithm and ending at all of them. */
function ladder(most: number): number[] {
  const least = Math.min(most, Math.max(FEWEST_TRIALS, most / 10))
  const rungs = linspace(Math.log(least), Math.log(most), 7).map((step) => Number(Math.exp(step).toPrecision(2)))
  return [
    ...new Set([
      ...rungs
        .slice(0, -1)
        .map(Math.round)
        .filter((rung) => rung < most),
      most,
    ]),
  ]
}

function repeatsPerTask(names: EstimatorName[], trials: number, neurons: number, splits: number): number {
  const shares = names.map((name) => {
    const { decoder } = ESTIMATORS[name]
    return (decoder ? splits : 1) / fitsPerTask(decoder ?? 'lda', 2 * trials, neurons)
  })
  return Math.min(MOST_ESTIMATES, Math.ceil(1 / sum(shares)))
}

/** `bySize` holds one estimator's repeats at each number of trials. */
function curvesOf(bySize: Measurement[][], truth?: number): EstimatorCurves {
  const values = bySize.map((repeats) => repeats.map(({ value }) => value))
  const summaries = values.map(summarise)
  const training = bySize.map((repeats) => summarise(repeats.map((each) => each.training ?? null)).mean)
  const errors = truth === undefined ? undefined : values.map((each) => relativeErrors(each, truth))
  return {
    mean: summaries.map(({ mean }) => mean),
    sd: summaries.map(({ sd }) => sd),
    defined: summaries.map(({ defined }) => defined),
    ...(training.some((value) => value !== null) && { training }),
    ...(errors && { bias: errors.map(({ bias }) => bias), error: errors.map(({ error }) => error) }),
  }
}

function tidy({ stimulus, trials, estimators }: CompareResult): TidyRow[] {
  return Object.entries(estimators).flatMap(([measure, { mean }]) =>
    trials.map((size, i) => ({ item: count(size, 'trial'), measure, value: mean[i], unit: informationUnit(stimulus) })),
  )
}

type Source = PairTruth['source']

/** Runs the repeats, and gives each size's repeats × estimators. */
async function measureAll(
  context: Context<'recording'>,
  { pair, source, placed }: { pair: Pair; source?: Source; placed: InTime },
  sizes: number[],
  { estimators, repeats, splits }: Options,
): Promise<Map<number, Measurement[][]>> {
  if (sizes.length * repeats * estimators.length > MOST_ESTIMATES) {
    throw new InputError('too-many-fits', `The limit is ${count(MOST_ESTIMATES, 'estimate')}. Ask for fewer repeats.`)
  }
  const responses = await responsesToDecode(context, context.input.recording, [placed])
  const inputs = sizes.flatMap((trials) =>
    batches(repeats, repeatsPerTask(estimators, trials, responses.columns, splits)).map((batch): Batch => ({
      ...batch,
      estimators,
      trials,
      splits,
      seed: context.seed,
    })),
  )
  const stage = { label: 'Comparing estimators' }
  const whole = { responses, trials: pair.trials, gap: pair.gap, timeline: placed.timeline }
  const outputs = await (source
    ? context.map(
        simulatorTasks.experiments,
        inputs.map((input) => ({ ...input, source })),
        stage,
      )
    : context.map(
        tasks.subsampled,
        inputs.map((input) => ({ ...input, whole })),
        stage,
      ))
  return new Map(sizes.map((size) => [size, outputs.filter((_, i) => inputs[i].trials === size).flat()]))
}

/** The most trials a stimulus that can be drawn, and why. */
function limitOn(available: number, source?: Source): { most: number; why: string } {
  if (!source) {
    const why = `This pair has only ${count(available, 'trial')} a stimulus, and they are drawn without replacement`
    return { most: available, why }
  }
  const most = Math.max(available, Math.floor(MOST_DRAWN / 2 / source.simulation.parameters.neurons))
  return { most, why: `A fresh experiment on this many neurons can have at most ${count(most, 'trial')} a stimulus` }
}

function secondsOf(repeats: Measurement[]): number | null {
  const times = repeats.filter(({ value }) => value !== null).map(({ seconds }) => seconds)
  return times.length > 0 ? quantile(times, 0.5) : null
}

export const analysis = defineAnalysis({
  takes: 'recording',
  options,
  pace: 'slow',
  async run(context, chosen): Promise<CompareResult> {
    const { recording } = context.input
    const { recordedApart } = recording
    const pair = choosePair(recording.stimulus, chosen.pair)
    const known = (await knownTruths(context, recording, [pair], { span: [0, 0] }))?.[0]
    const source = chosen.subsample || recordedApart ? undefined : known?.source
    const available = Math.min(pair.trials[0].length, pair.trials[1].length)
    const { most, why } = limitOn(available, source)
    const trials = chosen.trials ?? ladder(available)
    const sizes = [...new Set(trials)].filter((size) => size <= most)
    if (sizes.length === 0) throw new InputError('too-few-trials', `${why}. Ask for ${most} or fewer.`)

    const names = [...new Set(chosen.estimators)]
    const usable = names.filter((name) => !(recordedApart && needsCorrelations(name)))
    const [placed] = await placeInTime(context, recording, [pair.trials.flat()])
    const measured = await measureAll(context, { pair, source, placed }, sizes, { ...chosen, estimators: usable })
    const byEstimator = <T>(describe: (bySize: Measurement[][], name: EstimatorName) => T) =>
      Object.fromEntries(
        names.map((name) => [
          name,
          describe(
            trials.map((size) => measured.get(size)?.flatMap((each) => each[usable.indexOf(name)] ?? []) ?? []),
            name,
          ),
        ]),
      )
    const estimators = byEstimator((bySize, name) => curvesOf(bySize, source && known?.[ESTIMATORS[name].target]))
    const skipped = listNames(trials.filter((size) => size > most).map(String))
    return {
      stimulus: spaceOf(recording.stimulus),
      stimuli: pair.stimuli,
      neurons: recording.responses.columns,
      available,
      sampling: source ? 'fresh' : 'subsampled',
      trials,
      estimators,
      truth: known ? truthOnly(known) : null,
      ...(!source && { time: placed.time }),
      recordedApart,
      seconds: byEstimator((bySize) => bySize.map(secondsOf)),
      warnings: [
        ...(!source && isConfounded(placed.time)
          ? [confoundWarning(formatPair(pair.stimuli, recording.stimulus))]
          : []),
        ...(recordedApart ? [PSEUDO_POPULATION] : []),
        ...(skipped ? [{ code: 'too-few-trials', message: `${why}, so there is no estimate at ${skipped}.` }] : []),
        ...undefinedWarnings(
          usable,
          sizes,
          chosen.repeats,
          (name, size) => estimators[name].defined[trials.indexOf(size)],
        ),
      ],
    }
  },
  present,
  tidy,
})
