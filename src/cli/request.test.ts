import { once } from 'node:events'
import { createServer } from 'node:http'
import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { sourceOfUrl } from '../input/url'
import { startLogServer } from '../testing/log-server'
import { readSources } from '../testing/read'
import { proxyFor } from './proxy'
import { request } from './request'

const server = await startLogServer('1..1\nnot ok 1 - remote\n')
const download = (path, origin = server.origin, stallMs?) =>
  readSources(sourceOfUrl(origin + path, { request, stallMs }))

/** It answers by itself and forwards nothing. */
const asked = []
const note = ({ method, url, headers }) => asked.push([method, url, headers['proxy-authorization']])
const proxy = createServer((incoming, response) => {
  note(incoming)
  response.end('1..1\nok 1 - from the proxy\n')
}).on('connect', (incoming, socket) => {
  note(incoming)
  socket.end('HTTP/1.1 403 Forbidden\r\n\r\n')
})
await once(proxy.listen(0, '127.0.0.1'), 'listening')
const proxyHost = `127.0.0.1:${proxy.address().port}`

beforeEach(() => {
  asked.length = 0
  for (const name of ['http_proxy', 'https_proxy', 'no_proxy']) vi.stubEnv(name, '').stubEnv(name.toUpperCase(), '')
})
afterEach(() => vi.unstubAllEnvs())
afterAll(() => {
  server.stop()
  proxy.close().closeAllConnections()
})

test.each(['/moved', '/gzip', '/deflate', '/br'])('%s is read', async (path) => {
  const run = await download(path)
  expect([run.counts.fail, run.fileFaults()]).toEqual([1, []])
})

test.each(['/cut.tap', '/cut-gzip', '/cut-deflate', '/cut-br'])('%s is never Passed', async (path) => {
  const message = await download(path).then(
    (run) => run.fileFaults()[0].message,
    (error) => error.message,
  )
  expect(message).toMatch(/was cut|is cut short/)
})

test('a loop of redirects and a silent server are given up on', async () => {
  await expect(download('/loop')).rejects.toThrow(/redirected more than 20/)
  await expect(download('/silent', server.origin, 50)).rejects.toThrow(/timed out/)
})

describe('a proxy', () => {
  test('is asked for an http address, with its password, unless NO_PROXY names the host', async () => {
    vi.stubEnv('HTTP_PROXY', `http://me:p%40ss@${proxyHost}`)
    expect((await download('/run.tap?a=1')).counts.pass).toBe(1)
    vi.stubEnv('NO_PROXY', 'localhost, 127.0.0.1')
    expect((await download('/run.tap')).counts.fail).toBe(1)
    expect(asked).toEqual([['GET', `${server.origin}/run.tap?a=1`, `Basic ${btoa('me:p@ss')}`]])
  })

  test('is asked for a tunnel to an https address, and its refusal is named', async () => {
    vi.stubEnv('HTTPS_PROXY', proxyHost)
    await expect(download('/run.tap', server.origin.replace('http', 'https'))).rejects.toThrow(
      `the proxy ${proxyHost} answered 403`,
    )
    expect(asked).toEqual([['CONNECT', new URL(server.origin).host, undefined]])
  })

  test.each([
    ['*', 'http://ci.example', true],
    ['ci.example', 'http://logs.CI.example', true],
    ['.ci.example', 'http://ci.example', true],
    ['*.ci.example', 'http://logs.ci.example', true],
    ['ci.example', 'http://myci.example', false],
    ['a.example,ci.example:80', 'http://ci.example', true],
    ['ci.example:8080', 'http://ci.example', false],
    ['192.0.2.0/24', 'http://192.0.2.7', true],
    ['192.0.2.0/30,2.7,::1', 'http://192.0.2.7', false],
    ['::1', 'http://[::1]:8080', true],
    ['[::1]:8080', 'http://[::1]:8080', true],
  ])('NO_PROXY=%s for %s', (list, address, isDirect) => {
    expect(proxyFor(new URL(address), { HTTP_PROXY: 'proxy.example', no_proxy: list }) === undefined).toBe(isDirect)
  })

  test('that wants a password is named as the cause', () =>
    expect(download('/status/407')).rejects.toThrow(/password for your proxy/))

  test('of another kind is refused without showing its password', () => {
    const find = () => proxyFor(new URL('https://ci.example'), { https_proxy: 'socks5://me:secret@proxy.example' })
    expect(find).toThrow(/^HTTPS_PROXY is not the address of an http or https proxy$/)
  })
})
