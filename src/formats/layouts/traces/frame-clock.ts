import { InputError } from '../../../core/errors.ts'
import { framesNotInSeconds, frameTimesIgnored } from '../../doubts/clocks.ts'
import type { Guess } from '../../guess.ts'
import type { TimeUnit } from '../../recipe.ts'
import { entriesNamed, type Entry, lineage } from '../../tree/entries.ts'
import { scalarOf } from '../../tree/table.ts'
import { namesCounter, namesFrameRate, namesFrames, namesFrameTimes, unitIn } from '../names.ts'
import { allSeries, checkClock, chooseSeries, looksLikeClock, numbersOf, type Series } from '../series.ts'
import { perSecondOf } from '../time-units.ts'
import { framePeriod } from './reading.ts'
import type { TraceSource } from './terms.ts'

export interface FrameClock {
  /** In seconds. */
  times: Float64Array
  /** The unit in which they were written. */
  unit: TimeUnit
}

/** The frame rate that the file states, as suite2p's Fall.mat does in `ops.fs`, and CaImAn in `params/data/fr`. */
function statedRate({ entries }: Guess): number | undefined {
  const stated = entries
    .filter((entry) => entry.file === 0 && namesFrameRate(entry))
    .map(({ node }) => Number(scalarOf(node)))
  const rates = [...new Set(stated.filter((rate) => rate > 0))]
  return rates.length === 1 ? rates[0] : undefined
}

/** The vectors that could hold the frames' times, and those among them that are named or placed as such. */
function findFrameTimes(
  guess: Guess,
  entry: Entry,
  { frames, clock }: TraceSource,
): { all: Series[]; likely: Series[] } {
  if (clock) return { all: [clock], likely: [clock] }
  const isOfTraces = (series: Series) => series.entry === entry && entry.node.kind === 'numbers'
  const couldBe = (series: Series) => looksLikeClock(series) || (namesFrameTimes(series) && !series.vector.isText)
  const all = allSeries(guess).filter(
    (series) => series.vector.length === frames && !isOfTraces(series) && couldBe(series),
  )
  const times = all.filter((series) => !namesCounter(series) && !namesFrames(series))
  const isNear = (series: Series) =>
    series.entry.file === 0 && lineage(entry).some((each) => each === series.entry.parent)
  const named = times.filter(namesFrameTimes)
  const counts = (series: Series) => framePeriod(numbersOf(series)) === 1
  const kinds = [named.filter(isNear), named, times.filter((series) => isNear(series) && !counts(series))]
  return { all, likely: kinds.find(({ length }) => length > 0) ?? [] }
}

function fromSeries(guess: Guess, series: Series): FrameClock {
  const written = checkClock(series.name, numbersOf(series), 'frame')
  const step = framePeriod(written)
  if (Number.isNaN(step))
    throw new InputError('bad-clock', `${series.name} never changes. Choose the times of the frames (--frame-times).`)
  const stated = guess.hints.timeUnit ?? unitIn(series) ?? (namesFrames(series) ? 'samples' : undefined)
  const unit = guess.settle(
    'timeUnit',
    stated ?? guess.query('timeUnit', framesNotInSeconds, { name: series.name, step })?.timeUnit ?? 's',
  )
  const perSecond = perSecondOf(guess, unit)
  return { times: written.map((time) => time / perSecond), unit }
}

/** Settles when each frame was taken: by the user's times or rate, else by what the file holds. Otherwise it asks. */
export function chooseFrameClock(guess: Guess, entry: Entry, source: TraceSource): FrameClock {
  const { frames, series, clock } = source
  const { frameTimes, sampleRate } = guess.hints
  if (frames < 2)
    throw new InputError('no-frames', 'The traces have fewer than two frames. Check which axis is time (--axes).')
  const { all, likely } = findFrameTimes(guess, entry, source)
  guess.options.frameTimes = all.map(({ path }) => path)
  guess.settle('sampleRate', sampleRate ?? null)
  if (clock && (frameTimes ? entriesNamed([clock], frameTimes).length > 0 : !sampleRate)) {
    guess.settle('frameTimes', clock.path)
    return fromSeries(guess, clock)
  }
  if (frameTimes)
    return fromSeries(
      guess,
      chooseSeries(guess, 'frameTimes', frameTimes, frames, (each) => likely.includes(each)),
    )
  guess.settle('frameTimes', null)
  const steady = (rate: number): FrameClock => ({
    times: Float64Array.from({ length: frames }, (_, k) => (series?.start ?? 0) + k / rate),
    unit: 's',
  })
  if (sampleRate) {
    const own = likely.at(0)
    if (own)
      guess.doubt(frameTimesIgnored, { name: own.name, address: own.path, times: numbersOf(own), rate: sampleRate })
    return steady(sampleRate)
  }
  if (series) return { times: checkClock('timestamps', series.times(frames), 'frame'), unit: 's' }
  if (likely.length > 0) {
    const paths = likely.map(({ path }) => path)
    const path = paths.length === 1 ? paths[0] : guess.ask('frameTimes', 'Which holds the times of the frames?', paths)
    return fromSeries(
      guess,
      chooseSeries(guess, 'frameTimes', path, frames, () => true),
    )
  }
  const pickled =
    guess.sources[0].root.role === 'suite2p'
      ? ' suite2p keeps it in ops.npy as fs, but that is a pickle, which is never opened.'
      : ''
  return steady(
    statedRate(guess) ??
      guess.stopToAsk(
        'sampleRate',
        `What is the frame rate, in hertz?${pickled} Frames that came unevenly need their times instead (--frame-times).`,
      ),
  )
}
