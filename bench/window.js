// How quickly the real window answers. Needs a display, Electron and the reference recordings.
//   npm run bench:window [-- --large]
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { referenceRequest } from '../test/support/recordings.ts'
import { launch } from '../test/support/window.ts'
import { writeCounts } from './counts.js'
import { median, printTable, verdict } from './support.js'

const LAUNCHES = 5
const LARGE = 10_000
const { values: settings } = parseArgs({ options: { large: { type: 'boolean' } } })
const folder = mkdtempSync(join(tmpdir(), 'spikeinfo-bench-'))
const rows = []
const report = (what, value, unit, limit) =>
  rows.push([
    what,
    `${value.toFixed(unit === 'ms' ? 0 : 2)} ${unit}`,
    limit ? `${limit} ${unit} ${verdict(value < limit)}` : '',
  ])

/** Starts a timer in the main process and in the page. The longest gap between its ticks is the longest stall. */
async function watchStalls({ app, page }) {
  function watch() {
    let last = performance.now()
    globalThis.stall = 0
    setInterval(() => {
      globalThis.stall = Math.max(globalThis.stall, performance.now() - last)
      last = performance.now()
    }, 2)
  }
  const take = () => [globalThis.stall, (globalThis.stall = 0)][0]
  await Promise.all([app.evaluate(watch), page.evaluate(watch)])
  return () => Promise.all([app.evaluate(take), page.evaluate(take)])
}

/** Clicks within the page and times the answer there, so that the driver's own delays do not count. */
function clickUntil({ page }, target, done) {
  return page.evaluate(
    async ([clicked, condition]) => {
      const start = performance.now()
      document.querySelector(clicked).click()
      while (!document.querySelector(condition)) await new Promise((resume) => setTimeout(resume, 5))
      return (performance.now() - start) / 1000
    },
    [target, done],
  )
}

async function timeAnalysis(user, kind) {
  await user.button('New analysis').click()
  await user.page.getByRole('dialog').locator(`[data-kind="${kind}"]`).waitFor()
  await user.page.evaluate(() => document.querySelector('.page')?.classList.add('earlier'))
  const seconds = await clickUntil(
    user,
    `[role=dialog] [data-kind="${kind}"]`,
    '.page[aria-busy=false]:not(.earlier), main [role=alert]',
  )
  await user.page.waitForTimeout(1000)
  if (await user.page.locator('main [role=alert]').count())
    throw new Error(await user.page.locator('main [role=alert]').innerText())
  return seconds
}

const FIRST_ANSWER = '[data-question=soundness] .answer[aria-busy=false]'

async function importFile(user, path) {
  await user.startImport(path)
  await user.button('Import').last().click({ timeout: 300_000 })
  await user.page.locator(FIRST_ANSWER).waitFor({ timeout: 300_000 })
  await user.settled()
}

async function measureV1() {
  const [launches, pairs] = [[], []]
  for (let run = 0; run < LAUNCHES; run++) {
    const start = performance.now()
    const user = await launch({ home: join(folder, `home-${run}`) })
    await user.page.getByRole('button', { name: 'V1 with attention' }).waitFor()
    launches.push((performance.now() - start) / 1000)
    await importFile(user, referenceRequest('kohn-v1-monkey3').files[0])
    await user.settled()
    pairs.push(await timeAnalysis(user, 'fisher'))
    if (run === LAUNCHES - 1) await measureJobs(user)
    await user.quit()
  }
  report('Launch to a usable start screen', median(launches), 's', 2)
  report('V1’s twelve pairs on screen, straight after import', median(pairs), 's', 0.3)
}

