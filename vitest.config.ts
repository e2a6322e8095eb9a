import { defineConfig } from 'vitest/config'

const project = (name: string, include: string[], exclude: string[] = [], timeout = 180_000) => ({
  test: { name, include, exclude, testTimeout: timeout, hookTimeout: timeout },
})

export default defineConfig({
  test: {
    reporters: ['default', './test/support/skips.ts'],
    maxWorkers: 2,
    projects: [
      project('unit', ['test/**/*.test.ts'], ['test/e2e/**', 'test/optional/**']),
      project('e2e', ['test/e2e/*.test.ts']),
      project('optional', ['test/optional/*.test.ts'], [], 1_800_000),
    ],
  },
})
