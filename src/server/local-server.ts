import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import { messageOf } from '../errors'
import { clockHeader } from '../input/served'
import type { Source } from '../input/source'
import { allowOnly, answering, HEADERS } from './answers'
import { LOOPBACK, listen } from './listen'
import { Refusal } from './refusal'
import { type Relay, relay } from './relay'
import { DEFAULT_PORT, type Settings, Site } from './site'

const LOCAL_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i

export interface LocalViewer {
  /** Served as `input/0`, `input/1` and so on. */
  sources: Source[]
  settings: Settings
  /** The team's server, if the viewer was given one. */
  team?: Relay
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
  { sources, settings, team }: LocalViewer,
  site: Site,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<unknown> {
  // Another site can point its own name at this machine; its requests then carry that name.
  if (!LOCAL_HOST.test(request.headers.host ?? '')) throw new Refusal(403, 'Tapscope answers only to localhost.')
  const name = (request.url ?? '/').replace(/\?.*/, '').slice(1) || 'index.html'
  if (team && (await relay(team, name, request, response))) return undefined
  allowOnly(request, 'GET', 'HEAD')
  const source = sources[Number(/^input\/(\d+)$/.exec(name)?.[1])]
  if (source) return sendInput(source, response)
  if (!site.has(name)) throw new Refusal(404, 'Not found.')
  return site.send(name, { ...settings, server: 'command', store: team && 'relayed' }, response)
}

/** Returns the page's address. Without a `port`, a taken one is no obstacle. */
export function startLocalServer(viewer: LocalViewer, port: number | undefined): Promise<string> {
  const site = new Site()
  const server = createServer(answering((request, response) => respond(viewer, site, request, response)))
  const listening = listen(server, LOOPBACK, port ?? DEFAULT_PORT)
  return port === undefined ? listening.catch(() => listen(server, LOOPBACK, 0)) : listening
}
