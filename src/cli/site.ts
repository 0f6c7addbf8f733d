import { readFile } from 'node:fs/promises'
import { fileURLToPath } from 'node:url'

/** The built page. The command is built to `build/tapscope.js`, beside `dist/`. */
export const SITE_DIRECTORY = fileURLToPath(new URL(/* @vite-ignore */ '../dist/', import.meta.url))

export const DEFAULT_PORT = 7357

/** The address of a hosted copy, if the build was given one. */
export const BUILT_IN_BASE: string = import.meta.env.TAPSCOPE_BASE ?? ''

/** Passes settings to the page in `<meta>` tags, which its Content-Security-Policy allows and a script would not be. */
export async function readPage(name: string, settings: Record<string, string | undefined>): Promise<string> {
  const tags = Object.entries(settings).map(([key, value]) =>
    value ? `<meta name="tapscope-${key}" content="${encodeURIComponent(value)}">` : '',
  )
  const page = await readFile(SITE_DIRECTORY + name, 'utf8')
  return page.replace('<title>', () => `${tags.join('')}<title>`)
}
