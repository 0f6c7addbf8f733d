import { skipBlanks } from '../lines/bytes'
import { type LineId, NO_LINE, Role } from '../lines/line-table'
import { Span } from '../lines/span'
import type { ReportBuilder } from '../report/builder'
import { NO_NODE } from '../report/node-table'
import { Severity } from '../report/problem'
import { Line, type Plan, readAnnouncedName, readPlan, skipsAll, unescapeText } from './grammar'
import type { Lessons } from './lessons'
import type { Levels } from './levels'
import type { Output } from './output'
import { type Scanner, STEP } from './scanner'
import { type Heading, type ParserState, StreamState } from './state'

export const SECOND_PLAN = 'A second plan differs from the first.'

/**
 * A stream starts at a harness's heading, at a line that a lesson names, at the first TAP when none is open, and at a
 * TAP line for which `cannotContinue` holds.
 */
export class Streams {
  constructor(
    private readonly state: ParserState,
    private readonly builder: ReportBuilder,
    private readonly lessons: Lessons,
    private readonly levels: Levels,
    private readonly output: Output,
  ) {}

  /** Leaves open the stream that this TAP line belongs to. Returns false if it can start none. */
  enter(scanner: Scanner, kind: Line, line: LineId): boolean {
    const { state } = this
    if (state.stream.hasTap && this.cannotContinue(scanner, kind)) this.end(line - 1)
    if (state.levels.length > 0) return true
    if (kind === Line.Pragma && scanner.indent > 0) return false
    if (state.expectedHeading) {
      this.startNamed(state.expectedHeading)
    } else {
      const margin = this.lessons.valueFor('margin', line) ?? this.guessMargin(scanner, kind)
      this.levels.openStream(line, state.firstHeldOr(line), margin, state.defaultName || undefined)
    }
    return true
  }

  private cannotContinue({ indent, span, at, point }: Scanner, kind: Line): boolean {
    const { state } = this
    const { node, indent: margin, hasVersion, numbering, retries } = state.levels[0]
    if (indent > margin) return false
    if (kind === Line.Point) return point.number === 1 && state.isComplete && retries?.[1] === undefined
    if (kind === Line.Plan) return state.isComplete && (indent < margin || skipsAll(span, readPlan(span, at) as Plan))
    const hasTests = this.builder.report.nodes.count > node + 1
    return kind === Line.Version && (indent < margin || hasTests || hasVersion || numbering.isComplete)
  }

  /** The indent of a stream's first line is a margin, unless a `# Subtest:` shows that the line is nested. */
  private guessMargin({ indent, point, span, marks }: Scanner, kind: Line): number {
    const { announcements } = this.state
    const unmarked = indent - marks * STEP
    if (announcements.count === 0) return unmarked
    if (announcements.firstIndent !== indent || indent < STEP) return Math.min(unmarked, announcements.firstIndent)
    if (kind !== Line.Point) return indent - STEP
    point.describe(span, {}, false)
    const name = unescapeText(span.text(point.nameStart, point.nameEnd - point.nameStart))
    return name === this.announcedName(announcements.firstLine) ? indent : indent - STEP
  }

  private announcedName(line: LineId): string {
    const span = new Span()
    this.builder.report.lines.loadContent(line, span)
    return readAnnouncedName(span, skipBlanks(span.bytes, span.start))
  }

  startNamed(heading: Heading): void {
    const { state } = this
    const { name, line, indent } = heading
    if (state.levels.length > 0) this.end(line - 1)
    const { node } = this.levels.openStream(line, line, indent, name)
    state.expectedHeading = undefined
    state.stream.heading = heading
    this.builder.takeOver(line, node, Role.Marker)
  }

  /** `lastLine` is the stream's last line, where a problem with its ending is shown. */
  end(lastLine: LineId): void {
    const { state } = this
    const { stream, isComplete } = state
    this.output.release()
    state.announcements.clear()
    state.yaml.forbid()
    state.braceCandidate = NO_NODE
    state.outputTo = NO_NODE
    state.afterPoint = NO_LINE
    if (state.levels.length === 0) return
    const level = state.levels[0]
    if (stream.latePlan?.differs)
      this.levels.addProblem(level, 'misplaced-plan', stream.latePlan.line, SECOND_PLAN, Severity.Failed)
    this.levels.closeStream(lastLine)
    const { line, count } = this.builder.report.nodes
    const lastTest = level.lastTest === NO_NODE ? level.node : level.lastTest
    const lastTapLine = Math.max(line[level.node], line[count - 1], line[lastTest], level.numbering.planLine)
    const { heading, hasTap } = stream
    const { node, hasVersion, numbering } = level
    const pointCount = numbering.count
    state.endedStreams.push({ node, heading, hasTap, isComplete, pointCount, hasVersion, lastTapLine, lastLine })
    state.stream = new StreamState()
  }
}
