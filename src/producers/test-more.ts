import type { Failure } from '../failure/failure'
import { findLine } from '../failure/text'
import type { Producer } from './producer'
import { crashed, ENDS_OUTPUT, type Signal } from './signal'

const FAILED_TEST = /^\s*Failed (?:\(TODO\) )?test\b(?!:)/
const PLACE = /^\s*(?:Failed (?:\(TODO\) )?test )?(?:at|in) (.+?) (?:at )?line (\d+)\.?$/
const SUMMARY = /^(?:Looks like |You (?:failed|planned) )/
const ACTUAL = /^\s*(?:(?:got ?|have):|\$got(\S*) =)(?: |$)(.*)/
const EXPECTED = /^\s*(?:(?:expected|expect |want):|\$expected(\S*) =)(?: |$)(.*)/
const PATTERN = /^\s*(doesn't match|matches):? (.*)/
/** Printed without quotes. As a value each passes for a string, so the message has it as it was printed. */
const NO_VALUE = /^(?:undef|Does not exist)$/
const MOST_MESSAGE_LINES = 30

function unquote(text: string): string {
  return /^'.*'$/s.test(text) ? text.slice(1, -1) : text
}

/** A quoted value runs on until the next label, or else the line that closes its quote. */
function readValue(
  lines: string[],
  label: RegExp,
): { at: number; path?: string; printed: string; text: string } | undefined {
  const at = lines.findIndex((line) => label.test(line))
  const match = at < 0 ? null : label.exec(lines[at])
  if (!match) return undefined
  const isOpen = match[2].startsWith("'") && !/.'$/.test(match[2])
  const next = lines.findIndex((line, index) => index > at && (ACTUAL.test(line) || EXPECTED.test(line)))
  const closing = isOpen ? lines.findIndex((line, index) => index > at && line.endsWith("'")) : at
  const end = match[2].startsWith("'") && lines[next - 1]?.endsWith("'") ? next - 1 : closing
  const printed = [match[2], ...lines.slice(at + 1, Math.max(at, end) + 1)].join('\n')
  return { at, path: match[1], printed, text: unquote(printed) }
}

/** Test2's table: a row for each path that differs, wrapped onto rows with no operator. */
function readTable(lines: string[]): Failure | undefined {
  const [header, ...body] = lines
    .filter((line) => /^\|.*\|$/.test(line))
    .map((line) =>
      line
        .slice(1, -1)
        .split(/(?<= )\|(?= )/)
        .map((cell) => cell.trim()),
    )
  const [path, got, operator, check] = ['PATH', 'GOT', 'OP', 'CHECK'].map((title) => header?.indexOf(title) ?? -1)
  if (got < 0 || check < 0) return undefined
  const rows: string[][] = []
  for (const cells of body.filter((row) => row.some(Boolean))) {
    const previous = rows.at(-1)
    if (previous && !cells[operator] && !cells[path])
      for (const [column, cell] of cells.entries()) previous[column] += cell
    else rows.push(cells)
  }
  const compared = rows.length > 1 ? rows.filter((row) => row[path]) : rows
  if (compared.length === 0) return undefined
  const column = (index: number): Failure['actual'] =>
    compared.length === 1
      ? (compared[0][index] ?? '')
      : Object.fromEntries(compared.map((row) => [row[path], row[index] ?? '']))
  const paths = compared.map((row) => row[path]).filter(Boolean)
  return {
    actual: column(got),
    expected: column(check),
    message: paths.length > 0 ? `Values differ at ${paths.join(', ')}` : undefined,
  }
}

/** Test::Differences sets the two texts side by side, and marks the rows that differ with `*`. */
function readSideBySide(lines: string[]): Failure | undefined {
  const header = findLine(lines, /^\|.{0,20}\|Got +\|(?:.{0,20}\|)?Expected +\|$/)
  if (!header) return undefined
  const { input } = header.match
  const rows = lines.slice(header.at + 1).filter((line) => /^[|*]/.test(line))
  const column = (title: string): string => {
    const start = input.indexOf(title)
    // Where one side has lines that the other lacks, each has its own numbers, and a row without one is a gap.
    const numbers = input.lastIndexOf('|', start - 2)
    const cells = input[numbers + 1] === 'G' ? rows : rows.filter((row) => /\d/.test(row.slice(numbers, start)))
    return cells.map((row) => row.slice(start, input.indexOf('|', start)).trimEnd()).join('\n')
  }
  return { actual: unquote(column('Got')), expected: unquote(column('Expected')) }
}

/** `cmp_ok` and pgTAP's relatives put each operand and the operator on a line of its own. */
function readOperator(lines: string[]): Failure | undefined {
  const [left = '', operator = '', right = ''] = lines.slice(0, 3).map((line) => line.trim())
  const isClaim = /^(?:[<>=!~&|@]{1,3}|[lg][te]|eq|ne)$/.test(operator) && left !== '' && right !== ''
  return isClaim ? { message: `Expected ${left} ${operator} ${right}` } : undefined
}

function readComparison(lines: string[]): Failure | undefined {
  const [actual, expected, pattern] = [ACTUAL, EXPECTED, PATTERN].map((label) => readValue(lines, label))
  if (actual && expected) {
    const before = lines.slice(0, Math.min(actual.at, expected.at)).join('\n').trim()
    const message = actual.path ? `${before.replace(/:$/, '')} $got${actual.path}` : before
    if (expected.printed === 'anything else')
      return { message: `Expected anything but ${actual.printed}`, actual: actual.text }
    const lacksValue = NO_VALUE.test(actual.printed) || NO_VALUE.test(expected.printed)
    const asPrinted = lacksValue && `Expected ${expected.printed}, got ${actual.printed}`
    return {
      actual: actual.text,
      expected: expected.text,
      message: [message, asPrinted].filter(Boolean).join('\n') || undefined,
    }
  }
  if (!pattern) return readTable(lines) ?? readSideBySide(lines) ?? readOperator(lines)
  const text = unquote(lines.slice(0, pattern.at).join('\n').trim())
  const message = `'${text}' ${pattern.path} '${pattern.text}'`
  // A pattern that matched was the one not wanted.
  return { message, actual: text, expected: pattern.path === 'matches' ? undefined : pattern.text }
}

function readFailure(output: string[]): Failure | undefined {
  const start = output.findIndex((line) => FAILED_TEST.test(line))
  if (start < 0) return readComparison(output)
  const end = output.findIndex((line, index) => index > start && (FAILED_TEST.test(line) || SUMMARY.test(line)))
  const block = output.slice(start, end < 0 ? undefined : end)
  const placeAt = block.findIndex((line) => PLACE.test(line))
  const place = placeAt < 0 ? null : PLACE.exec(block[placeAt])
  const rest = block.slice(Math.max(0, placeAt) + 1)
  const died = output.find((line) => line.startsWith('Test died: '))
  return {
    ...(readComparison(rest) ?? {
      message: died ?? (rest.slice(0, MOST_MESSAGE_LINES).join('\n').trim() || undefined),
    }),
    location: place ? { file: place[1], line: Number(place[2]) } : undefined,
  }
}

/** Test::More and its relatives: Test2, Raku's Test and pgTAP. */
export const testMore: Producer = {
  name: 'Test::More',
  lines: [
    {
      starts: ['#   Failed test', '# Failed test'],
      pattern: /^# +Failed test(?: '(.*)'\s*$| \d+: "(.*)"\s*$| (?:at|in) (.+?) (?:at )?line \d+\.?$|\b)/,
      mayBeIndented: true,
      // Test2 reports a TODO's failure in the same words.
      signals: ({ input, 1: name, 2: numbered, 3: file }) =>
        /^# +Failed test \(with amnesty\)/.test(input)
          ? [{ kind: 'blockEnd' }]
          : [{ kind: 'block', name: name ?? numbered, file }],
    },
    {
      starts: ['#   at ', '# at ', '#   in '],
      pattern: /^# +(?:at|in) (.+?) (?:at )?line \d+\.?$/,
      mayBeIndented: true,
      signals: ([, file]) => [{ kind: 'blockFile', file }],
    },
    {
      starts: ['# Looks like ', '# You failed ', '# You planned ', '# Tests were run but no plan'],
      pattern: /^# (?:(?:Looks like you|You) failed (\d+) test|(Looks like your test (?:exited with|died)))?/,
      mayBeIndented: true,
      signals: ({ input, 1: count, 2: died }, { isIndented }) => {
        const end: Signal = { kind: 'blockEnd' }
        const text = input.slice(2).trim()
        if (isIndented) return [end]
        if (died) return [end, crashed('program', `Test::More says: ${text}`)]
        return count ? [end, ENDS_OUTPUT, { kind: 'summary', failed: Number(count), text }] : [end]
      },
    },
  ],
  failure: {
    inOutput: readFailure,
    chatter: /^(?:Looks like you|You (?:failed|planned) \d|Tests were run but no plan|Seeded srand with)/,
  },
}
