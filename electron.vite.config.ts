import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'

export default defineConfig({
  main: {
    build: {
      rolldownOptions: {
        input: {
          index: 'src/main/index.ts',
          cli: 'src/cli/main.ts',
          api: 'src/api/index.ts',
          worker: 'src/service/pool/worker.ts',
        },
        // All chunks share one folder, so that any of them finds the worker and the interface by the same path.
        output: { format: 'es', entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  // A sandboxed preload cannot be an ES module.
  preload: { build: { rolldownOptions: { output: { format: 'cjs', entryFileNames: '[name].cjs' } } } },
  renderer: { plugins: [vue()], build: { minify: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 1000 } },
})
