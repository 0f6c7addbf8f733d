import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decode } from '../lines/bytes'
import { TextBuffer } from './text-buffer'

const decimal = fc
  .tuple(fc.maxSafeNat(), fc.nat(16), fc.nat(8))
  .map(([digits, kept, places]) => (digits % 10 ** kept) / 10 ** places)

test('a number is written as JSON writes it', () =>
  fc.assert(
    fc.property(fc.oneof(decimal, fc.double()), (value) => {
      const out = new TextBuffer()
      out.addNumber(value)
      expect(decode(out.take())).toBe(JSON.stringify(value))
    }),
  ))
