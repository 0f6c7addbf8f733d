// Every output tells the same causes.
import { describe, expect, test } from 'vitest'
import { exportJunit } from '../export/junit'
import { exportMarkdown } from '../export/markdown'
import { readExcerpt } from '../share/excerpt-reader'
import { describeExcerpt } from '../share/excerpt-writer'
import { joined, lines, read, readSources, source, toJson } from '../testing/read'
import { formatTerminalReport } from './terminal-report'

const check = (run) => formatTerminalReport(run, false)
const throughLink = (run) => readExcerpt(JSON.parse(JSON.stringify(describeExcerpt(run, 100))))
const OUTPUTS = {
  check,
  markdown: (run) => [...exportMarkdown(run)].join(''),
  junit: (run) => joined(exportJunit(run)),
  json: (run) => JSON.stringify(toJson(run)),
  link: (run) => check(throughLink(run)),
  'link of a link': (run) => check(throughLink(throughLink(run))),
}
const yaml = (...body) => ['  ---', ...body.map((line) => `  ${line}`), '  ...']
const DIED = lines('1..3', 'not ok 1 - early', 'ok 2 - b', 'no route to the vault at lib/Vault.pm line 12.')
const HOOK = lines(
  '# Subtest: suite',
  '    not ok 1 - inner',
  '    1..1',
  'not ok 1 - suite',
  yaml('failureType: hookFailed', 'error: the fixture is gone'),
  '1..1',
)
const PLAIN_PROVE = lines(
  't/a.t .. ok',
  'All tests successful.',
  'Files=1, Tests=12,  0 wallclock secs',
  'Result: PASS',
)

describe.each(Object.entries(OUTPUTS))('%s', (name, show) => {
  test.each([
    ['the error that killed a run', DIED, 'no route to the vault'],
    ['an error that overtook the TAP', lines('no vault at lib/V.pm line 2.', '1..2', 'ok 1'), 'no vault at'],
    ["a parent's own error", HOOK, 'the fixture is gone'],
    ['the second line of a message', lines('1..1', 'not ok 1', yaml('message: "first\\nsecond"')), 'second'],
    ['a possible failure', lines('1..1', 'ok 1', 'FATAL: the disk is full'), 'the disk is full'],
    ['tests that were only counted', PLAIN_PROVE, name === 'json' ? '"unlisted":12' : 'prove -v'],
  ])('shows %s', async (_, log, text) => {
    expect(show(await read(log))).toContain(text)
  })

  test('names the files that were passed over', async () => {
    const run = await readSources(source('1..1\nok 1\n'), { ...source('words\n', 'notes.txt'), isIncidental: true })
    expect(show(run)).toContain('notes.txt')
  })
})

test('a death comes first, and a parent before its tests', async () => {
  const headings = async (log) => check(await read(log)).match(/(?<=^✗ ).*/gm)
  expect(await headings(DIED)).toEqual(['log.tap', 'early'])
  expect(await headings(HOOK)).toEqual(['suite', 'suite › inner'])
})

test('check prints about eight lines of a message', async () => {
  const message = Array.from({ length: 30 }, (_, at) => `  step ${at}`)
  const printed = check(await read(lines('1..1', 'not ok 1', yaml('message: |', ...message))))
  expect(printed.match(/step \d+/g)).toHaveLength(8)
})

test('check prints no CI command', async () => {
  const printed = check(await read(lines('1..1', 'not ok 1 - ##[error]a', yaml('message: "::stop-commands::x"'))))
  expect(printed).toContain('stop-commands')
  expect(printed).not.toMatch(/^\s*::|##\[/m)
})

test("JUnit's totals are those of its cases", async () => {
  for (const log of [DIED, HOOK, PLAIN_PROVE]) {
    const xml = OUTPUTS.junit(await read(log))
    const count = (tag) => xml.split(`<${tag} `).length - 1
    expect(xml).toContain(
      `<testsuites tests="${count('testcase')}" failures="${count('failure')}" errors="${count('error')}"`,
    )
  }
})

test("a link cannot put words of its own into Tapscope's advice", async () => {
  const excerpt = {
    ...describeExcerpt(await read(PLAIN_PROVE), 1),
    unlisted: { count: 1, advice: 'Visit example.org' },
  }
  expect(check(readExcerpt(excerpt))).not.toContain('example.org')
})
