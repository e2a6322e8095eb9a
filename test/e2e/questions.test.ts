import { describe, it } from 'vitest'
import { scratch, writeCounts } from '../support/scratch.ts'
import { hasElectron, launchInTest, see } from '../support/window.ts'

const card = ({ page }, name) => page.getByRole('region', { name })

async function find({ page }, words) {
  await page.keyboard.press('ControlOrMeta+k')
  await page.getByRole('combobox', { name: 'Find' }).fill(words)
  await page.keyboard.press('Enter')
}

describe.skipIf(!hasElectron)('a recording', () => {
  it('opens on five answers, which follow the shared pair and filters, and Undo takes each edit back in turn', async () => {
    const user = await launchInTest()
    const { page } = user
    await user.startImport(writeCounts(scratch()('counts.csv')))
    await user.button('Import').click()
    await see(page.locator('[data-question] h2').filter({ hasText: '?' })).toHaveCount(5)
    for (const question of await page.locator('[data-question]').all()) {
      await question.scrollIntoViewIfNeeded()
      await see(question.locator('.headline')).toBeVisible()
      await question.locator('.frame').scrollIntoViewIfNeeded()
      await see(question.locator('canvas').first()).toBeVisible()
    }
    const summary = page.getByRole('main').locator('header').first()
    await card(user, 'Do correlations matter?')
      .getByRole('button', { name: /state = late/ })
      .click()
    await see(summary).toContainText('× 12 trials')
    await page.keyboard.press('ControlOrMeta+z')
    await see(summary).toContainText('× 24 trials')

    await user.select('Overview')
    await page.getByRole('tree').press('Delete')
    await see(card(user, 'Are these data sound?').getByRole('button', { name: 'Answer' })).toBeVisible()

    const headlines = ['How much information is there?', 'Do correlations matter?', 'Do conditions differ?'].map(
      (name) => card(user, name).locator('.headline'),
    )
    async function expectAbout(words) {
      await user.select('Do conditions differ?')
      for (const headline of headlines) await see(headline).toContainText(words)
    }
    await page.getByRole('combobox', { name: 'Pair: first' }).selectOption({ label: '90°' })
    await expectAbout(/\b90°.* 135°/)
    await find(user, 'exclude')
    await see(page.getByRole('combobox', { name: 'Filter trials' })).toBeFocused()
    await page.getByRole('combobox', { name: 'Filter trials' }).selectOption({ label: 'state' })
    await see(user.button('Undo the last edit')).toHaveAttribute('title', /filters/)
    const rule = page.getByRole('group', { name: 'Filter on state' })
    await rule.getByRole('button', { name: 'late', exact: true }).click()
    await see(summary).toContainText('× 12 trials')
    await user.select('Do conditions differ?')
    await see(card(user, 'Do conditions differ?').getByRole('alert')).toContainText('fewer than two values')

    await page.keyboard.press('ControlOrMeta+z')
    await see(summary).toContainText('× 24 trials')
    await page.keyboard.press('ControlOrMeta+z')
    await see(rule).toHaveCount(0)
    await page.keyboard.press('ControlOrMeta+z')
    await expectAbout('8 pairs of neighbouring stimuli')
    await see(page.getByRole('alert')).toHaveCount(0)
    await see(page.getByRole('treeitem', { name: 'Overview' })).toHaveCount(0)
    await page.keyboard.press('ControlOrMeta+z')
    await see(page.getByRole('treeitem', { name: 'Overview' })).toBeVisible()
  })
})
