import { range } from '../../core/numeric/vector.ts'
import { type Bytes, damaged, has, partOf } from '../bytes.ts'
import { checkLimit } from '../limits.ts'
import { group, type Group, labels, type Node, type NumberArray, numbers, once, unreadable } from '../tree/node.ts'
import { uniqueNames } from '../tree/table.ts'
import { type Scalar, storedArray, widthOf } from './binary.ts'

// NeuroExplorer's .nex and .nex5: a header, a header for each variable, and each variable's data. Times are in ticks.

const KIND = { neuron: 0, event: 1, interval: 2, waveform: 3, continuous: 5, marker: 6 }
const NAME_BYTES = 64

interface Variable {
  kind: number
  name: string
  offset: number
  /** How many times it has. A continuous variable has one for each unbroken fragment. */
  count: number
  tick: Scalar
  samples: { count: number; rate: number; type: Scalar; gain: number; shift: number; index: Scalar }
  /** `width` is that of a text, or `null` where the values are numbers. */
  marks: { fields: number; width: number | null }
}

const textIn = (stored: Buffer) => stored.toString('utf8').split('\0')[0].trim()
const long = (header: Buffer, at: number) => Number(header.readBigUInt64LE(at))

function nexVariable(header: Buffer, version: number): Omit<Variable, 'kind' | 'name'> {
  const [int, double] = [(at: number) => header.readUInt32LE(at), (at: number) => header.readDoubleLE(at)]
  const shift = version >= 105 ? double(140) : 0
  return {
    offset: int(72),
    count: int(76),
    tick: 'i4',
    samples: { count: int(128), rate: double(112), type: 'i2', gain: double(120), shift, index: 'u4' },
    marks: { fields: int(132), width: int(136) },
  }
}

function nex5Variable(header: Buffer): Omit<Variable, 'kind' | 'name'> {
  const [int, double] = [(at: number) => header.readUInt32LE(at), (at: number) => header.readDoubleLE(at)]
  const scale =
    int(92) === 1
      ? ({ type: 'f4', gain: 1, shift: 0 } as const)
      : ({ type: 'i2', gain: double(136), shift: double(144) } as const)
  return {
    offset: long(header, 72),
    count: long(header, 80),
    tick: int(88) === 1 ? 'i8' : 'i4',
    samples: { count: long(header, 152), rate: double(96), ...scale, index: int(180) === 1 ? 'u8' : 'u4' },
    marks: { fields: int(172), width: int(168) === 1 ? null : int(176) },
  }
}

/** Gives the consecutive parts of a variable's data. */
class Parts {
  private readonly bytes: Bytes
  private at: number

  constructor(bytes: Bytes, { offset }: Variable) {
    this.bytes = bytes
    this.at = offset
  }

  take(size: number): Bytes {
    return partOf(this.bytes, (this.at += size) - size, size)
  }

  numbers(length: number, type: Scalar, convert = (value: number) => value): NumberArray {
    const stored = storedArray(this.take(length * widthOf(type)), type, true, { shape: [length], order: 'row' })
    const read = (from: number, to: number) => new Float64Array(stored.read(from, to)).map(convert)
    return { kind: 'numbers', shape: [length], order: 'row', read }
  }
}

function markFields(parts: Parts, { count, marks: { fields, width } }: Variable): [string, Node][] {
  checkLimit('items', Math.max(1, count) * fields)
  return Array.from({ length: fields }, (_, j) => {
    const name = textIn(parts.take(NAME_BYTES).read(0, NAME_BYTES)) || `field ${j + 1}`
    if (width === null) return [name, parts.numbers(count, 'u4')]
    const stored = parts.take(count * width)
    const read = once(() => {
      const all = stored.read(0, stored.size)
      return range(count).map((i) => textIn(all.subarray(i * width, (i + 1) * width)) || null)
    })
    return [name, { kind: 'labels', length: count, read }]
  })
}

