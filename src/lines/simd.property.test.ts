import fc from 'fast-check'
import { expect, test } from 'vitest'
import { encode } from './bytes'
import { indexBlock, indexPlainly } from './line-index'
import { SIMD } from './simd'

const WHOLE = [
  '\n',
  '\r',
  '\r\r',
  '#',
  '\x1b',
  '\0',
  ' ',
  '\t',
  'é',
  '\u00a0',
  '\ufeff',
  '€',
  '😀',
  'x'.repeat(13),
  'y'.repeat(61),
]
/** Too long a form, a surrogate, past the last character, a lone tail and a cut character. */
const BROKEN = [[0xc0, 0x80], [0xe0, 0x80, 0x80], [0xed, 0xa0, 0x80], [0xf4, 0x90, 0x80, 0x80], [0x80], [0xe2, 0x82]]
const part = fc.oneof(
  { weight: 150, arbitrary: fc.constantFrom(...WHOLE).map((text) => [...encode(text)]) },
  { weight: 1, arbitrary: fc.constantFrom(...BROKEN) },
  { weight: 1, arbitrary: fc.array(fc.nat(255)) },
)

test('the SIMD code indexes lines as its plain twin does', () =>
  fc.assert(
    fc.property(fc.array(part, { maxLength: 80, size: 'max' }), (parts) => {
      const block = Uint8Array.from([10, ...parts.flat(), 10])
      expect(SIMD.indexLines(block, 1, block.length)).toEqual(indexPlainly(block, 1, block.length))
    }),
  ))

test("a block is indexed alike across the SIMD code's windows, and past a line that is longer than one", () => {
  const block = encode(`${'\n'.repeat(70_000)}${'é#\r'.repeat(30_000)}\n${'ok # café\r\n'.repeat(20_000)}`)
  const places = []
  for (const piece of indexBlock(block)) for (const place of piece.places) places.push(place)
  expect(places).toEqual([...indexPlainly(block, 0, block.length).places])
})

test('a zero is found wherever it stands, and only there', () =>
  fc.assert(
    fc.property(fc.constantFrom(0, SIMD.window - 70), fc.nat(140), fc.nat(140), (far, length, at) => {
      const bytes = new Uint8Array(far + 141).fill(0x80).fill(0, far + at, far + at + 1)
      expect(SIMD.holdsZero(bytes.subarray(0, far + length))).toBe(at < length)
    }),
  ))
