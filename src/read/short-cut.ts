import { type LineId, type LineTable, NO_LINE } from '../lines/line-table'
import { LINE_RULES, SYNTAX } from '../producers/index'
import type { ReportBuilder } from '../report/builder'
import { makeLexer } from '../skim/lexer'
import { Skimmer } from '../skim/skimmer'
import type { Lane } from './lane'
import { TAP_CLUES } from './tap-signs'
import type { Unwrapper } from './unwrapper'

/** Absent where WebAssembly is forbidden or has no SIMD. The parser then reads every line. */
const LEXER = makeLexer(SYNTAX, {
  starts: LINE_RULES.flatMap(({ rule }) => rule.starts ?? []),
  anywhere: [...LINE_RULES.flatMap(({ rule }) => rule.holds ?? []), ...TAP_CLUES],
})

/** Offers a lane's next lines to the skimmer, and has them lexed a window at a time. */
export class ShortCut {
  private readonly lines: LineTable
  private readonly skimmer: Skimmer | undefined
  /** The lines that have tokens, and what they were lexed under. */
  private window = { first: NO_LINE, end: NO_LINE, label: '', prefixLength: 0 }

  constructor(
    builder: ReportBuilder,
    private readonly lane: Lane,
    private readonly unwrapper: Unwrapper,
  ) {
    this.lines = builder.report.lines
    this.skimmer = LEXER && new Skimmer(LEXER, lane.parser.state, builder, lane.parser.output)
  }

  /** Call when the prefixes have changed, and when another log may have used the lexer. */
  forgetTokens(): void {
    this.window.end = NO_LINE
  }

  /** Returns the first line that it leaves to the parser. */
  take(from: LineId, limit: LineId): LineId {
    if (!this.skimmer || from < this.unwrapper.newestFrom) return from
    const to = this.lane.lessons.nextStreamStart(from, limit)
    let line = from
    while (line < to && this.hasTokens(line)) {
      const { first, end, prefixLength } = this.window
      const next = this.skimmer.skim(first, line, Math.min(to, end))
      if (prefixLength > 0 && next > line) this.lines.setColumns(line, next, prefixLength)
      line = next
      if (next < end) break
    }
    return line
  }

  private hasTokens(line: LineId): boolean {
    const { label } = this.lane
    const { first, end } = this.window
    if (line >= first && line < end && label === this.window.label) return true
    const prefix = this.unwrapper.plainPrefix(label)
    if (!prefix || !LEXER) return false
    const count = LEXER.lex(this.lines, line, prefix)
    this.window = { first: line, end: line + count, label, prefixLength: prefix.lows.length }
    return count > 0
  }
}
