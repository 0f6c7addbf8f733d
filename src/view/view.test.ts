import { expect, test } from 'vitest'

import { finished, lines, read, readCompared, readSources, source } from '../testing/read'
import { messageShape, overviewOf } from './overview'
import { parseQuery, suggestQuery, toggleFilter } from './query'
import { addressOfNode, nodeAtAddress } from './test-address'
import { View } from './view'

const LOG = lines(
  '# Subtest: test/cart.js',
  '    ok 1 - adds \\#7 # time=900ms',
  '    not ok 2 - rounds ΦΌΡΟΣ down',
  '      ---',
  '      message: off by a cent',
  '      ...',
  '    1..2',
  'not ok 1 - test/cart.js',
  'ok 2 - ships # SKIP no rates',
  'ok 3 - \x1b[1mre\x1b[0mfunds # TODO',
  'talks to the bank',
  '1..3',
)

function rowsOf(run, query) {
  const view = new View(run)
  finished(view.apply(query))
  return view
    .rows(0, 99)
    .filter(({ type }) => type === 'node' || type === 'problem')
    .map((row) => row.facts?.name ?? row.code)
}

test.each([
  ['is:failed', ['test/cart.js', 'rounds ΦΌΡΟΣ down']],
  ['is:skipped is:todo', ['ships', 'refunds']],
  ['-is:failed -is:passed', ['ships', 'refunds']],
  ['φόρος', ['test/cart.js', 'rounds ΦΌΡΟΣ down']],
  ['CENT', ['test/cart.js', 'rounds ΦΌΡΟΣ down']],
  ['"no rates"', ['ships']],
  ['"rates no"', []],
  ['bank', ['refunds']],
  ['name:bank', []],
  ['refunds', ['refunds']],
  ['#7', ['test/cart.js', 'adds #7']],
  ['cart -rounds', ['test/cart.js', 'adds #7']],
  ['file:cart is:passed', ['test/cart.js', 'adds #7']],
  ['time:>0.5s', ['test/cart.js', 'adds #7']],
  ['time:>1s', []],
  ['ok', []],
  ['“no rates”', ['ships']],
  ['--force', []],
  ['test/cart.js › adds', ['test/cart.js', 'adds #7']],
])('the query %s', async (query, names) => {
  expect(rowsOf(await read(LOG), query)).toEqual(names)
})

test('Failed shows the problems of a run in which no test failed', async () => {
  expect(rowsOf(await read(lines('1..2', 'ok 1 - a')), 'is:failed')).toEqual(['plan-mismatch'])
})

test("a baseline's missing tests follow the tree, and the change filters find them", async () => {
  const run = await readCompared(lines('1..2', 'not ok - a', 'not ok - new'), lines('1..2', 'ok - a', 'ok - gone'))
  const queries = ['', 'is:removed', 'is:regressed', 'is:added', 'is:passed']
  expect(queries.map((query) => rowsOf(run, query))).toEqual([
    ['a', 'new', 'gone'],
    ['gone'],
    ['a', 'new'],
    ['new'],
    [],
  ])
})

test('a status button edits the query and leaves the rest of it', () => {
  expect(toggleFilter('"a  b" is:todo', 'failed')).toBe('is:todo is:failed "a  b"')
  expect(toggleFilter('IS:FAILED tax', 'failed')).toBe('tax')
})

test('a test is found again by its file and line', async () => {
  const { report } = await readSources(source('1..1\nok 1\n'), source(`10%\r20%\r${LOG}`))
  const last = report.nodes.count - 1
  expect(addressOfNode(report, last)).toBe('2:10')
  expect(['2:10', '3:1', '2:99', 'x'].map((address) => nodeAtAddress(report, address))).toEqual([last, -1, -1, -1])
})

test('failures with one cause are one group', async () => {
  const failure = (message) => ['not ok', '  ---', `  message: ${message}`, '  ...']
  const run = await read(
    lines('1..3', failure('other'), failure('refused 10.0.0.1:80 at 0xbeef'), failure('refused 10.9.9.9:8080 at 0x1f')),
  )
  expect(finished(overviewOf(run)).groups.items.map(({ count }) => count)).toEqual([2, 1])
  expect(messageShape('a decade')).toBe('a decade')
})

test.each([
  ['  a: 1,', '  a: 2,', ['expected: a: 1', 'actual: a: 2']],
  ['a', 'a ', ['expected: "a"', 'actual: "a "']],
  ['a', 'a,', ['expected: "a"', 'actual: "a,"']],
])('the rows under a failure show the line that differs: %j, %j', async (expected, actual, rows) => {
  const yaml = ['  ---', `  expected: "top\\n${expected}"`, `  actual: "top\\n${actual}"`, '  ...']
  const view = new View(await read(lines('1..1', 'not ok 1 - t', yaml)))
  finished(view.apply(''))
  view.setFold(view.firstFailure(), 'open')
  expect(view.rows(1, 3).map(({ text }) => text)).toEqual(rows)
})

test.each([
  ['is:fail', 'is:failed'],
  ['cart -IS:Skip', 'cart -is:skipped'],
  ['is:ok is:faild', 'is:passed is:failed'],
  ['is:failed', undefined],
  ['is:zebra', undefined],
  ['is:constructor', undefined],
])('for %s, %s is suggested', (query, suggestion) => {
  expect(suggestQuery(query)).toBe(suggestion)
})

test("is:newly-failing, the page's own words, is is:regressed", () => {
  expect(parseQuery('-is:Newly-Failing')).toEqual(parseQuery('-is:regressed'))
  expect([toggleFilter('is:newly-failing a', 'regressed'), suggestQuery('is:newly-failing')]).toEqual(['a', undefined])
})
