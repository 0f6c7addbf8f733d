import { expect, test } from 'vitest'
import { lines, readSources, source } from '../testing/read'
import { summarise } from './summary'

const pasted = (text) => ({ ...source(text, 'pasted text'), origin: 'pasted' })
const nameOf = async (...sources) => summarise(await readSources(...sources)).name

test.each([
  [lines('1..1', 'ok 1 - pours'), 'pours (pasted)'],
  [lines('1..3', 'ok 1', 'ok 2 - fills', 'ok 3 - pours'), 'fills and 2 more (pasted)'],
  [
    lines('ok 1 - user', '# Subtest: cart', '    not ok 1 - adds', '    1..1', 'not ok 2 - cart', '1..2'),
    'cart and 1 more (pasted)',
  ],
  [
    lines('t/a.t .. ', '1..1', 'ok 1 - x', 'ok', 't/b.t .. ', '1..1', 'ok 1 - y', 'ok', 'Result: PASS'),
    't/a.t and 1 more (pasted)',
  ],
  [lines('1..1', `ok 1 - ${'x'.repeat(500)}`), `${'x'.repeat(59)}… (pasted)`],
  [lines('1..2', 'ok 1', 'not ok 2'), 'pasted text'],
  [lines('1..0 # SKIP no database'), 'pasted text'],
])('%j is called %j', async (text, name) => {
  expect(await nameOf(pasted(text))).toBe(name)
})

test('a file keeps its own name', async () => {
  expect(await nameOf(source(lines('1..1', 'ok 1 - pours'), 'pasted text'))).toBe('pasted text')
})
