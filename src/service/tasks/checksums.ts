import { createHash } from 'node:crypto'
import { createReadStream, statSync } from 'node:fs'
import { dirname, relative, sep } from 'node:path'
import type { Control } from '../../core/errors.ts'
import { sum } from '../../core/numeric/vector.ts'
import { filesOfFolder } from '../../formats/readers/folders.ts'
import type { Source } from '../store/datasets.ts'

/** Of a program's folder, only the files that are read. Its raw voltages and movies are large. */
function filesAt(path: string): { path: string; name: string; bytes: number }[] {
  return (statSync(path).isDirectory() ? filesOfFolder(path) : [path]).map((file) => ({
    path: file,
    name: relative(dirname(path), file).replaceAll(sep, '/'),
    bytes: statSync(file).size,
  }))
}

/** The name, size and SHA-256 of each source, for provenance. Where a file was kept is not recorded. */
export async function checksums(paths: string[], control: Control): Promise<Source[]> {
  const files = paths.flatMap(filesAt)
  const total = sum(files.map(({ bytes }) => bytes))
  const sources: Source[] = []
  let read = 0
  for (const { path, name, bytes } of files) {
    const hash = createHash('sha256')
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 22 }) as AsyncIterable<Buffer>) {
      hash.update(chunk)
      control.checkpoint((read += chunk.length) / total)
    }
    sources.push({ name, bytes, sha256: hash.digest('hex') })
  }
  return sources
}
