// Runs the main journeys in Firefox and WebKit: npm run test:browsers [-- PLAYWRIGHT OPTIONS]
import './install.mjs'
import { ensureOtherBrowsers } from './other-browsers.mjs'
import { run } from './run.mjs'

ensureOtherBrowsers()
await import('./build.mjs')
const options = process.argv.slice(2).map((option) => `'${option.replaceAll("'", "'\\''")}'`)
// WebKitGTK has no headless mode, so it gets a display of its own.
run(`xvfb-run -a -s '-screen 0 1400x1000x24' playwright test --config e2e/browsers ${options.join(' ')}`)
