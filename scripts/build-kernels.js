// Compiles each AssemblyScript file `NAME.as.ts` under src/ to a module `NAME.wasm.ts` beside it.
// The binary travels as base64, so that the same import works in Node, in a bundle and inside an asar.
import asc from 'assemblyscript/asc'
import { existsSync, globSync, statSync, writeFileSync } from 'node:fs'
import { sep } from 'node:path'

const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort=', '--initialMemory', '1']

// AS112 is about vectors that cross into JavaScript, and those that `parts` export go only to other kernels.
const QUIET = ['--disableWarning', '112']

const sources = globSync('src/**/*.as.ts')
// Kernels import each other, and the files in a folder called `parts`, which are not compiled alone.
const changed = Math.max(...sources.map((source) => statSync(source).mtimeMs))

for (const source of sources.filter((path) => !path.split(sep).includes('parts'))) {
  const target = source.replace(/\.as\.ts$/, '.wasm.ts')
  if (existsSync(target) && statSync(target).mtimeMs > changed) continue
  const { error } = await asc.main([source, '--outFile', 'kernel.wasm', ...FLAGS, ...QUIET], {
    stderr: process.stderr,
    writeFile: (_name, binary) =>
      writeFileSync(target, `export default '${Buffer.from(binary).toString('base64')}' as string\n`),
  })
  if (error) throw error
}
