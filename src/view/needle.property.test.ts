import fc from 'fast-check'
import { expect, test } from 'vitest'
import { encode } from '../lines/bytes'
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
