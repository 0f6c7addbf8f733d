import type { Failure } from '../failure/failure'
import { findLastLine, findLine, joinLines } from '../failure/text'
import type { Producer } from './producer'
import { programDied } from './signal'

const HEADLINE = /^(?:==\d+==)?(?:ERROR|WARNING): (\w+Sanitizer: .*)/
const UNDEFINED = /^(\S+?):(\d+):(\d+): runtime error: .*/
const FRAME = /^\s*#\d+ (?:0x\w+ in )?\S/
const SOURCE = / ([^\s:]+):(\d+)(?::(\d+))?(?: \(|$)/

function readReport(lines: string[]): Failure | undefined {
  const headline = findLine(lines, HEADLINE)
  const place = headline ? undefined : findLastLine(lines, UNDEFINED)?.match
  if (place)
    return { message: place[0], location: { file: place[1], line: Number(place[2]), column: Number(place[3]) } }
  if (!headline) return undefined
  const rest = lines.slice(headline.at + 1)
  const first = Math.max(
    0,
    rest.findIndex((line) => FRAME.test(line)),
  )
  const end = rest.findIndex((line, at) => at >= first && !FRAME.test(line))
  const frames = rest.slice(first, end < 0 ? undefined : end)
  const own = frames
    .map((frame) => SOURCE.exec(frame))
    .find((it) => it && !/sanitizer|sysdeps|\/csu\/|^\/usr\//.test(it[1]))
  return {
    message: joinLines([headline.match[1].replace(/ at pc 0x.*/, ''), ...rest.slice(0, first).filter(Boolean)]),
    location: own ? { file: own[1], line: Number(own[2]) } : undefined,
    stack: joinLines(frames),
  }
}

export const sanitizers: Producer = {
  name: 'the sanitizers',
  // A `runtime error:` of the undefined-behaviour sanitizer stops the program only if it was built to.
  lines: [
    {
      starts: ['==', 'ERROR: ', 'WARNING: '],
      pattern: HEADLINE,
      signals: ([, headline]) => programDied(headline.replace(/ at pc 0x.*/, '')),
    },
  ],
  failure: { inCrash: readReport },
}
