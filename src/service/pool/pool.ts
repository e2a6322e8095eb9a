import { availableParallelism } from 'node:os'
import { setFlagsFromString } from 'node:v8'
import { Piscina } from 'piscina'
import { InputError } from '../../core/errors.ts'
import { errorCode, fromReply, outOfMemory, type Reply } from '../reply.ts'
import { WORKER } from './location.ts'
import type { Order } from './worker.ts'

// Node 24 shares the code by which WebAssembly calls JavaScript between threads. If one thread asks for that code while another
// is collecting it, it is freed twice and the process dies. It becomes garbage when a thread ends, and each thread that loads
// our source strips its types with WebAssembly. So where pools follow one another, as in the tests, none is collected.
if (WORKER.pathname.endsWith('.ts')) setFlagsFromString('--no-wasm-code-gc')

export interface PoolSettings {
  /** The file that exports `work`. */
  worker?: URL
  threads?: number
  /** The cap on each thread's JavaScript heap. Typed arrays do not count towards it. */
  heapMegabytes?: number
  /** Whether the threads give way to a window that shares their cores. */
  courteous?: boolean
  /** How long a cancelled task may go on before its thread is ended. */
  graceMilliseconds?: number
}

/**
 * A fixed number of threads. Repeated termination can crash Electron, so one is ended only when its task has long ignored
 * Cancel, as a library might on a damaged file.
 */
export class Pool {
  readonly threads: number
  readonly graceMilliseconds: number
  private readonly piscina: Piscina<Order, Reply>

  constructor({
    worker = WORKER,
    threads = availableParallelism(),
    heapMegabytes = 4096,
    courteous,
    graceMilliseconds = 30_000,
  }: PoolSettings = {}) {
    this.threads = threads
    this.graceMilliseconds = graceMilliseconds
    this.piscina = new Piscina({
      filename: worker.href,
      minThreads: threads,
      maxThreads: threads,
      // A thread that waits in Atomics.wait collects no garbage, and so would keep closed recordings alive.
      atomics: 'disabled',
      recordTiming: false,
      // Otherwise a task that finds every thread busy goes to the back of the queue again.
      stricterFIFO: true,
      argv: courteous ? ['--courteous'] : [],
      // Left alone, each thread's young generation creeps up to well over 100 MB.
      resourceLimits: { maxOldGenerationSizeMb: heapMegabytes, maxYoungGenerationSizeMb: 48 },
    })
    // Raised when a thread dies between tasks. Piscina replaces it, and no work is affected.
    this.piscina.on('error', () => undefined)
  }

  /** If `signal` aborts while the task runs, its thread is replaced. */
  async send(order: Order, signal: AbortSignal): Promise<unknown> {
    const reply = await this.piscina.run(order, { signal }).catch((error: unknown) => {
      if (errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY') throw outOfMemory()
      if (!(error instanceof Error && /worker exited/i.test(error.message))) throw error
      throw new InputError('worker-died', 'A worker thread stopped unexpectedly. Nothing was lost: run this again.')
    })
    return fromReply(reply)
  }

  close(): Promise<void> {
    return this.piscina.destroy()
  }
}
