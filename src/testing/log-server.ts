import { once } from 'node:events'
import { createServer } from 'node:http'
import { brotliCompressSync, constants, deflateSync, gzipSync } from 'node:zlib'

/** One failed test, called 表示. */
export const SHIFT_JIS_LOG = Buffer.from('1..1\nnot ok 1 - \x95\x5c\x8e\xa6\n', 'latin1')

const PACKERS = {
  gzip: [gzipSync, constants.Z_SYNC_FLUSH],
  deflate: [deflateSync, constants.Z_SYNC_FLUSH],
  br: [brotliCompressSync, constants.BROTLI_OPERATION_FLUSH],
}

/** A server on loopback with a good log and each way in which a download goes wrong. */
export async function startLogServer(log) {
  const requests = []
  const cors = { 'access-control-allow-origin': '*' }
  const routes = {
    '/run.tap': (request, response) => {
      const isFresh = request.headers['if-none-match'] === '"1"'
      response
        .writeHead(isFresh ? 304 : 200, { ...cors, etag: '"1"', 'set-cookie': 'seen=1' })
        .end(isFresh ? undefined : log)
    },
    '/passing.tap': (_, response) => response.writeHead(200, cors).end('1..1\nok 1 - fine\n'),
    '/shift-jis.tap': (_, response) => response.writeHead(200, cors).end(SHIFT_JIS_LOG),
    '/moved': (_, response) => response.writeHead(302, { ...cors, location: '/run.tap' }).end(),
    '/loop': (_, response) => response.writeHead(302, { ...cors, location: '/loop' }).end(),
    '/login': (_, response) => response.writeHead(200, cors).end('<!DOCTYPE html>\n<html><body>Sign in</body></html>'),
    '/no-cors.tap': (_, response) => response.end(log),
    '/silent': () => {},
    '/endless.tap': (_, response) => response.writeHead(200, cors).write('TAP version 14\n1..2\nok 1 - early\n'),
    '/huge.tap': (_, response) => response.writeHead(200, { ...cors, 'content-length': 3e9 }).write('1..1\n'),
    '/cut.tap': (_, response) => {
      response.writeHead(200, { ...cors, 'content-length': 9999 }).write('1..1\nok 1 - looks whole\n')
      setTimeout(() => response.destroy(), 300)
    },
  }
  // The HTTP of each is sound. Only the compressed data of a cut one lacks its end.
  for (const [coding, [pack, flush]] of Object.entries(PACKERS)) {
    const headers = { ...cors, 'content-encoding': coding }
    routes[`/${coding}`] = (_, response) => response.writeHead(200, headers).end(pack(log))
    routes[`/cut-${coding}`] = (_, response) =>
      response.writeHead(200, headers).end(pack('1..1\nok 1 - looks whole\n', { finishFlush: flush }))
  }
  const server = createServer((request, response) => {
    requests.push(request)
    if (routes[request.url]) routes[request.url](request, response)
    else response.writeHead(Number(/^\/status\/(\d+)$/.exec(request.url)?.[1] ?? 404), cors).end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    requests,
    stop: () => server.close().closeAllConnections(),
  }
}
