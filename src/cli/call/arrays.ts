// A script's arrays become a NumPy archive, and so are read, checked and kept in a session as any file is.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import { sizeOf } from '../../formats/tree/node.ts'
import { npyOfColumn, npyOfDoubles, toNpz } from '../../formats/writers/numpy.ts'
import { safeFileName } from '../../service/names.ts'
import type { ArrayInput, Request } from './request.ts'
import { foldName } from './words.ts'

const value = z.union([z.number(), z.string(), z.boolean().transform(Number), z.null()])
// A vector may come as a matrix of one row or column, or from MATLAB as its only value.
const column = z.preprocess((given) => [given].flat(2), z.array(value))
const table = z.record(z.string(), column).default({})

/** The options that describe the arrays, by their folded names. All others are the command's. */
const described = z.looseObject({
  stimulus: column.optional(),
  trialtable: table,
  neurontable: table,
  neuronnames: column.optional(),
  recordingname: z.string().default('arrays'),
  axes: z.union([z.array(z.string()), z.string().transform((text) => text.split(','))]).optional(),
})

/** Just under 2 GB of doubles, which is the most that Node reads at once. */
const MOST_VALUES = 2.6e8

const refuse = (message: string) => new InputError('bad-arrays', message)

function describe(options: Request['options']) {
  const given = Object.entries(options).filter(([, each]) => each !== null)
  const parsed = described.safeParse(Object.fromEntries(given.map(([name, each]) => [foldName(name), each])))
  if (parsed.success) return parsed.data
  const [name] = given.find(([each]) => foldName(each) === parsed.error.issues[0].path[0]) ?? ['An option']
  throw refuse(`${name} is not valid. A vector holds numbers or text, and a table holds vectors by name.`)
}

/** Writes the archive into `folder`. Gives its path, and the command's options with those that read it. */
export function saveArrays(folder: string, array: ArrayInput, { options, language }: Request) {
  const { stimulus, trialtable, neurontable, neuronnames, recordingname, axes: givenAxes, ...rest } = describe(options)
  const { shape } = array
  const size = shape.join(' × ')
  if (shape.length === 0 || shape.includes(0))
    throw refuse('The responses are empty. Give an array of trials × neurons.')
  if (sizeOf(array) > MOST_VALUES)
    throw refuse(`The responses are ${size}, too many to hand over. Save them to a file, and give its path.`)
  if (!givenAxes && shape.length > 3)
    throw refuse(`The responses are ${size}. Say what each axis is with the option axes.`)
  if ('other' in rest)
    throw refuse(
      'Arrays cannot be compared with another file. Join their trials, and compare by a column of the trial table.',
    )

  // Frames of traces, or the bins of a track, are labelled by other options.
  const axes = givenAxes ?? ('layout' in rest ? undefined : ['trial', 'neuron', 'time'].slice(0, shape.length))
  const lengthOf = (axis: string) => (axes?.includes(axis) ? shape[axes.indexOf(axis)] : undefined)
  const [trials, neurons] = [lengthOf('condition') ?? lengthOf('trial'), lengthOf('neuron')]
  const namesColumn = stimulus?.length === 1 && typeof stimulus[0] === 'string'
  if (!stimulus && Object.keys(trialtable).length === 0 && !('events' in rest || 'track' in rest))
    throw refuse('Give the stimulus of each trial after the responses.')
  const names = neuronnames ?? (language === 'matlab' && neurons ? range(neurons).map((i) => i + 1) : undefined)
  if (names && new Set(names).size < names.length) throw refuse('Two neurons have the same name. Give each its own.')

  const members = new Map([['responses', npyOfDoubles(readFileSync(join(folder, 'responses')), array)]])
  const groups = [
    {
      of: 'trials',
      length: trials,
      columns: [['stimulus', namesColumn ? undefined : stimulus] as const, ...Object.entries(trialtable)],
    },
    { of: 'neurons', length: neurons, columns: [['neuron', names] as const, ...Object.entries(neurontable)] },
  ]
  for (const { of, length, columns } of groups) {
    for (const [name, values] of columns) {
      if (!values) continue
      if (members.has(name)) throw refuse(`The name "${name}" is taken. Call that column something else.`)
      if (length !== undefined && values.length !== length) {
        const advice = shape.includes(values.length) ? 'Transpose the responses' : `Give one for each of the ${of}`
        throw refuse(
          `The responses are ${size}, which is ${length} ${of}, but ${name} has ${values.length} values. ${advice}.`,
        )
      }
      members.set(name, npyOfColumn(values))
    }
  }
  const file = join(folder, `${safeFileName(recordingname)}.npz`)
  writeFileSync(file, toNpz(members))
  const chosen = namesColumn ? stimulus[0] : stimulus ? 'stimulus' : null
  const spelled = Object.entries(options).filter(([name]) => foldName(name) in rest)
  return {
    file,
    options: { counts: 'responses', stimulus: chosen, axes: axes ?? null, ...Object.fromEntries(spelled) },
  }
}
