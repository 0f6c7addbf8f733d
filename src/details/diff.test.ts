import { expect, test } from 'vitest'
import { diffValues, readUnifiedDiff } from './diff'

const SIGNS = { same: ' ', expected: '-', actual: '+' }
const show = ({ lines }) =>
  lines.map(
    ({ side, parts }) => SIGNS[side] + parts.map(({ text, isChanged }) => (isChanged ? `[${text}]` : text)).join(''),
  )

test('text is compared by line, with the changed words marked', () => {
  expect(show(diffValues('a\nred tea', 'a\ngreen tea'))).toEqual([' a', '-[red] tea', '+[green] tea'])
})

test('structures are compared whatever the order of their keys', () => {
  expect(show(diffValues({ a: 1, b: 2 }, { b: 3, a: 1 }))).toEqual([' {', '   a: 1,', '-  b: [2],', '+  b: [3],', ' }'])
})

test('a number differs from its string', () => {
  expect(show(diffValues(1, '1'))).toEqual(['-1', '+["]1["]'])
})

test('a diff that would take too long gives both sides whole', () => {
  const text = (word) => Array.from({ length: 5000 }, (_, n) => `${word} ${n}`).join('\n')
  const { gaveUp, lines } = diffValues(text('a'), text('b'))
  expect([gaveUp, lines.length]).toEqual([true, 10_000])
})

test("a producer's diff loses its header and keeps its signs", () => {
  expect(show(readUnifiedDiff('--- expected\n+++ actual\n@@ -1 +1 @@\n x\n+b\n-a'))).toEqual([' x', '-[a]', '+[b]'])
})

test('strings that hold JSON are compared as JSON', () => {
  const diff = diffValues('{"a":1,"b":2}', '{"b":3,"a":1}')
  expect([diff.isJson, show(diff)]).toEqual([true, [' {', '   a: 1,', '-  b: [2],', '+  b: [3],', ' }']])
})

test.each([
  ['only the layout differs', '{"a":1}', '{"a": 1}'],
  ['parsing would round a number', '[12345678901234567891,1]', '[12345678901234567892,2]'],
  ['one side is not JSON', '{"a":1}', '{"a":'],
  ['it is nested without end', `${'['.repeat(9999)}${']'.repeat(9999)}`, '[]'],
])('JSON stays text where %s', (_, expected, actual) => {
  const { isJson, lines } = diffValues(expected, actual)
  expect([isJson, lines.map(({ side }) => side)]).toEqual([false, ['expected', 'actual']])
})

test('in a long line with no spaces, only the difference is marked', () => {
  const [head, tail] = ['a'.repeat(30_000), 'z'.repeat(300)]
  expect(show(diffValues(`${head}😀${tail}`, `${head}😁${tail}`))).toEqual([
    `-"${head}[😀]${tail}"`,
    `+"${head}[😁]${tail}"`,
  ])
})
