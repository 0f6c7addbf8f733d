import { SaxesParser } from 'saxes'
import { describe, expect, test } from 'vitest'
import { formatTerminalReport, usesColour } from '../cli/terminal-report'
import { joined, lines, read, readSources, source } from '../testing/read'
import { exportJson } from './json'
import { exportJunit } from './junit'
import { exportMarkdown, MARKDOWN_LENGTH } from './markdown'

const NASTY = '</script><img src=x> ]]> & "q" ``` [a](javascript:b) @all \x00\x07\x9b31m \u202e \uffff'
const hostile = () =>
  readSources(
    source(
      lines(
        '1..3',
        `not ok 1 - ${NASTY}`,
        '  ---',
        `  message: "\\e[2J \\ud800 <b>\\n\`\`\`\\n# heading"`,
        `  actual: '${NASTY}'`,
        '  ...',
        `ok 2 # SKIP ${NASTY}`,
        `# ${NASTY}`,
        `Bail out! ${NASTY}`,
      ),
      `\x1b]0;title\x07${NASTY}.tap`,
    ),
  )
const ACTIVE = /[^\P{Cc}\n\t]/u

function parseXml(run) {
  const elements = []
  const parser = new SaxesParser()
  parser.on('opentag', ({ name, attributes }) => elements.push({ tag: name, ...attributes }))
  parser.write(joined(exportJunit(run))).close()
  return elements
}

describe('JUnit, read back by an independent parser', () => {
  test('has a case for each counted test, with its path and time', async () => {
    const run = await read(
      lines(
        '    ok 1 - a # time=1500ms',
        '    not ok 2 - b',
        '    1..2',
        'not ok 1 - suite',
        'not ok 2 - c # TODO soon',
        '1..2',
      ),
    )
    expect(parseXml(run)).toMatchObject([
      { tag: 'testsuites', tests: '3', failures: '1', errors: '0' },
      { tag: 'testsuite', name: 'log.tap', skipped: '1' },
      { tag: 'testcase', classname: 'log_tap > suite', name: 'a', time: '1.500000' },
      { tag: 'testcase', name: 'b' },
      { tag: 'failure' },
      { tag: 'testcase', classname: 'log_tap', name: 'c' },
      { tag: 'skipped', message: 'TODO soon' },
    ])
  })

  test('is never green when the run is not', async () => {
    const run = await readSources(source(lines('1..2', 'ok 1')), source('', 'empty.tap'))
    expect(
      parseXml(run)
        .filter(({ tag }) => tag === 'error')
        .map(({ type }) => type),
    ).toEqual(['plan-mismatch', 'unreadable'])
  })

  test('gives every case a name of its own, across suites too', async () => {
    const stream = ['TAP version 14', 'ok - a', 'ok - a (2)', 'not ok - a', '1..3']
    const cases = parseXml(await read(lines(stream, stream))).filter(({ tag }) => tag === 'testcase')
    expect(cases.map(({ name }) => name)).toEqual(['a', 'a (2)', 'a (3)', 'a (4)', 'a (2) (2)', 'a (5)'])
  })

  test('has a case even where no test ran', async () => {
    expect(parseXml(await read(lines('1..0 # SKIP no database')))).toMatchObject([
      { tag: 'testsuites', tests: '1' },
      { tag: 'testsuite', tests: '1', skipped: '1' },
      { tag: 'testcase', name: 'no tests ran' },
      { tag: 'skipped', message: 'no database' },
    ])
  })

  test("keeps the ends of huge output, and does not repeat a huge parent's name", async () => {
    const children = Array.from({ length: 50 }, (_, n) => `    ok ${n + 1}`)
    const log = lines(
      children,
      '    1..50',
      `ok 1 - ${'p'.repeat(1e6)}`,
      'ok 2',
      `# first ${'&'.repeat(3e6)} last`,
      '1..2',
    )
    const xml = joined(exportJunit(await read(log)))
    expect(xml.length).toBeLessThan(600_000)
    expect(xml.replaceAll('&amp;', '')).toContain('first …\n[2,900,011 characters left out]\n last')
  })

  test('is well formed whatever the log holds', async () => {
    const elements = parseXml(await hostile())
    expect(elements.map(({ name }) => name).join()).toContain('</script><img src=x> ]]> & "q"')
    expect(elements.some(({ tag }) => tag === 'img')).toBe(false)
  })
})

describe('Markdown', () => {
  test('keeps all log text inside code', async () => {
    const markdown = [...exportMarkdown(await hostile())].join('')
    const prose = markdown.replace(/(`+)[\s\S]*?(?<!`)\1(?!`)/g, '')
    expect(markdown).toContain('javascript:b')
    expect(prose).not.toMatch(/script|img|@all|heading/)
    expect(markdown).not.toMatch(ACTIVE)
  })

  test('stays within its length and says what it left out', async () => {
    const markdown = [...exportMarkdown(await read(lines('1..5000', Array(5000).fill('not ok - fails'))))].join('')
    expect(markdown.length).toBeLessThanOrEqual(MARKDOWN_LENGTH)
    expect(markdown).toMatch(/^## ❌ Failed: 5,000 of 5,000 tests failed[\s\S]*more failures did not fit/)
  })
})

test('JSON keeps hostile text exactly, with nothing in it that acts', async () => {
  const json = joined(exportJson(await hostile()))
  expect(JSON.parse(json).children[0].children[0].children[0].name).toBe(NASTY)
  expect(json).not.toMatch(/<|[^\P{Cc}\n]/u)
})

describe('the terminal report', () => {
  test('holds nothing that a terminal obeys', async () => {
    const report = formatTerminalReport(await hostile(), false)
    expect(report).toContain('␇')
    expect(report).not.toMatch(ACTIVE)
  })

  test('lists the first 20 failures', async () => {
    const report = formatTerminalReport(await read(lines('1..25', Array(25).fill('not ok - fails'))), false)
    expect(report.match(/✗/g)).toHaveLength(20)
    expect(report).toContain('and 5 more failures')
  })

  test('has colour only on a terminal, and never under NO_COLOR', () => {
    expect([usesColour({}, true), usesColour({}, false), usesColour({ NO_COLOR: '1' }, true)]).toEqual([
      true,
      false,
      false,
    ])
  })
})

test('JSON escapes the controls that reorder text', async () => {
  const json = joined(exportJson(await read('1..1\nok 1 - a\u202eb\u2066c\n')))
  expect(json).toContain('a\\u202eb\\u2066c')
})

test("JUnit gives a failure's difference once, though its message has a diff of its own", async () => {
  const message = JSON.stringify('Not equal:\n+ actual - expected ... Lines skipped\n\n+ 107\n- 108')
  const run = await read(
    lines('1..1', 'not ok 1', '  ---', `  message: ${message}`, '  expected: 108', '  actual: 107', '  ...'),
  )
  expect(joined(exportJunit(run))).toContain('>Not equal:\n--- expected\n+++ actual\n- 108\n+ 107</failure>')
})
