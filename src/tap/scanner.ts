import { encode, HASH, SPACE, startsWith, TAB } from '../lines/bytes'
import { Span } from '../lines/span'
import { classify, Line } from './grammar'
import { Point } from './point'

export const STEP = 4
const SELFTESTS = encode('# selftests: ')

/** Measures and classifies the current line. It turns kselftest's `# ` marks into indentation. */
export class Scanner {
  span = new Span()
  readonly point = new Point()
  /** Where the indent ends. */
  at = 0
  indent = 0
  hasTab = false
  /** Between `# selftests:` and that program's result. */
  isInSelftest = false
  /** The `# ` marks that were taken off the current line. */
  marks = 0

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
    return classify(this.span, this.at, this.point)
  }

  get startsSelftest(): boolean {
    return startsWith(this.span.bytes, this.at, SELFTESTS)
  }

  /** Takes off up to `most` marks. `margin` is the width of the blanks before the first. */
  takeMarks(most: number, margin: number): void {
    const { span } = this
    const { bytes } = span
    let at = span.start
    while (at - span.start < margin && bytes[at] === SPACE) at++
    const skipped = at - span.start
    let marks = 0
    for (; marks < most && bytes[at] === HASH && (bytes[at + 1] === SPACE || at + 1 === span.end); marks++) {
      at = Math.min(at + 2, span.end)
    }
    if (marks > 0) span.start = at
    this.marks = marks
    this.measure()
    if (marks > 0) this.indent += skipped
  }

  /** Classifies a program's line. The marks stay off only if TAP is behind them; otherwise it is a comment. */
  classifyMarked(margin: number): Line {
    const { start } = this.span
    this.takeMarks(Number.POSITIVE_INFINITY, margin)
    const { marks } = this
    const kind = this.classify()
    if (marks === 0 || (kind >= Line.Point && kind <= Line.YamlStart)) return kind
    this.span.start = start
    this.takeMarks(marks - 1, margin)
    if (this.classify() === Line.Announcement && marks > 1) return Line.Announcement
    this.span.start = start
    this.takeMarks(0, margin)
    return Line.Comment
  }
}
