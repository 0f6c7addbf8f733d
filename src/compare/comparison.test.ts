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

const KNOWN = ['ok 1 - a', 'not ok 2 - b', '1..2']
const suite = (inner, ...after) =>
  lines(
    '# Subtest: s',
    inner.map((line) => `    ${line}`),
    'not ok 1 - s',
    after,
    '1..1',
  )
const HOOK = ['  ---', '  failureType: hookFailed', '  error: no server', '  ...']
const automake = (fail) =>
  lines('# TOTAL: 9', `# PASS: ${9 - fail}`, '# SKIP: 0', '# XFAIL: 0', `# FAIL: ${fail}`, '# XPASS: 0', '# ERROR: 0')

test.each([
  ['a suite that dies before its tests', lines('not ok 1 - s', '1..1'), suite(KNOWN), true],
  ['a parent that now fails by itself', suite(KNOWN, ...HOOK), suite(KNOWN), true],
  ['a parent that failed by itself before', suite(KNOWN, ...HOOK), suite(KNOWN, ...HOOK), false],
  ['more failures that are only counted', automake(3), automake(1), true],
  ['as many failures that are only counted', automake(1), automake(1), false],
  ['a new signal', lines(KNOWN, 'Segmentation fault (core dumped)'), lines(KNOWN), true],
  ['every test gone', lines('1..0'), lines(KNOWN), true],
  ['a test deleted beside a known failure', suite(['not ok 1 - b', '1..1']), suite(KNOWN), false],
  ['another seed', lines('TAP version 13', '# seed 7f3', KNOWN), lines('TAP version 13', '# seed 12', KNOWN), false],
  ['a label', lines(KNOWN.map((line) => `unit-1  | ${line}`)), lines(KNOWN), false],
  ['another label', lines(KNOWN.map((line) => `u-2  | ${line}`)), lines(KNOWN.map((line) => `u-1  | ${line}`)), false],
  ["make's word on a known failure", lines(KNOWN, 'make: *** [Makefile:2: test] Error 1'), lines(KNOWN), false],
])('%s is judged against the baseline', async (_, current, baseline, isWorse) => {
  const { counts, newProblems } = (await readCompared(current, baseline)).comparison
  expect(counts.regressed + newProblems > 0).toBe(isWorse)
})

test('tests that are missing under a failed parent were not reached', async () => {
  const { counts } = (await readCompared(lines('not ok 1 - s', '1..1'), suite(KNOWN))).comparison
  expect(counts).toMatchObject({ notReached: 2, removed: 0 })
})

test('a test that is missing from the group in which a run was cut off is not reached', async () => {
  const start = ['TAP version 13', '# kettle', 'ok 1 fills']
  const { comparison } = await readCompared(lines(start), lines(start, 'ok 2 boils', '1..2'))
  expect(comparison.counts).toMatchObject({ notReached: 1, removed: 0 })
})

test("node:test's odd number for a file that crashed is no missing test, so a removed one is only removed", async () => {
  const log = (...names) => {
    const count = names.length + 1
    const summary = [`tests ${count}`, 'suites 0', 'fail 1', 'cancelled 0'].map((line) => `# ${line}`)
    return lines(
      names.map((name, at) => `ok ${at + 1} - ${name}`),
      'not ok 2 - b.test.js',
      `1..${count}`,
      summary,
    )
  }
  const run = await readCompared(log('a', 'b'), log('a', 'b', 'c'))
  expect([run.report.verdict, [...run.failingProblems()]]).toEqual(['failed', []])
  expect(run.comparison).toMatchObject({ isCutOff: false, newProblems: 0, counts: { removed: 1, notReached: 0 } })
})

test.each([['t/a.t'], ['t/a.t', 't/b.t']])(
  'tests that prove now only counts are fixed or unchanged: %s %s',
  async (...files) => {
    const total = (failed) => [
      `Files=${files.length}, Tests=${2 * files.length},  0 wallclock secs`,
      `Result: ${failed ? 'FAIL' : 'PASS'}`,
    ]
    const before = files.flatMap((file) => [`${file} .. `, '1..2', 'ok 1 - a', 'not ok 2 - b', 'Failed 1/2 subtests'])
    const now = [...files.map((file) => `${file} .. ok`), 'All tests successful.']
    const { comparison } = await readCompared(lines(now, total(false)), lines(before, total(true)))
    expect(comparison.counts).toMatchObject({ fixed: files.length, unchanged: files.length, removed: 0 })
  },
)
