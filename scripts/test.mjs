import './install.mjs'
import { ensureChromium } from './chromium.mjs'
import { run } from './run.mjs'

run('biome check --error-on-warnings')
run('tsc')
run('vitest run')
await import('./build.mjs')
await ensureChromium()
run('playwright test')