/** Each sample's time, from the time and the first sample of each fragment. */
function signal(parts: Parts, starts: NumberArray, { count, samples }: Variable): Group {
  const firsts = parts.numbers(count, samples.index)
  const data = parts.numbers(samples.count, samples.type, (value) => value * samples.gain + samples.shift)
  const fragments = once(() => [starts.read(0, count), firsts.read(0, count)])
  const read = (from: number, to: number) => {
    const [times, first] = fragments()
    let k = 0
    return new Float64Array(to - from).map((_, i) => {
      while (k + 1 < count && first[k + 1] <= from + i) k++
      return times[k] + (from + i - first[k]) / samples.rate
    })
  }
  return group([
    ['timestamps', { ...data, read }],
    ['data', data],
  ])
}

export function readNex(bytes: Bytes): Group {
  const header = bytes.read(0, 284)
  const [version, frequency, count] = [header.readInt32LE(4), header.readDoubleLE(264), header.readUInt32LE(280)]
  if (!(frequency > 0 && frequency < Infinity)) throw damaged(bytes, 'the rate of its clock is not valid')
  const [start, size, parse] = has(header, 'NEX5') ? [356, 244, nex5Variable] : [544, 208, nexVariable]
  checkLimit('neurons', count)
  const headers = bytes.read(start, count * size)
  const each = range(count).map((i) => headers.subarray(i * size, (i + 1) * size))
  const names = uniqueNames(each.map((stored, i) => textIn(stored.subarray(8, 8 + NAME_BYTES)) || `variable ${i + 1}`))
  const variables = each.map((stored, i) => ({
    kind: stored.readInt32LE(0),
    name: names[i],
    ...parse(stored, version),
  }))

  function contentOf(variable: Variable): Node {
    const parts = new Parts(bytes, variable)
    const times = () => parts.numbers(variable.count, variable.tick, (ticks) => ticks / frequency)
    switch (variable.kind) {
      case KIND.neuron:
      case KIND.event:
        return times()
      case KIND.interval:
        return group(
          [
            ['start_time', times()],
            ['stop_time', times()],
          ],
          'intervals',
        )
      case KIND.marker:
        return group([['start_time', times()], ...markFields(parts, variable)], 'intervals')
      case KIND.continuous:
        return signal(parts, times(), variable)
      default:
        return unreadable(variable.kind === KIND.waveform ? 'spike waveforms' : 'a population vector')
    }
  }

  const ofKind = (kind: number) => variables.filter((variable) => variable.kind === kind)
  const neurons = ofKind(KIND.neuron)
  const trains = neurons.map(contentOf)
  const units = group(
    [
      ['id', labels(neurons.map(({ name }) => name))],
      ['spike_times', { kind: 'list', shape: [trains.length], brackets: '{}', at: (i) => trains[i] }],
    ],
    'units',
  )
  const others = variables.filter(({ kind }) => kind !== KIND.neuron && kind !== KIND.event)
  return group([
    ...others.map((variable) => [variable.name, contentOf(variable)] as const),
    ...eventTable(ofKind(KIND.event).map((variable) => [variable.name, contentOf(variable)])),
    ['units', units],
  ])
}

/** Labs keep an event variable for each stimulus, so all are set in one table, in order of time, with their names. */
function eventTable(events: [string, Node][]): [string, Node][] {
  const lists = events.flatMap(([name, node]) => (node.kind === 'numbers' ? [{ name, node }] : []))
  const length = lists.reduce((total, { node }) => total + node.shape[0], 0)
  if (length === 0) return []
  const rows = once(() => {
    checkLimit('trials', length)
    const all = lists.flatMap(({ name, node }) => Array.from(node.read(0, node.shape[0]), (time) => ({ name, time })))
    return all.sort((a, b) => a.time - b.time)
  })
  const times = once(() => numbers(Float64Array.from(rows(), ({ time }) => time)))
  const table: [string, Node][] = [
    ['start_time', { kind: 'numbers', shape: [length], order: 'row', read: (from, to) => times().read(from, to) }],
    ['event', { kind: 'labels', length, read: () => rows().map(({ name }) => name) }],
  ]
  return [['events', group(table, 'intervals')]]
}
