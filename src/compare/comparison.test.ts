import { expect, test } from 'vitest'
import { lines, readCompared, toJson, walk } from '../testing/read'
import { findSlower } from './slower'

const flat = (...points) => lines(`1..${points.length}`, points)
const changes = (run) =>
  [...walk(toJson(run))].flatMap(({ node }) => (node.change ? [`${node.name} ${node.change}`] : []))

test('each test gets its change, and an inserted test shifts nothing', async () => {
  const run = await readCompared(
    flat(
      'ok - new',
      'not ok - a',
      'ok - b',
      'not ok - c',
      'ok - d # SKIP',
      'ok - e # time=9ms',
      'not ok - bad and new',
    ),
    flat('ok - a', 'not ok - b', 'not ok - c', 'ok - d', 'ok - e', 'ok - gone'),
  )
  expect(changes(run)).toEqual([
    'new added',
    'a regressed',
    'b fixed',
    'c stillFailing',
    'd newlySkipped',
    'e unchanged',
    'bad and new regressed',
  ])
  expect(toJson(run).comparison).toMatchObject({
    counts: { regressed: 2, removed: 1 },
    missing: [{ path: ['gone'], change: 'removed' }],
  })
})

test('repeated and empty names match in order', async () => {
  const run = await readCompared(
    flat('ok - x', 'ok', 'not ok - x', 'not ok'),
    flat('ok', 'not ok - x', 'not ok', 'ok - x'),
  )
  expect(changes(run)).toEqual(['x fixed', ' unchanged', 'x regressed', ' stillFailing'])
})

test('a name matches only under the same path', async () => {
  const suite = (name, point) => ['    1..1', `    ${point} - x`, `${point} - ${name}`]
  const run = await readCompared(
    lines('1..2', suite('b', 'not ok'), suite('a', 'ok')),
    lines('1..2', suite('a', 'ok'), suite('b', 'not ok')),
  )
  expect(changes(run)).toEqual(['x stillFailing', 'x unchanged'])
})

test('the tests that a cut-off run lacks are neither fixed nor removed', async () => {
  const { comparison } = await readCompared(lines('1..3', 'ok - a'), flat('ok - a', 'not ok - b', 'ok - c'))
  expect(comparison).toMatchObject({ isCutOff: true, newProblems: 1, counts: { fixed: 0, removed: 0, notReached: 2 } })
})

test('a problem that the baseline had too is not new, unless the run now stops earlier', async () => {
  const before = lines('1..3', 'ok - a', 'ok - b')
  expect((await readCompared(before, before)).comparison.newProblems).toBe(0)
  expect((await readCompared(lines('1..3', 'ok - a'), before)).comparison.newProblems).toBe(1)
})

test('much slower means twice as slow and by a tenth of a second', async () => {
  const timed = (...times) => flat(...times.map((time, n) => `ok - t${n} # time=${time}ms`))
  const run = await readCompared(timed(9, 1100, 400), timed(1, 1000, 100))
  expect(findSlower(run.report, run.baseline.report, run.comparison, 9)).toEqual([{ id: 4, beforeMs: 100, nowMs: 400 }])
})

test.each([
  ['the same problem under the same test', ['a'], ['a'], 0],
  ['the same problem under another test', ['b'], ['a'], 1],
  ['one more of the same problem', ['a', 'b'], ['a'], 1],
  ['a problem that is gone', [], ['a'], 0],
])('new problems are counted by place and code: %s', async (_, now, before, count) => {
  const suite = (name, isBroken) => ['    ok 1 - x', isBroken ? '    2..2' : '    1..1', `not ok - ${name}`]
  const log = (broken) => lines('1..2', ...['a', 'b'].map((name) => suite(name, broken.includes(name))))
  expect((await readCompared(log(now), log(before))).comparison.newProblems).toBe(count)
})

test('a warning is no new problem', async () => {
  expect((await readCompared(flat('ok - a #skip'), flat('ok - a'))).comparison.newProblems).toBe(0)
})
