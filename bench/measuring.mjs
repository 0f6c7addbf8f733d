import { execFileSync } from 'node:child_process'
import { build } from 'vite'

export async function buildMeasure() {
  await build({
    mode: 'bench',
    logLevel: 'error',
    build: {
      ssr: 'bench/measure.ts',
      outDir: 'build/bench',
    },
  })
}

/** Runs a job of measure.ts in a process of its own. */
export function measureOnce(...args) {
  return JSON.parse(execFileSync(process.execPath, ['--max-old-space-size=8192', 'build/bench/measure.js', ...args]))
}
