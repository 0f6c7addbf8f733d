import { expect, test } from 'vitest'
import { foldEqualLines, showInvisibles, sideBySide } from './diff-layout'

const diff = (signs) =>
  [...signs].map((sign) => ({ side: { ' ': 'same', '-': 'expected', '+': 'actual' }[sign], parts: [] }))

test('long equal stretches fold, leaving three lines around a change', () => {
  const lines = diff(`${' '.repeat(10)}-${' '.repeat(8)}+${' '.repeat(20)}`)
  expect(foldEqualLines(lines, []).filter(({ count }) => count)).toEqual([
    { start: 0, count: 7 },
    { start: 23, count: 17 },
  ])
  expect(foldEqualLines(lines, [0, 23])).toEqual(lines)
})

test('side by side, a changed line faces the one it replaces', () => {
  expect(sideBySide(diff('--+ +')).map((pair) => pair.map((line) => line?.side))).toEqual([
    ['expected', 'actual'],
    ['expected', undefined],
    ['same', 'same'],
    [undefined, 'actual'],
  ])
})

test('invisible differences are made visible', () => {
  expect(showInvisibles('a b\u00a0c  ', true)).toBe('a b‹U+00A0›c··')
})
