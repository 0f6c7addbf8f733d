import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { COMMON_ENCODINGS, decoderOf, encodingNamed } from '../encodings'
import { concat, decode, encode } from '../lines/bytes'
import { inputsOf, inputsOfPayload, withEncoding } from '../load/inputs'
import { loadBaseline, loadRun } from '../load/load'
import { summarise } from '../run/summary'
import { sourcesOf, textOfFile } from '../share/bundle'
import { packWhole } from '../share/links'
import { tar } from '../testing/archives'
import { lines, read, source, toJson, walk } from '../testing/read'

const hex = (digits) => Buffer.from(digits, 'hex')
const logOf = (...names) =>
  concat([
    encode(`1..${names.length}\n`),
    ...names.flatMap((name) => [encode('not ok - '), typeof name === 'string' ? encode(name) : name, encode('\n')]),
  ])
const namesOf = (run) => [...walk(toJson(run))].filter(({ node }) => node.kind === 'test').map(({ node }) => node.name)
const readAs = (label, bytes, chunkBytes?) => loadRun(withEncoding(inputsOf([source(bytes, 'log', chunkBytes)]), label))
const textOf = ({ report }) => decode(concat(textOfFile(report, report.files[0])))

// The bytes are iconv's. The second byte of 表 in Shift_JIS is a backslash.
const JAPANESE = hex('955c8ea6')
const SAMPLES = [
  ['sjis', 'Shift_JIS', '表示', JAPANESE],
  ['cp936', 'GBK', '失败', hex('caa7b0dc')],
  ['koi8-r', 'KOI8-R', 'сбой', hex('d3c2cfca')],
  ['1251', 'Windows-1251', 'сбой', hex('f1e1eee9')],
  ['cp850', 'CP850', 'Größe', hex('477294e165')],
  ['iso-2022-jp', 'ISO-2022-JP', '表示', hex('1b2442493d3c281b2842')],
  ['latin1', 'Windows-1252', '5 €', hex('352080')],
]

describe('a named encoding', () => {
  test.each(SAMPLES)('%s', async (label, encoding, name, bytes) => {
    const run = await readAs(label, logOf(bytes, '✓ in UTF-8'), 3)
    expect(namesOf(run)).toEqual([name, '✓ in UTF-8'])
    expect(summarise(run)).toMatchObject({ treatment: [`read as ${encoding}`], legacyEncoding: { isGuess: false } })
  })

  test("each of the page's is known by its own name, and keeps ASCII", () => {
    for (const [, name] of COMMON_ENCODINGS) {
      expect(encodingNamed(name)).toBe(name)
      expect(decoderOf(name)(encode('ok 1 - a\\#~'))).toBe('ok 1 - a\\#~')
    }
    expect(encodingNamed('klingon')).toBeUndefined()
  })

  test.each([1, 1000])('a word that is UTF-8 by chance follows the rest of its file, in chunks of %i', async (size) => {
    const chance = hex('c4a3')
    expect(namesOf(await readAs('gbk', logOf(chance, hex('caa7b0dc'), chance), size))).toEqual(['模', '失败', '模'])
    expect(namesOf(await readAs('gbk', logOf('café'), size))).toEqual(['café'])
  })

  test('it reaches into archives, and a byte order mark of UTF-16 wins over it', async () => {
    const wide = Buffer.from('\ufeff1..1\nok - 表示\n', 'utf16le')
    expect(namesOf(await readAs('sjis', gzipSync(tar({ a: logOf(JAPANESE), b: wide }))))).toEqual(['表示', '表示'])
  })

  test('a baseline is read as the run was', async () => {
    const run = await readAs('sjis', logOf(JAPANESE))
    await loadBaseline(run, inputsOf([source(logOf(JAPANESE))]), {})
    expect(run.comparison.counts).toMatchObject({ stillFailing: 1, regressed: 0 })
  })
})

