/** The text as one word of a POSIX shell, whatever it holds. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`
}

export function shellCommand(words: readonly string[]): string {
  return words.map(shellWord).join(' ')
}

/** PowerShell takes typographic quotes for quotes too. Outside them it reads `0,30` as an array, and `007` as a number. */
export function powerShellCommand(words: readonly string[]): string {
  const isPlain = (text: string) => /^((--)?[a-z][\w-]*|0|[1-9]\d{0,8})$/i.test(text)
  return words.map((text) => (isPlain(text) ? text : `'${text.replace(/['‘’‚‛]/g, '$&$&')}'`)).join(' ')
}

/**
 * cmd.exe keeps all but `%` as text between double quotes, so that is escaped outside them. The program then reads `""` as a
 * quote, and halves the backslashes before one.
 */
function cmdWord(text: string): string {
  if (/^[\w.:/\\-]+$/.test(text)) return text
  const quoted = (piece: string) => piece && `"${piece.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`
  return text.split('%').map(quoted).join('^%') || '""'
}

/** Null if a word holds a line break, at which cmd.exe would start another command. */
export function cmdCommand(words: readonly string[]): string | null {
  return words.some((text) => /\p{Cc}/u.test(text)) ? null : words.map(cmdWord).join(' ')
}
