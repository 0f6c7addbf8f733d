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
  const scan = (block: number, from: LineId, to: LineId): void => {
    if (needle.isEmpty) {
      for (let line = from; line < to; line++) inspect(line)
      return
    }
    const bytes = lines.blocks[block]
    const end = to < lines.endOfBlock(block) ? lines.startOf(to) : bytes.length
    let [next, disguised] = [from, lines.nextDisguised(from, to)]
    for (const ends of needle.findAll(bytes, lines.startOf(from), end)) {
      for (let at = 0; at < ends.length; at++) {
        const holder = lines.lastBefore(ends[at], next, to)
        if (holder < next) continue
        for (; disguised <= holder; disguised = lines.nextDisguised(disguised + 1, to))
          if (disguised < holder) inspect(disguised)
        inspect(holder)
        next = holder + 1
      }
    }
    for (; disguised < to; disguised = lines.nextDisguised(disguised + 1, to)) inspect(disguised)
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
