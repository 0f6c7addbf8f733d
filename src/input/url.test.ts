import { afterAll, expect, test } from 'vitest'
import { startLogServer } from '../testing/log-server'
import { readSources } from '../testing/read'
import { sourceOfUrl } from './url'

const server = await startLogServer('1..1\nnot ok 1 - remote\n')
const download = (path, stallMs?) => readSources(sourceOfUrl(server.origin + path, { stallMs }))
afterAll(server.stop)

test('redirects are followed', async () => {
  expect((await download('/moved')).counts.fail).toBe(1)
})

test.each([
  ['/gone', /404 Not Found\. Check the address/],
  ['/login', /HTML page, perhaps a login page/],
  ['/huge.tap', /larger than the limit/],
])('%s has its own message', (path, message) => expect(download(path)).rejects.toThrow(message))

test.each([400, 405, 408, 422, 429, 451, 500, 503])(
  'status %i says to try again only if that can help',
  async (status) => {
    const { message } = await download(`/status/${status}`).catch((error) => error)
    expect(message).toContain(`answered ${status}`)
    expect(/try again/i.test(message)).toBe([408, 429, 500, 503].includes(status))
  },
)

test('a stalled server is given up on', () => expect(download('/silent', 50)).rejects.toThrow(/timed out/))

test('a cut connection is never Passed, even if the TAP looks whole', async () => {
  const run = await download('/cut.tap')
  expect(run.report.verdict).toBe('incomplete')
  expect(run.fileFaults()[0].message).toMatch(/connection was cut/)
})

test.each(['file:///log.tap', 'javascript:alert(1)'])('%s is refused', (address) =>
  expect(readSources(sourceOfUrl(address))).rejects.toThrow(/not an http or https address/),
)

test("a signed address's query stays out of the report", () => {
  expect(sourceOfUrl('https://logs.example/a%20b.tap?signature=secret')).toMatchObject({
    name: 'a b.tap',
    origin: 'https://logs.example/a%20b.tap',
  })
})
