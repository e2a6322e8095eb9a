// Follows docs/tutorial.md in the real window, and saves its pictures. Every recording in them is simulated.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { launch } from '../test/support/window.ts'

const FOLDER = 'docs/images'
mkdirSync(FOLDER, { recursive: true })
const home = mkdtempSync(join(tmpdir(), 'spikeinfo-pictures-'))
const table = join(home, 'simulated.csv')
execFileSync(process.execPath, ['bin/spikeinfo.js', 'synthesize', '--out', table])

const user = await launch({ home })
const { page, button } = user

async function shoot(name) {
  await page.mouse.move(0, 0)
  await page.evaluate(() => document.activeElement.blur())
  await page.waitForTimeout(1200)
  await page.screenshot({ path: `${FOLDER}/${name}.png` })
}

try {
  await page.setViewportSize({ width: 1280, height: 800 })
  await page.getByText('Simulated examples').waitFor()
  await shoot('start')
  await user.startImport(table)
  await page
    .getByText(/\d+ neurons, /)
    .first()
    .waitFor()
  await shoot('import')
  await button('Cancel').click()

  await page.getByRole('button', { name: 'V1 with attention' }).click()
  await user.settled()
  await shoot('questions')
  await user.select('Do conditions differ?')
  await page.locator('[data-question=stimuli] .headline').waitFor()
  await user.settled()
  await user.select('Do conditions differ?')
  await shoot('conditions')

  await page.keyboard.press('ControlOrMeta+k')
  await page.getByRole('combobox', { name: 'Find' }).fill('noise correlations')
  await shoot('palette')
  await page.keyboard.press('Escape')

  await user.show('Fisher information')
  await shoot('fisher')

  await button('New manuscript figure').click()
  await button('Add panels…').click()
  for (const name of [/^Information at each pair/, /^Information with, without/, /in each condition/])
    await page.getByRole('dialog').getByRole('checkbox', { name }).first().check()
  await button('Add').click()
  await page
    .getByRole('group', { name: /^Panel / })
    .nth(2)
    .waitFor()
  await page.getByRole('main').getByRole('img').first().waitFor()
  await shoot('manuscript')
} finally {
  await user.quit()
  rmSync(home, { recursive: true, force: true })
}
