// Electron's security checklist, tried on our own window. The only address used is a loopback server of the test's own.
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { pathToFileURL } from 'node:url'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { ROOT } from '../support/abilities.ts'
import { scratch } from '../support/scratch.ts'
import { hasElectron, launchInTest, PATIENCE } from '../support/window.ts'

async function listeningServer() {
  const connections = []
  const server = createServer((_request, response) => response.end('hello')).on('connection', (socket) =>
    connections.push(socket),
  )
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close())
  return { url: `http://127.0.0.1:${server.address().port}/`, connections }
}

describe.skipIf(!hasElectron)('the window', () => {
  it('is sandboxed and isolated, on its own protocol, with no permissions', async () => {
    const { app, page } = await launchInTest()
    const preferences = await app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    )
    expect(preferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webSecurity: true,
      webviewTag: false,
    })
    expect(page.url()).toBe('app://spikeinfo/')
    expect(
      await page.evaluate(() => [typeof window.require, typeof window.process, Object.keys(window.spikeinfo)]),
    ).toEqual(['undefined', 'undefined', ['call', 'listen', 'chooseFiles', 'chooseTarget', 'acceptDropped', 'save']])
    const permissions = ['camera', 'microphone', 'geolocation', 'notifications', 'clipboard-read']
    const states = await page.evaluate(
      (names) => Promise.all(names.map(async (name) => (await navigator.permissions.query({ name })).state)),
      permissions,
    )
    expect(states).toEqual(permissions.map(() => 'denied'))
  })

  it('runs no injected script, goes nowhere, opens nothing and makes no request', async () => {
    const { url, connections } = await listeningServer()
    const file = scratch()('page.html')
    writeFileSync(file, 'mine')
    const { app, page, errors, quit } = await launchInTest()
    const navigation = await app.evaluateHandle(({ BrowserWindow }) => ({
      tried: new Promise((resolve) =>
        BrowserWindow.getAllWindows()[0].webContents.on(
          'will-frame-navigate',
          (event) => event.isMainFrame && resolve(event),
        ),
      ),
    }))
    const outcome = await page.evaluate(
      async ([address, local]) => {
        document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }))
        document.body.insertAdjacentHTML(
          'beforeend',
          `<img src="${address}" onerror="window.ran = true"><iframe src="${address}"></iframe>`,
        )
        const ended = (tag, event) =>
          new Promise((resolve) => document.querySelector(`body > ${tag}`).addEventListener(event, resolve))
        await Promise.all([ended('img', 'error'), ended('iframe', 'load')])
        const fetched = await Promise.all(
          [address, local].map((each) =>
            fetch(each).then(
              () => 'read',
              () => 'refused',
            ),
          ),
        )
        const opened = window.open(address)
        location.href = address
        return { ran: window.ran === true, fetched, opened }
      },
      [url, pathToFileURL(file).href],
    )
    expect(outcome).toEqual({ ran: false, fetched: ['refused', 'refused'], opened: null })
    expect(await navigation.evaluate(async ({ tried }) => (await tried).defaultPrevented)).toBe(true)
    // Below the page's policy, the whole browser session is closed to the network.
    expect(
      await app.evaluate(
        ({ net }, address) =>
          net.fetch(address).then(
            () => 'read',
            () => 'refused',
          ),
        url,
      ),
    ).toBe('refused')
    expect(app.windows()).toHaveLength(1)
    expect(connections).toEqual([])
    // Once the page has gone, it can log nothing more.
    await quit()
    expect(errors.splice(0).join()).toContain('Content Security Policy')
  })

  it('answers no other window, and reads no file that the user did not choose', async () => {
    const file = scratch()('private.csv')
    writeFileSync(file, 'stimulus,a\n0,1\n')
    const { app, page } = await launchInTest()
    const replies = await page.evaluate(
      (path) =>
        Promise.all([
          window.spikeinfo.call('import.inspect', { files: [path] }).then(JSON.parse),
          window.spikeinfo.acceptDropped(new File([], path)),
          window.spikeinfo.call('files.list', { folder: [] }).then(JSON.parse),
        ]),
      file,
    )
    expect(replies.map(({ fault }) => fault.code)).toEqual([
      expect.stringMatching(/not-chosen|bad-call/),
      'not-a-file',
      'no-browsing',
    ])

    const answer = await app.evaluate(async ({ BrowserWindow }, preload) => {
      const other = new BrowserWindow({ show: false, webPreferences: { preload } })
      await other.loadURL('app://spikeinfo/')
      const said = await other.webContents.executeJavaScript(
        `window.spikeinfo.call('app.state', {}).then(() => 'answered', String)`,
      )
      other.destroy()
      return said
    }, `${ROOT}/out/preload/index.cjs`)
    expect(answer).toContain('Only the app’s own page may call')
  })

  it('comes back, with its work, after the renderer crashes', async () => {
    const { app, page, settled } = await launchInTest()
    await page.getByRole('button', { name: 'V1 with attention' }).click()
    await settled()
    await app.evaluate(async ({ BrowserWindow }) => {
      const [{ webContents }] = BrowserWindow.getAllWindows()
      const reloaded = new Promise((resolve) => webContents.once('did-finish-load', resolve))
      process.kill(webContents.getOSProcessId(), 'SIGKILL')
      await reloaded
    })
    const text = () =>
      app.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
      )
    await vi.waitFor(
      async () => expect(await text()).toMatch(/Overview[^]*Fisher information[^]*60 neurons[^]*neurons carry/),
      PATIENCE,
    )
  })
})
