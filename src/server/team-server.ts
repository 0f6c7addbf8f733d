import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import { SERVED } from '../limits'
import { ABOUT_ROUTE, REPORT_ID, REPORTS_ROUTE } from '../share/store-protocol'
import { allowOnly, answering, HEADERS, sendJson } from './answers'
import { listen } from './listen'
import { Refusal } from './refusal'
import { type ReportRules, Reports } from './reports'
import type { Site } from './site'
import type { Store } from './store'

const SWEEP_MS = 10 * 60_000

export interface TeamServerOptions extends ReportRules {
  host: string
  port: number
  store: Store
  site: Pick<Site, 'has' | 'send'>
  onFault(message: string): void
}

export interface TeamServer {
  url: string
  /** Takes no new request, and gives those under way a few seconds. */
  stop(): Promise<void>
}

/** A route is known by the end of its path, so a proxy may keep its sub-path in front or strip it. */
async function respond(
  reports: Reports,
  { site, base }: TeamServerOptions,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<unknown> {
  const path = (request.url ?? '').split('?', 1)[0].split('/')
  const [folder, name] = ['', ...path].slice(-2)
  if (name === REPORTS_ROUTE) {
    allowOnly(request, 'POST')
    return reports.upload(request, response)
  }
  if (folder === REPORTS_ROUTE && REPORT_ID.test(name)) {
    allowOnly(request, 'GET', 'HEAD', 'DELETE')
    return request.method === 'DELETE' ? reports.remove(name, request, response) : reports.download(name, response)
  }
  allowOnly(request, 'GET', 'HEAD')
  if (name === ABOUT_ROUTE) return sendJson(response, 200, reports.facts)
  if (name === 'health') return reports.checkStore().then(() => response.writeHead(200, HEADERS).end('ok\n'))
  const file = folder === REPORTS_ROUTE ? undefined : [`${folder}/${name}`, name || 'index.html'].find(site.has)
  if (!file) throw new Refusal(404, 'Not found.')
  return site.send(file, { base, store: 'own' }, response)
}

/** Serves the page, and stores reports that it cannot read. */
export async function startTeamServer(options: TeamServerOptions): Promise<TeamServer> {
  const { store, onFault, host, port, silenceMs, uploadMs } = options
  const reports = new Reports(store, options, onFault)
  await reports.sweep()
  // An upload meets its own limit first, which says why. These are for headers, and for the body of a refused request.
  const limits = { headersTimeout: silenceMs, requestTimeout: uploadMs + silenceMs }
  const server = createServer(
    { ...limits, connectionsCheckingInterval: silenceMs / 4 },
    answering((request, response) => respond(reports, options, request, response)),
  )
  const url = await listen(server, host, port)
  const sweeper = setInterval(() => reports.sweep(), SWEEP_MS)
  const stop = async (): Promise<void> => {
    clearInterval(sweeper)
    const closer = setInterval(() => server.closeIdleConnections(), 50)
    const cutter = setTimeout(() => server.closeAllConnections(), SERVED.stoppingMs)
    await once(server.close(), 'close')
    clearInterval(closer)
    clearTimeout(cutter)
  }
  return { url, stop }
}
