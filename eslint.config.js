import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import ts from 'typescript-eslint'

const NODE = ['node:*', 'better-sqlite3', 'piscina', 'h5wasm', 'h5wasm/*']
const HOSTS = ['main', 'preload', 'renderer', 'cli']

/** Forbids `files` to import the named folders of src/ and the named packages. `types` may still be imported as types. */
function layer(files, { folders, packages, types = [] }) {
  const patterns = [
    { group: packages, message: 'This layer may not use that runtime. See docs/architecture.md.' },
    { regex: `^(\\.\\./)+(${folders.join('|')})/`, message: 'Imports run one way. See docs/architecture.md.' },
  ]
  if (types.length > 0) {
    patterns.push({ regex: `^(\\.\\./)+(${types.join('|')})/`, allowTypeImports: true, message: 'Take only types.' })
  }
  return { files: [files], rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } }
}

export default defineConfig(
  { ignores: ['out', 'release', 'test-results', '**/*.wasm.ts'] },
  js.configs.recommended,
  { files: ['**/*.js', 'test/**'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['test/**/*.ts', '**/*.as.ts'], extends: [ts.configs.recommended] },
  {
    files: ['**/*.ts', '**/*.vue'],
    ignores: ['test/**', '**/*.as.ts'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, extraFileExtensions: ['.vue'] } },
    rules: {
      'no-undef': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Use a seeded Random.' }],
    },
  },
  {
    files: ['**/*.vue'],
    extends: [vue.configs['flat/essential']],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: { 'vue/no-v-html': 'error' },
  },
  layer('src/core/**', {
    folders: ['formats', 'analyses', 'figures', 'service', ...HOSTS],
    packages: [...NODE, 'electron'],
  }),
  layer('src/formats/**', { folders: ['analyses', 'figures', 'service', ...HOSTS], packages: ['electron'] }),
  layer('src/analyses/**', { folders: ['formats', 'service', ...HOSTS], packages: [...NODE, 'electron'] }),
  layer('src/figures/**', { folders: ['formats', 'service', ...HOSTS], packages: [...NODE, 'electron'] }),
  layer('src/service/**', { folders: HOSTS, packages: ['electron'] }),
  layer('src/cli/**', { folders: ['main', 'preload', 'renderer'], packages: ['electron'] }),
  layer('src/api/**', {
    folders: ['core', 'formats', 'analyses', 'figures', 'service', 'main', 'preload', 'renderer'],
    packages: ['electron'],
    types: ['cli'],
  }),
  layer('src/renderer/**', {
    folders: ['main', 'preload', 'cli'],
    packages: [...NODE, 'electron'],
    types: ['service', 'formats'],
  }),
)
