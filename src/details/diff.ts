import { diffArrays, diffWordsWithSpace } from 'diff'
import { pretty, type Value } from '../failure/value'
import { SHOWN } from '../limits'

export interface DiffLine {
  side: 'same' | 'expected' | 'actual'
  parts: { text: string; isChanged?: boolean }[]
}

export interface Diff {
  lines: DiffLine[]
  /** Aligning the lines would take too long, so they are all of one side and then all of the other. */
  gaveUp: boolean
}

const MOST_WORD_EDITS = 200
const MOST_MARKED_LINES = 500
const LONGEST_MARKED_LINE = 20_000

/** Text of several lines is compared as it is; anything else as a literal, so that `1` and `"1"` differ. */
function toLines(expected: Value, actual: Value): [string[], string[]] {
  const areTexts = typeof expected === 'string' && typeof actual === 'string'
  const isProse = areTexts && (expected.includes('\n') || actual.includes('\n'))
  return isProse
    ? [expected.split('\n'), actual.split('\n')]
    : [pretty(expected).split('\n'), pretty(actual).split('\n')]
}

function markPair(expected: DiffLine, actual: DiffLine): void {
  const [before, after] = [expected.parts[0].text, actual.parts[0].text]
  if (before.length + after.length > LONGEST_MARKED_LINE) return
  const changes = diffWordsWithSpace(before, after, { maxEditLength: MOST_WORD_EDITS })
  if (!changes) return
  expected.parts = changes
    .filter(({ added }) => !added)
    .map(({ value, removed }) => ({ text: value, isChanged: removed }))
  actual.parts = changes
    .filter(({ removed }) => !removed)
    .map(({ value, added }) => ({ text: value, isChanged: added }))
}

/** Within each run of changed lines, puts the expected first, pairs the sides in order and marks their words. */
function markWords(lines: DiffLine[]): DiffLine[] {
  const marked: DiffLine[] = []
  let budget = MOST_MARKED_LINES
  for (let at = 0; at < lines.length; ) {
    let end = at
    while (end < lines.length && lines[end].side !== 'same') end++
    const [expected, actual] = ['expected', 'actual'].map((side) =>
      lines.slice(at, end).filter((line) => line.side === side),
    )
    for (let i = 0; i < Math.min(expected.length, actual.length) && budget-- > 0; i++) markPair(expected[i], actual[i])
    for (const line of [...expected, ...actual, ...lines.slice(end, end + 1)]) marked.push(line)
    at = end + 1
  }
  return marked
}

function linesOf(side: DiffLine['side'], texts: string[]): DiffLine[] {
  return texts.map((text) => ({ side, parts: [{ text }] }))
}

export function diffValues(expected: Value, actual: Value): Diff {
  const [before, after] = toLines(expected, actual)
  const maxEditLength = Math.min(SHOWN.diffEdits, Math.ceil(2e7 / (before.length + after.length)))
  const changes = diffArrays(before, after, { maxEditLength })
  if (!changes) return { lines: [...linesOf('expected', before), ...linesOf('actual', after)], gaveUp: true }
  const lines = changes.flatMap(({ value, added, removed }) =>
    linesOf(added ? 'actual' : removed ? 'expected' : 'same', value),
  )
  return { lines: markWords(lines), gaveUp: false }
}

/** Reads a producer's own diff, in which `-` is expected. */
export function readUnifiedDiff(diff: string): Diff {
  const body = diff.replace(/^--- .*\n\+\+\+ .*\n(?:@@ .*\n)?/, '').split('\n')
  const lines = body.flatMap((line) => {
    if (line.startsWith('@@ ')) return linesOf('same', ['…'])
    return linesOf(line[0] === '-' ? 'expected' : line[0] === '+' ? 'actual' : 'same', [
      /^[-+ ]/.test(line) ? line.slice(1) : line,
    ])
  })
  return { lines: markWords(lines), gaveUp: false }
}
