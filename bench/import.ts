// node bench/import.ts [WORD]: imports large generated files, each in a process of its own. It needs 5 GB of disk.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { UNWATCHED } from '../src/core/errors.ts'
import { sum } from '../src/core/numeric/vector.ts'
import { type ImportRequest, inspect, load } from '../src/formats/index.ts'

const MEASURE = '--measure'

/** Processor time, which other programs disturb less than they do the clock. */
function busyMilliseconds(): number {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

/** The longest time between checkpoints is how long Cancel could take. */
async function measure(request: ImportRequest) {
  const start = busyMilliseconds()
  let [last, longest] = [start, 0]
  const checkpoint = () => {
    const now = busyMilliseconds()
    ;[last, longest] = [now, Math.max(longest, now - last)]
  }
  const total = sum((await load(request, { checkpoint })).recording.responses.data)
  checkpoint()
  const gigabytes = (process.resourceUsage().maxRSS * 1024) / 1e9
  await inspect({ ...request, suggesting: true }, UNWATCHED)
  return {
    total,
    gigabytes,
    seconds: (last - start) / 1000,
    cancel: longest / 1000,
    preview: (busyMilliseconds() - last) / 1000,
  }
}

function gigabytesIn(folder: string): number {
  return (
    sum(readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => statSync(join(folder, name)).size)) /
    1e9
  )
}

async function report(word: string): Promise<void> {
  const { CASES } = await import('./import-files.ts')
  console.log('| file | size | import | peak memory | longest wait for Cancel | preview |\n|---|---|---|---|---|---|')
  for (const each of CASES.filter(({ name }) => name.includes(word))) {
    const folder = mkdtempSync(join(tmpdir(), 'spikeinfo-bench-'))
    try {
      const { total, ...request } = await each.write(folder)
      const output = execFileSync(process.execPath, [import.meta.filename, MEASURE, JSON.stringify(request)], {
        encoding: 'utf8',
      })
      const found = JSON.parse(output) as Awaited<ReturnType<typeof measure>>
      // Traces are in single precision.
      const slack = Number.isInteger(found.total) ? 0 : 1e-7 * total
      if (!(Math.abs(found.total - total) <= slack))
        throw new Error(`${each.name}: the responses sum to ${found.total}, not ${total}`)
      if (found.gigabytes > each.most) process.exitCode = 1
      const [seconds, cancel, preview] = [found.seconds, found.cancel, found.preview].map(
        (time) => `${time.toFixed(1)} s`,
      )
      const [size, memory] = [gigabytesIn(folder), found.gigabytes].map((amount) => `${amount.toFixed(2)} GB`)
      console.log(`| ${[each.name, size, seconds, memory, cancel, preview].join(' | ')} |`)
    } finally {
      rmSync(folder, { recursive: true })
    }
  }
}

const [first = '', request = ''] = process.argv.slice(2)
if (first === MEASURE) console.log(JSON.stringify(await measure(JSON.parse(request) as ImportRequest)))
else await report(first)
