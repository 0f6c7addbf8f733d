import { expect, test, vi } from 'vitest'
import { lines, outline, read } from '../testing/read'

// All that a new harness needs: one producer, in the list.
vi.mock('./list', async (original) => {
  const { Status } = await import('../report/node-table')
  const { END, failed, LAYOUT, passed } = await import('./signal')
  const abacus = {
    name: 'Abacus',
    telltales: [{ holds: '=== suite ', pattern: /^=== suite / }],
    lines: [
      { starts: ['=== suite '], pattern: /^=== suite (.+)/, signals: ([, name]) => [{ kind: 'heading', name }] },
      {
        starts: ['PASS: ', 'FAIL: '],
        pattern: /^(PASS|FAIL): (.+)/,
        signals: ([, word, name]) => [{ kind: 'test', name, status: word === 'PASS' ? Status.Pass : Status.Fail }],
      },
      {
        starts: ['abacus: '],
        pattern: /^abacus: (\d+) broken/,
        signals: ({ input, 1: broken }) => [END, LAYOUT, broken === '0' ? passed('run') : failed('run', input)],
      },
    ],
  }
  return { PRODUCERS: [abacus, ...(await original()).PRODUCERS] }
})

const suites = (last) => ['=== suite beads', 'PASS: slides', 'a remark', '=== suite rods', 'PASS: holds', last]

test.each([
  ['plain', (line) => line],
  ['behind timestamps', (line, n) => `2026-02-03T10:00:0${n}.1Z ${line}`],
])('a made-up harness is read %s', async (_, wrap) => {
  const outlineOf = async (...log) => outline(await read(lines(log.flat().map(wrap))))
  const tree = (stream, last) => ['pass <stream> beads', '  pass slides', stream, '  pass holds', last]

  expect(await outlineOf(suites('PASS: bends'), 'abacus: 0 broken')).toEqual([
    'passed',
    ...tree('pass <stream> rods', '  pass bends'),
  ])
  expect(await outlineOf(suites('FAIL: bends'), 'abacus: 1 broken')).toEqual([
    'failed',
    ...tree('fail <stream> rods !harness-failure', '  fail bends'),
  ])
  expect((await outlineOf(suites('PASS: bends'), 'abacus: 1 broken'))[0]).toBe('failed')
})
