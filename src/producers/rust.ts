import type { Failure } from '../failure/failure'
import { findLine, joinLines, runOfLines } from '../failure/text'
import type { Producer } from './producer'
import { programDied } from './signal'

/** Before Rust 1.73 the message stood in quotes on the same line. Newer versions add the thread's number. */
const PANIC = /^thread '.{1,200}?'(?: \(\d+\))? panicked at (?:'(.{0,1000})', )?(\S{1,500}?):(\d+):(\d+):?$/

function readPanic(lines: string[]): Failure | undefined {
  const panic = findLine(lines, PANIC)
  if (!panic) return undefined
  const [, quoted, file, line, column] = panic.match
  const message = runOfLines(lines, panic.at + 1, /^(?!note: run with|stack backtrace:)/)
  const backtrace = findLine(lines, /^stack backtrace:/)
  return {
    message: quoted ?? joinLines(message),
    location: { file, line: Number(line), column: Number(column) },
    stack: backtrace && joinLines(runOfLines(lines, backtrace.at + 1, /^\s/)),
  }
}

export const rust: Producer = {
  name: 'Rust',
  lines: [
    {
      starts: ["thread 'main'"],
      pattern: / panicked at | has overflowed its stack/,
      signals: ({ input }) => programDied(input),
    },
  ],
  failure: { inCrash: readPanic },
}
