// One run of an analysis, as it is written in each shell and language.
import type { NamedField } from '../analyses/kit/fields.ts'
import { flagOf } from '../formats/hints.ts'
import type { Options } from './execute.ts'
import { flagValues, toFlags } from './flags.ts'
import { cmdCommand, powerShellCommand, shellCommand } from './shell.ts'

export interface Invocation {
  kind: string
  /** A session, and the recording or model in it. */
  source: { path: string; input: string } | null
  fields: NamedField[]
  options: Options
  seed: number
}

export interface Call {
  language: 'Shell' | 'PowerShell' | 'Command Prompt' | 'Python' | 'MATLAB'
  text: string
}

function wordsOf({ kind, source, fields, options, seed }: Invocation): string[] {
  const input = source ? [source.path, '--input', source.input] : []
  return ['spikeinfo', kind, ...input, ...toFlags(fields, options), '--seed', String(seed)]
}

/** Every option that has a value, as in the command. */
function namedValues({ source, fields, options, seed }: Invocation): [string, unknown][] {
  const own = fields.flatMap((field): [string, unknown][] => {
    const value = options[field.name]
    return value === undefined ? [] : [[field.name, field.type === 'filters' ? flagValues(field, value) : value]]
  })
  return source ? [['input', source.input], ...own, ['seed', seed]] : [...own, ['seed', seed]]
}

/** Those that an option might be called. The client puts `_` after them. */
const PYTHON_KEYWORDS = /^(and|as|class|except|for|from|global|in|is|lambda|not|or|pass|with)$/

function pythonValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(pythonValue).join(', ')}]`
  return typeof value === 'boolean' ? (value ? 'True' : 'False') : JSON.stringify(value)
}

function pythonCall(invocation: Invocation): string {
  const nameOf = (name: string) => flagOf(name).slice(2).replaceAll('-', '_').replace(PYTHON_KEYWORDS, '$&_')
  const path = invocation.source ? [pythonValue(invocation.source.path)] : []
  const named = namedValues(invocation).map(([name, value]) => `${nameOf(name)}=${pythonValue(value)}`)
  return `import spikeinfo\nresult = spikeinfo.${nameOf(invocation.kind)}(${[...path, ...named].join(', ')})`
}

function matlabValue(value: unknown): string {
  if (Array.isArray(value)) {
    const isNumeric = value.length > 0 && value.every((item) => typeof item === 'number')
    return isNumeric ? `[${value.join(' ')}]` : `{${value.map(matlabValue).join(', ')}}`
  }
  if (typeof value !== 'string') return String(value)
  const text = `'${value.replaceAll("'", "''")}'`
  // A line break cannot stand between quotes.
  return /\p{Cc}/u.test(text)
    ? `[${text.replace(/\p{Cc}/gu, (letter) => `', char(${letter.charCodeAt(0)}), '`)}]`
    : text
}

function matlabCall(invocation: Invocation): string {
  const path = invocation.source ? [invocation.source.path] : []
  return `result = spikeinfo(${[invocation.kind, ...path, ...namedValues(invocation).flat()].map(matlabValue).join(', ')});`
}

/** For the shell in which programs run commands: sh, or on Windows cmd.exe. */
export function commandOf(invocation: Invocation, platform = process.platform): string | null {
  return (platform === 'win32' ? cmdCommand : shellCommand)(wordsOf(invocation))
}

export function callsOf(invocation: Invocation, platform = process.platform): Call[] {
  const command = commandOf(invocation, platform)
  const isWindows = platform === 'win32'
  const calls: (Call | false)[] = [
    isWindows && { language: 'PowerShell', text: powerShellCommand(wordsOf(invocation)) },
    command !== null && { language: isWindows ? 'Command Prompt' : 'Shell', text: command },
    { language: 'Python', text: pythonCall(invocation) },
    { language: 'MATLAB', text: matlabCall(invocation) },
  ]
  return calls.filter((call) => call !== false)
}
