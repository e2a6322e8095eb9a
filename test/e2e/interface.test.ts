import { readFileSync } from 'node:fs'
import { describe, expect, it, vi } from 'vitest'
import { json } from '../support/cli.ts'
import { ECKER_BATCH } from '../support/ecker.ts'
import { hasReference } from '../support/reference.ts'
import { scratch, writeCounts } from '../support/scratch.ts'
import { hasElectron, launchInTest, PATIENCE, see } from '../support/window.ts'

async function withSample(title = 'V1 with attention') {
  const user = await launchInTest()
  await user.page.getByRole('button', { name: title }).click()
  await user.settled()
  return user
}

const names = ({ page }) => page.getByRole('treeitem').filter({ hasText: 'Mine' })
const written = (path) => vi.waitFor(() => readFileSync(path, 'utf8'), PATIENCE)

describe.skipIf(!hasElectron)('in the window, a user can', () => {
  it('rename, annotate, duplicate, delete and undo by keyboard, and find the unnamed session after a quit', async () => {
    const user = await withSample()
    const { page } = user
    await page.keyboard.press('ControlOrMeta+k')
    await page.getByRole('combobox', { name: 'Find' }).fill('d prime')
    await page.keyboard.press('Enter')
    await see(page.getByRole('heading', { level: 1 })).toHaveText('Fisher information')
    await user.settled()
    await page.getByRole('tree').press('F2')
    await page.getByRole('textbox', { name: 'Name' }).fill('<b>Mine</b>')
    await page.keyboard.press('Enter')
    // A dialog gives the focus back a moment after it has closed.
    await see(page.getByRole('tree')).toBeFocused()
    await page.getByRole('textbox', { name: 'Notes' }).fill('For figure 2')
    await page.keyboard.press('ControlOrMeta+d')
    await see(names(user)).toContainText(['<b>Mine</b>', '<b>Mine</b> copy'])
    await see(page.getByRole('heading', { level: 1 })).toHaveText('<b>Mine</b> copy')
    await page.getByRole('tree').press('ArrowUp')
    await page.keyboard.down('Delete')
    await see(page.getByRole('heading', { level: 1 })).toContainText('V1 with attention')
    // Held down, the key repeats, now on the recording.
    await page.keyboard.down('Delete')
    await page.keyboard.up('Delete')
    await see(names(user)).toHaveCount(1)
    await page.keyboard.press('ControlOrMeta+z')
    await see(names(user)).toHaveCount(2)
    await see(page.getByRole('heading', { level: 1 })).toHaveText('<b>Mine</b>')
    await user.app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('duplicate').click())
    await see(names(user)).toHaveCount(3)
    await user.quit()

    const again = await launchInTest({ home: user.home })
    await again.select('<b>Mine</b>')
    await see(again.page.getByRole('textbox', { name: 'Notes' })).toHaveValue('For figure 2')
  })

  it('see a live page follow its options, and go on working while a long SSI runs, then cancel it', async () => {
    const user = await withSample()
    const { page, button } = user
    await user.newAnalysis('ssi')
    await page.getByRole('textbox', { name: /target error/i }).fill('0.0002')
    await page.getByText('More options').click()
    await page.getByRole('textbox', { name: /samples/i }).fill('1000000')
    await page.keyboard.press('Tab')
    await button('Run').click()
    await see(page.getByText('Early result, still tightening')).toBeVisible()

    await user.select('Fisher information')
    await page.getByRole('combobox', { name: /first/ }).selectOption({ label: '90°' })
    await see(page.locator('.headline')).toContainText('90° and 120°')
    await page.getByRole('button', { name: /^Cancel Stimulus/ }).click()
    await see(page.getByRole('img', { name: 'cancelled' })).toBeVisible()
    await see(page.getByRole('progressbar')).toHaveCount(0)
  })

  it('edit a figure, keep the edits, and copy or save the figure and its numbers', async () => {
    const at = scratch()
    const user = await withSample()
    const { page, button, app } = user
    await user.show('Fisher information')
    await page
      .getByRole('button', { name: /^Edit / })
      .first()
      .click()
    await page.getByRole('textbox', { name: 'y axis label' }).fill('My label')
    await page.getByRole('checkbox', { name: 'y axis log' }).check()
    await user.show('Overview')
    await user.show('Fisher information')
    async function choose(item) {
      await page
        .getByRole('button', { name: /^Copy or save/ })
        .first()
        .click()
      await page.getByRole('menuitem', { name: item }).click()
    }

    await user.willSaveTo(at('figure.svg'))
    await choose('Save Figure…')
    await see(page.getByRole('img', { name: 'The figure as it will be saved' })).toBeVisible()
    await button('Save…').click()
    expect(await written(at('figure.svg'))).toContain('>My label<')
    await user.willSaveTo(at('numbers.json'))
    await choose('Save Numbers as JSON…')
    expect(JSON.parse(await written(at('numbers.json')))[0]).toHaveProperty('value')

    const onClipboard = (type) =>
      app.evaluate(
        async ({ clipboard }, wanted) =>
          (clipboard.availableFormats?.() ?? (await clipboard.read()).flatMap(({ types }) => types)).includes(wanted),
        type,
      )
    await choose('Copy Figure')
    await vi.waitUntil(() => onClipboard('image/png'), PATIENCE)
    await choose('Copy Numbers')
    await vi.waitUntil(() => onClipboard('text/plain'), PATIENCE)
    expect(await app.evaluate(({ clipboard }) => clipboard.readText())).toMatch(/^series\t/)
  })

  it('move a model’s parameters and watch its page follow', async () => {
    const { page } = await withSample('Direction-tuned population')
    const before = await page.locator('.headline').innerText()
    await page.getByRole('slider', { name: /window/i }).press('End')
    await see(page.locator('.headline')).not.toHaveText(before)
  })

  it('drop a file whose neurons have markup for names, and run a batch like it', async () => {
    const at = scratch()
    const neurons = ['<img src=x id=planted>', '<b>b</b>', 'c']
    const [first, ...others] = [0, 1, 2].map((seed) => writeCounts(at(`day${seed}.csv`), { seed, names: neurons }))
    const user = await launchInTest()
    const { page, button } = user
    const session = await page.context().newCDPSession(page)
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', {
        type,
        x: 300,
        y: 300,
        data: { items: [], files: [first], dragOperationsMask: 1 },
      })
    await button('Import').click()
    await user.show('Overview')
    await see(page.locator('.tile').first()).toContainText(neurons[0])
    await see(page.locator('#planted')).toHaveCount(0)

    await page.keyboard.press('ControlOrMeta+b')
    await user.willChoose(...others)
    await button('Add files…').click()
    await page.getByRole('dialog').getByLabel('Fisher information').check()
    await button('Run here').click()
    await see(page.locator('.headline')).toContainText('n = 3 recordings')
    await page.getByRole('combobox', { name: /^Show/ }).selectOption({ label: 'Each recording’s analyses' })
    await see(page.locator('.headline')).toContainText('3 of 3 recordings analysed')
    await user.willSaveTo(at('tidy.csv'))
    await user.menu('Save the tidy table', 'CSV…')
    expect(await written(at('tidy.csv'))).toContain('day2,day2.csv,fisher')
  })

  it.skipIf(!hasReference)(
    'open a batch from the command line, and see information across its 27 recordings',
    async () => {
      const path = scratch()('ecker.spikeinfo')
      await json('batch', ECKER_BATCH, '--session', path)
      const { page, settled } = await launchInTest({ files: [path] })
      await settled()
      await see(page.locator('.headline')).toContainText('27 of 27 recordings')
      await see(page.getByRole('figure', { name: /across recordings/ })).toBeVisible()
      await page.getByRole('checkbox', { name: /^Unfold everything/ }).check()
      await see(page.getByRole('row', { name: /undefined.*trials/ }).first()).toBeVisible()
    },
  )
})
