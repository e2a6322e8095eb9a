// How often a study's tests are false, and its intervals cover. Animals are simulated once, into a pool, and each
// study draws its own from that.
import { type MeasureName, MEASURES } from '../../src/analyses/shared/studies/measures.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import { type Observation, type Reading, summarise, type Summary } from '../../src/core/study/compare.ts'
import type { MeasureRequest } from '../../src/service/study/measure.ts'
import type { Calibration, Rate } from '../study.ts'
import { observe, population, record } from './animals.ts'

const POOL = 200
const STUDIES = 2000
const SIZE = 8
const MOST_FALSE = 0.08
const LEAST_COVERED = 0.92
const LABELS = ['a', 'b']

interface Design {
  name: string
  /** Of each stimulus, in each condition. */
  trials: [number, number]
  /** The typical information, and its ratio between the conditions. */
  gain: number
  effect: number
  counts?: boolean
  /** Whether one animal in ten has an effect four times as far from the usual. */
  outliers?: boolean
}

const WITHIN: Design[] = [
  { name: 'effects that differ between animals', trials: [60, 60], gain: 2, effect: 1 },
  { name: 'weak tuning, with 90 trials against 20', trials: [90, 20], gain: 0.3, effect: 1 },
  { name: 'Poisson counts, with outlying animals', trials: [60, 40], gain: 2, effect: 1, counts: true, outliers: true },
  { name: 'information that doubles', trials: [60, 60], gain: 2, effect: 2 },
]

/** Animals differ in their information and in their effect, and have one to three recordings of 10 to 19 neurons. */
async function withinPool({ name, trials, gain, effect, counts, outliers }: Design): Promise<Observation[][]> {
  const request: MeasureRequest = { kind: 'fisher', size: SIZE, within: 'condition', seed: 0 }
  const pool: Observation[][] = []
  for (const i of range(POOL)) {
    const random = new Random(0, 'studies', name, i)
    const [own, shift] = [
      gain * Math.exp(0.3 * random.normal()),
      (outliers && i % 10 === 0 ? 0.4 : 0.1) * random.normal(),
    ]
    const conditions = LABELS.map((label, c) => ({
      label,
      trials: trials[c],
      gain: own * effect ** c * Math.exp((2 * c - 1) * shift),
    }))
    pool.push([])
    for (const day of range(1 + (i % 3))) {
      const input = record(random, population(random, 10 + random.integer(10)), conditions, counts)
      pool[i].push(
        ...(await observe(input, request, { animal: `${i}`, recording: `${i}-${day}`, label: '' }))('information'),
      )
    }
  }
  return pool
}

/** Two groups with the same information a neuron. One has recordings of 30 neurons and 80 trials, the other of 10 and 30. */
async function groupPools(): Promise<Observation[][][]> {
  const pools: Observation[][][] = [[], []]
  for (const i of range(2 * POOL)) {
    const [random, group] = [new Random(0, 'studies', 'groups', i), i % 2]
    const condition = { label: '', trials: [80, 30][group], gain: 2 * Math.exp(0.3 * random.normal()) }
    const animal: Observation[] = []
    for (const day of range(2)) {
      const input = record(random, population(random, [30, 10][group]), [condition])
      const names = { animal: `${i}`, recording: `${i}-${day}`, label: LABELS[group] }
      animal.push(...(await observe(input, { kind: 'fisher', size: SIZE, seed: 0 }, names))('information'))
    }
    pools[group].push(animal)
  }
  return pools
}

function studiesFrom(pools: Observation[][][], animals: number): Summary[] {
  const random = new Random(0, 'studies', animals)
  const drawn = () =>
    pools.flatMap((pool) => Array.from(random.permutation(pool.length).slice(0, animals), (i) => pool[i]).flat())
  return range(STUDIES).map(() => summarise(drawn(), LABELS, pools.length === 1, 'ratio'))
}

