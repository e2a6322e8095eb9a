import { delimiter } from 'node:path'
import { createInterface } from 'node:readline'
import { expect } from 'vitest'
import { run } from '../support/cli.ts'

/** The user's own environment, with the system's Node and not the project's. */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('npm_') && name !== 'NODE_ENV'),
)
env.PATH = env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter)

export async function succeed(program, words, settings = {}) {
  const { code, stdout, stderr } = await run(program, words, { env, ...settings })
  expect(code, stdout + stderr).toBe(0)
  return stdout
}

export async function firstMatch(stream, pattern) {
  for await (const line of createInterface(stream)) if (pattern.test(line)) return pattern.exec(line)[0]
  throw new Error(`The output ended without ${pattern}`)
}
