import type { Failure } from '../failure/failure'
import { findLastLine, indentOf, joinLines, readUnequal } from '../failure/text'
import type { Producer } from './producer'

const MOST_MESSAGE_LINES = 30

/** A traceback ends at its first line that is no deeper than its heading: the exception. */
function readTraceback(lines: string[]): Failure | undefined {
  const start = findLastLine(lines, /^\s*Traceback \(most recent call last\)/)?.at
  if (start === undefined) return undefined
  const indent = indentOf(lines[start])
  const end = lines.findIndex((line, at) => at > start && line.trim() !== '' && indentOf(line) <= indent)
  if (end < 0) return undefined
  const assertion = /^\s*AssertionError: (.*)/.exec(lines[end])
  return {
    message: joinLines(lines.slice(end, end + MOST_MESSAGE_LINES)),
    stack: joinLines(lines.slice(start, end).slice(-200), 200),
    ...(assertion ? readUnequal(assertion[1]) : {}),
  }
}

/** A script that does not compile has no traceback. */
function readSyntaxError(lines: string[]): Failure | undefined {
  const error = findLastLine(lines, /^(?:Syntax|Indentation|Tab)Error: /)
  const place = error && findLastLine(lines.slice(Math.max(0, error.at - 3), error.at), /^ +File "(.+)", line (\d+)$/)
  return place && { message: error.match.input, location: { file: place.match[1], line: Number(place.match[2]) } }
}

export const python: Producer = {
  name: 'Python',
  failure: { inOutput: readTraceback, inCrash: (lines) => readTraceback(lines) ?? readSyntaxError(lines) },
}
