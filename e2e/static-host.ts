import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { extname, join } from 'node:path'

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' }

/**
 * Hosts a built site on loopback under `path`, and lets browsers cache it for ten minutes unless told otherwise.
 * A test changes `directory` to release another, and sets `intercept` to answer in the host's place.
 */
export async function startHost({ path = '/tools/tap/', port = 0, cacheControl = 'max-age=600' } = {}) {
  const host = { url: '', port, directory: 'dist', intercept: undefined, stop }
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, host.url)
    const name = pathname.slice(path.length) || 'index.html'
    if (host.intercept?.(name, response)) return
    const file = join(host.directory, name)
    if (!pathname.startsWith(path) || !extname(name) || !existsSync(file)) return response.writeHead(404).end()
    response
      .writeHead(200, { 'content-type': TYPES[extname(name)] ?? 'text/plain', 'cache-control': cacheControl })
      .end(readFileSync(file))
  })
  function stop() {
    return new Promise((resolve) => server.close(resolve).closeAllConnections())
  }
  await once(server.listen(port, '127.0.0.1'), 'listening')
  host.port = server.address().port
  host.url = `http://127.0.0.1:${host.port}${path}`
  return host
}
