import react from '@vitejs/plugin-react'
import { defineConfig, type ViteUserConfig } from 'vitest/config'
import { assemblyScript } from './scripts/assembly-script.ts'
import { securePages } from './scripts/secure-pages.ts'
import { serviceWorker } from './scripts/service-worker.ts'

/** Vite turns top-level `const` into `var`, which V8 must then load on every use in the parser's loops. */
const keepConstants = { topLevelVar: false }

/** The first build spends seconds in compiling the SIMD code, which is nothing to warn a new user of. */
const checks = { bundlerTimings: false }

const page: ViteUserConfig = {
  // Relative addresses let dist/ work under any sub-path.
  base: './',
  plugins: [assemblyScript(), react(), securePages(), serviceWorker()],
  // A module worker does not start from a blob under file://, which the single-file report needs.
  worker: { format: 'iife', plugins: () => [assemblyScript()], rolldownOptions: { checks, output: keepConstants } },
  // Otherwise the dev server finds the worker's libraries at the first log, and reloads the page under it.
  optimizeDeps: { entries: ['index.html', 'src/worker/main.ts'] },
  build: { modulePreload: false, rolldownOptions: { checks } },
  test: { include: ['{src,app,scripts}/**/*.test.ts'], setupFiles: ['src/testing/seed.ts'], testTimeout: 120_000 },
}

/** `vite build --ssr` builds the command, with its libraries inside. What a plain `check` does not need loads later. */
const command: ViteUserConfig = {
  publicDir: false,
  plugins: [assemblyScript()],
  // Without the `node` condition, libraries come as the modules that the page gets, of which only the used parts stay.
  ssr: { noExternal: true, resolve: { conditions: ['module'] } },
  build: {
    outDir: 'build',
    target: 'node20',
    rolldownOptions: {
      checks,
      input: { tapscope: 'src/cli/main.ts', 'tapscope-action': 'src/cli/action.ts' },
      output: { ...keepConstants, entryFileNames: '[name].js', chunkFileNames: 'tapscope-[name].js' },
    },
  },
}

/** `vite build --mode library` builds one module that needs neither Node.js nor a page. */
const library: ViteUserConfig = {
  publicDir: false,
  plugins: [assemblyScript()],
  build: {
    outDir: 'build/library',
    lib: { entry: 'src/library/index.ts', formats: ['es'], fileName: 'index' },
    minify: false,
    rolldownOptions: { output: keepConstants },
  },
}

/** The benchmark names its own entry. */
const bench: ViteUserConfig = {
  publicDir: false,
  plugins: [assemblyScript()],
  build: { target: 'node20', rolldownOptions: { output: keepConstants } },
}

const MODES: Record<string, ViteUserConfig | undefined> = { library, bench }

export default defineConfig(({ isSsrBuild, mode }) => ({
  envPrefix: 'TAPSCOPE_BASE',
  ...(MODES[mode] ?? (isSsrBuild ? command : page)),
}))