async function measureJobs(user) {
  const stalls = await watchStalls(user)
  const worst = [0, 0]
  for (const kind of ['decode', 'compare', 'scaling', 'reconstruct', 'discriminability', 'fit', 'ssi']) {
    const seconds = await timeAnalysis(user, kind)
    const [main, page] = await stalls()
    console.error(`${kind}: ${seconds.toFixed(1)} s; stalls of ${main.toFixed(0)} and ${page.toFixed(0)} ms`)
    worst.splice(0, 2, Math.max(worst[0], main), Math.max(worst[1], page))
  }
  report('Longest stall of the main process, over seven analyses of V1', worst[0], 'ms', 100)
  report('Longest stall of the page, over the same', worst[1], 'ms', 100)

  await user.page.getByRole('textbox', { name: /target error/i }).fill('0.0002')
  await user.page.keyboard.press('ControlOrMeta+Enter')
  await user.page.getByText('Early result, still tightening').waitFor()
  report(
    'Cancel, during a long SSI',
    await clickUntil(user, 'footer [aria-label^=Cancel]', '[aria-label=cancelled]'),
    's',
    1,
  )
  await user.page.waitForTimeout(500)
  const busy = () => user.app.evaluate(() => process.cpuUsage().user / 1000)
  const before = await busy()
  await user.page.waitForTimeout(500)
  report('Work by the pool from 0.5 to 1 s after Cancel', (await busy()) - before, 'ms', 100)
}

async function measureLarge() {
  const [data, session] = [join(folder, 'large.npz'), join(folder, 'large.spikeinfo')]
  writeCounts(data, LARGE, LARGE, 2)
  const peaks = []
  async function finish(user) {
    const metrics = await user.app.evaluate(({ app }) => app.getAppMetrics())
    peaks.push(metrics.reduce((total, { memory }) => total + memory.peakWorkingSetSize / 2 ** 20, 0))
    await user.quit()
  }
  async function time(what, stalls, work) {
    const start = performance.now()
    await work()
    const [main, page] = await stalls()
    rows.push([
      what,
      `${((performance.now() - start) / 1000).toFixed(1)} s`,
      `stalls: main ${main.toFixed(0)} ms, page ${page.toFixed(0)} ms`,
    ])
  }

  const first = await launch({ home: join(folder, 'home') })
  let stalls = await watchStalls(first)
  await time('Import, with the overview', stalls, async () => {
    await first.startImport(data)
    // The array is square, so the file cannot tell which axis holds the trials.
    await first.page
      .getByRole('button', { name: /^trial.*neuron/i })
      .first()
      .click({ timeout: 300_000 })
    await first.button('Import').click({ timeout: 300_000 })
    await first.page.locator(FIRST_ANSWER).waitFor({ timeout: 300_000 })
  })
  await time('Save As', stalls, async () => {
    await first.willSaveTo(session)
    await first.button('Save As…').click()
    await first.page.getByText('Saved in').waitFor()
  })
  await finish(first)

  const user = await launch({ home: join(folder, 'home'), files: [session] })
  stalls = await watchStalls(user)
  await time('Reopen', stalls, user.settled)
  await user.show('Overview')
  await time('Scroll through every neuron in 100 steps', stalls, () =>
    user.page.evaluate(async () => {
      for (let step = 1; step <= 100; step++) {
        for (const list of document.querySelectorAll('.scroller')) list.scrollTop = (list.scrollHeight * step) / 100
        await new Promise(requestAnimationFrame)
      }
    }),
  )
  for (const [kind, options] of [
    ['fisher', { alternatives: 'never' }],
    ['decode', { method: ['ridge'], splits: 2 }],
    ['scaling', {}],
  ]) {
    await time(`${kind} ${JSON.stringify(options)}`, stalls, () => runToEnd(user, kind, options))
  }
  await finish(user)
  report('Peak memory of all the app’s processes', Math.max(...peaks), 'GB', 4)
}

function runToEnd({ page }, kind, options) {
  return page.evaluate(
    async (wanted) => {
      const state = async () => (await window.spikeinfo.call('app.state', {}).then(JSON.parse)).value.session
      const created = await window.spikeinfo
        .call('analysis.create', {
          ...wanted,
          inputId: (await state()).inputs[0].id,
        })
        .then(JSON.parse)
      if (!created.ok) throw new Error(created.fault.message)
      while ((await state()).analyses.at(-1).status === 'running')
        await new Promise((resume) => setTimeout(resume, 200))
      const { error } = (await state()).analyses.at(-1)
      if (error) throw new Error(error)
    },
    { kind, options },
  )
}

try {
  await (settings.large ? measureLarge() : measureV1())
} finally {
  printTable(['what', 'measured', 'target'], rows)
  rmSync(folder, { recursive: true, force: true })
}
