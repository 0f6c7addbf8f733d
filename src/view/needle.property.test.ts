import fc from 'fast-check'
import { expect, test } from 'vitest'
import { encode } from '../lines/bytes'
import { SIMD } from '../lines/simd'
import { Needle } from './needle'

// Among these are pairs that differ only in the bit that lowers a letter.
const text = (limits) => fc.string({ unit: fc.constantFrom(...'aAbB@`[{ 0\x10'), ...limits })

test('a needle ends where the first match of the lowered text does', () =>
  fc.assert(
    fc.property(
      text({ maxLength: 60, size: 'max' }),
      text({ minLength: 1, maxLength: 3 }),
      fc.nat(9),
      (hay, term, from) => {
        const found = hay.toLowerCase().indexOf(term.toLowerCase(), from)
        expect(new Needle(term).find(encode(hay + term), from, hay.length)).toBe(found < 0 ? -1 : found + term.length)
      },
    ),
  ))

test('the SIMD code finds every match that the plain search does, across its windows too', () =>
  fc.assert(
    fc.property(
      text({ maxLength: 80, size: 'max' }),
      text({ minLength: 1, maxLength: 4 }),
      fc.nat(9),
      fc.boolean(),
      (hay, term, from, isFar) => {
        const bytes = encode('.'.repeat(isFar ? SIMD.window - 30 : 0) + hay + term)
        const all = (simd) => {
          const ends = []
          for (const piece of new Needle(term).findAll(bytes, from, bytes.length - term.length, simd))
            ends.push(...piece)
          return ends
        }
        expect(all(SIMD)).toEqual(all(null))
      },
    ),
  ))
