import { type LineId, type LineTable, NO_LINE } from '../lines/line-table'
import { LINE_RULES, SYNTAX } from '../producers/index'
import type { ReportBuilder } from '../report/builder'
import { makeLexer } from '../skim/lexer'
import { Skimmer } from '../skim/skimmer'
import type { Lane } from './lane'
import { areSameRanges, NO_PREFIX } from './prefix-ranges'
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
  /** The lines that have tokens, and the prefix that they were lexed behind. */
  private window = { first: NO_LINE, end: NO_LINE, prefix: NO_PREFIX }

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
      const { first, end, prefix } = this.window
      const next = this.skimmer.skim(first, line, Math.min(to, end))
      if (prefix !== NO_PREFIX && next > line) this.lines.setColumns(line, next, prefix.lows.length)
      line = next
      if (next < end) break
    }
    return line
  }

  /** While another prefix is the usual one, the rest of a window is left to the parser: labels may change on every line. */
  private hasTokens(line: LineId): boolean {
    const prefix = this.unwrapper.repeatedPrefix(this.lane.label)
    if (!prefix || !LEXER) return false
    const { window } = this
    if (line >= window.first && line < window.end) return areSameRanges(prefix, window.prefix)
    this.window = { first: line, end: line + LEXER.lex(this.lines, line, prefix), prefix }
    return this.window.end > line
  }
}
