// Runs the tests of the store against a real S3 service.
import './install.mjs'
import { ensureChromium } from './chromium.mjs'
import { run } from './run.mjs'

await import('./build.mjs')
await ensureChromium()
const { startS3Service } = await import('./s3-service.mjs')
run('playwright test e2e/stores.spec.ts', await startS3Service())
