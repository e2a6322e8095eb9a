import { existsSync, readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { ECKER_BATCH } from '../support/ecker.ts'
import { hasReference } from '../support/reference.ts'
import { scratch } from '../support/scratch.ts'
import { until } from '../support/service.ts'
import { hasElectron, launchInTest, see } from '../support/window.ts'

const [ECKER] = ECKER_BATCH

it.skipIf(!hasElectron || !hasReference)(
  'goes from a file of 27 recordings to a study by subject, and on to a PDF of three panels, in under 25 actions',
  { timeout: 600_000 },
  async () => {
    const at = scratch()
    const user = await launchInTest()
    const { page, button } = user
    let actions = 0
    /** A click, a choice from a list or a typed value is one action, and a file chosen in a dialog is another. */
    const act = (done, cost = 1) => done.then(() => (actions += cost))

    await act(user.startImport(ECKER), 2)
    await act(page.getByLabel('Answer', { exact: true }).selectOption({ label: 'data{7}.spikes' }))
    for (const [label, seconds] of [
      ['From (s)', '0'],
      ['To (s)', '0.5'],
    ]) {
      await act(page.getByLabel(label, { exact: true }).first().fill(seconds))
      await page.keyboard.press('Tab')
    }
    await see(page.locator('main')).toContainText('window of 0.5 s')
    await act(button('Import').last().click())
    await user.settled()

    await act(button('New study…').click())
    await user.willChoose(ECKER)
    await act(button('Add files…').click(), 2)
    await act(button('Run here').click())
    await see(page.getByLabel(/^subject of/)).toHaveCount(27)
    await act(page.getByLabel('Compare by', { exact: true }).selectOption({ label: 'subject' }))
    await expect
      .poll(() => page.locator('.headline').innerText(), { timeout: 400_000 })
      .toMatch(/for subject H than for subject D.* This test is about these recordings, and not about animals\.$/)
    await user.settled()

    await act(button('New manuscript figure').click())
    await act(button('Add panels…').click())
    for (const name of [/^Tuning of neuron/, /^Noise correlation matrix/, /neurons, by subject$/])
      await act(page.getByRole('dialog').getByRole('checkbox', { name, checked: false }).first().check())
    await act(button('Add').click())
    await see(page.getByRole('group', { name: /^Panel / })).toHaveCount(3)
    await user.willSaveTo(at('figure.pdf'))
    await act(user.menu('Save the figure', 'PDF…'), 3)

    await until(() => expect(existsSync(at('figure.pdf'))).toBe(true))
    const [, width] = /\/MediaBox \[0 0 ([\d.]+)/.exec(readFileSync(at('figure.pdf'), 'latin1'))
    expect((width / 72) * 25.4).toBeCloseTo(170, 2)
    expect(actions).toBeLessThan(25)
  },
)
