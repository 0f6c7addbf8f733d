import type { Failure } from '../failure/failure'
import { joinLines, runOfLines } from '../failure/text'
import type { Producer } from './producer'

/** `die` and `warn` add the place to a message that has no newline of its own. */
const PLACED = / at (\S{1,500}) line (\d+)(?:\.$|, <\S{0,80}> (?:line|chunk) \d+\.$|, (?:near|at end of line|at EOF))/
/** What Perl adds on its way out, after the error that matters. */
const AFTERMATH = /^(?:BEGIN failed--|Compilation failed in require|END failed--|\t\.\.\.(?:caught|propagated))/
const FRAME = /^\t.* called at \S+ line \d+/

function readDeath(lines: string[]): Failure | undefined {
  const isError = (line: string): boolean => /^\S/.test(line) && !AFTERMATH.test(line) && PLACED.test(line)
  const at = lines.findLastIndex(isError)
  const place = at < 0 ? null : PLACED.exec(lines[at])
  if (!place) return undefined
  // A warning looks the same, so text that follows it, such as a message without a place, is kept too.
  const frames = runOfLines(lines, at + 1, FRAME)
  const after = lines.slice(at + 1 + frames.length, at + 8).filter((line) => !AFTERMATH.test(line))
  return {
    message: joinLines([lines[at], ...after]),
    location: { file: place[1], line: Number(place[2]) },
    stack: frames.length > 0 ? joinLines(frames) : undefined,
  }
}

export const perl: Producer = { name: 'Perl', failure: { inCrash: readDeath } }
