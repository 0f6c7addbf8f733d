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
    const { scanner, tree, streams, nesting } = this.parts
    const { indent, hasTab } = scanner
    const { top } = tree
    const { latePlan } = streams
    if (top && indent === top.indent && !latePlan) return tree.levels.length - 1
    if (!top) {
      if (kind === Line.Pragma && indent > 0) return -1
      streams.start(line, this.guessMargin(kind))
      return this.place(kind, line)
    }
    if (latePlan && (kind === Line.Point || indent > top.indent) && streams.restartAt(latePlan.line, line)) return -1
    if (indent < tree.levels[0].indent) return this.placeLeftOfMargin(kind, line)
    if (indent <= top.indent) {
      const depth = nesting.depthAt(indent)
      if (kind === Line.BailOut) return tree.levels.length - 1
      const isInsideSubtest = depth < tree.levels.length - 1
      return isInsideSubtest && (kind === Line.Plan || kind === Line.Pragma) ? -1 : depth
    }
    if (kind === Line.Plan && nesting.adoptStrays(top, indent, line)) return -1
    const announces = kind === Line.Plan || kind === Line.Version
    const mayNest = kind !== Line.BailOut || nesting.announcements.count > 0
    if (mayNest && (announces || nesting.nests(top, indent, hasTab, line))) nesting.descend(indent, line)
    else if (kind !== Line.BailOut) return this.passOver(top, kind, line)
    return tree.levels.length - 1
  }

  private passOver(top: Level, kind: Line, line: LineId): number {
    if (kind === Line.Point && (top.strayLine === NO_LINE || this.parts.scanner.indent < top.strayIndent)) {
      top.strayLine = line
      top.strayIndent = this.parts.scanner.indent
    }
    return -1
  }

  private placeLeftOfMargin(kind: Line, line: LineId): number {
    const { scanner, tree, streams } = this.parts
    if (kind === Line.BailOut) return tree.levels.length - 1
    if (kind === Line.Version || (kind === Line.Plan && streams.isComplete)) {
      if (!streams.isSilent) streams.end(line - 1)
      if (!tree.top) return this.place(kind, line)
    }
    if (kind === Line.Pragma) return -1
    return streams.isMarginGuessed && streams.shrinkMargin(scanner.indent, line) ? -1 : 0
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
