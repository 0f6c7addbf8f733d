import { crc32, gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { concat, encode } from '../lines/bytes'
import { inputsOf, withEncoding } from '../load/inputs'
import { loadRun } from '../load/load'
import { inBlocks, octal, paxEntry, tar, tarEntry, tarOf } from '../testing/archives'
import { lines, read, readSources, source, toJson } from '../testing/read'

const PASSING = lines('1..1', 'ok 1 - fine')
const FAILING = lines('1..1', 'not ok 1 - broken')
const zeros = (count) => new Uint8Array(count)
const files = (run) => toJson(run).children.map(({ name, status }) => `${status} ${name}`)
const passedOver = ({ report }) => report.passedOver.map(({ name, reason }) => `${name}: ${reason}`)

describe.each([1, 1 << 16])('gzip, in chunks of %i', (size) => {
  const member = gzipSync(PASSING, { level: 0 })

  test.each([1, 3, 4, 20_000])('%i zeros after a member are padding', async (count) => {
    expect((await read(concat([member, zeros(count)]), size)).report.verdict).toBe('passed')
    expect((await read(concat([member, zeros(count), gzipSync(FAILING)]), size)).counts.fail).toBe(1)
  })

  test('an empty member is one too', async () => {
    const run = await read(concat([gzipSync(''), member, gzipSync(''), zeros(9), member]), size)
    expect([run.report.verdict, run.counts.pass]).toEqual(['passed', 2])
  })

  test.each([
    ['a first member whose text was changed', [Buffer.from(member).fill('o', 27, 28), member]],
    ['a wrong length', [Buffer.from(member).fill(1, member.length - 1), member]],
    ['a cut in the next header', [member, member.subarray(0, 3)]],
    ['a cut after the next header', [member, member.subarray(0, 10), zeros(20)]],
    ['text after the end', [member, encode(FAILING)]],
  ])('%s is not Passed', async (_, parts) => {
    const run = await read(concat(parts), size)
    expect(run.report.verdict).toBe('incomplete')
    expect(run.fileFaults()[0].message).toMatch(/gzip file is cut short or damaged/)
  })
})

describe('tar', () => {
  // Six parts of a block each, 1 GB apart. The layouts are those that GNU tar writes.
  const texts = ['1..5\n', 'ok 1\n', 'ok 2\n', 'ok 3\n', 'ok 4\n', 'not ok 5\n']
  const data = concat(texts.map(inBlocks))
  const map = texts.flatMap((_, n) => [n * 2 ** 30, 512])
  const pairs = map.map((value, n) => `GNU.sparse.${n % 2 ? 'numbytes' : 'offset'}=${value}`)
  const SPARSE = {
    gnu: [
      tarEntry(
        'b.tap',
        data,
        'S',
        { 257: 'ustar  ', 386: `${map.slice(0, 8).map(octal).join('')}\x01` },
        map.slice(8).map(octal).join(''),
      ),
    ],
    'pax 0.0': [paxEntry(...pairs), tarEntry('b.tap', data)],
    'pax 0.1': [
      paxEntry('GNU.sparse.name=b.tap', `GNU.sparse.map=0,512,${2 ** 30},2560`),
      tarEntry('GNUSparseFile.1/b.tap', data),
    ],
    'pax 1.0': [
      paxEntry('GNU.sparse.major=1', 'GNU.sparse.name=b.tap'),
      tarEntry('GNUSparseFile.1/b.tap', concat([inBlocks(lines(6, map)), data])),
    ],
  }

  test.each(Object.keys(SPARSE))('a sparse member in %s format is read', async (format) => {
    const run = await read(tarOf(...SPARSE[format], tarEntry('c.tap', PASSING)), 300)
    expect(files(run)).toEqual(['fail b.tap', 'pass c.tap'])
    expect(run.counts).toMatchObject({ pass: 5, fail: 1 })
  })

  test('a sparse map that leaves data out is a fault', async () => {
    const run = await read(tarOf(paxEntry(`GNU.sparse.map=0,${PASSING.length}`), tarEntry('a', PASSING + FAILING)))
    expect(run.report.verdict).toBe('incomplete')
  })

  test('links and devices are named and fail nothing, and a long target does not cost a long name', async () => {
    const run = await read(
      tarOf(
        tarEntry('logs/', '', '5'),
        tarEntry('a.tap', PASSING),
        tarEntry('same.tap', '', '1', { 157: 'a.tap' }),
        tarEntry('././@LongLink', 'long/latest.tap\0', 'L'),
        tarEntry('././@LongLink', 'long/a.tap\0', 'K'),
        tarEntry('long/la', '', '2', { 157: 'long/a' }),
        tarEntry('pipe', '', '6'),
      ),
    )
    expect(run.report.verdict).toBe('passed')
    expect(passedOver(run)).toEqual([
      'same.tap: it is a link to a.tap',
      'long/latest.tap: it is a link to long/a.tap',
      'pipe: it is a named pipe',
    ])
  })

  test.each([
    ['of an unknown type', [tarEntry('b', FAILING, 'Z')]],
    [
      'whose size is in a pax header',
      [paxEntry(`size=${FAILING.length}`), tarEntry('b', FAILING, '0', { 124: octal(0) })],
    ],
    [
      'whose size is in base 256',
      [tarEntry('b', FAILING, '0', { 124: Uint8Array.of(0x80, ...zeros(10), FAILING.length) })],
    ],
  ])('a member %s is read', async (_, entries) => {
    expect(files(await read(tarOf(tarEntry('a', PASSING), ...entries)))).toEqual(['pass a', 'fail b'])
  })

  test('a member that is cut is marked, and not only its archive', async () => {
    const run = await read(tar({ 'a.tap': PASSING + FAILING }).subarray(0, 512 + PASSING.length))
    expect(files(run)).toEqual(['fail a.tap', 'fail log.tap'])
  })

  test('a binary member with no line end costs no other', async () => {
    const run = await read(tar({ core: zeros(81 << 20), 'a.tap': PASSING }), 1 << 20)
    expect([files(run), passedOver(run)]).toEqual([['pass a.tap'], ['core: it is a binary file, not a text log']])
  })
})

describe('zip', () => {
  const asLink = (text) => [encode(text), { os: 3, attrs: 0o120777 << 16 }]
  /** fflate writes only what it can read, so the last entry of the directory is changed afterwards. */
  function zipWith(name, change, options = {}) {
    const zip = Buffer.from(zipSync({ 'a.tap': encode(PASSING), [name]: [encode(FAILING), options] }))
    change(zip.subarray(zip.lastIndexOf('PK\x01\x02')))
    return zip
  }

  test('a link is named and fails nothing, but a log that is marked as one is read', async () => {
    const run = await read(zipSync({ 'latest.tap': asLink('a.tap'), 'a.tap': encode(PASSING) }))
    expect([run.report.verdict, ...passedOver(run)]).toEqual(['passed', 'latest.tap: it is a link to a.tap'])
    expect(files(await read(zipSync({ 'a.tap': asLink(FAILING) })))).toEqual(['fail a.tap'])
  })

  test.each([
    ['screen.png', 'passed'],
    ['job.log', 'incomplete'],
    ['results', 'incomplete'],
  ])('%s, packed in another way or encrypted, leaves the run %s', async (name, verdict) => {
    for (const change of [(entry) => entry.fill(12, 10, 11), (entry) => entry.fill(1, 8, 9)]) {
      const run = await read(zipWith(name, change))
      expect(run.report.verdict).toBe(verdict)
      expect([...run.report.files, ...run.report.passedOver].map((file) => file.name)).toEqual(['a.tap', name])
    }
  })

  test('a name that is not UTF-8 is CP437, or in the encoding that the user names', async () => {
    const zip = zipWith('Gr__e.tap', (entry) => entry.set([0x94, 0xe1], 48))
    expect(files(await read(zip))[1]).toBe('fail Größe.tap')
    expect(files(await loadRun(withEncoding(inputsOf([source(zip)]), 'cp866')))[1]).toBe('fail GrФсe.tap')
  })

  test("a name's copy in UTF-8 is preferred while it is current", async () => {
    const named = (plain) => {
      const copy = concat([Uint8Array.of(1), new Uint8Array(Uint32Array.of(crc32(plain)).buffer), encode('表.tap')])
      return read(zipWith('_.tap', () => {}, { extra: Object.fromEntries([[0x7075, copy]]) }))
    }
    expect([files(await named('_.tap'))[1], files(await named('old'))[1]]).toEqual(['fail 表.tap', 'fail _.tap'])
  })
})

test('comments before the content hide neither TAP nor another format', async () => {
  const comments = '<!-- -->\n'.repeat(50)
  expect((await read(comments + FAILING)).counts.fail).toBe(1)
  await expect(readSources(source(`${comments}<testsuite name="a">\n${PASSING}`))).rejects.toThrow(/JUnit XML/)
})
