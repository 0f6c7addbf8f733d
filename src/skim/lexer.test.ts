import { expect, test } from 'vitest'
import { encode } from '../lines/bytes'
import { LineTable } from '../lines/line-table'
import { Syntax } from '../tap/syntax'
import { makeLexer, TOKEN_BITS, TOKEN_MASK, Token } from './lexer'

const habits = {
  routineYaml: ['kind: a', 'kind: longer than a word'],
  timeInName: { ends: 'ms', read: () => undefined },
}
const lexer = makeLexer(new Syntax([], [habits]), { starts: ['FAIL'], anywhere: ['died'] })
const NAMES = Object.keys(Token)

function lex(text, prefix = '') {
  const table = new LineTable()
  table.append(encode(`${text}\n`))
  const count = lexer.lex(table, 0, { lows: encode(prefix), spreads: new Uint8Array(prefix.length) })
  return [...lexer.marks.subarray(0, count)].map((mark) => NAMES[mark & TOKEN_MASK])
}

test.each([
  ['Passed', ['ok 1 - a', '\x1b_t=1\x07ok 1 a', '\x1b[32mok\x1b[0m 1 a\r']],
  ['Failed', ['not ok 2 - café']],
  ['Announcement', ['# Subtest: a']],
  ['YamlStart', ['  ---']],
  ['YamlEnd', ['  ...']],
  ['Duration', ['duration_ms: 1.5']],
  ['Routine', ['kind: a']],
  ['Noise', ['it studied', '{"a":1}', 'no FAIL']],
  ['Other', ['ok', 'ok 1 # SKIP', 'ok 1 in 3ms', 'ok 1 {', '1..2', '# a', '{', 'BAIL OUT!', 'FAIL', 'it died']],
  ['Unknown', ['', '\tok 1 a', 'duration_ms: 1e3', '\x1b]0;title', '\u00a0ok 1 a', 'kind: longer than any']],
])('%s', (name, lines) => {
  for (const line of lines) expect([line, ...lex(line)]).toEqual([line, name])
})

test('a token has its indent and its value', () => {
  lex(`${' '.repeat(20)}ok 41 - a\n  duration_ms: 0.3`)
  expect([...lexer.marks.subarray(0, 2)].map((mark) => mark >> TOKEN_BITS)).toEqual([20, 2])
  expect([...lexer.values.subarray(0, 2)]).toEqual([41, 0.3])
})

test('a line behind a prefix is known only if the next one has it too', () => {
  expect(lex('a| x\na| x\nb| x\na| x\na| x', 'a| ')).toEqual(['Noise', 'Unknown', 'Unknown', 'Noise', 'Unknown'])
})
