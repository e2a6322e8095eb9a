import { copyFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { hasBrowser } from '../support/abilities.ts'
import { visit } from '../support/browser.ts'
import { json } from '../support/cli.ts'
import { referenceRequest } from '../support/recordings.ts'
import { hasReference } from '../support/reference.ts'
import { scratch } from '../support/scratch.ts'
import { hasElectron, launchInTest, see } from '../support/window.ts'

const [V1] = referenceRequest('kohn-v1-monkey3').files
const SSI = 'Stimulus-specific information (SSI)'

async function readFirstPair({ page }) {
  await see(page.getByRole('row', { name: /^0° vs 30°/ }).first()).toContainText('0.0562')
  await see(page.getByRole('columnheader', { name: /corrected/i }).first()).toContainText('deg⁻²')
}

/** The text of a page, without the command, which names the session's file. */
async function pageText({ page, show, settled }, name) {
  await show(name)
  // Choosing a row unfolds its figure, which a page that is opened afresh does not remember.
  await page.getByLabel('Unfold everything').check()
  await settled()
  return (await page.locator('.page').innerText()).replace(/spikeinfo .*/, '')
}

it.skipIf(!hasElectron || !hasReference)(
  'goes from the V1 recording to saved results, and finds them again after a quit',
  async () => {
    const at = scratch()
    const user = await launchInTest()
    const { page, button } = user
    await user.startImport(V1)
    await see(page.locator('main')).toContainText('112 neurons, 12 directions × 200 trials')
    await button('Import').last().click()
    await user.settled()
    await user.show('Fisher information')
    await readFirstPair(user)
    await user.analyse('decode')

    // Three clicks to one neuron's marginal SSI: two to start the analysis, and one on the neuron.
    await user.analyse('ssi')
    const row = page.locator('tr.selectable:not(.chosen)').first()
    const neuron = await row.getByRole('cell').first().innerText()
    await row.click()
    await see(page.getByRole('figure', { name: new RegExp(`neuron ${neuron}\\b`, 'i') }).first()).toBeVisible()

    const names = ['Fisher information', 'Decode pairs', SSI]
    const before = []
    for (const name of names) before.push(await pageText(user, name))
    await user.willSaveTo(at('v1.spikeinfo'))
    await button('Save As…').click()
    await see(page.getByText(`Saved in ${at('v1.spikeinfo')}`)).toBeVisible()
    await user.quit()

    const again = await launchInTest({ home: user.home })
    await again.page.getByRole('button', { name: /^v1 / }).click()
    for (const [i, name] of names.entries()) expect(await pageText(again, name)).toBe(before[i])
    const { analyses } = await json('show', at('v1.spikeinfo'))
    expect(analyses.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['overview', 'fisher', 'decode', 'ssi']))
  },
)

it.skipIf(!hasBrowser || !hasReference)('does the same in a browser, through serve', async () => {
  const at = scratch()
  copyFileSync(V1, at('v1.mat'))
  const user = await visit(at)
  await user.button('Import a file…').click()
  await user.page.getByRole('checkbox', { name: 'v1.mat' }).check()
  await user.button('Open').click()
  await user.button('Import').click()
  await user.settled()
  await user.show('Fisher information')
  await readFirstPair(user)
  await user.analyse('decode')
  await user.analyse('ssi')
  const before = await pageText(user, SSI)
  expect(user.page.url()).not.toContain('token')
  const download = user.page.waitForEvent('download')
  await user.button('Report').click()
  await user.button('Save…').click()
  expect((await download).suggestedFilename()).toBe('Untitled session.html')
  await user.button('Save As…').click()
  await user.button('Save').click()
  await see(user.page.getByText('Saved in')).toBeVisible()
  expect(user.errors).toEqual([])
  await user.stop()
  // A call that was under way has an alert of its own.
  await see(user.page.getByRole('alert').filter({ hasText: 'not connected' })).toBeVisible()

  const again = await visit(at, [at('v1.spikeinfo')])
  expect(await pageText(again, SSI)).toBe(before)
  await again.show('Fisher information')
  await readFirstPair(again)
})