describe('sharing', () => {
  const reopen = async (run) => loadRun(await inputsOfPayload(await packWhole(run, 9999), 9999))
  const readAgain = (run, label) => loadRun(withEncoding(inputsOf(sourcesOf(run.report)), label))

  test('a guess is called one, and the reader of a link can still correct it', async () => {
    const shared = await reopen(await read(logOf(JAPANESE).subarray(0, -1)))
    expect(summarise(shared).treatment).toEqual(['read as Windows-1252 (a guess)'])
    expect(namesOf(await readAgain(await readAgain(shared, 'gbk'), 'sjis'))).toEqual(['表示'])
  })

  test('a choice lasts in a link, and when files are added', async () => {
    const run = await readAs('sjis', logOf(JAPANESE))
    for (const again of [await reopen(run), await readAgain(run, undefined)]) {
      expect(namesOf(again)).toEqual(['表示'])
      expect(summarise(again).treatment).toEqual(['read as Shift_JIS'])
    }
  })
})

describe('a file that changes form', () => {
  const little = (text) => Buffer.from(text, 'utf16le')
  const FORMS = {
    narrow: encode,
    little,
    markedLittle: (text) => little(`\ufeff${text}`),
    markedBig: (text) => little(`\ufeff${text}`).swap16(),
  }
  const name = fc.constantFrom(
    'adds',
    'café',
    '张三上线了',
    'ありがとう',
    'сбой теста',
    '──────────',
    '　　　　　　',
    '🙂 smiles',
  )
  const part = fc.record({
    form: fc.constantFrom(...Object.keys(FORMS)),
    names: fc.array(name, { minLength: 1, maxLength: 30 }),
    ending: fc.constantFrom('\n', '\r\n'),
  })

  test('gives the same text, whatever the order of the forms and the size of the chunks', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(part, { minLength: 1, maxLength: 4 }),
        fc.integer({ min: 1, max: 900 }),
        async (parts, size) => {
          const texts = parts.map(({ names, ending }) =>
            lines(
              `1..${names.length}`,
              names.map((each, n) => `not ok ${n + 1} - ${each}`),
            ).replaceAll('\n', ending),
          )
          // Nothing marks where the other byte order starts if it has no mark, so that pair is left out.
          fc.pre(parts.every(({ form }, n) => form !== 'little' || parts[n - 1]?.form !== 'markedBig'))
          const run = await read(concat(parts.map(({ form }, n) => FORMS[form](texts[n]))), size)
          expect(textOf(run).replaceAll('\ufeff', '')).toBe(texts.join(''))
        },
      ),
    ))

  test.each([
    ['after a line with no end', [encode('1..1\nok 1\n# done'), little('\r\nnot ok 2\r\n')]],
    [
      'after a few bytes that put UTF-16 out of step',
      [little('\ufeff1..1\nok 1\n'), encode('hi\n'), little('\nnot ok 2\n')],
    ],
    ['after a line that starts beyond ASCII', [encode('1..1\nok 1\n'), little('✓ built\nnot ok 2\n')]],
    ['in big-endian with no mark', [encode('1..1\nok 1\n'), little('not ok 2\n').swap16()]],
    ['in little-endian after big-endian', [little('\ufeff1..1\nok 1\n').swap16(), little('not ok 2\n')]],
  ])('a failure is found %s', async (_, parts) => {
    for (const size of [1, 1000]) expect((await read(concat(parts), size)).counts).toMatchObject({ pass: 1, fail: 1 })
  })

  test('names both forms', async () => {
    const run = await read(concat([encode('1..2\nok 1\n'), little('ok 2\r\n')]))
    expect(summarise(run)).toMatchObject({ verdict: 'passed', treatment: ['read as UTF-8 and UTF-16LE'] })
  })

  test('no bytes hide the TAP that follows them', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.constantFrom('\0', 'a\0', '\0a', 'a\0a\0a\0', 'ab cd e', '\n', '\xff\xfe', '\xfe\xff'), {
          maxLength: 40,
        }),
        async (noise) => {
          const run = await read(Buffer.from(`1..2\nok 1\n${noise.join('')}\n\nnot ok 2\n`, 'latin1'))
          expect(run.counts.fail).toBe(1)
        },
      ),
    ))
})