const share = <Item>(items: Item[], test: (item: Item) => boolean) => ({
  rate: mean(items.map((item) => Number(test(item)))),
  runs: items.length,
})
const isFound = ({ comparisons: [{ test }] }: Summary) => (test?.p ?? 1) < 0.05
const covers = (ci95: Reading['ci95'] | undefined, truth: number) =>
  !!ci95 && (ci95[0] ?? -Infinity) <= truth && truth <= (ci95[1] ?? Infinity)

function falseAlarms(subject: string, design: string, studies: Summary[]): Rate {
  const found = share(studies, isFound)
  return { subject, design, measure: 'false alarms', ...found, holds: found.rate < MOST_FALSE }
}

function coverage<Item>(subject: string, design: string, items: Item[], test: (item: Item) => boolean): Rate {
  const found = share(items, test)
  return { subject, design, measure: 'coverage', ...found, holds: found.rate >= LEAST_COVERED }
}

async function withinRates(): Promise<Rate[]> {
  const rates: Rate[] = []
  for (const design of WITHIN) {
    const pool = await withinPool(design)
    for (const animals of [3, 8]) {
      const [studies, named] = [studiesFrom([pool], animals), `${animals} animals of a pool of ${POOL}; ${design.name}`]
      const subject = '`study`: a condition within recordings'
      if (design.effect === 1) rates.push(falseAlarms(subject, named, studies))
      else
        rates.push(
          { subject, design: named, measure: 'detections', ...share(studies, isFound) },
          coverage('`study`: the ratio', named, studies, ({ comparisons }) =>
            covers(comparisons[0].test?.ci95, design.effect),
          ),
        )
    }
  }
  return rates
}

async function groupRates(): Promise<Rate[]> {
  const pools = await groupPools()
  const design = (animals: number) =>
    `${animals} a group, from pools of ${POOL}; 30 neurons and 80 trials against 10 and 30`
  const values = pools[0].map((animal) => mean(animal.map(({ value }) => value)))
  const truths = { ratio: Math.exp(mean(values.map(Math.log))), difference: mean(values) }
  return [
    ...[2, 3, 8].map((animals) =>
      falseAlarms('`study`: groups of animals', design(animals), studiesFrom(pools, animals)),
    ),
    coverage('`study`: a group’s mean', design(3), studiesFrom(pools, 3), ({ groups, scale }) =>
      covers(groups[0].ci95, truths[scale]),
    ),
  ]
}

/** The truth is the mean over all the repeats, since a decoder's value has no closed form. */
async function barRates(): Promise<Rate[]> {
  const cells = range(2).map((day) => population(new Random(0, 'studies', 'bars', day), 20))
  const rates: Rate[] = []
  for (const measures of [['information'], ['decoding', 'accuracy']] satisfies MeasureName[][]) {
    const repeats: Awaited<ReturnType<typeof observe>>[][] = []
    for (const seed of range(150)) {
      const request: MeasureRequest = { kind: MEASURES[measures[0]].kind, size: SIZE, seed }
      const inputs = cells.map((own, day) =>
        record(new Random(seed, 'bars', day), own, [{ label: '', trials: 40, gain: 1 }], true),
      )
      repeats.push(
        await Promise.all(
          inputs.map((input, day) => observe(input, request, { animal: 'm', recording: `${day}`, label: 'a' })),
        ),
      )
    }
    for (const measure of measures) {
      const observed = repeats.map((days) => days.flatMap((of) => of(measure)))
      const readings = {
        'a recording': observed.map((days) => days[0]),
        'an animal': observed.map((days) => summarise(days, ['a'], false, 'ratio').animals[0]),
      }
      for (const [unit, all] of Object.entries<Reading[]>(readings)) {
        const truth = mean(all.map(({ value }) => value))
        rates.push(
          coverage(`\`study\`: ${measure} of ${unit}`, '8 of 20 Poisson neurons, 40 trials', all, ({ ci95 }) =>
            covers(ci95, truth),
          ),
        )
      }
    }
  }
  return rates
}

export const CALIBRATIONS: Calibration[] = [
  { title: 'Across animals: a condition within recordings', run: withinRates },
  { title: 'Across animals: groups', run: groupRates },
  { title: 'Across animals: the bars of recordings and animals', run: barRates },
]
