import type { Failure } from '../failure/failure'
import { findLastLine, joinLines } from '../failure/text'
import type { Producer } from './producer'
import { crashed, programDied } from './signal'

/** After an uncaught error Node.js prints its version, and nothing else ends so. */
const LAST_LINE = /^Node\.js v\d+\.\d+\.\d+\S*$/

/** When Node.js aborts, it prints its reason if it has one, and then the numbered frames of one or two stacks. */
function readAbort(lines: string[]): Failure | undefined {
  const fatal = findLastLine(lines, /^FATAL ERROR: /)
  const at = fatal?.at ?? findLastLine(lines, /^----- Native stack trace -----/)?.at
  if (at === undefined) return undefined
  const frames = lines.slice(at + 1).filter((line) => /^ ?\d+: /.test(line))
  const own = frames.filter((frame) => !frame.includes(': 0x')).map((frame) => frame.replace(/^ ?\d+: /, '    at '))
  if (frames.length === 0) return undefined
  return { message: fatal?.match.input ?? 'Node.js aborted.', stack: joinLines(own.length > 0 ? own : frames) }
}

export const node: Producer = {
  name: 'Node.js',
  lines: [
    {
      starts: ['Node.js v'],
      pattern: LAST_LINE,
      signals: (_, { lineAbove }) =>
        lineAbove().trim() === '' ? [crashed('program', 'Node.js stopped at an uncaught error.')] : undefined,
    },
    {
      starts: ['FATAL ERROR: '],
      pattern: /JavaScript heap out of memory|process out of memory/,
      signals: ({ input }) => programDied(input),
    },
  ],
  failure: { chatter: LAST_LINE, inCrash: readAbort },
}
