import type { Failure } from '../failure/failure'
import { findLine } from '../failure/text'
import type { Producer } from './producer'

/** An error as plain text. Mocha prints the message, then the stack, which repeats it. */
function readFailure(lines: string[]): Failure | undefined {
  const frames = findLine(lines, /^\s+at .*:\d+:\d+/)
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

export const javascript: Producer = { name: 'JavaScript', failure: { inOutput: readFailure } }
