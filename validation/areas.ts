import { globSync } from 'node:fs'
import type { Calibration, Study } from './study.ts'

interface Area {
  CALIBRATIONS?: Calibration[]
  [name: `${string}STUDIES`]: Study[]
}

/** What the `index.ts` of each folder here exports: `CALIBRATIONS`, and a list whose name ends in `STUDIES`. */
export async function areas(): Promise<{ studies: Study[]; calibrations: Calibration[] }> {
  const paths = globSync('*/index.ts', { cwd: import.meta.dirname }).sort()
  const loaded = await Promise.all(paths.map((path) => import(`./${path.replace('\\', '/')}`) as Promise<Area>))
  const studiesOf = (area: Area) =>
    Object.keys(area).flatMap((name) => (name.endsWith('STUDIES') ? area[name as `${string}STUDIES`] : []))
  return { studies: loaded.flatMap(studiesOf), calibrations: loaded.flatMap((area) => area.CALIBRATIONS ?? []) }
}
