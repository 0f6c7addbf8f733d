import { expect, test } from 'vitest'
import { lines, nodeNamed, outline, read } from '../testing/read'

const rowsOf = async (...log) => outline(await read(lines(...log))).map((row) => row.replace(/^ {2}/, ''))

test('a test that is run again counts once, with its later result', async () => {
  const log = ['1..2', 'not ok 1 mounts # RETRY 1 (flaky disk)', 'ok 2 boots']
  const run = await read(lines(log, 'ok 1 mounts'))
  expect([run.report.verdict, run.counts.total]).toEqual(['passed', 2])
  expect(nodeNamed(run, 'mounts')).toMatchObject({ retried: true, line: 4, output: log[1] })
  expect((await read(lines(log, 'not ok 1 mounts'))).counts).toMatchObject({ total: 2, fail: 1 })
  expect((await read(lines(log))).report.verdict).toBe('failed')
})

test("times and a timeout's note stay out of names", async () => {
  expect(await rowsOf('ok 1 Firefox 130 - [7 ms] - sails', 'ok 2 Firefox 130 - [90 ms] - rows', '1..2')).toEqual([
    'passed',
    'pass <stream>',
    'pass Firefox 130 - sails 7ms',
    'pass Firefox 130 - rows 90ms',
  ])
  expect((await rowsOf('1..1', 'not ok 1 waits in 2040ms # timeout after 2s')).at(-1)).toBe(
    'fail waits (timeout after 2s) 2040ms',
  )
})

test("Catch2's cases are groups, once each", async () => {
  const log = ['# knots', 'ok 1 - n == 2 for: 2 == 2', '# knots', 'ok 2 - tight', '# ropes', 'not ok 3 - long', '1..3']
  expect((await rowsOf(log)).filter((row) => row.includes('<group>'))).toEqual([
    'pass <group> knots',
    'fail <group> ropes',
  ])
})

test('empty braces are no part of a name', async () => {
  expect((await rowsOf('1..1', 'ok 1 - hollow {', '}')).at(-1)).toBe('pass hollow')
})

test("a selftest's own times are peeled, and its bare ok is prose", async () => {
  const selftest = (...inner) => rowsOf('TAP version 13', '1..1', '# selftests: a: b', ...inner, 'ok 1 b')
  expect((await selftest('# 1.50 [+0.20] 1..1', '# 1.52 [+0.02] ok 1 inner')).at(-1)).toBe('  pass inner')
  expect((await selftest('# probing', '# ok')).at(-1)).toBe('pass b')
})

test("what follows a trailing plan is not the last test's output", async () => {
  expect(nodeNamed(await read(lines('not ok 1 - last', '# why', '1..1', 'bye')), 'last').output).toBe('why')
})
