import type { Failure } from '../failure/failure'
import { findLine, joinLines, runOfLines } from '../failure/text'
import type { Producer } from './producer'
import { crashed } from './signal'

const PANIC = /^(?:panic|fatal error): /
const GOROUTINE = /^goroutine \d+ .{0,80}\[[\w ,()]{1,80}\]:$/
const SOURCE = /^\t(\S+\.go):(\d+)/
const RUNTIME = /\/src\/(?:runtime|testing|sync|internal|reflect)\/|\/pkg\/mod\//

function readPanic(lines: string[]): Failure | undefined {
  const [panic, goroutine] = [findLine(lines, PANIC), findLine(lines, GOROUTINE)]
  if (!panic || !goroutine || goroutine.at < panic.at) return undefined
  const frames = runOfLines(lines, goroutine.at, /^(?!exit status \d)./)
  const own = frames.map((frame) => SOURCE.exec(frame)).find((it) => it && !RUNTIME.test(it[1]))
  return {
    message: joinLines(lines.slice(panic.at, goroutine.at)),
    location: own ? { file: own[1], line: Number(own[2]) } : undefined,
    stack: joinLines(frames),
  }
}

export const go: Producer = {
  name: 'Go',
  // `go test` sums up a package in a line that is not TAP.
  habits: { lookalikes: ['ok  \t'] },
  lines: [
    {
      starts: ['goroutine '],
      pattern: GOROUTINE,
      // A program may print its own stack and go on. Only the runtime leaves a blank line above.
      signals: (_, { lineAbove, memory }) =>
        memory.panic && lineAbove().trim() === ''
          ? [crashed('program', `The program died: ${memory.panic}`)]
          : undefined,
    },
    {
      starts: ['panic: ', 'fatal error: '],
      pattern: PANIC,
      signals: ({ input }, { memory }) => {
        memory.panic = input
        return undefined
      },
    },
  ],
  failure: { inCrash: readPanic },
}
