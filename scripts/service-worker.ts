import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { extname, join, sep } from 'node:path'
import { type Plugin, transformWithOxc } from 'vite'

const SOURCE = 'app/offline/service-worker.ts'
const OUTPUT = 'service-worker.js'

/** Writes the service worker of the site in `directory`. Its bytes change with any file's, which makes browsers update. */
export async function writeServiceWorker(directory: string): Promise<void> {
  const files = readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .filter((name) => extname(name) !== '' && name !== OUTPUT)
    .map((name) => name.replaceAll(sep, '/'))
    .sort()
  const hash = createHash('sha256')
  for (const file of files) hash.update(file).update(readFileSync(join(directory, file)))
  const script = files.find((file) => /^assets\/index-.*\.js$/.test(file))
  if (!script) throw new Error(`${directory} has no script of the page.`)
  const release = { id: hash.digest('hex').slice(0, 16), files, script }
  const { code } = await transformWithOxc(readFileSync(SOURCE, 'utf8'), SOURCE)
  // It runs as a classic script, which every browser's service workers can be.
  writeFileSync(
    join(directory, OUTPUT),
    `const RELEASE = ${JSON.stringify(release)}\n${code.replace(/^export \{\};?$/m, '')}`,
  )
}

/** Runs after the plugins before it, since it lists what they wrote. */
export function serviceWorker(): Plugin {
  return {
    name: 'tapscope-service-worker',
    apply: 'build',
    writeBundle: { sequential: true, order: 'post', handler: ({ dir = 'dist' }) => writeServiceWorker(dir) },
  }
}
