import fc from 'fast-check'
import { expect, test } from 'vitest'
import { finished, lines, read } from '../testing/read'
import { DIALECTS, forest, print } from '../testing/trees'
import { findFailures, sortFailures } from './failures'
import { View } from './view'

const passing = (count) => Array(count).fill('ok - fine')
const picture = (view) => view.rows(0, view.rowCount).map((row) => row.facts?.name ?? row.counts?.total ?? row.code)

async function viewOf(...log) {
  const view = new View(await read(lines(...log)))
  finished(view.apply(''))
  return view
}

test('in a large red run, neighbours that did not fail are one row until they are asked for', async () => {
  const view = await viewOf(
    '1..306',
    passing(300),
    'not ok - a',
    'ok - lone',
    'not ok - b',
    passing(2),
    'ok - c # SKIP',
  )
  expect(picture(view)).toEqual([300, 'a', 'lone', 'b', 3])
  view.reveal(view.run.report.nodes.count - 1)
  expect(picture(view)).toEqual([300, 'a', 'lone', 'b', 'fine', 'fine', 'c'])
  view.setMode('open')
  expect(view.rowCount).toBe(306)
  expect((await viewOf('1..300', passing(300))).rowCount).toBe(300)
})

test('folding neighbours hides no failure and loses no test, and every row is found by its cursor', () =>
  fc.assert(
    fc.asyncProperty(forest(), fc.array(fc.nat(), { maxLength: 4 }), async (tests, revealed) => {
      const padding = Array(200).fill({ name: 'fine', status: 'pass' })
      const view = await viewOf(print([...tests, ...padding], DIALECTS.perl))
      const { run } = view
      const wanted = revealed.map((n) => 2 + (n % (run.report.nodes.count - 2)))
      for (const id of wanted) view.reveal(id)
      const rows = view.rows(0, view.rowCount)
      const shown = rows.filter(({ type }) => type === 'node').map(({ node }) => node)
      expect(shown).toEqual(expect.arrayContaining([...run.failedTests(), ...wanted]))
      const top = rows.filter(({ level }) => level === 1)
      const sizeOf = (row) => row.counts?.total ?? (row.type === 'node' ? run.tally.of(row.node).total : 0)
      expect(top.reduce((sum, row) => sum + sizeOf(row), 0)).toBe(run.counts.total)
      expect(top.map(({ position }) => position)).toEqual(top.map((_, index) => index + 1))
      expect(rows.map((row) => view.locate(row).index)).toEqual(rows.map((_, index) => index))
    }),
    { numRuns: 60 },
  ))

test.each([
  ['place', false, ['b 10', 'b 9', 'a']],
  ['place', true, ['a', 'b 9', 'b 10']],
  ['name', false, ['a', 'b 9', 'b 10']],
  ['message', false, ['b 9', 'a', 'b 10']],
  ['time', false, ['a', 'b 9', 'b 10']],
  ['time', true, ['b 9', 'a', 'b 10']],
])('failures by %s, reversed: %s', async (by, isReversed, names) => {
  const run = await read(
    lines('1..4', 'not ok - b 10', '# z', 'ok', 'not ok - b 9 # time=1ms', '# x', 'not ok - a # time=2ms', '# y'),
  )
  expect(finished(sortFailures(run, findFailures(run), { by, isReversed })).map((id) => run.text.title(id))).toEqual(
    names,
  )
})
