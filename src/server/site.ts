import { readdirSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import type { ServerResponse } from 'node:http'
import { extname, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { HEADERS } from './answers'

/** The built page. The command is built to `build/tapscope.js`, beside `dist/`. */
const SITE_DIRECTORY = fileURLToPath(new URL(/* @vite-ignore */ '../dist/', import.meta.url))

export const DEFAULT_PORT = 7357

/** The address of a hosted copy, if the build was given one. */
export const BUILT_IN_BASE: string = import.meta.env.TAPSCOPE_BASE ?? ''

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
}

export type Settings = Record<string, string | undefined>

/** Passes settings to the page in `<meta>` tags, which its Content-Security-Policy allows and a script would not be. */
export async function readPage(name: string, settings: Settings): Promise<string> {
  const tags = Object.entries(settings).map(([key, value]) =>
    value ? `<meta name="tapscope-${key}" content="${encodeURIComponent(value)}">` : '',
  )
  const page = await readFile(SITE_DIRECTORY + name, 'utf8')
  return page.replace('<title>', () => `${tags.join('')}<title>`)
}

/** The built page's files. Only a name that is listed is ever read. */
export class Site {
  private readonly files = new Set(
    readdirSync(SITE_DIRECTORY, { recursive: true, encoding: 'utf8' })
      .filter(extname)
      .map((name) => name.replaceAll(sep, '/')),
  )

  readonly has = (name: string): boolean => this.files.has(name)

  /** The template for HTML files gets only the `base`, since those files leave this server. */
  async send(name: string, settings: Settings, response: ServerResponse): Promise<void> {
    const given = name === 'index.html' ? settings : { base: settings.base }
    const body = name.endsWith('.html') ? await readPage(name, given) : await readFile(SITE_DIRECTORY + name)
    const type = TYPES[extname(name)] ?? HEADERS['content-type']
    // A file in `assets/` has a hash in its name.
    const caching = name.startsWith('assets/') && { 'cache-control': 'max-age=31536000, immutable' }
    response.writeHead(200, { ...HEADERS, ...caching, 'content-type': type }).end(body)
  }
}
