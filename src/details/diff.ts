import { diffArrays, diffWordsWithSpace } from 'diff'
import { pretty, type Value } from '../failure/value'
import { LIMITS, SHOWN } from '../limits'

export interface DiffLine {
  side: 'same' | 'expected' | 'actual'
  parts: { text: string; isChanged?: boolean }[]
}

export interface Diff {
  lines: DiffLine[]
  /** Aligning the lines would take too long, so they are all of one side and then all of the other. */
  gaveUp: boolean
  /** Both values are strings, and the lines are those of the JSON in them. */
  isJson?: boolean
}

const MOST_WORD_EDITS = 200
const MOST_MARKED_LINES = 500
const LONGEST_MARKED_LINE = 20_000

/** Past this, a pair of lines is marked from its first difference to its last, since one word may be all of it. */
const LONG_LINE = 200
/** A number that parsing would round. */
const LONG_NUMBER = /\d{16}/

function isShallow(value: Value, room: number): boolean {
  if (typeof value !== 'object' || value === null) return true
  return room > 0 && Object.values(value).every((item) => isShallow(item, room - 1))
}

function prettyJson(text: string): string | undefined {
  if (!/^\s*[[{]/.test(text) || LONG_NUMBER.test(text)) return undefined
  try {
    const value: Value = JSON.parse(text)
    return isShallow(value, LIMITS.yamlDepth) ? pretty(value) : undefined
  } catch {
    return undefined
  }
}

/**
 * Strings that hold JSON are compared as JSON, unless only their layout differs. Other text of several lines is
 * compared as it is, and anything else as a literal, so that `1` and `"1"` differ.
 */
export function toLines(expected: Value, actual: Value): { sides: string[][]; isJson: boolean } {
  const texts = [expected, actual].filter((value) => typeof value === 'string')
  const json = texts.flatMap((text) => prettyJson(text) ?? [])
  const isJson = json.length === 2 && json[0] !== json[1]
  const isProse = texts.length === 2 && texts.some((text) => text.includes('\n'))
  const sides = isJson ? json : isProse ? texts : [pretty(expected), pretty(actual)]
  return { sides: sides.map((side) => side.split('\n')), isJson }
}

/** How many characters two texts share at their start, and then at their end. No surrogate pair is split. */
export function sharedEnds(a: string, b: string): [start: number, end: number] {
  const shortest = Math.min(a.length, b.length)
  let [start, end] = [0, 0]
  while (start < shortest && a[start] === b[start]) start++
  if (/[\ud800-\udbff]/.test(a[start - 1] ?? '')) start--
  while (start + end < shortest && a[a.length - 1 - end] === b[b.length - 1 - end]) end++
  if (/[\udc00-\udfff]/.test(a[a.length - end] ?? '')) end--
  return [start, end]
}

function markPair(expected: DiffLine, actual: DiffLine): void {
  const texts = [expected.parts[0].text, actual.parts[0].text]
  const [start, end] = texts.some(({ length }) => length > LONG_LINE) ? sharedEnds(texts[0], texts[1]) : [0, 0]
  const [before, after] = texts.map((text) => text.slice(start, text.length - end))
  const isShort = before.length + after.length <= LONGEST_MARKED_LINE
  const changes = (isShort && diffWordsWithSpace(before, after, { maxEditLength: MOST_WORD_EDITS })) || [
    { value: before, added: false, removed: true },
    { value: after, added: true, removed: false },
  ]
  const partsWithout = (other: 'added' | 'removed'): DiffLine['parts'] =>
    [
      { text: texts[0].slice(0, start) },
      ...changes.flatMap((change) =>
        change[other] ? [] : [{ text: change.value, isChanged: change.added || change.removed }],
      ),
      { text: texts[0].slice(texts[0].length - end) },
    ].filter(({ text }) => text !== '')
  expected.parts = partsWithout('added')
  actual.parts = partsWithout('removed')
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
  const { sides, isJson } = toLines(expected, actual)
  const [before, after] = sides
  const maxEditLength = Math.min(SHOWN.diffEdits, Math.ceil(2e7 / (before.length + after.length)))
  const changes = diffArrays(before, after, { maxEditLength })
  if (!changes) return { lines: [...linesOf('expected', before), ...linesOf('actual', after)], gaveUp: true, isJson }
  const lines = changes.flatMap(({ value, added, removed }) =>
    linesOf(added ? 'actual' : removed ? 'expected' : 'same', value),
  )
  return { lines: markWords(lines), gaveUp: false, isJson }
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
