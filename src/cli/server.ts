import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname, sep } from 'node:path'
import { InputError, messageOf } from '../errors'
import { clockHeader } from '../input/served'
import type { Source } from '../input/source'
import { DEFAULT_PORT, readPage, SITE_DIRECTORY } from './site'

const LOOPBACK = '127.0.0.1'
const LOCAL_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i
const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
}
const HEADERS = {
  'cache-control': 'no-store',
  'content-type': 'text/plain; charset=utf-8',
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
}

export interface Site {
  /** Served as `input/0`, `input/1` and so on. */
  sources: Source[]
  settings: Record<string, string | undefined>
}

async function sendInput(source: Source, response: ServerResponse): Promise<void> {
  const closed = new AbortController()
  response.on('close', () => closed.abort())
  try {
    for await (const chunk of source.open(closed.signal)) {
      if (!response.headersSent)
        response.writeHead(200, { ...HEADERS, ...clockHeader(source), 'content-type': 'application/octet-stream' })
      if (!response.write(chunk)) await once(response, 'drain', { signal: closed.signal })
    }
    response.end()
  } catch (error) {
    // Cutting the connection is how the page learns that it did not get everything.
    if (response.headersSent) response.write('', () => response.destroy())
    else response.writeHead(502, HEADERS).end(messageOf(error))
  }
}

async function respond(
  site: Site,
  files: Set<string>,
  { headers, method, url = '/' }: IncomingMessage,
  response: ServerResponse,
): Promise<unknown> {
  // Another site can point its own name at this machine; its requests then carry that name.
  if (!LOCAL_HOST.test(headers.host ?? ''))
    return response.writeHead(403, HEADERS).end('Tapscope answers only to localhost.')
  if (method !== 'GET' && method !== 'HEAD') return response.writeHead(405, { ...HEADERS, allow: 'GET, HEAD' }).end()
  const name = url.replace(/\?.*/, '').slice(1) || 'index.html'
  const source = site.sources[Number(/^input\/(\d+)$/.exec(name)?.[1])]
  if (source) return sendInput(source, response)
  if (!files.has(name)) return response.writeHead(404, HEADERS).end('Not found.')
  const settings = name === 'index.html' ? { ...site.settings, server: 'command' } : { base: site.settings.base }
  const body = name.endsWith('.html') ? await readPage(name, settings) : await readFile(SITE_DIRECTORY + name)
  return response
    .writeHead(200, { ...HEADERS, 'content-type': TYPES[extname(name)] ?? HEADERS['content-type'] })
    .end(body)
}

/** Returns the page's address. Without a `port`, a taken one is no obstacle. */
export async function serve(site: Site, port: number | undefined): Promise<string> {
  const names = readdirSync(SITE_DIRECTORY, { recursive: true, encoding: 'utf8' })
  const files = new Set(names.filter(extname).map((name) => name.replaceAll(sep, '/')))
  const server = createServer((request, response) => {
    respond(site, files, request, response).catch(() => response.destroy())
  })
  const listen = (on: number): Promise<unknown> => once(server.listen(on, LOOPBACK), 'listening')
  await listen(port ?? DEFAULT_PORT).catch((error: NodeJS.ErrnoException) => {
    if (port === undefined) return listen(0)
    throw new InputError(
      `Cannot listen on port ${port}: ${error.code === 'EADDRINUSE' ? 'it is in use' : error.message}.`,
    )
  })
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`
}
