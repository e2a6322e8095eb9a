import type { Warning } from '../core/errors.ts'
import type { JobStatus } from '../service/pool/job.ts'

const CLEAR_LINE = '\r\u001b[K'
/** In a log file, progress is a line every so often. */
const LOG_MILLISECONDS = 10_000

/** Names from files must not be able to send commands to the terminal. */
function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD')
}

export function print(text: string): void {
  process.stdout.write(`${plain(text)}\n`)
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`)
}

export function printNotice(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}${plain(text)}\n`)
}

export function printError(message: string): void {
  printNotice(`error: ${message}`)
}

export function printWarnings(warnings: Warning[]): void {
  for (const { message } of warnings) printNotice(`warning: ${message}`)
}

export function progressText({ title, stage, fraction, secondsLeft }: JobStatus): string {
  const left = secondsLeft === null ? '' : `, about ${Math.ceil(secondsLeft)} s left`
  return plain(`${stage || title}: ${Math.floor(100 * fraction)}%${left}`)
}

export function progressPrinter(): (jobs: JobStatus[]) => void {
  let logged = performance.now()
  return (jobs) => {
    const line = jobs.map(progressText)
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + line.join('').slice(0, process.stderr.columns - 1))
    else if (line.length > 0 && performance.now() - logged > LOG_MILLISECONDS) {
      logged = performance.now()
      printNotice(line.join(''))
    }
  }
}
