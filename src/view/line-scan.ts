import { Trait } from '../lines/line-index'
import type { LineId } from '../lines/line-table'
import type { Pausable } from '../pausable'
import type { Report } from '../report/report'
import type { Needle } from './needle'

const LINES_PER_SLICE = 1 << 15

/** The longest part of a term that a log must hold byte for byte. `#` and `\` may be escaped there. */
export function literalPartOf(term: string): string {
  return term.split(/[^ -~]|[#\\]/).reduce((a, b) => (b.length > a.length ? b : a))
}

/** Scans each block's bytes as a whole, and passes on the lines that hold the needle, or may hide it in escapes or a split. */
export function* scanLines(
  { lines, linesRead }: Report,
  needle: Needle,
  inspect: (line: LineId) => void,
): Pausable<void> {
  const mayHide = (line: LineId): boolean =>
    (lines.traitsOf(line) & Trait.NeedsCleaning) !== 0 || lines.isContinued(line)
  const scan = (block: number, from: LineId, to: LineId): void => {
    const bytes = lines.blocks[block]
    const end = to < lines.endOfBlock(block) ? lines.startOf(to) : bytes.length
    let line = from
    if (needle.isEmpty) for (; line < to; line++) inspect(line)
    else {
      for (const ends of needle.findAll(bytes, lines.startOf(from), end)) {
        for (let at = 0; at < ends.length; at++) {
          // A match in a line that was just inspected leaves `line` where it is.
          for (; line < to && lines.startOf(line) < ends[at]; line++) {
            const holdsNeedle = line + 1 === to || lines.startOf(line + 1) >= ends[at]
            if (holdsNeedle || mayHide(line)) inspect(line)
          }
        }
      }
    }
    for (; line < to; line++) if (mayHide(line)) inspect(line)
  }
  let sincePause = 0
  for (let from = 0; from < Math.min(linesRead, lines.count); ) {
    const block = lines.blockOf(from)
    const to = Math.min(lines.endOfBlock(block), from + LINES_PER_SLICE, linesRead)
    scan(block, from, to)
    sincePause += to - from
    from = to
    if (sincePause < LINES_PER_SLICE) continue
    sincePause = 0
    yield
  }
}
