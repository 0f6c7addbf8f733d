import { skipBlanks } from '../lines/bytes'
import type { LineId } from '../lines/line-table'
import { Span } from '../lines/span'
import { Line, readAnnouncedName, unescapeText } from './grammar'
import { type Level, NO_LINE } from './level'
import type { Parts } from './parts'
import { STEP } from './scanner'

/** Decides where a TAP line stands: in which stream, and at which level of it. */
export class Placement {
  constructor(private readonly parts: Parts) {}

  /** Finds or opens the level of a TAP line, and returns its depth, or -1 if it stands at none. */
  place(kind: Line, line: LineId): number {
    const { indent, hasTab } = this.parts.scanner
    const top = this.parts.tree.top
    const { latePlan } = this.parts.streams
    if (top && indent === top.indent && !latePlan) return this.parts.tree.levels.length - 1
    if (!top) {
      if (kind === Line.Pragma && indent > 0) return -1
      this.parts.streams.start(line, this.guessMargin(kind))
      return this.place(kind, line)
    }
    if (latePlan && (kind === Line.Point || indent > top.indent) && this.parts.streams.restartAt(latePlan.line, line))
      return -1
    if (indent < this.parts.tree.levels[0].indent) return this.placeLeftOfMargin(kind, line)
    if (indent <= top.indent) {
      const depth = this.parts.nesting.depthAt(indent)
      if (kind === Line.BailOut) return this.parts.tree.levels.length - 1
      const isInsideSubtest = depth < this.parts.tree.levels.length - 1
      return isInsideSubtest && (kind === Line.Plan || kind === Line.Pragma) ? -1 : depth
    }
    if (kind === Line.Plan && this.parts.nesting.adoptStrays(top, indent, line)) return -1
    const announces = kind === Line.Plan || kind === Line.Version
    const mayNest = kind !== Line.BailOut || this.parts.nesting.announcements.count > 0
    if (mayNest && (announces || this.parts.nesting.nests(top, indent, hasTab, line)))
      this.parts.nesting.descend(indent, line)
    else if (kind !== Line.BailOut) return this.passOver(top, kind, line)
    return this.parts.tree.levels.length - 1
  }

  private passOver(top: Level, kind: Line, line: LineId): number {
    if (kind === Line.Point && (top.strayLine === NO_LINE || this.parts.scanner.indent < top.strayIndent)) {
      top.strayLine = line
      top.strayIndent = this.parts.scanner.indent
    }
    return -1
  }

  private placeLeftOfMargin(kind: Line, line: LineId): number {
    if (kind === Line.BailOut) return this.parts.tree.levels.length - 1
    if (kind === Line.Version || (kind === Line.Plan && this.parts.streams.isComplete)) {
      if (!this.parts.streams.isSilent) this.parts.streams.end(line - 1)
      if (!this.parts.tree.top) return this.place(kind, line)
    }
    if (kind === Line.Pragma) return -1
    return this.parts.streams.isMarginGuessed && this.parts.streams.shrinkMargin(this.parts.scanner.indent, line)
      ? -1
      : 0
  }

  /** The indent of a stream's first line is a margin, unless a `# Subtest:` shows that the line is nested. */
  private guessMargin(kind: Line): number {
    const { indent, point, span, marks } = this.parts.scanner
    const { announcements } = this.parts.nesting
    const unmarked = indent - marks * STEP
    if (announcements.count === 0) return unmarked
    if (announcements.firstIndent !== indent || indent < STEP) return Math.min(unmarked, announcements.firstIndent)
    if (kind === Line.Point) {
      point.describe(span, false, false)
      if (
        this.announcedName(announcements.firstLine) ===
        unescapeText(span.text(point.nameStart, point.nameEnd - point.nameStart))
      )
        return indent
    }
    return indent - STEP
  }

  private announcedName(line: LineId): string {
    const span = new Span()
    this.parts.report.lines.loadContent(line, span)
    return readAnnouncedName(span, skipBlanks(span.bytes, span.start))
  }
}
