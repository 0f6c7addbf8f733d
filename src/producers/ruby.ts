import type { Failure } from '../failure/failure'
import { findOwnFrame } from '../failure/stack'
import { findLastLine, joinLines, runOfLines } from '../failure/text'
import type { Producer } from './producer'
import { programDied } from './signal'

const UNCAUGHT = /^(\S{1,500}?:\d+:in [`'][^']{1,200}'): (.* \([A-Z][\w:]{0,200}\))$/
const SYNTAX_ERROR = /^(\S{1,500}\.rb):(\d+): (syntax error.*)/
const FRAME = /^\tfrom /

function readUncaught(lines: string[]): Failure | undefined {
  const error = findLastLine(lines, UNCAUGHT)
  if (!error) {
    const syntax = findLastLine(lines, SYNTAX_ERROR)?.match
    return syntax && { message: syntax[3], location: { file: syntax[1], line: Number(syntax[2]) } }
  }
  const rest = runOfLines(lines, error.at + 1, /^(?!\tfrom )/)
  const frames = runOfLines(lines, error.at + 1 + rest.length, FRAME).map((line) => line.replace(FRAME, ''))
  const stack = joinLines([error.match[1], ...frames])
  return { message: joinLines([error.match[2], ...rest]), location: findOwnFrame(stack), stack }
}

export const ruby: Producer = {
  name: 'Ruby',
  lines: [
    {
      holds: [':in `', ":in '"],
      pattern: UNCAUGHT,
      // A thread's exception is reported in the same way, and does not end the program.
      signals: ([, , message], { lineAbove }) =>
        lineAbove().includes('report_on_exception') ? undefined : programDied(message),
    },
  ],
  failure: { inCrash: readUncaught },
}
