import type { Failure } from '../failure/failure'
import { cleanPath, findOwnFrame, isLibrary } from '../failure/stack'
import { findLastLine, findLine, joinLines, runOfLines } from '../failure/text'
import type { Producer } from './producer'

const FRAME = /^\s+(?:at |❯ |\.\.\. \d+ lines matching)/
const HEADER =
  /^(?:error: )?(?:Uncaught (?:\(in promise\) )?)?\[?\w{0,80}(?:Error|Exception|Rejection)\b(?: \[\w+\])?(?::|\]|$)/
const CAUSE = /^\s+\[cause\]: (.*)/
const CARET = /^\s*\^+$/
const MOST_MESSAGE_LINES = 60

/** An error as plain text. Mocha prints the message, then the stack, which repeats it. */
function readFailure(lines: string[]): Failure | undefined {
  const frames = findLine(lines, /^\s+at .*:\d+:\d+/)
  if (!frames) return undefined
  const header = lines.slice(0, frames.at).findLastIndex((line) => /^\w*(?:Error|Exception)\b/.test(line))
  const before = lines.slice(0, Math.max(0, header)).join('\n').trim()
  const error = lines.slice(Math.max(0, header), frames.at).join('\n').trim()
  return {
    message: before && error.endsWith(before) ? before : error,
    stack: runOfLines(lines, frames.at, /^\s+at /).join('\n'),
  }
}

/** Above an uncaught error stand its place, the line of source and a caret. */
function findThrow(lines: string[]): { after: number; location: Failure['location'] } | undefined {
  const at = lines.findLastIndex((line, at) => at >= 2 && CARET.test(line) && /^\S.*:\d+$/.test(lines[at - 2]))
  if (at < 0) return undefined
  const colon = lines[at - 2].lastIndexOf(':')
  const [file, line] = [cleanPath(lines[at - 2].slice(0, colon)), Number(lines[at - 2].slice(colon + 1))]
  return { after: at + 1, location: isLibrary(file) ? undefined : { file, line } }
}

function readUncaught(lines: string[]): Failure | undefined {
  const thrown = findThrow(lines)
  const header = findLastLine(lines, HEADER)?.at ?? -1
  const frames = lines.findIndex((line, at) => at > header && FRAME.test(line))
  if (header < 0 || frames < 0 || frames - header > MOST_MESSAGE_LINES || (thrown && thrown.after > header)) {
    const value = thrown && lines.slice(thrown.after).filter((line) => !line.startsWith('(Use `node '))
    return value?.some(Boolean) ? { message: joinLines(value), location: thrown?.location } : undefined
  }
  const stack = runOfLines(lines, frames, FRAME).join('\n').replace(/ \{$/, '')
  const causes = lines.slice(frames).flatMap((line) => CAUSE.exec(line)?.[1] ?? [])
  return {
    message: [joinLines(lines.slice(header, frames)), ...causes.map((cause) => `Caused by: ${cause}`)].join('\n'),
    location: findOwnFrame(stack) ?? thrown?.location,
    stack,
  }
}

export const javascript: Producer = { name: 'JavaScript', failure: { inOutput: readFailure, inCrash: readUncaught } }
