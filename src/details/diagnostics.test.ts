import { expect, test } from 'vitest'
import { lines, nodeNamed, read } from '../testing/read'

const nodeWith = async (...body) =>
  nodeNamed(
    await read(
      lines(
        '1..1',
        'ok 1 - t',
        '  ---',
        body.map((line) => `  ${line}`),
        '  ...',
      ),
    ),
    't',
  )

test.each([
  ['!error { name: RangeError, message: far }', { name: 'RangeError', message: 'far' }],
  ['!function "\\"f\\"\\n() => 1"', '() => 1'],
  ['!symbol key', 'Symbol(key)'],
  ['!symbol/shared key', 'Symbol.for(key)'],
  ['!re /a+/i', '/a+/i'],
  ['!!timestamp 2026-02-03T10:00:00.000Z', '2026-02-03T10:00:00.000Z'],
  ['!bigint 12345678901234567890n', '12345678901234567890n'],
  ['12345678901234567890', '12345678901234567890'],
  ['!!omap [a: 1, b: 2]', { a: 1, b: 2 }],
  ['!!set { 1, 2 }', [1, 2]],
  ['!!binary aGk=', 'Binary(base64 aGk=)'],
  ['!nullobject { a: 1 }', { a: 1 }],
  ['&loop { self: *loop }', { self: '[Circular]' }],
  ['.nan', 'NaN'],
  ['!unheard-of text', 'text'],
])('%s comes out readable', async (text, value) => {
  expect((await nodeWith(`value: ${text}`)).diagnostics).toEqual({ value })
})

test('a __proto__ key is only a key', async () => {
  const { diagnostics } = await nodeWith('__proto__:', '  polluted: true')
  expect(Object.keys(diagnostics)).toEqual(['__proto__'])
  expect({}.polluted).toBeUndefined()
})

test('repeated blocks lose nothing', async () => {
  expect((await nodeWith('a: 1', '...', '---', 'b: 2')).diagnostics).toEqual({ a: 1, b: 2 })
  expect((await nodeWith('a: 1', '...', '---', 'a: 2')).diagnostics).toEqual([{ a: 1 }, { a: 2 }])
})

test.each([
  [
    'an alias bomb',
    ['a0: &a0 [x, x]', ...Array.from({ length: 60 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`)],
  ],
  ['endless nesting', [`a: ${'['.repeat(50_000)}`]],
  ['a huge block', ['a: |', `  ${'x'.repeat(2_000_000)}`]],
])('%s is kept as plain text, and the test stands', async (_, body) => {
  expect(await nodeWith(...body)).toMatchObject({ status: 'pass', diagnostics: body.join('\n') })
})
