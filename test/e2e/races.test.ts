// Each test holds a call back, so that what a slow machine or network would allow happens every time.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { hasBrowser, ROOT } from '../support/abilities.ts'
import { visit } from '../support/browser.ts'
import { scratch } from '../support/scratch.ts'
import { hasElectron, launchInTest, see } from '../support/window.ts'

/** A session with an analysis of every kind. */
function sessionIn(at) {
  copyFileSync(`${ROOT}/test/fixtures/format-1.spikeinfo`, at('all.spikeinfo'))
  return at('all.spikeinfo')
}

async function showing(name, at = scratch()) {
  const user = await visit(at, [sessionIn(at)])
  await user.show(name)
  return user
}

const textbox = ({ page }, name) => page.getByRole('textbox', { name, exact: true })
const firstOfPair = ({ page }) => page.getByRole('combobox', { name: /first/ })
const editFigure = ({ page }) =>
  page
    .getByRole('button', { name: /^Edit / })
    .first()
    .click()

/** Lists the calls of this name that the page makes from now on. */
function callsOf({ page }, name) {
  const calls = []
  page.on('request', (request) => request.url().endsWith(`/api/${name}`) && calls.push(request.postDataJSON()))
  return calls
}

describe.skipIf(!hasBrowser)('when answers are slow', () => {
  it('a result is marked for as long as it is not that of the options and selectors on show', async () => {
    const user = await showing('Fisher information')
    const { page } = user
    const stale = page.locator('.page.stale')

    const paging = await user.hold('analysis.page')
    await page.getByRole('button', { name: 'Next Pair' }).click()
    await see(stale).toContainText('0° and 45°')
    await page.getByRole('button', { name: 'Next Pair' }).click()
    paging.release()
    await see(page.locator('.page:not(.stale) .headline')).toContainText('90° and 135°')

    const [configuring, fetching] = [await user.hold('analysis.configure'), await user.hold('analysis.page')]
    await firstOfPair(user).selectOption({ label: '180°' })
    await see(stale).toContainText('90° and 135°')
    configuring.release()
    await fetching.asked
    await see(stale).toContainText('90° and 135°')
    fetching.release()
    await see(page.locator('.page:not(.stale) .headline')).toContainText('180° and 225°')

    await user.show('Plan an experiment')
    await textbox(user, 'Precision').fill('7')
    await page.keyboard.press('Enter')
    await see(page.getByRole('main').getByRole('alert')).toContainText('The last valid options still apply')
    await see(stale).toBeVisible()
  })

  it('changes arrive in the order that they were made, and another tab follows them', async () => {
    const user = await showing('Fisher information')
    const other = await user.openTab()
    await other.show('Fisher information')

    const first = await user.hold('analysis.configure')
    const sent = callsOf(user, 'analysis.configure')
    await firstOfPair(user).selectOption({ label: '90°' })
    await firstOfPair(user).selectOption({ label: '45°' })
    await textbox(user, 'Notes').fill('Mine')
    await first.asked
    expect(sent).toHaveLength(1)
    first.release()
    await see(other.page.locator('.headline')).toContainText('45° and 135°')
    await see(firstOfPair(other).locator(':checked')).toHaveText('45°')
    await see(textbox(other, 'Notes')).toHaveValue('Mine')
  })

  it('what is being typed stays, and a field never shows a number that was not applied', async () => {
    const user = await showing('Fisher information')
    const { page } = user
    await editFigure(user)
    const paging = await user.hold('analysis.page')
    await page.getByRole('button', { name: 'Next Pair' }).click()
    await textbox(user, 'Title').fill('Half a tit')
    paging.release()
    await see(page.locator('.headline')).toContainText('45° and 90°')
    await see(textbox(user, 'Title')).toHaveValue('Half a tit')

    // A tool has no recording, and New analysis must still offer one.
    await user.show('Fisher matrix')
    await user.newAnalysis('decode')
    await user.settled()
    const runs = callsOf(user, 'analysis.run')
    await textbox(user, 'Splits').fill('1O')
    await user.button('Run').click()
    await see(textbox(user, 'Splits')).toBeFocused()
    expect(runs).toEqual([])

    await user.show('Model overview')
    const window = page.getByRole('textbox', { name: /window/i })
    const before = await window.inputValue()
    await window.fill('-1')
    await page.keyboard.press('Enter')
    await see(page.getByRole('alert')).toBeVisible()
    await see(window).toHaveValue(before)
  })

  it('nothing is added twice, and what comes late does not take the user away', async () => {
    const user = await showing('Overview')
    const { page, button } = user
    const [created, applied] = [callsOf(user, 'analysis.create'), callsOf(user, 'analysis.apply')]
    const creating = await user.hold('analysis.create')
    await button('New analysis').click()
    await page.getByRole('dialog').locator('[data-kind=fisher]').dblclick()
    await user.show('Advice')
    const answered = page.waitForEvent('requestfinished', (request) => request.url().endsWith('analysis.create'))
    creating.release()
    await answered
    await see(page.getByRole('treeitem', { name: /^Fisher information.*2/ })).toBeVisible()

    const applying = await user.hold('analysis.apply')
    await user.menu('More actions', 'Apply to Another Recording…')
    await page.getByRole('dialog').getByRole('checkbox', { name: /other/ }).check()
    await button('Apply').dblclick()
    applying.release()
    await see(page.getByRole('dialog')).toHaveCount(0)
    await see(page.getByRole('heading', { level: 1 })).toHaveText('Advice')
    expect([created.length, applied.length]).toEqual([1, 1])
  })

  it('a file on the server is replaced only by the button that says so', async () => {
    const at = scratch()
    writeFileSync(at('precious.spikeinfo'), 'mine')
    const user = await showing('Plan an experiment', at)
    const { page, button } = user
    const asked = callsOf(user, 'files.chooseTarget')
    await page.keyboard.press('ControlOrMeta+s')
    await textbox(user, 'File name').fill('precious')
    await see(button('Replace the file')).toBeVisible()
    await page.keyboard.press('Enter')
    await button('Replace the file').click()
    await see(page.getByText(`Saved in ${at('precious.spikeinfo')}`)).toBeVisible()
    expect(asked).toHaveLength(1)
    expect(readFileSync(at('precious.spikeinfo'), 'latin1')).toMatch(/^SQLite/)
  })

  it('a double click opens one folder, and keys do not reach what a dialog or an import hides', async () => {
    const at = scratch()
    mkdirSync(at('b', 'inner'), { recursive: true })
    const user = await showing('Overview', at)
    const { page, button } = user
    const [listed, duplicated] = [callsOf(user, 'files.list'), callsOf(user, 'analysis.duplicate')]
    await button('Import').click()
    await button('b').click()
    await see(button('inner')).toBeVisible()
    // The second half of that double click, on the folder that is now in the same place.
    await button('inner').dispatchEvent('click', { detail: 2 })
    await page.keyboard.press('ControlOrMeta+d')
    await button('Cancel').click()

    await page.evaluate(() => {
      const clipboardData = new DataTransfer()
      clipboardData.setData('text/plain', 'stimulus\ta\n0\t1\n')
      window.dispatchEvent(new ClipboardEvent('paste', { clipboardData }))
    })
    await see(page.getByRole('region', { name: 'Preview' })).toBeVisible()
    await page.keyboard.press('ControlOrMeta+d')
    await button('Cancel').click()
    await see(page.getByRole('heading', { level: 1 })).toHaveText('Overview')
    expect([listed.map(({ folder }) => folder), duplicated]).toEqual([[[], ['b']], []])
  })
})

it.skipIf(!hasElectron)('what is typed and not yet entered survives a quit', async () => {
  const path = sessionIn(scratch())
  const user = await launchInTest({ files: [path] })
  await user.show('Plan an experiment')
  await textbox(user, 'Precision').fill('0.25')
  await user.quit()

  const again = await launchInTest({ files: [path] })
  await again.select('Plan an experiment')
  await see(textbox(again, 'Precision')).toHaveValue('0.25')
})
