import { shallowRef } from 'vue'
import type { Fault } from '../../service/reply.ts'

const SHOWN_MILLISECONDS = 5000

export class ServiceError extends Error {
  readonly fault: Fault

  constructor(fault: Fault) {
    super(fault.message)
    this.fault = fault
  }
}

export interface Notice {
  text: string
  /** An error stays until it is dismissed. */
  isError?: boolean
  action?: { label: string; run(): unknown }
}

export const notices = shallowRef<Notice[]>([])

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((each) => each !== notice)
}

export function notify(text: string, rest: Omit<Notice, 'text'> = {}): void {
  const notice = { text, ...rest }
  notices.value = [...notices.value.filter((each) => each.text !== text && each.isError).slice(-2), notice]
  if (!notice.isError) setTimeout(() => dismiss(notice), SHOWN_MILLISECONDS * (notice.action ? 2 : 1))
}

export function isCancellation(error: unknown): boolean {
  return error instanceof ServiceError && error.fault.type === 'cancelled'
}

export function messageOf(error: unknown): string {
  if (error instanceof ServiceError && error.fault.type !== 'bug') return error.message
  return `SpikeInfo met a fault of its own: ${error instanceof Error ? error.message : String(error)}`
}

export function reportError(error: unknown): void {
  if (isCancellation(error)) return
  if (!(error instanceof ServiceError) || error.fault.type === 'bug') console.error(error)
  notify(messageOf(error), { isError: true })
}
