import { type Control, InputError } from '../../../core/errors.ts'
import { sharedArray } from '../../../core/numeric/matrix.ts'
import { listAt, type Ragged } from '../../../core/recording/dataset.ts'
import type { Level } from '../../../core/recording/recording.ts'
import { checkLimit } from '../../limits.ts'
import { eachBlock, type NumberArray, numbers, sizeOf, stage } from '../../tree/node.ts'
import type { Vector } from '../../tree/table.ts'
import { keysOf } from '../keys.ts'

/** Each neuron's spike times, not yet read. */
export interface Trains {
  /** How many spikes each neuron has. */
  counts: number[]
  /** About the times of the first and last spikes, in the file's unit, from a few reads. */
  first: number
  last: number
  /** The times of a few neurons, in the order of the file. There are none if that would be slow. */
  probe(): ArrayLike<number>[]
  /** Each neuron's times, where the file keeps them apart. */
  vectors?: readonly NumberArray[]
  /** Calls `visit` with every spike's neuron and time, a block at a time. One number stands for a block's only neuron. */
  each(control: Control, visit: (neurons: Int32Array | number, times: ArrayLike<number>) => void): void
}

const PROBE = 4096
const PROBED = { neurons: 8, spikes: 2e6 }

function spanNearEnds(vectors: readonly NumberArray[]): { first: number; last: number } {
  const ends = vectors.flatMap((times) => {
    const size = sizeOf(times)
    return [...times.read(0, Math.min(size, PROBE)), ...times.read(Math.max(0, size - PROBE), size)].filter(
      Number.isFinite,
    )
  })
  return {
    first: ends.reduce((a, b) => Math.min(a, b), Infinity),
    last: ends.reduce((a, b) => Math.max(a, b), -Infinity),
  }
}

/** From one vector of times for each neuron. */
export function trainsFromList(vectors: readonly NumberArray[]): Trains {
  const probed = vectors.filter((_, i) => i % Math.ceil(vectors.length / 16) === 0)
  return {
    vectors,
    counts: vectors.map(sizeOf),
    ...spanNearEnds(probed),
    probe: () =>
      probed
        .slice(0, PROBED.neurons)
        .filter((vector) => sizeOf(vector) < PROBED.spikes / PROBED.neurons)
        .map((vector) => vector.read(0, sizeOf(vector))),
    each(control, visit) {
      vectors.forEach((vector, neuron) => {
        const part = stage(control, neuron / vectors.length, (neuron + 1) / vectors.length)
        eachBlock(vector, part, (times) => visit(neuron, times))
      })
    },
  }
}

function countIds(name: string, ids: NumberArray, control: Control): Map<number, number> {
  // Sorters number their clusters from zero, and counting those in an array is many times faster than in a Map.
  const small = new Float64Array(2 ** 16)
  const counts = new Map<number, number>()
  eachBlock(ids, control, (block, offset) => {
    for (let i = 0; i < block.length; i++) {
      const id = block[i]
      if ((id & 0xffff) === id) small[id]++
      else if (Number.isFinite(id)) checkLimit('neurons', counts.set(id, (counts.get(id) ?? 0) + 1).size)
      else
        throw new InputError(
          'missing-id',
          `${name} is missing for spike ${offset + i + 1}. Fill it in, or remove the spike.`,
        )
    }
  })
  small.forEach((spikes, id) => spikes > 0 && counts.set(id, spikes))
  return counts
}

/** From a time and a neuron's id for each spike. The ids in `listed` keep their places even with no spikes. */
export function trainsFromColumns(time: Vector, neuron: Vector, listed: readonly number[], control: Control) {
  checkLimit('spikes', time.length)
  const times = time.numbers()
  const named = neuron.isText ? keysOf(neuron.name, neuron.values()) : null
  const codes = named ? numbers(named.index) : neuron.numbers()
  const counts = countIds(neuron.name, codes, control)
  const sorted = [...new Set([...counts.keys(), ...listed])].sort((a, b) => a - b)
  const places = new Map(sorted.map((id, place) => [id, place]))
  const smallPlaces = new Int32Array(2 ** 16)
  for (const [id, place] of places) if ((id & 0xffff) === id) smallPlaces[id] = place
  const trains: Trains = {
    counts: sorted.map((id) => counts.get(id) ?? 0),
    ...spanNearEnds([times]),
    probe() {
      if (time.length > PROBED.spikes) return []
      const [all, ids] = [times, codes].map((array) => array.read(0, time.length))
      return sorted.slice(0, PROBED.neurons).map((id) => all.filter((_, spike) => ids[spike] === id))
    },
    each(control, visit) {
      eachBlock(times, control, (block, offset) => {
        const ids = codes.read(offset, offset + block.length)
        const neurons = new Int32Array(ids.length)
        for (let i = 0; i < ids.length; i++) {
          neurons[i] = (ids[i] & 0xffff) === ids[i] ? smallPlaces[ids[i]] : (places.get(ids[i]) ?? 0)
        }
        visit(neurons, block)
      })
    },
  }
  const ids: Level[] = named?.ids ?? sorted
  return { trains, ids }
}

function isAscending(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false
  return true
}

/** The times in seconds, ascending within each neuron. Missing times, with which files pad, are passed over. */
export function readTrains(
  trains: Pick<Trains, 'counts' | 'each'>,
  unitsPerSecond: number,
  control: Control,
  shared = true,
): Ragged {
  let total = 0
  const starts = trains.counts.map((spikes) => (total += spikes) - spikes)
  checkLimit('spikes', total)
  // The collector does not count shared memory, so it would let short-lived shared arrays pile up.
  const values = shared ? sharedArray(total) : new Float64Array(total)
  const ends = Int32Array.from(starts)
  trains.each(stage(control, 0, 0.9), (neurons, times) => {
    for (let i = 0; i < times.length; i++) {
      const neuron = typeof neurons === 'number' ? neurons : neurons[i]
      if (Number.isFinite(times[i])) values[ends[neuron]++] = times[i] / unitsPerSecond
    }
  })
  const offsets = new Int32Array(starts.length + 1)
  starts.forEach((start, neuron) => {
    control.checkpoint(0.9 + (0.1 * neuron) / starts.length)
    if (start > offsets[neuron]) values.copyWithin(offsets[neuron], start, ends[neuron])
    offsets[neuron + 1] = offsets[neuron] + ends[neuron] - start
    const train = listAt({ values, offsets }, neuron)
    if (!isAscending(train)) train.sort()
  })
  return { values: values.subarray(0, offsets[starts.length]), offsets }
}
