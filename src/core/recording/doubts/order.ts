// Doubts that the order of the rows raises.
import { row } from '../../numeric/matrix.ts'
import { runSample } from '../../numeric/sampling.ts'
import { mean, quantile, range, sum } from '../../numeric/vector.ts'
import { inTimeOrder, wanders } from '../../time/arrangement.ts'
import { count, listNames } from '../../words.ts'
import type { Value } from '../columns.ts'
import { type Recording, trialsByLevel } from '../recording.ts'
import { isRadians } from '../stimulus-values.ts'
import { defineDoubt } from './doubt.ts'
import { endsAreExplained, type ResponseFacts, runsOf, skipFlag, skipping } from './facts.ts'

const SEQUENTIAL = { label: 'They are consecutive moments', hints: { sequential: true } }

export const looksSequential = defineDoubt({
  code: 'looks-sequential',
  evidence({ recording: { stimulus, timing }, preparation, source, trials }: ResponseFacts) {
    if (timing.sequential || stimulus.kind === 'categorical') return null
    const scale = isRadians(preparation.stimulus.unit) ? 180 / Math.PI : 1
    const unbinned = Float64Array.from(trials, (trial) => scale * Number(source.values[trial]))
    return wanders(unbinned, stimulus.period) ? stimulus.name : null
  },
  message: (name) =>
    `${name} changes little from one row to the next, so the rows look like consecutive moments, which are not independent trials. Their order is allowed for. If that is what they are, say so (--sequential).`,
  remedies: () => [SEQUENTIAL],
})

/** The stretches over which a value does not change. */
export function stretchesOf(values: readonly Value[]): { value: Value; first: number; length: number }[] {
  const stretches: ReturnType<typeof stretchesOf> = []
  values.forEach((value, first) => {
    const last = stretches.at(-1)
    if (last?.value === value) last.length++
    else stretches.push({ value, first, length: 1 })
  })
  return stretches
}

/** How alike the noise of neighbouring rows is, within one showing of a stimulus: 0 for independent trials, and at most 1. */
function likenessOfNeighbours({ responses, stimulus }: Recording, trials: readonly number[]): number {
  const groups = trialsByLevel(stimulus)
  const next = range(trials.length - 1).filter(
    (i) => trials[i + 1] === trials[i] + 1 && stimulus.index[i + 1] === stimulus.index[i],
  )
  const ratios = runSample(responses.columns, 32).map((j) => {
    const at = (i: number) => responses.data[i * responses.columns + j]
    const means = groups.map((group) => mean(group.map(at)))
    const spread = mean(range(responses.rows).map((i) => (at(i) - means[stimulus.index[i]]) ** 2))
    return 1 - mean(next.map((i) => (at(i + 1) - at(i)) ** 2)) / (2 * spread)
  })
  return mean(ratios.filter(Number.isFinite))
}

/** Each stimulus comes several times, for several rows at a time, with a blank between or with neighbouring rows alike. */
export const framesAsTrials = defineDoubt({
  code: 'frames-as-trials',
  evidence({ recording, source, trials, kind }: ResponseFacts) {
    if (kind !== 'totals' || recording.timing.sequential || recording.stimulus.continuous) return null
    const stretches = stretchesOf(source.values)
    const between = [0, 1]
      .map((parity) => stretches.filter((_, k) => k % 2 === parity))
      .find((half) => half.every(({ value }) => value === half[0].value))
    const blank = new Set(source.values).size > 2 ? between?.at(0)?.value : undefined
    const shown = stretches.filter(({ value }) => value !== blank && value !== null)
    const lengths = shown.map(({ length }) => length)
    if (shown.length < 2 * new Set(shown.map(({ value }) => value)).size || quantile(lengths, 0.1) < 2) return null
    const isFrames = blank !== undefined || likenessOfNeighbours(recording, trials) > 0.5
    return isFrames ? { showings: shown.length, rows: quantile(lengths, 0.5), blank: blank ?? null } : null
  },
  message: ({ showings, rows }, { source }) =>
    `${source.name} stays the same for about ${Math.round(rows)} rows at a time, so the rows look like consecutive frames of ${count(showings, 'trial')}. Frames are not independent trials, and make every estimate look too certain. Cut them into trials (--layout traces --stimulus-stream ${source.name}), or say that they are consecutive moments (--sequential).`,
  remedies: ({ blank }, { source }) => [
    {
      label: 'Cut the frames into trials',
      hints: { layout: 'traces', axes: null, stimulusStream: source.name, ...(blank !== null && { blank: [blank] }) },
    },
    SEQUENTIAL,
  ],
})

