import fc from 'fast-check'
import { expect, test } from 'vitest'
import { finished, lines, read, readSources, source } from '../testing/read'
import { logText } from './log-lines'
import { LogRows } from './log-rows'
import { findSteps } from './log-steps'
import { addressOfLines, linesAtAddress } from './test-address'
import { searchLines } from './text-search'
import { View } from './view'

const TAP = ['1..1', 'ok 1']
const END = Number.POSITIVE_INFINITY
const gitlab = (...texts) =>
  lines(texts.map((text) => `2026-03-09T08:30:12.000000Z 01O${text[0] === '+' ? '' : ' '}${text}`))

test.each([
  [
    'GitHub',
    ['##[group]Run a', 'a', '##[endgroup]', '##[group]b', 'b', '##[endgroup]', '##[group]Run t', ...TAP],
    ['0-6 quiet', '3-6 quiet', '6-9'],
  ],
  ['GitHub, with an error', [...TAP, '##[group]Run a', '##[error]no', 'Post job cleanup.', 'x'], ['2-4', '4-6']],
  ['GitLab', ['section_start:1:a\r\x1b[0KTitle', 'x', 'section_end:2:a\r\x1b[0K', ...TAP], ['1-4 quiet']],
  ['Azure', ['##[section]Starting: t', ...TAP, '##[section]Finishing: t', 'x'], ['0-4']],
  ['a log with stray ends', ['##[endgroup]', ...TAP, '::group::empty'], []],
])('the steps of %s', async (_, log, steps) => {
  const found = finished(findSteps((await read(lines(log))).report))
  expect(found.map(({ head, end, isQuiet }) => `${head}-${end}${isQuiet ? ' quiet' : ''}`)).toEqual(steps)
})

test('the rows are the lines outside folded steps, whatever is folded and revealed', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom('::group::a', '::endgroup::', '##[group]Run a', 'x'), { maxLength: 30 }),
      fc.array(fc.nat(), { maxLength: 3 }),
      async (log, picks) => {
        const { report } = await read(lines(log, TAP))
        const steps = finished(findSteps(report))
        const rows = new LogRows()
        rows.setSteps(steps, report.linesRead)
        rows.setFolded(true)
        const revealed = picks.map((pick) => pick % report.linesRead)
        for (const line of revealed) rows.reveal(line)
        const holds = ({ head, end }, line) => head < line && line < end
        const folded = steps.filter((step) => !revealed.some((line) => holds(step, line)))
        const shown = [...Array(report.linesRead).keys()].filter((line) => !folded.some((step) => holds(step, line)))
        expect(Array.from({ length: rows.countOf(report.linesRead) }, (_, row) => rows.lineAt(row))).toEqual(shown)
        expect(shown.map((line) => rows.rowOf(line))).toEqual([...shown.keys()])
      },
    ),
  ))

test('a name that GitLab split is found, as a test and as a line', async () => {
  const run = await read(gitlab('1..2', 'ok 1 - rounds t', '+ax döwn', 'ok 2 - other'))
  for (const query of ['name:tax', '"tax döwn"']) {
    const view = new View(run)
    finished(view.apply(query))
    expect(view.rows(0, 9).map(({ facts }) => facts.name)).toEqual(['rounds tax döwn'])
  }
  const find = (terms, hidesPrefixes) => [...finished(searchLines(run.report, terms, hidesPrefixes))]
  expect([find(['TAX', 'other']), find(['DÖWN']), find(['08:30']), find(['08:30'], true)]).toEqual([
    [1, 3],
    [2],
    [0, 1, 2, 3],
    [],
  ])
})

test('copied text is exact, and stops at a whole line', async () => {
  const { report } = await read(lines('1..1', '\x1b[32mok\x1b[0m 1 - a\u202eb c', '', '5%\r9%'))
  const copy = (from, to, most?) => finished(logText(report, from, to, false, most))
  const all = [
    { line: 0, offset: 0 },
    { line: END, offset: END },
  ]
  expect(copy(...all)).toEqual({ text: '1..1\nok 1 - a\u202eb c\n\n5%\r9%\n', isCut: false })
  expect(copy(...all, 10)).toEqual({ text: '1..1\n', isCut: true })
  expect(copy({ line: 1, offset: 14 }, { line: 3, offset: 1 }).text).toBe('b c\n\n5')
})

test('lines are found again by their address', async () => {
  const { report } = await readSources(source(lines(TAP)), source(lines(TAP, 'a', 'b')))
  const again = (address, near?) => {
    const range = linesAtAddress(report, address, near)
    return range && addressOfLines(report, range)
  }
  expect([again('2:2-3'), again('2:3-2'), again('2:3-99'), again('4', 3), again('1:3'), again('x')]).toEqual([
    '2:2-3',
    '2:2-3',
    '2:3-4',
    '2:4',
    undefined,
    undefined,
  ])
})

test('a word is found in exactly its lines, whether plain or broken by colour', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom('tax', 'tax tax', 't\x1b[1max', '\x1b[1mother', 'other', '.\n'.repeat(40))),
      async (texts) => {
        const log = lines([...TAP, ...texts])
        const { report } = await read(log)
        const holders = log.split('\n').flatMap((text, line) => (text.endsWith('ax') ? [line] : []))
        expect([...finished(searchLines(report, ['tax'], false))]).toEqual(holders)
      },
    ),
  ))
