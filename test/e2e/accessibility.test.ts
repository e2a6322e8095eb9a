import { AxeBuilder } from '@axe-core/playwright'
import { expect, it } from 'vitest'
import { hasBrowser } from '../support/abilities.ts'
import { visit } from '../support/browser.ts'
import { addEveryKind } from '../support/every-kind.ts'
import { scratch, writeCounts } from '../support/scratch.ts'
import { openWorkspace } from '../support/service.ts'
import { hasElectron, launchInTest, see } from '../support/window.ts'

function inspector(page) {
  const faults = []
  async function check(screen) {
    await see(page.locator('[aria-busy=true]')).toHaveCount(0)
    const { violations } = await new AxeBuilder({ page })
      .setLegacyMode()
      .options({ resultTypes: ['violations'], preload: false })
      .analyze()
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
    faults.push(...serious.map(({ id, nodes }) => `${screen}: ${id}: ${nodes[0].html.slice(0, 200)}`))
    if (await page.locator('main').evaluate((main) => main.scrollWidth > main.clientWidth))
      faults.push(`${screen}: too wide`)
  }
  /** `last` is the part of the dialog that comes last. */
  async function checkDialog(name, open, last = ':scope') {
    await open()
    await see(page.getByRole('dialog').locator(last).first()).toBeVisible()
    await check(name)
    await page.keyboard.press('Escape')
    await see(page.getByRole('dialog')).toHaveCount(0)
    // The focus is given back in a task of its own, which would close a menu that had opened meanwhile.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)))
  }
  return { faults, check, checkDialog }
}

it.skipIf(!hasElectron).each(['light', 'dark'])(
  'no screen has a serious accessibility fault, or is wider than the window, in the %s theme',
  { timeout: 400_000 },
  async (theme) => {
    const maker = openWorkspace()
    await addEveryKind(maker)
    await maker.saveAs(maker.at('all.spikeinfo'))
    await maker.call('session.close')

    const user = await launchInTest({ dark: theme === 'dark' })
    const { page, button } = user
    const { faults, check, checkDialog } = inspector(page)

    await see(page.getByText('Simulated examples')).toBeVisible()
    await check('start')
    await user.startImport(maker.at('counts.csv'))
    await see(button('Import')).toBeEnabled()
    await check('import')
    await user.startImport(maker.at('all.spikeinfo'))
    await user.settled()

    await page.evaluate(() => localStorage.setItem('unfold', 'all'))
    await page.reload()
    await user.settled()
    const rows = page.getByRole('treeitem').filter({ hasNotText: /\?$/ })
    for (let i = 0; i < (await rows.count()); i++) {
      await rows.nth(i).click()
      const name = await rows.nth(i).innerText()
      await see(page.getByRole('heading', { level: 1 })).toHaveText(name)
      await see(page.locator('main').locator('.headline, [data-kind]').first()).toBeVisible()
      await check(name)
    }

    await user.show('Fisher information')
    await page
      .getByRole('button', { name: /^Edit / })
      .first()
      .click()
    await page.getByText('More options').click()
    await checkDialog('help, and the figure editor', () =>
      page
        .getByRole('button', { name: /^About / })
        .first()
        .click(),
    )
    await checkDialog(
      'save figure',
      async () => {
        await page
          .getByRole('button', { name: /^Copy or save/ })
          .first()
          .click()
        await check('menu')
        await page.getByRole('menuitem', { name: 'Save Figure…' }).click()
      },
      'img',
    )
    await checkDialog('apply', () => user.menu('More actions', 'Apply to Another Recording…'))
    await checkDialog('rename', () => page.getByRole('tree').press('F2'))
    for (const [key, last] of [['k', '[role=option]'], ['l', '.choice'], ['e', '.choice'], ['b'], ['/']])
      await checkDialog(`Ctrl+${key}`, () => page.keyboard.press(`ControlOrMeta+${key}`), last)
    await user.select('spikes')
    await user.menu('More actions', 'Adjust a Copy…')
    await see(page.getByText('Nothing has been changed yet.')).toBeVisible()
    await check('adjust')
    expect(faults).toEqual([])
  },
)

it.skipIf(!hasBrowser).each(['light', 'dark'])(
  'nor has a dialog of a server’s files, or one that asks for confirmation, in the %s theme',
  async (theme) => {
    const at = scratch()
    writeCounts(at('counts.csv'))
    const { page, button, settled, menu } = await visit(at, [], theme)
    const { faults, checkDialog } = inspector(page)
    await checkDialog('choose', () => button('Import a file…').click(), '[type=checkbox]')
    await button('One bell-shaped neuron').click()
    await settled()
    await checkDialog('save', () => button('Save As…').click(), '.entry')
    await menu('Untitled session', 'New Session')
    await checkDialog('confirm', () => button('Discard this draft').click())
    expect(faults).toEqual([])
  },
)
