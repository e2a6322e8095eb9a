import { once } from 'node:events'
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { text } from 'node:stream/consumers'
import { expect, it } from 'vitest'
import { canLink } from '../support/abilities.ts'
import { serve } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'
import { until } from '../support/service.ts'

/** Starts our own server, and gives a way to send it requests. Only headers vary: every request goes to its own port. */
async function started(at = scratch(), ...words) {
  const { url: address, child } = await serve(at, ...words)
  const url = new URL(address)
  const token = url.hash.replace('#token=', '')
  const send = (path, { headers = {}, method = 'POST', body = '{}' } = {}) =>
    new Promise((resolve, reject) => {
      const sent = request({ host: url.hostname, port: url.port, path, method, headers }, async (response) =>
        resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
      )
      sent.on('error', reject).end(method === 'POST' ? body : undefined)
    })
  const authorised = { Authorization: `Bearer ${token}` }
  const call = async (name, input) =>
    JSON.parse((await send(`/api/${name}`, { headers: authorised, body: JSON.stringify(input) })).body)
  return { url, token, send, authorised, call, child }
}

it('answers only its own page, with its token, on loopback', async () => {
  const { url, token, send, authorised } = await started()
  const status = async (headers, path = '/api/app.state') => (await send(path, { headers })).status
  expect(url.hostname).toBe('127.0.0.1')
  expect(token).toMatch(/^[\w-]{32}$/)
  expect(await status({ ...authorised, Origin: url.origin })).toBe(200)
  expect(await status({ ...authorised, Host: 'localhost:9000', Origin: 'http://localhost:9000' })).toBe(200)

  for (const path of ['/api/app.state', '/api/events', '/api/upload']) {
    expect(await status({}, path)).toBe(401)
    expect(await status({ Authorization: `Bearer ${'x'.repeat(32)}` }, path)).toBe(401)
  }
  for (const Host of ['elsewhere.invalid', `127.0.0.1.elsewhere.invalid:${url.port}`])
    expect(await status({ ...authorised, Host })).toBe(403)
  for (const Origin of ['http://elsewhere.invalid', 'null', 'http://127.0.0.1:1'])
    expect(await status({ ...authorised, Origin })).toBe(403)
  expect((await send('/api/session.close', { headers: authorised, method: 'GET' })).status).toBe(405)
  expect((await send('/api/app.state', { headers: authorised, body: '{' })).status).toBe(400)
})

it('serves the interface under a content security policy, and no other file', async () => {
  const { send, token } = await started()
  const page = await send('/', { method: 'GET' })
  expect(page.headers['content-security-policy']).toContain("default-src 'none'")
  expect(page.body).not.toContain(token)
  for (const path of [
    '/../main/cli.js',
    '/assets/../../main/cli.js',
    '/assets/..%2f..%2fmain%2fcli.js',
    '/assets/..\\..\\main\\cli.js',
  ]) {
    expect((await send(path, { method: 'GET' })).status).toBe(404)
  }
})

it('lets the page choose files within its root alone, and replace none unasked', async () => {
  const [at, outside] = [scratch(), scratch()]
  writeFileSync(outside('private.csv'), '')
  mkdirSync(at('data'))
  writeFileSync(at('data', 'a.csv'), '')
  if (canLink) symlinkSync(outside(), at('link'), 'junction')
  const { call } = await started(at)
  expect((await call('files.list', { folder: ['data'] })).value.entries).toEqual([
    { name: 'a.csv', isFolder: false, bytes: 0 },
  ])
  expect((await call('files.choose', { place: ['data', 'a.csv'] })).value.name).toBe('a.csv')
  for (const place of [['..'], ['data', '../..'], ...(canLink ? [['link', 'private.csv']] : [])])
    expect((await call('files.choose', { place })).fault.code).toBe('outside-root')
  expect((await call('files.chooseTarget', { folder: ['data'], name: 'a.csv', replace: false })).fault.code).toBe(
    'file-exists',
  )
  expect((await call('files.chooseTarget', { folder: [], name: '../up.csv', replace: false })).value.name).toBe(
    'up.csv',
  )
})

it.skipIf(process.platform === 'win32')('stays up at the first Ctrl+C while a run’s ending is not saved', async () => {
  const at = scratch()
  mkdirSync(at('drive'))
  const { call, child } = await started(at, '--session', at('drive', 's.spikeinfo'))
  const value = async (name, input = {}) => (await call(name, input)).value
  const inputId = await value('model.addPreset', { preset: (await value('input.samples')).presets[0].id })
  await call('analysis.create', { kind: 'ssi', inputId, options: { samples: 1e7 } })
  rmSync(at('drive'), { recursive: true })
  await call('job.cancel', { id: (await value('app.state')).session.analyses[0].jobId })
  await until(async () => expect((await value('app.state')).session.unsavedReason).not.toBeNull())

  child.kill('SIGINT')
  expect(String(await once(child.stderr, 'data'))).toMatch(/not been saved.*Ctrl\+C again/)
  expect((await value('app.state')).session.analyses).toHaveLength(1)
  await until(() => expect(child.kill('SIGINT')).toBe(false))
})
