// What an option takes, as its line in the help declares it. Schemas, scripts and PowerShell's lists all go by this.
import type { Option } from 'commander'

/** The parser of a flag that may be given many times. */
export function repeatable(text: string, earlier: string[] = []): string[] {
  return [...earlier, text]
}

/** `a,b` for `--pair <a,b>`. Empty for a switch. */
export function placeholderOf({ flags }: Option): string {
  return /<(.*)>/.exec(flags)?.[1] ?? ''
}

export const takesTwo = (option: Option) => /^\w+,\w+$/.test(placeholderOf(option))

export const takesList = (option: Option) => takesTwo(option) || /\blist\b/.test(placeholderOf(option))

export const takesFilter = (option: Option) => /^\w+=\w+$/.test(placeholderOf(option))

export const takesPath = (option: Option) => /\b(file|folder)\b/.test(placeholderOf(option))

export const isRepeatable = (option: Option) =>
  takesFilter(option) || option.parseArg === repeatable || option.description.includes('may be repeated')