/** A run of silent trials counts if its chance is under e to the minus this, over and above the number of trials. */
const LEAST_SURPRISE = 10
/** With more runs than this, silence is the population's habit, and a gap must be three times as long as those. */
const MOST_GAPS = 5
/** With more than this the population is silent too often for any gap to stand out, as it is in very short bins. */
const MOST_SILENCES = 2000
/** Where every other trial has this many spikes, a trial with none is not of their kind. */
const CLEARLY_ACTIVE = 10

/** Runs of trials, in the order of time, on which no neuron responded, though the same stimuli draw responses elsewhere. */
function silentRuns({ responses, stimulus, timing, isCounts }: Recording): number[][] {
  const isSilent = range(responses.rows).map((i) => row(responses, i).every((value) => value === 0))
  const silences = isSilent.filter((silent, i) => silent && !isSilent[i - 1]).length
  if (silences === 0 || silences > MOST_SILENCES || !isSilent.includes(false)) return []
  const totals = range(responses.rows).map((i) =>
    sum(isCounts ? row(responses, i) : row(responses, i).map((value) => Number(value !== 0))),
  )
  const order = inTimeOrder(timing.times)
  const runs = stretchesOf(order.map((i) => Number(isSilent[i]))).flatMap(({ value, first, length }) =>
    value === 1 ? [order.slice(first, first + length)] : [],
  )
  const active = totals.filter((total) => total > 0)
  const usual = trialsByLevel(stimulus).map(
    (group) => mean(stimulus.continuous ? [] : group.map((i) => totals[i]).filter((total) => total > 0)) || 0,
  )
  const [typical, fewest] = [quantile(active, 0.25), quantile(active, 0)]
  const most = Math.max(fewest, -Math.log((runs.length - 1) / responses.rows))
  // Halved, since counts vary more than Poisson's do; less 1, which is the least that a trial that is not silent can have.
  const surpriseAt = (i: number) =>
    Math.min(most, Math.max(0, (stimulus.continuous ? typical : usual[stimulus.index[i]]) - 1) / 2)
  const surprises = runs.map((run) => sum(run.map(surpriseAt)))
  const habit = fewest >= CLEARLY_ACTIVE ? 0 : (surprises.toSorted((a, b) => b - a).at(MOST_GAPS) ?? 0)
  return runs.filter((_, k) => surprises[k] > Math.max(LEAST_SURPRISE + Math.log(responses.rows), 3 * habit))
}

export const acquisitionGap = defineDoubt({
  code: 'acquisition-gap',
  evidence({ recording, trials }: ResponseFacts) {
    const isExplained = endsAreExplained(recording)
    if (recording.simulation || recording.responses.columns < (recording.timing.sequential ? 5 : 2)) return null
    const order = inTimeOrder(recording.timing.times)
    const isAtEnd = (run: number[]) => run[0] === order[0] || run.at(-1) === order.at(-1)
    const runs = silentRuns(recording).filter((run) => !(isExplained && isAtEnd(run)))
    return runs.length > 0 ? runs.flat().map((i) => trials[i]) : null
  },
  message(silent) {
    const runs = runsOf(silent).map(([first, last]) => (first === last ? first : `${first} to ${last}`))
    return `No neuron responds at all on ${silent.length === 1 ? 'trial' : 'trials'} ${listNames(runs, 5)}, though the same stimuli draw responses at other times. That looks like a gap in the acquisition, or like zeros that pad the file. Such trials are missing and not zero, and pass for correlation: leave them out (${skipFlag(silent)}).`
  },
  remedies: (silent, { preparation }) => [skipping(silent, preparation)],
})
