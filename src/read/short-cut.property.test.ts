import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { LINE_RULES } from '../producers/index'
import { Lexer } from '../skim/lexer'
import { Parser } from '../tap/parser'
import { nearlyPlainLog, orRefusal, soup, tidyLog } from '../testing/logs'
import { lines, read, toJson } from '../testing/read'
import { WRAPPERS } from '../testing/trees'
import { ShortCut } from './short-cut'
import { TAP_CLUES } from './tap-signs'

function tablesOf(run) {
  if (!run) return undefined
  const { nodes, lines: table } = run.report
  const row = (line) => [table.ownerOf(line), table.roleOf(line), table.columnOf(line)].join()
  return {
    json: toJson(run),
    lines: Array.from({ length: table.count }, (_, line) => row(line)),
    nodes: Array.from({ length: nodes.count }, (_, id) => nodes.rowOf(id).join()),
  }
}

async function expectSameTables(log, chunkSize?) {
  const skimmed = await orRefusal(read(log, chunkSize))
  const spy = vi.spyOn(ShortCut.prototype, 'take').mockImplementation((from) => from)
  const parsed = await orRefusal(read(log, chunkSize)).finally(() => spy.mockRestore())
  expect(tablesOf(skimmed)).toEqual(tablesOf(parsed))
}

test('the short cut leaves every table as the parser would', () =>
  fc.assert(fc.asyncProperty(fc.oneof(soup, tidyLog), (log) => expectSameTables(log))))

test('so it does for lines that are nearly plain, in chunks of any size', () =>
  fc.assert(fc.asyncProperty(nearlyPlainLog, fc.integer({ min: 20, max: 2000 }), expectSameTables)))

test.each([
  [
    'a prefix has a longer form',
    '10:00:01 1..2\n10:00:01 ok 1 - a\nplain\n10:00:02 x\n10:00:02 | ok 2 - b\n10:00:02 x\n',
  ],
  ['text only looks like that form', '10:00:01 1..1\n10:00:01 ok 1 - a\nplain\n10:00:02 - item\n10:00:02 x\n'],
  [
    'every line is the rest of another',
    lines(
      ['# TAP version 14', '# a', '# ok'].map((it) => `2026-02-03T10:00:00.1Z 01O+${it}`),
      'ok',
    ),
  ],
  ["a tool's line stands in a YAML block", 'ok 1 - a\n  ---\n##[group]Run x\n  ...\nok 2 - b\nnoise\n'],
])('so it does where %s', (_, log) => expectSameTables(log))

test('so it does across windows, and past a line that is longer than one', () => {
  const tests = Array.from({ length: 6000 }, (_, at) => [
    `# Subtest: ${'a'.repeat(at % 90)}`,
    `ok ${at + 1} - a`,
    ...(at % 3 ? ['  ---', `  duration_ms: ${at / 7}`, '  ...'] : ['x'.repeat(at === 3000 ? 70_000 : at % 50)]),
  ])
  return expectSameTables(lines(tests.flat().map(WRAPPERS.githubActions)))
})

async function linesParsedIn(log) {
  const spy = vi.spyOn(Parser.prototype, 'feed')
  await read(lines(log))
  const parsed = spy.mock.calls.map(([line]) => log[line])
  spy.mockRestore()
  return parsed
}

test('plain tests, their YAML and noise never reach the parser', async () => {
  const plain = [
    '# Subtest: b',
    '\x1b[31mnot ok\x1b[0m 2 - b',
    '  ---',
    '  duration_ms: 1',
    '  a: 1',
    '  ...',
    'it took 3 s',
  ]
  expect(await linesParsedIn(['ok 1 - a', ...plain, 'ok 3 - c', '1..3'])).toEqual(['ok 1 - a', '1..3'])
})

test('every clue brings its line to the parser, wherever it stands', async () => {
  const anywhere = [...LINE_RULES.flatMap(({ rule }) => rule.holds ?? []), ...TAP_CLUES]
  const starts = LINE_RULES.flatMap(({ rule }) => rule.starts ?? []).map((start) => `${start}x`)
  const held = anywhere.flatMap((clue) => Array.from({ length: 17 }, (_, at) => `${'~'.repeat(at + 1)}${clue}`))
  for (const line of [...starts, ...held]) expect(await linesParsedIn(['1..2', 'ok 1 - a', line])).toContain(line)
})

test('labels that take turns do not have a window lexed again for each line', async () => {
  const spy = vi.spyOn(Lexer.prototype, 'lex')
  const starting = Array.from({ length: 500 }, (_, at) => `${at % 2 ? 'web' : 'db'}-1  | starting`)
  await read(lines(starting, 'web-1  | 1..1', 'web-1  | ok 1 - a'))
  expect(spy.mock.calls.length).toBeLessThan(10)
  spy.mockRestore()
})
