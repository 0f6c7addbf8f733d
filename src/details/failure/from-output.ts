import type { Failure } from '../../failure/failure'
import { failureFromPerl } from './from-perl'

type Reader = (lines: string[]) => Failure | undefined

function find(lines: string[], pattern: RegExp): { at: number; match: RegExpExecArray } | undefined {
  for (const [at, line] of lines.entries()) {
    const match = pattern.exec(line)
    if (match) return { at, match }
  }
  return undefined
}

/** `a != b`, from assertions that take the actual value first. */
function readUnequal(text: string): Failure {
  const sides = text.replace(/^\w+ differ: | : .*/g, '').split(' != ')
  return sides.length === 2 ? { actual: sides[0], expected: sides[1] } : {}
}

const bats: Reader = (lines) => {
  const place = find(lines, /in test file (.+), line (\d+)\)/)
  if (!place) return undefined
  const message = lines
    .slice(place.at + 1, place.at + 31)
    .join('\n')
    .trim()
  return { message, location: { file: place.match[1], line: Number(place.match[2]) } }
}

const kunit: Reader = (lines) => {
  const place = find(lines, /(?:EXPECTATION|ASSERTION) FAILED at (.+):(\d+)/)
  if (!place) return undefined
  const [claim = '', ...rest] = lines.slice(place.at + 1, place.at + 20)
  const end = rest.findIndex((line) => !/^\s+\S.* ==(?: |$)/.test(line))
  const values = rest.slice(0, end < 0 ? undefined : end).map((line) => line.trim())
  const sides = /^\s*Expected (.+) == (.+), but$/.exec(claim)?.slice(1)
  const [actual, expected] =
    sides?.map(
      (side) =>
        values
          .find((line) => line.startsWith(`${side} == `))
          ?.slice(side.length + 4)
          .replace(/ \(0x\w+\)$/, '') ?? side,
    ) ?? []
  const message = `${claim.trim()} ${values.join(', ')}`.trim() || place.match.input
  return { message, actual, expected, location: { file: place.match[1], line: Number(place.match[2]) } }
}

const cmocka: Reader = (lines) => {
  const place = find(lines, /^(.+):(\d+): error: Failure!/)
  if (!place) return undefined
  const message = lines.slice(0, place.at).join('\n').trim() || 'Failure!'
  return { message, ...readUnequal(message), location: { file: place.match[1], line: Number(place.match[2]) } }
}

/** GLib's `ERROR:file:line:function: message`, and kselftest's `file.c:line:test:message`. */
const cAssertion: Reader = (lines) => {
  const place = find(lines, /^(?:(?:[\w-]+:)?ERROR:)?(\S+?\.(?:c|cc|cpp|h|vala)):(\d+):\w+: ?(.+)/)
  return place && { message: place.match[3], location: { file: place.match[1], line: Number(place.match[2]) } }
}

const python: Reader = (lines) => {
  const start = lines.findLastIndex((line) => line.startsWith('Traceback (most recent call last)'))
  const end = lines.findIndex((line, at) => at > start && /^\S/.test(line))
  if (start < 0 || end < 0) return undefined
  const values = lines[end].startsWith('AssertionError: ')
    ? readUnequal(lines[end].slice('AssertionError: '.length))
    : {}
  return {
    message: lines
      .slice(end, end + 30)
      .join('\n')
      .trim(),
    stack: lines.slice(start, end).join('\n'),
    ...values,
  }
}

/** A JavaScript error as plain text. Mocha prints the message, then the stack, which repeats it. */
const javascript: Reader = (lines) => {
  const frames = find(lines, /^\s+at .*:\d+:\d+/)
  if (!frames) return undefined
  const header = lines.slice(0, frames.at).findLastIndex((line) => /^\w*(?:Error|Exception)\b/.test(line))
  const before = lines.slice(0, Math.max(0, header)).join('\n').trim()
  const error = lines.slice(Math.max(0, header), frames.at).join('\n').trim()
  const end = lines.findIndex((line, at) => at > frames.at && !/^\s+at /.test(line))
  return {
    message: before && error.endsWith(before) ? before : error,
    stack: lines.slice(frames.at, end < 0 ? undefined : end).join('\n'),
  }
}

/** The first that recognises the output wins. */
const READERS: Reader[] = [kunit, python, bats, cmocka, failureFromPerl, cAssertion, javascript]
/** Patterns never see more of a line, so a huge one cannot make them slow. */
const LONGEST_LINE = 4000

export function failureFromOutput(output: string[]): Failure {
  // Text copied from a terminal can be padded. A space that ends only some lines may be the very difference.
  const isPadded = output.every((line) => line === '' || line.endsWith(' '))
  const lines = output.map((line) => (isPadded ? line.trimEnd() : line).slice(0, LONGEST_LINE))
  for (const read of lines.length > 0 ? READERS : []) {
    const failure = read(lines)
    if (failure) return failure
  }
  return {}
}
