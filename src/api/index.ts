// The package's entry point. Whatever it exports is promised for good.
import type { Commands } from './commands.ts'
import { flatten } from './flatten.ts'
import { send } from './send.ts'

type Column = ArrayLike<number | string | boolean | null>
type Numbers = ArrayLike<number | null>

/** A recording that is already in memory. `null` and NaN are missing. */
export interface Arrays {
  /** Trials × neurons, or trials × neurons × time bins: nested, or flat with the last index changing fastest. */
  responses: ArrayLike<Numbers> | ArrayLike<ArrayLike<Numbers>> | { data: Numbers; shape: readonly number[] }
  /** A value for each trial. */
  stimulus: Column
  /** Further columns with a value for each trial, for options such as `by` and `where`. */
  trialTable?: Record<string, Column>
  /** By default, neurons are numbered from 0. */
  neuronNames?: Column
  /** Columns with a value for each neuron, for options such as `whereNeuron`. */
  neuronTable?: Record<string, Column>
  /** What a session calls it. */
  recordingName?: string
}

/** Arrays, the path of a file or of several, the contents of a model file, or `null` for a command that takes nothing. */
export type Input = Arrays | string | readonly string[] | { model: object } | null

export interface Control {
  /** Stops the work. The call then rejects with the signal's reason. */
  signal?: AbortSignal
  /** Called a few times a second. `fraction` runs from 0 to 1. */
  onProgress?: (progress: { stage: string; fraction: number; secondsLeft: number | null }) => void
}

/** Bad input or a bad option. The message names the cause and the remedy. */
export class SpikeInfoError extends Error {
  override readonly name: string = 'SpikeInfoError'
  /** A stable kebab-case name. `internal-error` is a fault in SpikeInfo. */
  readonly code: string
  /** The result, if the error came after it, as when a session could not be saved. */
  readonly result: unknown

  constructor(code: string, message: string, result?: unknown) {
    super(message)
    this.code = code
    this.result = result
  }
}

function describe(input: Input | undefined, options: object) {
  if (input === null || input === undefined) return { request: { options } }
  if (typeof input === 'string' || Array.isArray(input)) return { request: { files: [input].flat(), options } }
  if ('model' in input) return { request: { model: input.model, options } }
  const refuse = (message: string) => new SpikeInfoError('bad-arrays', message)
  if (!('responses' in input)) throw refuse('Give a path, { responses, stimulus }, or { model }.')
  const { responses, ...columns } = input
  const { data, shape } = flatten(responses, refuse)
  return { request: { array: { shape, order: 'row' }, options: { ...columns, ...options } }, data }
}

/**
 * Runs a command of the command line, and gives its JSON. Options are its flags in camel case. Read the result's `warnings`:
 * they say why any value is `null`, and what to doubt.
 *
 * @example
 * const { pairs } = await analyse('fisher', { responses, stimulus }, { pair: [0, 30] })
 */
export async function analyse<Name extends keyof Commands>(
  command: Name,
  input?: Input,
  options?: Commands[Name]['options'],
  control: Control = {},
): Promise<Commands[Name]['result']> {
  const { request, data } = describe(input, options ?? {})
  const { result, error } = await send({ command, ...request }, data, control)
  if (error) throw new SpikeInfoError(error.code, error.message, result)
  return result as Commands[Name]['result']
}
