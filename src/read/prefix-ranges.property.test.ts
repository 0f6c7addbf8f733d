import fc from 'fast-check'
import { expect, test } from 'vitest'
import { encode } from '../lines/bytes'
import { Span } from '../lines/span'
import { rangesOf, repeatsPrefix } from './prefix-ranges'

const character = fc.constantFrom(...'0189:/?; a~')

test('a prefix is repeated by the same text, with any digits outside its label', () =>
  fc.assert(
    fc.property(
      fc.array(fc.tuple(character, fc.option(character, { freq: 2 })), { minLength: 1, maxLength: 9 }),
      fc.nat(9),
      (pairs, labelFrom) => {
        const last = rangesOf(pairs.map(([first]) => first).join(''), [[labelFrom, labelFrom + 2]])
        const line = `${pairs.map(([first, other]) => other ?? first).join('')}ok 1`
        const span = Object.assign(new Span(), { bytes: encode(`\n${line}\n`), start: 1, end: 1 + line.length })
        const fits = ([first], at) =>
          first === line[at] || (/\d\d/.test(first + line[at]) && (at < labelFrom || at >= labelFrom + 2))
        expect(repeatsPrefix(span, last)).toBe(pairs.every(fits))
      },
    ),
  ))
