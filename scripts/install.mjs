// Installs the dependencies if they are missing or older than the lock file.
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, run } from './run.mjs'

const changedAt = (name) => statSync(join(ROOT, name), { throwIfNoEntry: false })?.mtimeMs ?? 0

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  console.error('Installing dependencies…')
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund --dry-run=false 1>&2')
}
