// What Windows' shells and programs do to us, as far as any system can imitate it.
import { execFileSync } from 'node:child_process'
import fs, { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { expect, it, onTestFinished, vi } from 'vitest'
import { loadCommand } from '../../src/cli/program.ts'
import { writeSheet } from '../../src/formats/writers/sheet.ts'
import { writeWhole } from '../../src/service/export/file.ts'
import { cmdCommand } from '../../src/service/shell.ts'
import { isWindows } from '../support/abilities.ts'
import { json } from '../support/cli.ts'
import { scratch, writeCounts } from '../support/scratch.ts'

/** The arguments and flags that a command's action would be given. */
async function parsed(name, ...words) {
  const command = (await loadCommand(name)).action(() => undefined)
  await command.parent.parseAsync([name, ...words], { from: 'user' })
  return { files: command.processedArgs[0], ...command.opts() }
}

it.each([
  ['fisher', '--pair', '0 30', '0,30'],
  ['fisher', '--pair', 'left right', 'left,right'],
  ['fisher', '--window', '-0.1 0.5', '-0.1,0.5'],
  ['fisher', '--figure-size', '85 60', '85,60'],
  ['decode', '--method', 'ridge lda', 'ridge,lda'],
  ['compare', '--trials', '10 20 40', '10,20,40'],
  ['ssi', '--marginal', '0 1', '0,1'],
])('%s %s takes "%s", as PowerShell passes it, for %s', async (name, flag, spaced, list) => {
  expect(await parsed(name, 'a.csv', flag, spaced)).toEqual(await parsed(name, 'a.csv', flag, list))
})

it('keeps the spaces within names', async () => {
  expect((await parsed('fisher', 'a.csv', '--pair', 'far left,far right')).pair).toEqual(['far left', 'far right'])
  expect((await parsed('ssi', 'a.csv', '--marginal', 'unit 1')).marginal).toEqual(['unit 1'])
  expect((await parsed('ssi', 'a.csv', '--marginal', '3 1,')).marginal).toEqual(['3 1'])
})

it('expands wildcards, whatever else the path holds', async () => {
  const at = scratch()
  const files = ['m1/day [1].csv', 'm1/day [2].csv', 'm2/day [1].csv', 'm2/day 1.csv'].map((name) =>
    at('{a,b} (x)', name),
  )
  for (const mouse of ['m1', 'm2']) mkdirSync(at('{a,b} (x)', mouse), { recursive: true })
  for (const file of files) writeFileSync(file, '')
  const given = [at('{a,b} (x)', 'm?', 'day [*].csv'), at('*.mat')]
  expect((await parsed('batch', ...given)).files).toEqual([...files.slice(0, 3), at('*.mat')])
})

/** Makes renaming fail so many times, as it does while another program holds the file. */
function hold(times) {
  const rename = fs.renameSync
  const spy = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (times-- > 0) throw Object.assign(new Error('held'), { code: 'EBUSY', syscall: 'rename' })
    rename(from, to)
  })
  syncBuiltinESMExports()
  onTestFinished(() => {
    spy.mockRestore()
    syncBuiltinESMExports()
  })
}

it('waits for a virus scanner to let go of a file', () => {
  const at = scratch()
  hold(3)
  writeWhole(at('out.csv'), ['new'])
  expect(readFileSync(at('out.csv'), 'utf8')).toBe('new')
})

it('says to close Excel, and leaves its file as it was', () => {
  const at = scratch()
  writeFileSync(at('out.csv'), 'old')
  hold(Infinity)
  expect(() => writeWhole(at('out.csv'), ['new'])).toThrow(/out.csv is open in another program, such as Excel/)
  expect(readdirSync(at()).map((name) => readFileSync(at(name), 'utf8'))).toEqual(['old'])
})

it('marks a CSV file as UTF-8 only if Excel would garble it, and reads it back', async () => {
  const start = (label) => [...writeSheet({ columns: ['a'], rows: [[label]] }, 'csv').subarray(0, 3)]
  expect([start('30°'), start('30')]).toEqual([[0xef, 0xbb, 0xbf], [...Buffer.from('a\n3')]])
  const at = scratch()
  await json('convert', writeCounts(at('in.csv'), { names: ['a', 'µ'] }), '--out', at('once.csv'))
  await json('convert', at('once.csv'), '--out', at('twice.csv'))
  expect(readFileSync(at('twice.csv'), 'utf8')).toMatch(/^\uFEFFstimulus,state,a,µ\n/)
})

// Not a skip elsewhere: no other system could run them.
if (isWindows) {
  it('finds that Excel holds an output before it does any work', async () => {
    const at = scratch()
    writeFileSync(at('out.csv'), 'old')
    const EXCLUSIVE = 0x10000000
    const held = fs.openSync(at('out.csv'), EXCLUSIVE)
    onTestFinished(() => fs.closeSync(held))
    await expect(parsed('convert', 'a.csv', '--out', at('out.csv'))).rejects.toMatchObject({ code: 'file-in-use' })
    expect(() => writeWhole(at('out.csv'), ['new'])).toThrow(/such as Excel/)
  })

  it('quotes any word so that cmd.exe passes it on unchanged', () => {
    const words = ['', 'a b', '0,30', 'a&b|c>d', '(x)^', '%PATH%', '50%', 'say "so"', 'C:\\my data\\', '°']
    const command = cmdCommand([process.execPath, '-p', 'JSON.stringify(process.argv.slice(1))', ...words])
    const printed = execFileSync('cmd.exe', ['/d', '/s', '/c', `"${command}"`], { windowsVerbatimArguments: true })
    expect(JSON.parse(printed)).toEqual(words)
  })
}
