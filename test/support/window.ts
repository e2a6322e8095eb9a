import { _electron, expect } from '@playwright/test'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ROOT } from './abilities.ts'

/** Tests that need the real window use `skipIf(!hasElectron)`. */
export { hasElectron } from './abilities.ts'

/** Time enough for an analysis on a busy machine, in milliseconds. Set less to see a failure sooner. */
export const PATIENCE = Number(process.env.SPIKEINFO_PATIENCE ?? 90_000)

/** Playwright's assertions, which wait. */
export const see = expect.configure({ timeout: PATIENCE })

/** Steps that a user takes, in Electron or in a browser. */
export function driver(page) {
  const errors = []
  page.setDefaultTimeout(PATIENCE)
  page.on('pageerror', (error) => errors.push(error.stack))
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  const button = (name) => page.getByRole('button', { name, exact: true })

  /** Waits until, at one moment, no analysis is running and the page is that of the last result, and is drawn. */
  const settled = () =>
    page.waitForFunction(() => {
      const inView = (frame) =>
        frame.getBoundingClientRect().top < innerHeight && frame.getBoundingClientRect().bottom > 0
      return (
        document.querySelector('.layout :is(.headline, [role=alert], .waiting)') &&
        ![...document.querySelectorAll('.due')].some(inView) &&
        !document.querySelector('[aria-label=running], [aria-busy=true]') &&
        [...document.querySelectorAll('.frame')].filter(inView).every((frame) => frame.querySelector('canvas'))
      )
    })

  const select = (name) =>
    page
      .getByRole('treeitem')
      .filter({ has: page.getByText(name, { exact: true }) })
      .first()
      .click()

  async function show(name) {
    await select(name)
    await see(page.getByRole('heading', { level: 1 })).toHaveText(name)
    await settled()
  }

  async function newAnalysis(kind) {
    await button('New analysis').click()
    const choice = page.getByRole('dialog').locator(`[data-kind="${kind}"]`)
    const title = await choice.locator('b').innerText()
    const left = await page.locator('main').elementHandle()
    await choice.click()
    // The page that is being left may have the same title.
    await left.waitForElementState('hidden')
    await see(page.getByRole('heading', { level: 1 })).toContainText(title)
  }

  /** The whole of the results column, however far it scrolls. */
  async function screenshotAll(path) {
    const size = page.viewportSize()
    const hidden = await page.locator('main').evaluate((main) => main.scrollHeight - main.clientHeight)
    await page.setViewportSize({ ...size, height: size.height + hidden + 120 })
    await page.waitForTimeout(600)
    await page.screenshot({ path })
    await page.setViewportSize(size)
  }

  return {
    page,
    errors,
    button,
    settled,
    newAnalysis,
    screenshotAll,
    analyse: (kind) => newAnalysis(kind).then(settled),
    select,
    /** Opens a folded card of the page by its title. */
    unfold: (name) => page.getByRole('main').getByRole('button', { name, expanded: false }).first().click(),
    show,
    menu: async (opener, item) => {
      await button(opener).first().click()
      await page.getByRole('menuitem', { name: item, exact: true }).click()
    },
  }
}

/** Starts the built app in real Electron, at 1280 × 720. Pass the same `home` again to come back to its drafts. */
export async function launch({
  home = mkdtempSync(join(tmpdir(), 'spikeinfo-test-')),
  files = [],
  dark = false,
  executablePath = undefined,
} = {}) {
  const args = [...(executablePath ? [] : [ROOT]), `--user-data-dir=${join(home, 'chromium')}`, ...files]
  const app = await _electron.launch({
    args,
    executablePath,
    env: { ...process.env, SPIKEINFO_HOME: home },
    colorScheme: dark ? 'dark' : 'light',
  })
  const page = await app.firstWindow()
  const user = driver(page)
  await page.setViewportSize({ width: 1280, height: 720 })
  await page.locator('main').waitFor()

  /** The system's dialogs cannot be driven, so this answers for the user. The inspector now and then loses the reply. */
  const willAnswer = (method, answer) =>
    see(() =>
      app.evaluate(({ dialog }, given) => void (dialog[given.method] = async () => given.answer), { method, answer }),
    ).toPass({ timeout: 10_000 })
  const willChoose = (...filePaths) => willAnswer('showOpenDialog', { filePaths })
  const willSaveTo = (filePath) => willAnswer('showSaveDialog', { canceled: false, filePath })

  /** Gets as far as the import screen. */
  async function startImport(...paths) {
    await willChoose(...paths)
    await page.keyboard.press('ControlOrMeta+i')
  }
  return { ...user, app, home, willChoose, willSaveTo, startImport, quit: () => app.close() }
}

/** Launches for the length of a test, which fails if the page logs any error. */
export async function launchInTest(settings = {}) {
  const { onTestFinished } = await import('vitest')
  const user = await launch(settings)
  onTestFinished(async () => {
    await user.quit().catch(() => undefined)
    rmSync(user.home, { recursive: true, force: true, maxRetries: 3 })
    expect(user.errors).toEqual([])
  })
  return user
}
