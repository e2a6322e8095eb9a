import AxeBuilder from '@axe-core/playwright'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { COUNTS, csv, fixture, read, scratch, STIMULI, write } from '../formats/support.ts'
import { referenceRequest } from '../support/recordings.ts'
import { expected, hasReference, referencePath } from '../support/reference.ts'
import { hasElectron, launch, see } from '../support/window.ts'

describe.skipIf(!hasElectron)('the import screen', () => {
  let user
  beforeAll(async () => void (user = await launch()))
  afterAll(() => user.quit())

  const field = (label) => user.page.getByLabel(label, { exact: true }).and(user.page.locator('input, select'))
  const preview = () => user.page.getByRole('region', { name: 'Preview' })
  const button = (name) => user.page.getByRole('main').getByRole('button', { name, exact: true })
  /** Each step waits for the reading that it starts, so that the next one meets the form that follows from it. */
  const thenRead =
    (step) =>
    async (...words) => {
      await step(...words)
      await see(user.page.getByRole('status')).not.toHaveText(/^(Reading|Counting)…/)
    }
  const answer = thenRead((label) => preview().getByRole('button', { name: label, exact: true }).click())
  const choose = thenRead((label, option) => field(label).selectOption({ label: option }))
  const type = thenRead((label, text) =>
    field(label)
      .fill(text)
      .then(() => field(label).press('Enter')),
  )
  const start = (name) => user.startImport(...referenceRequest(name).files)

  async function filter(noun, column, ...values) {
    await choose(`Filter ${noun}`, column)
    const rule = user.page.getByRole('group', { name: `Filter on ${column}` })
    for (const value of values) await rule.getByRole('button', { name: String(value), exact: true }).click()
  }

  async function commit(summary, action = 'Import') {
    await see(preview()).toContainText(summary)
    await see(button(action)).toBeEnabled()
    await button(action).click()
    await see(user.page.locator('[data-question=soundness] .headline')).toBeVisible()
    expect.soft(user.errors.splice(0)).toEqual([])
  }

  /** Saves the recipe on the screen, and checks that it gives the reference answer. */
  async function expectReference(name) {
    const path = join(scratch, `${name}.json`)
    await user.willSaveTo(path)
    await user.button('Save recipe…').click()
    await see.poll(() => existsSync(path) && readFileSync(path, 'utf8').endsWith('}\n')).toBe(true)
    const { counts } = await read(referenceRequest(name).files, {}, JSON.parse(readFileSync(path, 'utf8')))
    const { trials, sumOfSquares } = expected('imports')[name]
    expect([counts.length, counts.flat().reduce((total, count) => total + count ** 2, 0)]).toEqual([
      trials,
      sumOfSquares,
    ])
  }

  it('offers a way out of missing values, and shows names as text', async () => {
    const rows = COUNTS.map((counts, trial) => [STIMULI[trial], ...(trial === 3 ? counts.with(1, 'NA') : counts)])
    await user.startImport(write('gaps.csv', csv([['direction', '<b>1</b>', 'n2', 'n3', 'n4', 'n5'], ...rows])))
    await see(preview().getByRole('alert')).toContainText('leaves 11 of 12 trials')
    await see(button('Import')).toBeDisabled()
    await answer('Drop neurons')
    await see(preview()).toContainText('<b>1</b>')
    await commit('4 neurons, 4 directions × 3 trials')
  })

  it('takes no second answer until the first has been read, since the questions are about to move', async () => {
    const spikes = STIMULI.flatMap((_, trial) => [1, 2].map((unit) => [unit, 2 * trial + 1 + unit / 10]))
    const trials = STIMULI.map((value, trial) => [2 * trial + 1, value, trial % 2])
    await user.startImport(
      write('spikes.csv', csv([['unit', 'time'], ...spikes])),
      write('trials.csv', csv([['onset', 'size', 'colour'], ...trials])),
    )
    await see(preview().getByRole('group')).toHaveCount(2)
    const live = await preview().evaluate(async (region) => {
      const enabled = () => region.querySelectorAll('[role=group] button:enabled')
      enabled()[0].click()
      // Vue draws in a microtask, and no reply can arrive before the next task.
      await Promise.resolve()
      return enabled().length
    })
    expect(live).toBe(0)
    await see(preview().getByRole('group')).toHaveCount(1)
    await see(preview().getByRole('group').getByRole('button').first()).toBeEnabled()
    await button('Cancel').click()
  })

  it('names the file and the cause when it cannot be read', async () => {
    await user.startImport(write('half.mat', readFileSync(fixture('v73.mat')).subarray(0, 3000)))
    await see(preview().getByRole('alert')).toContainText('half.mat: The file is cut off')
    await button('Cancel').click()
  })

  it('takes a table pasted from a spreadsheet', async () => {
    const text = csv(
      [['stimulus', 'a', 'b', 'c'], ...COUNTS.map((counts, trial) => [STIMULI[trial], ...counts.slice(2)])],
      '\t',
    )
    await user.page.evaluate((cells) => {
      const clipboardData = new DataTransfer()
      clipboardData.setData('text/plain', cells)
      window.dispatchEvent(new ClipboardEvent('paste', { clipboardData }))
    }, text)
    await commit('3 neurons, 4 directions × 3 trials')
  })

  it('applies a saved recipe to the next file, and adjusts a recording without its file', async () => {
    await user.startImport(fixture('plain.nwb'))
    await filter('neurons', 'location', 'V1')
    await type('To (s)', '0.3')
    await see(preview()).toContainText('window of 0.3 s')
    expect((await new AxeBuilder({ page: user.page }).setLegacyMode().analyze()).violations).toEqual([])
    await user.willSaveTo(join(scratch, 'saved.json'))
    await user.button('Save recipe…').click()
    await see.poll(() => existsSync(join(scratch, 'saved.json'))).toBe(true)
    await user.startImport(write('next.nwb', readFileSync(fixture('plain.nwb'))))
    await see(preview()).toContainText('5 neurons')
    await user.willChoose(join(scratch, 'saved.json'))
    await user.button('Load recipe…').click()
    await see(preview()).toContainText('window of 0.3 s')
    await commit('3 neurons, 4 directions')

    write('next.nwb', '')
    await user.select('next')
    await user.menu('More actions', 'Adjust a Copy…')
    await type('To (s)', '0.2')
    await filter('trials', 'direction', 0, 90)
    await type('Call it', 'heading')
    await see(preview()).toContainText('Trials at each value of heading')
    await see(preview()).toContainText('window of 0.2 s')
    await commit('3 neurons, 2 directions', 'Add recording')
  })

  describe.skipIf(!hasReference)('imports', () => {
    it.each([
      ['kohn-v1-monkey3', '112 neurons, 12 directions × 200 trials'],
      ['dream-m1-keedoo', '72 neurons, 8 directions × 30–45 trials'],
      ['allen-natscenes', '437 neurons, 119 stimuli'],
    ])('%s in one click', async (name, summary) => {
      await start(name)
      await commit(summary)
    })

    it('one of many recordings with four axes', async () => {
      await start('ecker-v1')
      await choose('Answer', 'data{7}.spikes')
      await type('From (s)', '0')
      await type('To (s)', '0.5')
      await expectReference('ecker-v1')
      await commit('22 neurons, 16 directions × 129 trials')
    })

    it('an NWB file', async () => {
      await start('nwb-dandi6-alm')
      await answer('0 to 2 s')
      await answer('type')
      await expectReference('nwb-dandi6-alm')
      await commit('66 neurons, 2 stimuli')
    })

    it('spike times with a table of trials', async () => {
      const [spikes, trials] = referenceRequest('berens-v1-csv').files
      await user.startImport(spikes)
      await see(preview()).toContainText('no trials')
      await user.willChoose(trials)
      await answer('Add a file…')
      await answer('ms')
      await answer('0 to 2 s')
      await expectReference('berens-v1-csv')
      await commit('41 neurons, 16 directions × 11 trials')
    })

    it('an element a condition', async () => {
      await start('smith-gratings')
      await answer('grats(1)')
      await filter('trials', 'element', 1, 11, 21, 31, 41, 51, 61, 71)
      await expectReference('smith-gratings')
      await commit('33 neurons, 8 stimuli')
    })

    it.each([
      ['datahigh-reach', 'trial × neuron × time (61 neurons)', 'condition', '61 neurons, 7 stimuli × 30 trials'],
      ['steinmetz-v73', 'neuron × time × trial (806 neurons)', 'label', '806 neurons, 3 stimuli'],
    ])('%s once told its axes and its stimulus', async (name, axes, stimulus, summary) => {
      await start(name)
      await answer(axes)
      await answer(stimulus)
      await commit(summary)
    })

    it('a Kilosort folder once given its trials and its sample rate', async () => {
      await user.startImport(referencePath('data', 'recordings', 'phy-neuropixels'))
      await see(preview()).toContainText('no trials')
      await user.willChoose(
        write('events.csv', csv([['onset', 'direction'], ...STIMULI.map((value, trial) => [1 + 2 * trial, value])])),
      )
      await answer('Add a file…')
      await answer('30 kHz')
      await answer('0 to 1 s')
      await commit('140 neurons, 4 directions × 3 trials')
    })
  })
})
