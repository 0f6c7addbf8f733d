import { HASH, SPACE, TAB } from '../lines/bytes'
import { Span } from '../lines/span'
import { classify, Line } from './grammar'
import { NO_NUMBER, Point } from './point'
import type { Dialect, Syntax } from './syntax'

export const STEP = 4

/** Measures and classifies the current line. It remembers nothing from one line to the next. */
export class Scanner {
  readonly span = new Span()
  readonly point: Point
  /** Where the indent ends. */
  at = 0
  indent = 0
  hasTab = false
  /** The `# ` marks that were taken off the line of a quoted program. Each counts as one level of indent. */
  marks = 0

  constructor(private readonly syntax: Syntax) {
    this.point = new Point(syntax)
  }

  measure(): void {
    const { bytes, start } = this.span
    let at = start
    while (bytes[at] === SPACE) at++
    this.at = at
    this.indent = at - start + this.marks * STEP
    this.hasTab = bytes[at] === TAB
    if (this.hasTab) this.measureTabs()
  }

  private measureTabs(): void {
    const { bytes } = this.span
    for (; bytes[this.at] === TAB || bytes[this.at] === SPACE; this.at++)
      this.indent += bytes[this.at] === TAB ? STEP : 1
  }

  classify(): Line {
    return classify(this.span, this.at, this.point, this.syntax)
  }

  /** Takes off up to `most` marks. `margin` is the width of the blanks before the first. */
  takeMarks(most: number, margin: number, dialect: Dialect): void {
    const { span } = this
    const { bytes } = span
    let at = span.start
    while (at - span.start < margin && bytes[at] === SPACE) at++
    const skipped = at - span.start
    let marks = 0
    for (; marks < most && bytes[at] === HASH && (bytes[at + 1] === SPACE || at + 1 === span.end); marks++) {
      at = Math.min(at + 2, span.end)
      at = Math.min(dialect.skipQuotedPrefix?.(bytes, at) ?? at, span.end)
    }
    if (marks > 0) span.start = at
    this.marks = marks
    this.measure()
    if (marks > 0) this.indent += skipped
  }

  /** Classifies a quoted program's line. The marks stay off only if TAP is behind them; otherwise it is a comment. */
  classifyMarked(margin: number, dialect: Dialect, hasQuotedTap: boolean): Line {
    const { start } = this.span
    this.takeMarks(Number.POSITIVE_INFINITY, margin, dialect)
    const { marks } = this
    const kind = this.classify()
    // A script that prints no TAP may still say `ok`.
    const isProse = kind === Line.Point && !hasQuotedTap && this.point.ok && this.point.number === NO_NUMBER
    if (marks === 0 || (kind >= Line.Point && kind <= Line.YamlStart && !isProse)) return kind
    this.span.start = start
    this.takeMarks(marks - 1, margin, dialect)
    if (this.classify() === Line.Announcement && marks > 1) return Line.Announcement
    this.span.start = start
    this.takeMarks(0, margin, dialect)
    return Line.Comment
  }
}
