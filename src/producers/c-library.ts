import type { Failure } from '../failure/failure'
import { findLastLine, joinLines } from '../failure/text'
import type { Producer } from './producer'
import { programDied } from './signal'

const GLIBC_ASSERTION = /^\S+: ([^\s:]+):(\d+): .*Assertion `.*' failed\.$/
const BSD_ASSERTION = /^Assertion failed: .*, file (\S+), line (\d+)\.?$/
const ABORT =
  /^(?:terminate called |libc\+\+abi: terminating|double free |free\(\): |malloc\(\): |munmap_chunk\(\): |corrupted (?:size|double)|\*\*\* (?:stack smashing|buffer overflow) detected)/

function readAbort(lines: string[]): Failure | undefined {
  const assertion = (findLastLine(lines, GLIBC_ASSERTION) ?? findLastLine(lines, BSD_ASSERTION))?.match
  if (assertion) return { message: assertion[0], location: { file: assertion[1], line: Number(assertion[2]) } }
  const at = findLastLine(lines, ABORT)?.at
  return at === undefined
    ? undefined
    : { message: joinLines(lines.slice(at, /^\s*what\(\):/.test(lines[at + 1]) ? at + 2 : at + 1)) }
}

/** The last words of a C or C++ program that aborts. */
export const cLibrary: Producer = {
  name: 'the C library',
  lines: [
    { holds: ['Assertion `'], pattern: GLIBC_ASSERTION, signals: ({ input }) => programDied(input) },
    { starts: ['Assertion failed: '], pattern: BSD_ASSERTION, signals: ({ input }) => programDied(input) },
    {
      starts: [
        'terminate called',
        'libc++abi',
        'double free',
        'free(): ',
        'malloc(): ',
        'munmap_chunk',
        'corrupted ',
        '*** stack',
        '*** buffer',
      ],
      pattern: ABORT,
      signals: ({ input }) => programDied(input),
    },
  ],
  failure: { inCrash: readAbort },
}
