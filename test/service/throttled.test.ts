import { expect, it, onTestFinished, vi } from 'vitest'
import { throttled } from '../../src/service/session/throttled.ts'

it('passes on a lone early value when its time comes, and of a burst only the last', () => {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  const used = []
  const offer = throttled((value) => used.push(value), 400)
  offer('estimate')
  vi.advanceTimersByTime(399)
  expect(used).toEqual([])
  vi.advanceTimersByTime(1)
  for (const value of ['first', 'second']) offer(value)
  vi.advanceTimersByTime(1000)
  offer('late')
  expect(used).toEqual(['estimate', 'second', 'late'])
})
