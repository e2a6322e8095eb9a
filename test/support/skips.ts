import { findPython, hasBrowser, hasElectron, OCTAVE } from './abilities.ts'
import { hasReference } from './reference.ts'

/** A reporter that names each skipped test, and what it lacked. With SPIKEINFO_SKIP_NOTHING set, a skip fails the run. */
export default class Skips {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')])
    if (skipped.length === 0) return
    const lacking = [
      !hasReference && 'the reference data (set SPIKEINFO_REFERENCE)',
      !hasElectron && 'Electron or a display',
      !hasBrowser && 'Chromium or Chrome (set SPIKEINFO_BROWSER)',
      !findPython() && 'Python with pandas',
      !OCTAVE && 'Octave',
    ].filter(Boolean)
    console.log(`\nSkipped${lacking.length > 0 ? `, for want of ${lacking.join('; ')}` : ''}:`)
    for (const test of skipped) console.log(`  ${test.module.relativeModuleId} > ${test.fullName}`)
    if (process.env.SPIKEINFO_SKIP_NOTHING) process.exitCode = 1
  }
}
