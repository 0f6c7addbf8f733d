import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'rolldown'
import type { Plugin } from 'vite'

/** `connect-src` is open because a log may be fetched from any address that the user gives. */
function policy(script: string, style: string, own: string): string {
  const rules = [
    "default-src 'none'",
    // That word allows the SIMD code to be compiled, and no script that would not run without it.
    `script-src ${script} 'wasm-unsafe-eval'`,
    `style-src ${style}`,
    // The page holds the worker's script in memory, to start it without the network.
    `worker-src ${own === 'blob:' ? own : `${own} blob:`}`,
    `img-src ${own} data:`,
    `connect-src ${own} http: https:`,
    "base-uri 'none'",
    "form-action 'none'",
  ]
  return `<meta http-equiv="Content-Security-Policy" content="${rules.join('; ')}">`
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`
}

function withPolicy(page: string, tag: string): string {
  return page.replace('<meta name="viewport"', (viewport) => `${tag}\n    ${viewport}`)
}

/** A page on `file://` cannot load a second script. */
async function asOneScript(entry: string): Promise<string> {
  const { output } = await build({ input: entry, write: false, output: { codeSplitting: false, minify: true } })
  return output[0].code
}

/** The whole viewer in one file, with a slot for a report. */
async function standalone(page: string, directory: string): Promise<string> {
  const read = (name: string): Buffer => readFileSync(join(directory, name))
  const [scriptTag, scriptName] = /<script type="module"[^>]* src="([^"]+)"><\/script>/.exec(page) as RegExpExecArray
  const [styleTag, styleName] = /<link rel="stylesheet"[^>]* href="([^"]+)">/.exec(page) as RegExpExecArray
  // Inside a script element, these two would end it or change how the rest is read.
  const script = (await asOneScript(join(directory, scriptName))).replace(/<(?=\/script|!--)/gi, '\\x3C')
  const style = read(styleName).toString()
  const listed = (folder: string): string[] => readdirSync(join(directory, folder)).map((name) => `${folder}/${name}`)
  const files = [...listed('assets').filter((name) => name.startsWith('assets/main-')), ...listed('samples')]
  const embedded = files.map(
    (name) => `<script type="text/plain" data-file="${name.split('/')[1]}">${read(name).toString('base64')}</script>`,
  )
  return withPolicy(page, policy(hashOf(script), hashOf(style), 'blob:'))
    .replace(scriptTag, '')
    .replace(/<noscript>[^<]{0,200}<\/noscript>/, '')
    .replace(styleTag, () => `<style>${style}</style>`)
    .replace('./icon.svg', `data:image/svg+xml;base64,${read('icon.svg').toString('base64')}`)
    .replace('</body>', () => `${embedded.join('\n')}\n<!--report-->\n<script type="module">${script}</script></body>`)
}

/** Gives the built page its Content-Security-Policy, which the dev server could not run under, and writes standalone.html. */
export function securePages(): Plugin {
  return {
    name: 'tapscope-secure-pages',
    apply: 'build',
    writeBundle: {
      sequential: true,
      async handler({ dir = 'dist' }) {
        const page = readFileSync(join(dir, 'index.html'), 'utf8')
        writeFileSync(join(dir, 'standalone.html'), await standalone(page, dir))
        writeFileSync(join(dir, 'index.html'), withPolicy(page, policy("'self'", "'self'", "'self'")))
      },
    },
  }
}
