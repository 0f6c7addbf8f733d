import type { Failure } from '../failure/failure'
import { findLine, joinLines, runOfLines } from '../failure/text'
import type { Producer } from './producer'
import { programDied } from './signal'

const UNCAUGHT = /^Exception in thread ".{0,200}?" (.*)/
const OWN_FRAME = /^\s+at (?!java\.|jdk\.|sun\.|kotlin\.|scala\.|org\.junit\.)[^(]{1,500}\(([^:)]{1,200}):(\d+)\)/

function readUncaught(lines: string[]): Failure | undefined {
  const error = findLine(lines, UNCAUGHT)
  if (!error) return undefined
  const rest = runOfLines(lines, error.at + 1, /^(?!\s+at )/)
  const frames = runOfLines(lines, error.at + 1 + rest.length, /^(?:\s|Caused by: )/)
  const own = findLine(frames, OWN_FRAME)?.match
  return {
    message: joinLines([error.match[1], ...rest, ...frames.filter((line) => line.startsWith('Caused by: '))]),
    location: own && { file: own[1], line: Number(own[2]) },
    stack: frames.length > 0 ? joinLines(frames) : undefined,
  }
}

export const java: Producer = {
  name: 'Java',
  // The program outlives any other thread's exception.
  lines: [{ starts: ['Exception in thread "main" '], pattern: /^/, signals: ({ input }) => programDied(input) }],
  failure: { inCrash: readUncaught },
}
