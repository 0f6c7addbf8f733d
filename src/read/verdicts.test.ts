import { expect, test, vi } from 'vitest'
import { LIMITS } from '../limits'
import { Parser } from '../tap/parser'
import { outline, read } from '../testing/read'

const GOOD = '1..1\nok 1\n'
const under = (prefix, log) => log.replace(/^(?=.)/gm, prefix)

test.each([
  [
    'a service that fails in the middle of a plain stream',
    `1..2\nok 1\n${under('web-1  | ', 'not ok 1\n1..1\n')}ok 2\n`,
  ],
  ['a prefix with no space after it', under('INFO:root:', '# Subtest: a\n    ok 1\n    1..1\nnot ok 1 - a\n1..1\n')],
  ["turbo's root package", under('@a/a:test: ', GOOD) + under('//:test: ', 'not ok 1\n1..1\n')],
  ['a bail-out under another log level', `${under('[INFO] ', GOOD)}[FATAL] Bail out!\n`],
  ['prove, with spaces in a name', 't/a.t .. ok\nt/my big test.t .. Failed 1/2 subtests\n'],
  ["prove's bail-out", 't/a.t .. ok\nBailout called.  Further testing stopped:  no database\n'],
  ["a step's exit after yarn echoed a command", `${GOOD}$ node b.js\n##[error]Process completed with exit code 1.\n`],
  [
    "GitLab's verdict after the clean-up",
    `$ make test\n${GOOD}Running after_script\n$ rm x\nERROR: Job failed: exit code 1\n`,
  ],
  ["a service's exit under its project's name", `${under('tests_1  | ', GOOD)}shop_tests_1 exited with code 1\n`],
  ['a signal under a label', `${under('[0] ', GOOD)}[0] npm test exited with code SIGSEGV\n`],
  ["Automake's exit status", `${GOOD}FAIL dir/a b (exit status: 1)\n`],
  ['more tests than were planned', '1..1\nok 1\nok 2\n'],
  ['more tests than were planned, with a number repeated', '1..2\nok 1\nok 2\nok 2\n'],
  [
    "the kernel's XFAIL in a later, plain stream",
    'KTAP version 1\n1..1\nok 1\nTAP version 13\n1..1\nnot ok 1 a # XFAIL\n',
  ],
])('%s is Failed', async (_, log) => {
  expect((await read(log)).report.verdict).toBe('failed')
})

test.each([
  ['a later package that crashed before its plan', GOOD + under('b:test: ', 'ok 1\nok 2\n')],
  ['prove, cut in the middle of a file', 't/a.t .. ok\nt/b.t .. 1/5'],
  ["Meson's log, cut between programs", `===== 1/3 =====\ntest: a\nresult: exit status 0\n${GOOD}`],
  ['a subtest left open between two streams', `${GOOD}    ok 1\n1..1\nok 1\n`],
  ['a planned test that is missing', '1..2\nok 1\n'],
])('%s is Incomplete', async (_, log) => {
  expect((await read(log)).report.verdict).toBe('incomplete')
})

test("a parent's TODO excuses the problems of its subtests", async () => {
  const run = await read('1..1\n    1..2\n    not ok 1 - inner\nnot ok 1 - outer # TODO later\n')
  expect(outline(run)).toEqual([
    'passed',
    'pass <stream>',
    '  todo outer (later) !plan-mismatch',
    '    todo inner (later)',
  ])
  expect([...run.failingProblems()]).toEqual([])
})

test('once the budget for reading again is spent, a guess stands', async () => {
  // Each point shows the margin to be one less, which sends reading back over all the comments.
  const margins = Array.from({ length: 40 }, (_, n) => `${' '.repeat(39 - n)}ok ${n + 2}\n`).join('')
  const feed = vi.spyOn(Parser.prototype, 'feed')
  await read(`${' '.repeat(40)}ok 1\n${'# remark\n'.repeat(10_000)}${margins}`)
  const linesFed = feed.mock.calls.length
  feed.mockRestore()
  expect(linesFed).toBeGreaterThan(LIMITS.rereadFreely)
  expect(linesFed).toBeLessThan(LIMITS.rereadFreely + (LIMITS.rereadFactor + 3) * 10_100)
})

test.each([
  ['prove on a terminal', 't/a.t .. \rt/a.t .. 1/2 \r       \rt/a.t .. ok\r\nResult: PASS\n', ['pass <stream> t/a.t']],
  [
    'prove with a warning after the heading',
    't/a.t .. Odd value at x line 1.\nok\nResult: PASS\n',
    ['pass <stream> t/a.t'],
  ],
  [
    'prove under a label',
    under('@a/b:test: ', `t/a.t .. \n${GOOD}ok\nResult: PASS\n`),
    ['pass <stream> t/a.t', '  pass'],
  ],
  ['prove under timestamps', under('2026-02-03T10:00:00.1Z ', 't/a.t .. ok\nResult: PASS\n'), ['pass <stream> t/a.t']],
  [
    'a later command that failed',
    `$ make test\n${GOOD}$ make lint\nERROR: Job failed: exit code 1\n`,
    ['pass <stream> !possible-failure', '  pass'],
  ],
  ['two margins', `${under('    ', GOOD)}after:\n${GOOD}`, ['pass <stream>', '  pass', 'pass <stream>', '  pass']],
  [
    'a word that starts like a directive',
    'KTAP version 1\n1..1\nok 1 a # ERRORS are handled\n',
    ['pass <stream>', '  pass a # ERRORS are handled'],
  ],
  ['a name that ends like a time', '1..1\nok 1 - takes  20 ms\n', ['pass <stream>', '  pass takes  20 ms']],
])('%s is Passed', async (_, log, rows) => {
  expect(outline(await read(log))).toEqual(['passed', ...rows])
})

test("one job's failure is not blamed on a job whose name starts the same", async () => {
  const job = (name, log) => under(`${name}\tRun\t2026-02-03T10:00:00.1Z `, log)
  const log =
    job('test', GOOD) + job('test windows', GOOD) + job('test', '##[error]Process completed with exit code 1.\n')
  expect(outline(await read(log)).filter((row) => row.includes('<stream>'))).toEqual([
    'fail <stream> test !harness-failure',
    'pass <stream> test windows',
  ])
})

test("a selftest's line that GitLab broke inside its marks keeps its name", async () => {
  const pieces = [' TAP version 13', ' 1..1', ' # selftests: a: b', ' #', '+ ok 1 inner', ' # 1..1', ' ok 1 outer']
  const log = pieces.map((piece) => `2026-02-03T10:00:00.1Z 01O${piece}\n`).join('')
  expect(
    outline(await read(log))
      .at(-1)
      .trim(),
  ).toBe('pass inner')
})
