import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../support/abilities.ts'
import { referenceRequest } from '../support/recordings.ts'
import { scratch } from '../support/scratch.ts'

export const [V1] = referenceRequest('kohn-v1-monkey3').files
/** From the MATLAB code of Kanitscheider et al. (2015), for 0° against 30°. */
export const V1_INFORMATION = 0.0562376912

/**
 * Five trials at each of two stimuli, 2 apart. Neuron 1 has means 3 and 7, and neuron 2 has equal means. Their variances are
 * 2.5 and 1, with no covariance, so the naive information is (4 / 2)² / 2.5 = 1.6.
 */
export const COUNTS = [1, 2, 3, 4, 5, 5, 6, 7, 8, 9].map((first, trial) => [first, [5, 3, 4, 3, 5][trial % 5]])
export const STIMULUS = [0, 0, 0, 0, 0, 2, 2, 2, 2, 2]
export const NAIVE = 1.6

/** A user's project with the package installed. Its folder, the program's and the temporary one all have a space in their names. */
export function userProject() {
  const outer = scratch()
  const at = (...names) => outer("my lab's data", ...names)
  for (const folder of ['node_modules', 'temporary files']) mkdirSync(at(folder), { recursive: true })
  symlinkSync(ROOT, at('node_modules', 'spikeinfo'), 'junction')
  writeFileSync(at('package.json'), '{ "type": "module" }')
  const temporary = at('temporary files')
  const SPIKEINFO = join(at('node_modules', 'spikeinfo'), 'bin', 'spikeinfo.js')
  const env = { ...process.env, SPIKEINFO, TMPDIR: temporary, TEMP: temporary, TMP: temporary, PYTHONUTF8: '1' }
  return { at, settings: { cwd: at(), env } }
}
