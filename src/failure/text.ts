import type { Failure } from './failure'

export function findLine(lines: string[], pattern: RegExp): { at: number; match: RegExpExecArray } | undefined {
  for (const [at, line] of lines.entries()) {
    const match = pattern.exec(line)
    if (match) return { at, match }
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
