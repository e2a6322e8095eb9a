/**
 * Passes on the latest value at most once in each interval, the first of which starts now. A value that comes too soon
 * is kept until its time, since it may be the only one: an estimate, say, whose interval takes a minute more.
 */
export function throttled<Value>(use: (value: Value) => void, milliseconds: number): (value: Value) => void {
  let used = performance.now()
  let latest: Value
  let timer: NodeJS.Timeout | undefined

  function flush(): void {
    clearTimeout(timer)
    timer = undefined
    use(latest)
    used = performance.now()
  }

  return (value) => {
    latest = value
    const wait = used + milliseconds - performance.now()
    if (wait <= 0) flush()
    else timer ??= setTimeout(flush, wait).unref()
  }
}
