// The host of a browser tab, which reaches the service through `spikeinfo serve`.
import type { Host, HostEvent } from '../../bridge/host.ts'
import type { CallName } from '../../service/handlers/index.ts'
import type { Reply } from '../../service/reply.ts'
import { browseServer } from '../state/browsing.ts'
import { toBlob } from './blob.ts'

/** Requests can overtake one another. These are quick, and whatever is asked after one of them waits for it. */
const EDITS: string[] = [
  'analysis.configure',
  'analysis.setLook',
  'batch.setEdits',
  'history.step',
  'item.annotate',
  'model.edit',
  'recording.share',
] satisfies CallName[]

/** A request outlives its tab only if it is under 64 KiB, at up to three bytes a character. */
const MOST_KEPT_ALIVE = 20_000

/** Moves the token out of the address bar, into storage that only this tab and port can read. */
function takeToken(): string {
  const given = new URLSearchParams(location.hash.slice(1)).get('token')
  if (given) {
    sessionStorage.setItem('token', given)
    history.replaceState(null, '', '/')
  }
  return sessionStorage.getItem('token') ?? ''
}

export function browserHost(): Host {
  const headers = { Authorization: `Bearer ${takeToken()}` }
  const post = (route: string, body: BodyInit, keepalive = false) =>
    fetch(`/api/${route}`, { method: 'POST', headers, body, keepalive })

  async function ask<Value>(route: string, body: BodyInit, keepalive = false): Promise<Reply<Value>> {
    const response = await post(route, body, keepalive).catch(() => undefined)
    if (response?.ok) return (await response.json()) as Reply<Value>
    const message =
      (await response?.text()) ??
      'spikeinfo serve did not answer. Check that it is running. A folder cannot be uploaded: choose it on the server.'
    return { ok: false, fault: { type: 'input', code: 'no-server', message } }
  }

  let edited: Promise<unknown> = Promise.resolve()
  function call(name: string, input: unknown): Promise<Reply> {
    const [body, isEdit] = [JSON.stringify(input), EDITS.includes(name)]
    const reply = edited.then(() => ask(name, body, isEdit && body.length < MOST_KEPT_ALIVE))
    if (isEdit) edited = Promise.allSettled([reply])
    return reply
  }

  async function follow(listener: (event: HostEvent) => void): Promise<void> {
    const { ok, body } = await post('events', '')
    if (!ok || !body) return
    const reader = body.pipeThrough(new TextDecoderStream()).getReader()
    let partial = ''
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      const lines = (partial + read.value).split('\n')
      partial = lines.pop() ?? ''
      for (const line of lines) listener(JSON.parse(line) as HostEvent)
    }
  }

  return {
    call,
    listen(listener) {
      const lost = () => listener({ type: 'disconnected' })
      follow(listener).then(lost, lost)
    },
    chooseFiles: (purpose) => browseServer({ purpose }),
    chooseTarget: async (suggestedName) => (await browseServer({ suggestedName })).at(0) ?? null,
    acceptDropped: (file) => ask(`upload?name=${encodeURIComponent(file.name)}`, file),
    save(download) {
      const href = URL.createObjectURL(toBlob(download))
      Object.assign(document.createElement('a'), { href, download: download.name }).click()
      setTimeout(() => URL.revokeObjectURL(href), 60_000)
      return Promise.resolve({ ok: true, value: true })
    },
  }
}
