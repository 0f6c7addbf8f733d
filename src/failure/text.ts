import type { Failure } from './failure'

export function findLine(
  lines: string[],
  pattern: RegExp,
  accepts: (match: RegExpExecArray) => boolean = () => true,
): { at: number; match: RegExpExecArray } | undefined {
  for (const [at, line] of lines.entries()) {
    const match = pattern.exec(line)
    if (match && accepts(match)) return { at, match }
  }
  return undefined
}

/** `a != b`, from assertions that take the actual value first. */
export function readUnequal(text: string): Failure {
  const sides = text.replace(/^\w+ differ: | : .*/g, '').split(' != ')
  return sides.length === 2 ? { actual: sides[0], expected: sides[1] } : {}
}

export function indentOf(text: string): number {
  return text.length - text.trimStart().length
}

export function sharedIndent(texts: readonly string[]): number {
  const least = texts.reduce(
    (indent, text) => (text.trim() === '' ? indent : Math.min(indent, indentOf(text))),
    Number.POSITIVE_INFINITY,
  )
  return Number.isFinite(least) ? least : 0
}

export function findLastLine(lines: string[], pattern: RegExp): ReturnType<typeof findLine> {
  const at = lines.findLastIndex((line) => pattern.test(line))
  return at < 0 ? undefined : { at, match: pattern.exec(lines[at]) as RegExpExecArray }
}

const MOST_JOINED = 60

/** Lines as one message: without their shared indent and blank ends, and not endless. */
export function joinLines(lines: readonly string[], most = MOST_JOINED): string {
  const first = Math.max(
    0,
    lines.findIndex((line) => line.trim() !== ''),
  )
  const kept = lines.slice(first, first + most)
  const indent = sharedIndent(kept)
  return kept
    .map((line) => line.slice(indent))
    .join('\n')
    .trimEnd()
}

/** The lines from `start` on, for as long as they match. */
export function runOfLines(lines: string[], start: number, pattern: RegExp): string[] {
  const end = lines.findIndex((line, at) => at >= start && !pattern.test(line))
  return lines.slice(start, end < 0 ? undefined : end)
}

/** A message may end in a diff of its own, under a legend. In it `-` is expected. */
export function splitOwnDiff(message: string): { text: string; diff?: string } {
  const legend = /\n\+ actual - expected(?: \.\.\. Lines skipped)?$/m.exec(message)
  if (!legend) return { text: message }
  const diff = message.slice(legend.index + legend[0].length).replace(/^\n+/, '')
  return { text: message.slice(0, legend.index).trimEnd(), diff }
}
