import type { Failure } from '../failure/failure'
import { findLine, joinLines, runOfLines } from '../failure/text'
import type { Producer } from './producer'
import { programDied } from './signal'

/** The log's copy starts with `PHP`, and the displayed one does not. */
const FATAL = /^(?:PHP )?(?:Fatal|Parse) error: {1,2}(.{1,2000}) in (\S{1,500}?)(?::| on line )(\d+)$/

function readFatal(lines: string[]): Failure | undefined {
  const error = findLine(lines, FATAL)
  if (!error) return undefined
  const [, message, file, line] = error.match
  const frames = lines[error.at + 1] === 'Stack trace:' ? runOfLines(lines, error.at + 2, /^#?\d+ /) : []
  return { message, location: { file, line: Number(line) }, stack: joinLines(frames) || undefined }
}

export const php: Producer = {
  name: 'PHP',
  lines: [
    {
      starts: ['PHP Fatal error: ', 'PHP Parse error: ', 'Fatal error: ', 'Parse error: '],
      pattern: /^PHP |: Uncaught | on line \d+$/,
      signals: ({ input }) => programDied(input),
    },
  ],
  failure: { inCrash: readFatal },
}
