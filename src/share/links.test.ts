import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { encode } from '../lines/bytes'
import { inputsOfAddress } from '../load/inputs'
import { loadRun } from '../load/load'
import { lines, nodeNamed, read, readCompared, readSources, source, toJson } from '../testing/read'
import { formatLink, isLink, NO_ADDRESS, parseAddress, parseLink } from './address'
import { headerLine } from './bundle'
import { packExcerpt, packWhole } from './links'
import { pack, toBase64Url } from './payload'

const open = async (log) => loadRun(await inputsOfAddress({ ...NO_ADDRESS, log }))
const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8')
const failure = (n) => [`not ok - case ${n}`, '  ---', `  message: got ${Math.sin(n)}`, '  ...']

// These links are out in the world. Never change or remove one.
test.each(readdirSync(new URL('fixtures', import.meta.url)).filter((name) => name.endsWith('.link')))(
  '%s still opens',
  async (name) => {
    const run = await loadRun(await inputsOfAddress(parseLink(fixture(name))))
    expect(toJson(run)).toMatchObject(JSON.parse(fixture(name.replace('.link', '.json'))))
  },
)

test('an address round-trips, and is found on any host', () => {
  const address = {
    ...NO_ADDRESS,
    urls: ['https://a.example/x?y=1&z=2#f', 'https://b.example/'],
    query: 'is:failed "a & b" (c)',
    test: '2:14',
  }
  expect(parseLink(` ${formatLink('https://any.example/t/#old', address)}\n`)).toEqual(address)
  expect(isLink('https://a.example/run.tap#L4')).toBe(false)
})

test.each([{ log: 'abc_' }, { log: 'abc-' }, { urls: ['https://a.example/'], query: 'a.' }, { log: 'a', query: 'b ' }])(
  'a link ends in a letter or digit, which no autolinker drops: %o',
  (parts) => {
    const link = formatLink('https://any.example/', { ...NO_ADDRESS, ...parts })
    expect(link).toMatch(/[A-Za-z\d]$/)
    expect(parseLink(link)).toMatchObject(parts)
  },
)

test('a newer version is refused by name', () => {
  expect(() => parseAddress('v=3&log=abc')).toThrow(/format version 3/)
})

test('a link that would be too long is not made', async () => {
  expect(
    await packWhole(await read(lines(Array.from({ length: 500 }, (_, n) => failure(n)).flat())), 2000),
  ).toBeUndefined()
})

test('an excerpt keeps the failures with their details and ancestors, and the true verdict and counts', async () => {
  const run = await read(
    lines(
      'SECRET=1',
      '1..3',
      'ok - fine',
      '    1..2',
      '    ok',
      failure(1).map((line) => `    ${line}`),
      'not ok - suite',
    ),
  )
  const excerpt = await open((await packExcerpt(run, 2000)).log)
  expect(toJson(excerpt)).toMatchObject({ verdict: 'failed', counts: run.counts, excerpt: { failuresLeftOut: 0 } })
  expect(nodeNamed(excerpt, 'suite').children).toEqual([nodeNamed(run, 'case 1')])
  expect(JSON.stringify(toJson(excerpt))).toMatch(/^(?!.*(?:fine|SECRET)).*plan-mismatch/)
})

test('an excerpt that is too long holds the first failures and counts the rest', async () => {
  const run = await read(lines('1..900', Array.from({ length: 900 }, (_, n) => failure(n)).flat()))
  const { log, failuresLeftOut } = await packExcerpt(run, 2000)
  const kept = toJson(await open(log)).children[0].children[0].children
  expect(log.length).toBeLessThanOrEqual(2000)
  expect([kept[0].name, kept.length + failuresLeftOut]).toEqual(['case 0', 900])
})

test('both kinds of link carry a comparison', async () => {
  const run = await readCompared(lines('1..2', failure(1), failure(2)), lines('1..2', 'ok - case 1', failure(2)))
  for (const log of [await packWhole(run, 9999), (await packExcerpt(run, 9999)).log]) {
    const opened = await open(log)
    expect(opened.comparison.counts).toEqual(run.comparison.counts)
    expect(nodeNamed(opened, 'case 1').change).toBe('regressed')
  }
})

test('a link that unpacks without end is refused', async () => {
  const megabyte = encode(`# ${'x'.repeat(1021)}\n`.repeat(1024))
  const header = headerLine({ files: [{ name: 'bomb', origin: '', size: 200 * megabyte.length }] })
  const log = toBase64Url(await pack([header, encode('1..1\nok 1\n'), ...Array(200).fill(megabyte)]))
  await expect(open(log)).rejects.toThrow(/link unpacks to more than the limit/)
})

test.each(['v1-compared', 'v1-excerpt'])('a file that holds only the link %s opens as the link does', async (name) => {
  const saved = Buffer.from(`\ufeff${fixture(`${name}.link`).trim()}\r\n\r\n`, 'utf16le')
  expect(toJson(await read(saved))).toMatchObject(JSON.parse(fixture(`${name}.json`)))
})

test('a link is not followed from a download, or from a log that has more in it', async () => {
  const link = fixture('v1-whole.link').trim()
  await expect(readSources({ ...source(link), origin: 'https://a.example/log' })).rejects.toThrow('holds no TAP')
  expect((await read(lines(link, '1..1', 'ok'))).counts.total).toBe(1)
})

test('both kinds of link carry where the source is, if that is https', async () => {
  const run = await read(lines('1..1', 'not ok 1 - a', '  ---', '  at: /w/a.js:4:1', '  ...'))
  for (const [scheme, url] of [
    ['https', 'https://git.example/a.js#L4'],
    ['http', undefined],
  ]) {
    run.sourceLinks = { url: `${scheme}://git.example/{path}#L{line}`, root: '/w' }
    for (const log of [await packWhole(run, 9999), (await packExcerpt(run, 9999)).log])
      expect(nodeNamed(await open(log), 'a').failure.location.url).toBe(url)
  }
})
