import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { LimitError } from '../errors'
import { concat, encode } from '../lines/bytes'
import { tar } from '../testing/archives'
import { lines, nodeNamed, outline, read, readSources, source, toJson } from '../testing/read'

const LOG = lines('TAP version 14', '1..2', 'ok 1 - Zoë’s café', 'not ok 2 - fails', '  ---', '  message: 5 €', '  ...')
const PASSING = lines('1..1', 'ok 1 - fine')
const files = (run) => toJson(run).children.map(({ name, status }) => `${status} ${name}`)

describe('encodings and line ends', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le')
  test.each([
    ['UTF-8', `\ufeff${LOG}`],
    ['UTF-8', LOG.replaceAll('\n', '\r\n')],
    ['UTF-8', LOG.replaceAll('\n', '\r')],
    ['UTF-8', LOG.trimEnd()],
    ['UTF-16LE', utf16(`\ufeff${LOG.replaceAll('\n', '\r\n')}`)],
    ['UTF-16LE', utf16(LOG)],
    ['UTF-16BE', utf16(`\ufeff${LOG}`).swap16()],
    ['UTF-16BE', utf16(LOG).swap16()],
    ['Windows-1252', Buffer.from(LOG.replace('’', '\x92').replace('€', '\x80'), 'latin1')],
  ])('%s, variant %#, gives the same report', async (encoding, saved) => {
    const [file] = toJson(await read(saved, 3)).children
    expect(file.children).toEqual(toJson(await read(LOG)).children[0].children)
    expect(file.source.encoding).toBe(encoding)
  })
})

describe('archives', () => {
  test('gzip is known by its content, and all its members are read', async () => {
    const twice = concat([gzipSync(LOG.slice(0, 30)), gzipSync(LOG.slice(30))])
    expect(outline(await read(twice, 7))).toEqual(outline(await read(LOG)))
  })

  test('a zip lists the members without TAP as passed over, and opens nested archives', async () => {
    const zip = zipSync({
      'a.log': encode(PASSING),
      'notes.txt': encode('hello'),
      'inner.tgz': gzipSync(tar({ 'b.log': LOG })),
    })
    const run = await read(zip)
    expect(files(run)).toEqual(['pass a.log', 'fail b.log'])
    expect(toJson(run).passedOver).toEqual([{ name: 'notes.txt', reason: expect.stringContaining('no TAP') }])
  })

  test("prove's meta.yml gives the order, and a test that printed nothing is a fault", async () => {
    const meta = lines('---', 'file_order:', '  - t/b.t', '  - t/dead.t', '  - t/a.t', 'start_time: 1')
    const run = await read(tar({ 't/a.t': PASSING, 't/dead.t': '', 'meta.yml': meta, 't/b.t': PASSING }))
    expect(files(run)).toEqual(['pass t/b.t', 'fail t/dead.t', 'pass t/a.t'])
  })

  test('tar files that were joined are all read, and a member that meta.yml lists must be there', async () => {
    const joined = concat([
      tar({ 'a.t': PASSING }),
      tar({ 'b.t': LOG, 'meta.yml': lines('file_order:', '  - lost.t') }),
    ])
    expect(files(await read(joined))).toEqual(['fail lost.t', 'pass a.t', 'fail b.t'])
  })

  test.each([
    ['gzip', gzipSync(PASSING).subarray(0, -4)],
    ['tar', tar({ 'a.tap': PASSING, 'b.tap': LOG }).subarray(0, 1024)],
  ])('a cut %s keeps what it held and is not Passed', async (_, bytes) => {
    const run = await read(bytes)
    expect(nodeNamed(run, 'fine').status).toBe('pass')
    expect(run.report.verdict).toBe('incomplete')
    expect(run.fileFaults()[0].message).toMatch(/cut short/)
  })
})

describe('refusals', () => {
  test.each([
    ['', /empty/],
    [' \n\n', /empty/],
    ['make: nothing to do\n', /no TAP/],
    [Uint8Array.of(0, 1, 2, 3, 250, 0, 0, 9, 9, 1, 2, 3), /binary/],
    ['<?xml version="1.0"?>\n<testsuites>\nok 1\n1..1\n</testsuites>', /JUnit XML/],
    [Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0), /zstd/],
    [Uint8Array.of(0xfd, 0x37, 0x7a, 0x58, 0x5a, 0), /xz/],
    [Uint8Array.of(0x37, 0x7a, 0xbc, 0xaf, 0x27, 0x1c), /7z/],
    [zipSync({ 'a.txt': encode('hello') }), /no file in the archive holds TAP/],
    [zipSync({ 'a.tap': encode(PASSING) }).subarray(0, -30), /zip file is cut short/],
  ])('input %# is refused with its cause', (content, cause) => expect(read(content)).rejects.toThrow(cause))

  test('an unreadable file costs no other, and the run is not Passed', async () => {
    const run = await readSources(source('', 'empty.tap'), source(PASSING, 'good.tap'))
    expect(files(run)).toEqual(['fail empty.tap', 'pass good.tap'])
    expect(run.report.verdict).toBe('incomplete')
  })
})

describe('limits', () => {
  const megabyte = encode(`# ${'x'.repeat(1021)}\n`.repeat(1024))

  test('a gzip that unpacks without end', async () => {
    const member = gzipSync(megabyte)
    async function* open() {
      yield gzipSync(PASSING)
      for (;;) yield member
    }
    await expect(readSources({ name: 'bomb.gz', origin: '', open })).rejects.toThrow(/bomb\.gz: it unpacks to over/)
  })

  test('a zip of zips that unpacks without end', async () => {
    const tenfold = (bytes) => zipSync(Object.fromEntries(Array.from({ length: 10 }, (_, n) => [`part${n}`, bytes])))
    await expect(read(tenfold(tenfold(tenfold(concat([encode(PASSING), megabyte])))))).rejects.toThrow(LimitError)
  })

  test('archives nested too deep', async () => {
    const nested = Array.from({ length: 6 }).reduce((bytes) => gzipSync(bytes), PASSING)
    await expect(read(nested)).rejects.toThrow(/nested deeper/)
  })

  test('a thousand levels are read, and a hundred thousand refused', async () => {
    const deep = (levels) =>
      Array.from(
        { length: levels },
        (_, n) => `${'    '.repeat(levels - n - 1)}ok 1\n${'    '.repeat(levels - n - 1)}1..1`,
      )
    expect(toJson(await read(lines(deep(1000)))).ok).toBe(true)
    await expect(read(lines('1..1', `${'    '.repeat(100_000)}ok 1`))).rejects.toThrow(/nested deeper than the limit/)
  })

  test('a line without end', async () => {
    async function* open() {
      yield encode(PASSING)
      for (const letters = new Uint8Array(1 << 20).fill(97); ; ) yield letters
    }
    await expect(readSources({ name: 'wide', origin: '', open })).rejects.toThrow(/a line is longer than the limit/)
  })

  test('a file that is known to be too large is refused unread', () =>
    expect(readSources({ ...source(PASSING), size: 3e9 })).rejects.toThrow(/larger than the limit/))
})
