// Trials that are cut from a stream, which says what was shown at each frame.
import { type Control, InputError } from '../../../core/errors.ts'
import { quantile } from '../../../core/numeric/vector.ts'
import type { Value } from '../../../core/recording/columns.ts'
import { stretchesOf } from '../../../core/recording/doubts/order.ts'
import type { Window } from '../../../core/recording/preparation.ts'
import type { Column } from '../../../core/recording/recording.ts'
import { isListed } from '../../../core/recording/stimulus-values.ts'
import type { Guess } from '../../guess.ts'
import { checkLimit } from '../../limits.ts'
import { entriesNamed, type Entry, lineage } from '../../tree/entries.ts'
import { isVector, type NumberArray, withoutProgress } from '../../tree/node.ts'
import { uniqueNames } from '../../tree/table.ts'
import { eachTile, transposed } from '../../tree/tiles.ts'
import { namesStimulus } from '../names.ts'
import { firstIndexOf } from '../neurons.ts'
import { askForWindow } from '../onsets.ts'
import { type Plan, toColumn } from '../plan.ts'
import { allSeries, chooseSeries, seriesAt } from '../series.ts'

const ONSET = 'onset'

/** The entry as frames × stimuli, if it is a matrix with a row or a column for each frame. */
function matrixOf({ node }: Entry, frames: number): NumberArray | null {
  if (node.kind !== 'numbers' || node.shape.length !== 2 || isVector(node) || !node.shape.includes(frames)) return null
  return node.shape[0] === frames ? node : transposed(node)
}

/** For each frame, the place of the one stimulus that is not zero, counted as the program that saved it would. */
function decodeOneHot(guess: Guess, entry: Entry, matrix: NumberArray, control: Control): Value[] {
  const first = firstIndexOf(guess.sources[entry.file])
  const shown = new Array<Value>(matrix.shape[0]).fill(null)
  eachTile(matrix, withoutProgress(control), ({ values, start, size, strides }) => {
    for (let a = 0; a < size[0]; a++) {
      for (let b = 0; b < size[1]; b++) {
        if (!values[a * strides[0] + b * strides[1]]) continue
        const [frame, stimulus] = [start[0] + a, start[1] + b + first]
        if (shown[frame] !== null) {
          throw new InputError(
            'not-one-hot',
            `${entry.path} shows stimuli ${shown[frame]} and ${stimulus} together at frame ${frame + 1}. Give it one a frame, or choose one of its columns, as in ${entry.path}(1) (--stimulus-stream).`,
          )
        }
        shown[frame] = stimulus
      }
    }
  })
  return shown
}

/** The addresses of what has a value for each frame and is named like a stimulus. */
export function findStreams(guess: Guess, traces: Entry, frames: number): string[] {
  const matrices = guess.entries.filter((entry) => entry !== traces && namesStimulus(entry) && matrixOf(entry, frames))
  const vectors = allSeries(guess).filter(
    ({ entry, vector }) =>
      vector.length === frames &&
      namesStimulus(vector) &&
      !matrices.includes(entry) &&
      (entry !== traces || entry.node.kind === 'sheet'),
  )
  const holdsStill = ({ vector }: (typeof vectors)[number]) => new Set(vector.values()).size < frames / 10
  return [...vectors.filter(holdsStill), ...matrices].map(({ path }) => path)
}

function readStream(guess: Guess, address: string, frames: number, control: Control): Column {
  const owners = entriesNamed(guess.entries, address)
  const inside = guess.entries.filter(
    (entry) => entry.node.kind !== 'group' && lineage(entry).some((each) => owners.includes(each)),
  )
  const matrix = inside.length === 1 ? matrixOf(inside[0], frames) : null
  if (!matrix) return toColumn(chooseSeries(guess, 'stimulusStream', address, frames, namesStimulus).vector)
  guess.settle('stimulusStream', inside[0].path)
  return { name: inside[0].name, values: decodeOneHot(guess, inside[0], matrix, control) }
}

/** A trial starts at each frame where the stream changes to something that is not missing. Blanks are left out later, as any are. */
export function cutStream(
  guess: Guess,
  address: string,
  times: Float64Array,
  control: Control,
): Pick<Plan, 'trialColumns' | 'stimuli'> & { window: Window } {
  const { name, values } = readStream(guess, address, times.length, control)
  const shown = stretchesOf(values).filter(({ value }) => value !== null)
  checkLimit('trials', shown.length)
  if (shown.length > times.length / 1.2 && new Set(values).size > times.length / 10)
    throw new InputError(
      'not-a-stream',
      `${name} changes at nearly every frame, so it has no trials. Read it as a tracked variable (--track, --bin).`,
    )
  if (shown.length === 0)
    throw new InputError('no-trials', `${name} never shows a stimulus. Choose another stream (--stimulus-stream).`)
  // Other values that are kept frame by frame describe a trial by what they are at its start, if the user names them.
  const wanted = [guess.hints.stimulus, ...(guess.hints.where ?? []).map(({ column }) => column)].filter(
    (each) => each !== name,
  )
  const others = wanted.flatMap((each) =>
    each
      ? seriesAt(guess, each)
          .filter((series) => series.vector.length === times.length && series.name !== name)
          .slice(0, 1)
      : [],
  )
  const described = [{ name, values }, ...[...new Set(others)].map(({ vector }) => toColumn(vector))]
  const onset = guess.settle('onset', uniqueNames([...described.map((column) => column.name), ONSET])[described.length])
  const isBlank = (value: Value) =>
    guess.hints.blank?.some((blank) => isListed(value, blank, { unit: guess.hints.unit ?? '' }))
  const lengths = shown
    .filter(({ value }) => !isBlank(value))
    .map(({ first, length }) => (times.at(first + length) ?? NaN) - times[first])
  const usual = Number(quantile(lengths.filter(Number.isFinite), 0).toPrecision(3))
  return {
    trialColumns: [
      ...described.map((column) => ({ name: column.name, values: shown.map(({ first }) => column.values[first]) })),
      { name: onset, values: shown.map(({ first }) => times[first]) },
    ],
    stimuli: [name],
    window: guess.settle('window', guess.hints.window ?? askForWindow(guess, 'each change of stimulus', usual)),
  }
}
