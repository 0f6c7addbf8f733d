import { type LineId, NO_LINE, Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import { DIALECT_SHIFT, Flag, type NodeId, Status } from '../report/node-table'
import { Severity } from '../report/problem'
import type { Levels } from './levels'
import type { Output } from './output'
import { NO_NUMBER, type Point } from './point'
import type { Scanner } from './scanner'
import type { Level, ParserState } from './state'
import { Directive, PLAIN_TAP, type Syntax } from './syntax'

/** Patterns see this much of a test point. */
const LONGEST_SEEN = 300

function statusOf({ directive, ok }: Point): Status {
  if (directive === Directive.None) return ok ? Status.Pass : Status.Fail
  if (directive === Directive.Error) return Status.Fail
  return directive === Directive.Skip ? Status.Skip : Status.Todo
}

export function flagsOfPoint({ stream }: ParserState, { numbering }: Level): number {
  return Flag.HasPoint | (stream.dialect << DIALECT_SHIFT) | (numbering.plan ? Flag.AfterPlan : 0)
}

/** Turns test points into tests. */
export class TestPoints {
  constructor(
    private readonly state: ParserState,
    private readonly builder: ReportBuilder,
    private readonly syntax: Syntax,
    private readonly levels: Levels,
    private readonly output: Output,
  ) {}

  read(scanner: Scanner, depth: number, line: LineId): NodeId {
    const { point, span } = scanner
    const { state, builder } = this
    const level = state.levels[depth]
    if (level.numbering.count === 0 && depth === 0) this.recogniseDialect(scanner, level, line)
    const dialect = this.syntax.dialects[state.stream.dialect]
    point.describe(span, dialect, level.numbering.plan !== undefined)
    const retried = depth + 1 === state.levels.length ? level.retries?.[point.number] : undefined
    const flags = flagsOfPoint(state, level) | (point.ok ? Flag.SaidOk : 0)
    let test: NodeId
    if (depth + 1 < state.levels.length) {
      this.levels.closeUnfinished(depth + 1, line)
      test = this.levels.closeSubtest(statusOf(point), line)
      builder.setLine(test, line)
      builder.addFlags(test, flags)
      builder.assign(line, test, Role.Point)
    } else if (retried !== undefined) {
      test = retried
      builder.retry(test, statusOf(point), line, flags)
      builder.assign(line, test, Role.Point)
      delete level.retries?.[point.number]
    } else {
      if (level.grouping !== 'no') this.levels.applyGroupHeading(level, dialect)
      test = builder.addTest(statusOf(point), line, flags)
      builder.assignForNow(line, test, Role.Point)
    }
    this.output.claim(test, line)
    builder.setDuration(test, point.duration)
    if (dialect.timeInsideName)
      builder.setDuration(test, Number(dialect.timeInsideName.exec(span.text(point.nameStart, LONGEST_SEEN))?.[1]))
    level.lastTest = test
    level.oddlyIndented = undefined
    if (depth === 0) state.stream.isQuoting = false

    const number = point.number === NO_NUMBER ? level.numbering.last + 1 : point.number
    if (point.number === NO_NUMBER) builder.setNumber(test, number)
    if (point.willRetry && builder.report.nodes.endOf(test) === test + 1) {
      level.retries ??= {}
      level.retries[number] = test
    }
    if (retried !== undefined) return test
    const isNew = level.numbering.add(number)
    if (!isNew || level.hasTrailingPlan || point.isLoose) this.complain(level, point, isNew, line)
    return test
  }

  private recogniseDialect({ span, at }: Scanner, level: Level, line: LineId): void {
    const { stream } = this.state
    if (stream.dialect !== PLAIN_TAP || level.numbering.plan) return
    const text = span.text(at, LONGEST_SEEN)
    stream.dialect = Math.max(
      PLAIN_TAP,
      this.syntax.dialects.findIndex(({ firstPoint }) => firstPoint?.test(text)),
    )
    if (!this.syntax.dialects[stream.dialect].namesCaseBeforePoint) return
    level.grouping = 'yes'
    level.groupHeading = this.state.lastComment === line - 1 ? line - 1 : NO_LINE
  }

  private complain(level: Level, point: Point, isNew: boolean, line: LineId): void {
    if (!isNew) {
      const message = `Test number ${level.numbering.last} is used more than once.`
      this.levels.addRepeatedProblem(level, 'duplicate-number', line, message, Severity.None)
    }
    if (level.hasTrailingPlan) {
      level.hasTrailingPlan = false
      const message = 'The plan stands in the middle of the tests; it must come first or last.'
      this.levels.addProblem(level, 'misplaced-plan', level.numbering.planLine, message, Severity.Failed)
    }
    if (point.isLoose) {
      const message = 'The directive has no space after its #, so other readers may miss it.'
      this.builder.addProblem(level.lastTest, { code: 'loose-directive', line, message, severity: Severity.None })
    }
  }
}
