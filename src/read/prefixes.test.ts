import fc from 'fast-check'
import { expect, test } from 'vitest'
import { lines, nodeNamed, outline, read, toJson } from '../testing/read'

const RUN = ['TAP version 14', '1..3', 'ok 1 - a', 'not ok 2 - b', '  ---', '  actual: 5', '  ...', 'ok 3 - c']
const PASSING = ['TAP version 13', '1..1', 'ok 1 - lint']
const behind = (prefix, run = RUN) => run.map((line, n) => prefix(n) + line)
const asJson = (wrap, run = RUN) => run.map((line) => JSON.stringify(wrap(line)))

async function expectWholeRun(log, before = 0) {
  const run = await read(lines(log))
  expect(run.counts).toMatchObject({ pass: 2 + before, fail: 1 })
  expect([...run.failingProblems()]).toEqual([])
  expect(nodeNamed(run, 'b').failure).toEqual({ actual: 5 })
}

const PREFIXES = {
  'a counter among words': (n) => `{bay 4/shelf ${n + 8}} `,
  'a slow counter': (n) => `(tick ${Math.floor(n / 3)}) `,
  'a counter in a word': (n) => `seq${n + 97}| `,
  'a counter in brackets': (n) => `[${n + 1}] `,
  'a time and a delta': (n) => `[11:00:0${n}.104](0.${n}12s) `,
  'padded line numbers': (n) => `${String(n + 7).padStart(3)} │ `,
  'changing levels': (n) => `10:00:0${n} ${n % 2 ? 'INFO ' : 'ERROR'} [main] runner.Out - `,
  'a hash': (n) => `<${(0xabc1230 + n * 977).toString(16)}> `,
  'bare words': () => 'rig says ',
  "grep's file and line": (n) => `logs/unit.txt:${n + 8}:`,
  'a symbol': () => '→ ',
}

test.each(Object.entries(PREFIXES))('learns %s', async (_, prefix) => {
  await expectWholeRun(behind(prefix))
  await expectWholeRun([...PASSING, ...behind(prefix)], 1)
})

test.each([
  ['[0] ', '[1] '],
  ['(worker 1) ', '(worker 2) '],
  ['shard-1: ', 'shard-2: '],
])('keeps %s and %s apart', async (one, other) => {
  const run = await read(lines(RUN.flatMap((line) => [one + line, other + line])))
  expect(run.counts).toMatchObject({ pass: 4, fail: 2 })
  expect([...run.failingProblems()]).toEqual([])
})

test.each([
  ['a traced script', ['+ echo TAP version 13', PASSING[0], '+ echo 1..1', '1..1', '+ echo ok 1 - lint', PASSING[2]]],
  ['prose', ['This follows TAP version 13', ...PASSING]],
  ['a listing of source', [...PASSING, '  11 | 1..2', '  12 | ok 1']],
  ['TAP that a test prints', ['1..1', 'inner: TAP version 13', 'inner: not ok 1', 'ok 1 - lint']],
  ['JSON that a test prints', ['1..1', '{"log":"TAP version 13"}', '{"log":"not ok 1"}', 'ok 1 - lint']],
])('learns nothing from %s', async (_, log) => {
  expect(outline(await read(lines(log)))).toEqual(['passed', 'pass <stream>', '  pass lint'])
})

test('a quoted bail-out is a run', async () => {
  expect(outline(await read('> **\n> Bail out! no display\n'))).toEqual([
    'failed',
    'fail <stream> (no display) !bail-out',
  ])
})

test.each([
  ['a first field', (line) => ({ log: `${line}\n`, stream: 'stdout' })],
  ['a nested field, in colour', (line) => ({ level: 'ok', data: { says: `\x1b[1m${line}\x1b[0m\r\n` } })],
  ['a field with a prefix of its own', (line) => ({ id: 1, msg: `[web] ${line}` })],
])('reads JSON lines with the text in %s', async (_, wrap) => {
  await expectWholeRun(asJson(wrap))
  await expectWholeRun([...PASSING, ...asJson(wrap)], 1)
})

test('a JSON string of several lines that holds a failure is not passed over', async () => {
  const run = await read(lines(PASSING, JSON.stringify({ out: 'ok 1\nnot ok 2\n1..2' })))
  expect(run.report.verdict).toBe('incomplete')
})

test('concealed data is no part of a line', async () => {
  await expectWholeRun(behind(() => '\x1b[8mha:////4Gx+AAA=\x1b[0m'))
})

test('no-break spaces may stand where the grammar wants spaces', async () => {
  const log = ['TAP version 14', '1..2', 'not ok 1 - a b # TODO c', 'not ok 2 - d~e f'].join('\n')
  const pasted = log.replace(/ (?!f)/g, '\u00a0').replace('~', '\u00a0')
  expect(outline(await read(pasted))).toEqual(['failed', 'fail <stream>', '  todo a b (c)', '  fail d\u00a0e f'])
})

const piece = fc.oneof(
  fc.constantFrom('[', ']', '(', ')', '<', '>', '|', ':', '=', '"', '-', '/', ' ', ' ', '\t', '»', '{', '}', '*', ','),
  fc.constantFrom('web', 'INFO', 'Step', 'é', 'a.b', '@x/y', 'T', 'N', 'N', 'N.N', '10:00:NN'),
)
const randomPrefix = fc
  .tuple(fc.array(piece, { minLength: 1, maxLength: 7 }), fc.constantFrom(' ', ': ', '\t', '| ', ':'))
  .map(
    ([pieces, end]) =>
      (n) =>
        pieces
          .join('')
          .replace('NN', `1${n}`)
          .replaceAll(/\bN\b/g, n + 7) + end,
  )

test('a failing run behind any prefix, alone or beside a passing run, is never silently Passed', async () => {
  const failing = fc.constantFrom(RUN, RUN.slice(1), ['ok 1', 'not ok 2', '1..2'], ['1..2', 'ok 1', 'Bail out! no'])
  const around = fc.constantFrom([[], []], [PASSING, []], [[], PASSING], [['ok 1', '1..1'], PASSING])
  await fc.assert(
    fc.asyncProperty(randomPrefix, failing, around, async (prefix, run, [before, after]) => {
      const report = await read(lines(before, behind(prefix, run), after)).then(toJson, (error) => {
        expect(error.message).toContain('holds no TAP')
      })
      expect(report?.ok === true && !report.possibleFailure).toBe(false)
    }),
  )
})
