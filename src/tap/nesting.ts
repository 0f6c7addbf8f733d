import { type LineId, NO_LINE } from '../lines/line-table'
import { NO_NODE } from '../report/node-table'
import { Line } from './grammar'
import type { Lessons } from './lessons'
import type { Levels } from './levels'
import type { Output } from './output'
import { type Scanner, STEP } from './scanner'
import type { Level, ParserState } from './state'

export const NO_LEVEL = -1

/** Turns a TAP line's indent into a level of the open stream. */
export class Nesting {
  constructor(
    private readonly state: ParserState,
    private readonly lessons: Lessons,
    private readonly levels: Levels,
    private readonly output: Output,
  ) {}

  /** Finds or opens the line's level, and returns its depth. At `NO_LEVEL` the line is only output. */
  place({ indent, hasTab, marks }: Scanner, kind: Line, line: LineId): number {
    const { state } = this
    const deepest = state.levels.length - 1
    const top = state.levels[deepest]
    if (indent === top.indent) return deepest
    if (indent < top.indent) {
      if (kind === Line.BailOut) return deepest
      if (kind === Line.Pragma) return NO_LEVEL
      if (indent < state.levels[0].indent) return 0
      return kind === Line.Plan ? NO_LEVEL : state.depthAt(indent)
    }
    const announces = kind === Line.Plan || kind === Line.Version
    const mayNest = kind !== Line.BailOut || state.announcements.count > 0
    if ((mayNest && (announces || this.nests(top, indent, hasTab, line))) || (kind === Line.BailOut && marks > 0)) {
      this.descend(indent, line)
    } else if (kind !== Line.BailOut) {
      const isShallowest = indent < (top.oddlyIndented?.indent ?? Number.POSITIVE_INFINITY)
      if (kind === Line.Point && isShallowest) top.oddlyIndented = { line, indent }
      return NO_LEVEL
    }
    return state.levels.length - 1
  }

  /** Whether a line deeper than the innermost level opens a subtest. */
  private nests(top: Level, indent: number, hasTab: boolean, line: LineId): boolean {
    const { announcements, braceCandidate } = this.state
    if ((indent - top.indent) % STEP === 0 && !hasTab) return true
    if (announcements.hasAt(indent) || announcements.hasAt(top.indent)) return true
    return (
      announcements.nextDeeper(top.indent) < indent || braceCandidate !== NO_NODE || this.lessons.has('nests', line)
    )
  }

  /** Opens the levels down to `indent`: one at each announced indent, and one for every four spaces between. */
  private descend(indent: number, line: LineId): void {
    const { state } = this
    const { announcements } = state
    let level = state.top as Level
    const firstLine = Math.min(state.firstHeldOr(line), state.comment === NO_LINE ? line : state.comment)
    while (level.indent < indent) {
      const parent = level
      const target = Math.min(indent, announcements.nextDeeper(parent.indent))
      const next = (target - parent.indent) % STEP === 0 ? parent.indent + STEP : target
      if (state.braceCandidate === NO_NODE) {
        const announcement = announcements.take(parent.indent, next)
        level = this.levels.openSubtest(parent, next, announcement === NO_LINE ? line : announcement, firstLine)
        level.isAnnounced = announcement !== NO_LINE
      } else {
        level = this.levels.openBraces(state.braceCandidate, next, firstLine)
        state.braceCandidate = NO_NODE
      }
      const following = announcements.firstLine
      this.output.claim(level.node, following === NO_LINE ? line : following)
      if (following === NO_LINE) level.grouping = 'possible'
    }
    if (state.commentIndent === indent) level.groupHeading = state.comment
  }
}
