import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { LINE_RULES } from '../producers/index'
import { Parser } from '../tap/parser'
import { orRefusal, soup, soupLine, tidyLog, wrapper } from '../testing/logs'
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

const CLUES = [...LINE_RULES.flatMap(({ rule }) => [...(rule.starts ?? []), ...(rule.holds ?? [])]), ...TAP_CLUES]
const NAME_ENDS = [
  '',
  '',
  '',
  '',
  '',
  ' ',
  ' {',
  ' in 3ms',
  ' (0.1s)',
  ' # SKIP',
  ' a#b',
  '\u00a0x',
  '\x1b[8mx\x1b[0m',
  ' é',
]
const YAML = [
  ...['duration_ms: 1.5', 'duration_ms:7.', 'duration_ms: 1e3', 'duration_ms: x', `duration_ms: 0.${'123'.repeat(7)}`],
  ...["type: 'test'", "type: 'other'", 'a: 1', '  duration_ms: 2', '  ...', '... ', '....', '\tb', '', 'ok 9 - inside'],
]
const NOISE = [
  'noise',
  '    noise',
  'it took 3 ms',
  '{"a":1}',
  '{',
  '} ',
  'bAil out!',
  '\x1b[1mnoise',
  '\x1b[3',
  '1..9',
]

const rarely = (arbitrary) => fc.oneof({ weight: 5, arbitrary: fc.constant([]) }, fc.array(arbitrary, { maxLength: 3 }))
const point = fc.record({
  isAnnounced: fc.boolean(),
  word: fc.constantFrom('ok', 'ok', 'not ok', '\x1b[32mok\x1b[0m'),
  step: fc.constantFrom(...Array(12).fill(1), 0, 2),
  end: fc.constantFrom(...NAME_ENDS),
  before: rarely(fc.constantFrom(...NOISE)),
  yaml: fc.option(fc.array(fc.constantFrom(...YAML), { maxLength: 3 }), { freq: 2 }),
  after: rarely(fc.oneof(fc.constantFrom(...NOISE), fc.constantFrom(...CLUES), soupLine)),
})

/** Runs of test points that are nearly all plain, with every way of just missing that. */
const nearlyPlainLog = fc
  .tuple(fc.array(soupLine, { maxLength: 2 }), fc.array(point, { maxLength: 12, size: 'max' }), wrapper)
  .map(([head, points, wrapperName]) => {
    let number = 0
    const printed = points.flatMap(({ isAnnounced, word, step, end, before, yaml, after }) => {
      number += step
      const block = yaml ? ['---', ...yaml, '...'].map((line) => `  ${line}`) : []
      return [...(isAnnounced ? ['# Subtest: a'] : []), `${word} ${number} - a${end}`, ...before, ...block, ...after]
    })
    return lines([...head, ...printed].map(WRAPPERS[wrapperName]))
  })

test('the short cut leaves every table as the parser would', () =>
  fc.assert(fc.asyncProperty(fc.oneof(soup, tidyLog), (log) => expectSameTables(log))))

test('so it does for lines that are nearly plain, in chunks of any size', () =>
  fc.assert(fc.asyncProperty(nearlyPlainLog, fc.integer({ min: 20, max: 2000 }), expectSameTables)))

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
