import AxeBuilder from '@axe-core/playwright'
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { range } from '../../src/core/numeric/vector.ts'
import { COUNTS, csv, ONSETS, SPIKES, STIMULI, write } from '../formats/support.ts'
import { hasReference, referencePath } from '../support/reference.ts'
import { hasElectron, launch, see } from '../support/window.ts'

describe.skipIf(!hasElectron)('a new user', () => {
  let user, actions
  beforeAll(async () => void (user = await launch()))
  beforeEach(() => void (actions = 0))
  afterAll(() => user.quit())

  const preview = () => user.page.getByRole('region', { name: 'Preview' })
  const field = (label) => user.page.getByLabel(label, { exact: true }).and(user.page.locator('input, select'))
  const slider = (name) => user.page.getByRole('slider', { name, exact: true })
  const answerTo = (question) => user.page.locator(`[data-question=${question}]`)
  const recording = (...parts) => referencePath('data', 'recordings', ...parts)

  /** One click, choice or typed value. It waits for the reading that it starts. */
  async function act(step) {
    actions++
    await step()
    await see(user.page.getByText(/^(Reading|Counting)…$/)).toHaveCount(0)
  }
  const press = (name) => act(() => user.page.getByRole('main').getByRole('button', { name, exact: true }).click())
  const type = (label, text) =>
    field(label)
      .fill(text)
      .then(() => user.page.keyboard.press('Enter'))
  const open = (...paths) => act(() => user.startImport(...paths).then(() => see(preview()).toContainText(/\w/)))

  async function drag(grip, share) {
    const [{ x, y, width, height }, plot] = await Promise.all([
      grip.boundingBox(),
      preview().locator('.plot').boundingBox(),
    ])
    await user.page.mouse.move(x + width / 2, y + height / 2)
    await user.page.mouse.down()
    await user.page.mouse.move(x + width / 2 + share * plot.width, y + height / 2, { steps: 3 })
    await user.page.mouse.up()
  }

  it('chooses the window and the baseline on the picture, by pointer and by keys', async () => {
    await open(
      write('spikes.csv', csv([['unit', 'time'], ...SPIKES.map(({ neuron, time }) => [neuron, time])])),
      write('trials.csv', csv([['onset', 'stimulus'], ...ONSETS.map((onset, trial) => [onset, STIMULI[trial]])])),
    )
    await press('0 to 1 s')
    // The picture runs from −1 to 2 s, in steps of 0.02 s.
    await act(() => drag(slider('Window end'), -0.2))
    await see(preview()).toContainText('window of 0.4 s')
    await slider('Window').press('ArrowRight')
    await slider('Window').press('Shift+ArrowRight')
    await see(field('From (s)')).toHaveValue('0.22')
    await see(field('To (s)')).toHaveValue('0.62')
    await press('Subtract a baseline')
    await see(slider('Baseline')).toHaveAttribute('aria-valuetext', '−0.4 to 0 s')
    expect((await new AxeBuilder({ page: user.page }).setLegacyMode().analyze()).violations).toEqual([])

    await user.page.getByText('Blanks, renaming and merging').click()
    await act(() => field('Blank: 270').check())
    await act(() =>
      field('Rename 180')
        .fill('0')
        .then(() => field('Rename 180').press('Enter')),
    )
    await see(preview()).toContainText(/2 directions × 3–6 trials/)
    await press('Import')
    await user.menu('More actions', 'Adjust a Copy…')
    await see(slider('Window')).toHaveAttribute('aria-valuetext', '0.22 to 0.62 s')
    await act(() => drag(slider('Window start'), -0.04))
    await see(preview()).toContainText('window of 0.52 s')
    await press('Cancel')
    expect(user.errors.splice(0)).toEqual([])
  })

  it('is asked what several files are, and can make a recording of each', async () => {
    const table = csv([
      ['stimulus', 'a', 'b', 'c', 'd', 'e'],
      ...COUNTS.map((counts, trial) => [STIMULI[trial], ...counts]),
    ])
    await open(...range(3).map((i) => write(`mouse${i + 1}.csv`, i === 1 ? 'stimulus\n' : table)))
    await see(user.page.getByRole('main').getByRole('button', { name: 'Import', exact: true })).toBeDisabled()
    await press('Each is a recording of its own')
    await press('Import 3 recordings')
    await see(user.page.getByText(/1 file could not be imported\. mouse2\.csv/)).toBeVisible()
    await see(user.page.getByRole('treeitem').getByText(/^mouse\d$/)).toHaveText(['mouse1', 'mouse3'])
    expect(user.errors.splice(0)).toEqual([])
  })

  describe.skipIf(!hasReference)('in under ten actions', () => {
    async function expectAnswer(where, headline) {
      await where.scrollIntoViewIfNeeded()
      await see(where.locator('.headline')).toContainText(headline)
      expect(actions).toBeLessThan(10)
      expect(user.errors.splice(0)).toEqual([])
    }

    it('gets Fisher information from a suite2p folder', async () => {
      await open(recording('suite2p-folder', 'plane0'))
      await press('F')
      await act(() => type('Answer', '30'))
      await user.willChoose(recording('suite2p-folder', 'made-up-events.csv'))
      await press('Add a file…')
      await press('0 to 1 s')
      await see(preview()).toContainText('20 neurons, 4 directions × 10 trials')
      await press('Import')
      // The events are made up, so there is nothing to find.
      await expectAnswer(answerTo('information'), /no information about direction/)
    })

    it('gets a curve round the circle from a tracked heading', async () => {
      await open(recording('peyrache-hd', 'dataHD.mat'))
      await press('0.25 s')
      await see(preview()).toContainText('Occupancy of angRun(2)')
      await press('Import')
      await expectAnswer(answerTo('information'), /19 neurons carry .* about angRun\(2\)/)
      await see(answerTo('information')).toContainText('Information along angRun(2)')
    })

    it('decodes from a folder with a file for each neuron', async () => {
      await open(recording('zhang-desimone', 'rda'))
      await press('Each holds further neurons')
      await press('They are time bins')
      await press('labels.stimulus_ID')
      await press('They were recorded apart')
      await act(() => drag(slider('Window start'), 0.6))
      await see(slider('Window')).toHaveAttribute('aria-valuetext', '0.1 to 0.5 s')
      await press('Import')
      await act(() =>
        answerTo('information')
          .getByRole('button', { name: /^Decod/ })
          .first()
          .click(),
      )
      await expectAnswer(user.page.getByRole('main'), /right on .* of held-out trials/)
    })
  })
})
