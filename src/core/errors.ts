/** A fault in what the user gave us. Its message names the cause and the remedy, and is shown without a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError'
  /** A stable kebab-case name for the fault. */
  readonly code: string

  constructor(code: string, message: string) {
    super(message)
    this.code = code
  }
}

/** One way to deal with a warning. The window shows it as a button. */
export interface Remedy {
  label: string
  /** Changes to how the recording is read, under the names of the reading flags. */
  hints?: Record<string, unknown>
  /** Changes to the analysis's options, or the options of the analysis that `kind` names. */
  options?: Record<string, unknown>
  kind?: string
}

/** Something the user should know before trusting a result, including why a value in it is `null`. */
export interface Warning {
  /** A stable kebab-case name, for scripts. */
  code: string
  message: string
  remedies?: Remedy[]
}

/** Lets long work report how far it is, and be stopped. */
export interface Control {
  /** Reports the finished fraction, from 0 to 1, and throws if the work was cancelled. Cheap: call it often. */
  checkpoint(fraction?: number): void
}

/** For work that nobody watches. */
export const UNWATCHED: Control = { checkpoint: () => undefined }
