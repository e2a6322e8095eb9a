// Undoes what the shells of Windows do to a command, and does what they leave undone.
import type { Command, Option } from 'commander'
import { existsSync, globSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { takesList, takesTwo } from './shapes.ts'

/**
 * PowerShell reads `0,30` as an array, and hands it on as `0 30`. The commas come back where the spaces cannot be part of a
 * name: between numbers, and where exactly two items are wanted.
 */
function withCommas(option: Option, text: string): string {
  const items = text.trim().split(/\s+/)
  const isList = takesTwo(option) ? items.length === 2 : items.every((item) => Number.isFinite(Number(item)))
  return isList && items.length > 1 && !text.includes(',') ? items.join(',') : text
}

export function acceptSpacedLists({ options }: Command): void {
  for (const option of options.filter(takesList)) {
    const parse = option.parseArg?.bind(option) ?? ((text: string) => text)
    option.argParser<unknown>((text, earlier) => parse(withCommas(option, text), earlier))
  }
}

/** In the order that a POSIX shell would give. Only `*` and `?` are special, since Windows allows brackets in a name. */
function matchesOf(pattern: string): string[] {
  if (!/[*?]/.test(pattern) || existsSync(pattern)) return [pattern]
  let [folder, rest] = [dirname(pattern), basename(pattern)]
  while (/[*?]/.test(folder)) [folder, rest] = [dirname(folder), `${basename(folder)}/${rest}`]
  const found = globSync(rest.replace(/[[(]/g, '[$&]'), { cwd: folder })
  return found.length > 0 ? found.map((name) => join(folder, name)).sort() : [pattern]
}

/** For commands that take many files. Neither cmd.exe nor PowerShell expands `*.mat`, and nor does a script's call. */
export function expandWildcards(command: Command): void {
  if (!command.registeredArguments.at(0)?.variadic || command.getOptionValue('join') !== undefined) return
  command.args = command.args.flatMap(matchesOf)
  command.processedArgs[0] = command.args
}
