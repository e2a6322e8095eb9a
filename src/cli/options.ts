// An analysis's options as command-line flags.
import { Command, Option } from 'commander'
import type { Analysis } from '../analyses/kit/analysis.ts'
import { fieldsOf, type NamedField } from '../analyses/kit/fields.ts'
import { flagOf } from '../formats/hints.ts'
import { type Options, parseOptions } from '../service/execute.ts'
import { parseFlag } from '../service/flags.ts'
import { addReadingOptions } from './reading.ts'

const PLACEHOLDERS: Record<NamedField['type'], string> = {
  number: '<n>',
  numbers: '<list>',
  choice: '<name>',
  choices: '<list>',
  flag: '',
  text: '<text>',
  pair: '<a,b>',
  level: '<value>',
  levels: '<list>',
  neurons: '<all|none|list>',
  column: '<name>',
  filters: '<name=value>',
  recording: '<file>',
}

function helpOf(field: NamedField): string {
  const choices = 'choices' in field ? ` From: ${field.choices.map(({ value }) => value).join(', ')}.` : ''
  const standard = field.default === undefined ? field.empty : JSON.stringify(field.default).replace(/["[\]]/g, '')
  return `${field.help}${choices}${standard && field.type !== 'flag' ? ` (default: ${standard})` : ''}`
}

export function addAnalysisOptions(command: Command, analysis: Analysis): Command {
  for (const field of fieldsOf(analysis.options)) {
    const flag = flagOf(field.name)
    if (field.type === 'flag') {
      command.option(flag, `${field.help}${field.default === true ? ' (on by default)' : ''}`)
      command.addOption(new Option(flag.replace('--', '--no-'), `turn ${flag} off`).hideHelp(field.default !== true))
    } else {
      const placeholder = field.type === 'column' && field.several ? '<list>' : PLACEHOLDERS[field.type]
      command.option(`${flag} ${placeholder}`, helpOf(field), (text, earlier: unknown) =>
        parseFlag(field, text, earlier),
      )
    }
  }
  return command
}

/** The options that were given as flags, checked, with defaults for the rest. */
export function optionsFrom(analysis: Analysis, flags: Record<string, unknown>): Options {
  const given = Object.keys(analysis.options.shape).flatMap((name) =>
    flags[name] === undefined ? [] : [[name, flags[name]] as const],
  )
  return parseOptions(analysis, Object.fromEntries(given), (_label, name) => flagOf(name))
}

/** Those of the flags for reading a recording that were given. */
export function readingFlagsGiven(flags: Record<string, unknown>): string[] {
  const { options } = addReadingOptions(new Command())
  return options.filter((option) => flags[option.attributeName()] !== undefined).map((option) => `--${option.name()}`)
}
