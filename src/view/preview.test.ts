import { expect, test } from 'vitest'
import { finished, lines, read } from '../testing/read'
import { overviewOf } from './overview'
import { causeOf, previewOf } from './preview'

const STOCK = 'Expected values to be strictly equal:'
const failure = (fields) => [
  'not ok - t',
  '  ---',
  ...Object.entries(fields).map(([key, value]) => `  ${key}: ${JSON.stringify(value)}`),
  '  ...',
]
const readFailures = (...all) => read(lines(`1..${all.length}`, all.flatMap(failure)))
const long = 'x'.repeat(200)

test.each([
  [{ message: 'the totals differ', expected: 1, actual: 2 }, 'the totals differ'],
  [{ message: STOCK, expected: 1, actual: '1' }, 'Expected 1, got "1"'],
  [{ message: `${STOCK}\n\n1 !== 2` }, '1 !== 2'],
  [
    { message: `${STOCK}\n+ actual - expected\n\n  Map(1) {\n+   1 => 1\n-   1 => 2\n  }` },
    'Expected 1 => 2, got 1 => 1',
  ],
  [{ message: 'should be equal' }, 'should be equal'],
  [{ expected: { id: long, tax: 5 }, actual: { id: long, tax: 6 } }, 'Expected tax: 5, got tax: 6'],
  [{ expected: '{"a":1,"b":2}', actual: '{"a":1,"b":3}' }, 'Expected b: 2, got b: 3'],
  [{ expected: `${long}a`, actual: `${long}b` }, `Expected …${'x'.repeat(16)}a", got …${'x'.repeat(16)}b"`],
  [{ expected: 'a\nb', actual: 'a\nb\nc' }, 'Got c'],
  [{ diff: '--- expected\n+++ actual\n-max: 5\n+max: 3' }, 'Expected max: 5, got max: 3'],
])('preview %#', async (fields, text) => {
  const run = await readFailures(fields)
  expect(previewOf(run, [...run.failedTests()][0]).text).toBe(text)
})

test('the overview groups by what differs, not by a stock message', async () => {
  const pairs = [
    [200, 500],
    [200, 500],
    [1, 2],
    [
      { id: long, ms: 1 },
      { id: long, ms: 2 },
    ],
    [
      { id: long, ms: 3 },
      { id: long, ms: 4 },
    ],
  ]
  const run = await readFailures(...pairs.map(([expected, actual]) => ({ message: STOCK, expected, actual })))
  expect(finished(overviewOf(run)).groups.items.map(({ message, count }) => [message, count])).toEqual([
    ['Expected 200, got 500', 2],
    ['Expected ms: 1, got ms: 2', 2],
    ['Expected 1, got 2', 1],
  ])
})

test("tests that a hook cancelled are grouped under the hook's error", async () => {
  const cancelled = failure({ failureType: 'cancelledByParent', error: 'test did not finish' }).map(
    (line) => `    ${line}`,
  )
  const run = await read(
    lines('1..1', cancelled, cancelled, '    1..2', failure({ failureType: 'hookFailed', error: 'no database' })),
  )
  expect(finished(overviewOf(run)).groups.items).toMatchObject([{ message: 'Cancelled: no database', count: 2 }])
})

test("a stream's cause is its worst problem, and not a warning that came first", async () => {
  const run = await read(lines('1..3', 'ok 1', 'ok 1'))
  expect(causeOf(run, 1)).toMatch(/^The plan promises 3 tests/)
})
