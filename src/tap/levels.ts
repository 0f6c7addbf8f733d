import { LimitError } from '../errors'
import { formatCount } from '../format'
import { LIMITS } from '../limits'
import { type LineId, NO_LINE, Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import { Flag, Kind, NO_NODE, type NodeId, Status } from '../report/node-table'
import { type ProblemCode, Severity } from '../report/problem'
import { Level, type ParserState } from './state'
import type { Dialect, Syntax } from './syntax'

/** Opens and closes streams, subtests and groups in the tree, and checks each against its plan as it closes. */
export class Levels {
  constructor(
    private readonly state: ParserState,
    private readonly builder: ReportBuilder,
    private readonly syntax: Syntax,
  ) {}

  private push(node: NodeId, indent: number, firstLine: LineId): Level {
    const level = new Level()
    level.node = node
    level.indent = indent
    level.firstLine = firstLine
    level.isStrict = this.state.top?.isStrict ?? false
    this.state.levels.push(level)
    return level
  }

  private pop(): Level {
    const level = this.state.levels.pop() as Level
    this.closeGroup(level)
    return level
  }

  openStream(line: LineId, firstLine: LineId, margin: number, name: string | undefined): Level {
    return this.push(this.builder.open(Kind.Stream, line, name), margin, firstLine)
  }

  /** Reserves the node of a test whose subtests come before its test point. */
  openSubtest(parent: Level, indent: number, line: LineId, firstLine: LineId): Level {
    this.checkDepth()
    const dialect = this.syntax.dialects[this.state.stream.dialect]
    if (dialect.groupsHoldSubtests) this.applyGroupHeading(parent, dialect)
    else this.closeGroup(parent)
    if (parent.grouping === 'possible') parent.grouping = 'no'
    return this.push(this.builder.open(Kind.Test, line), indent, firstLine)
  }

  /** Reopens the last test, whose `{` turned out to hold subtests. */
  openBraces(test: NodeId, indent: number, firstLine: LineId): Level {
    this.checkDepth()
    const level = this.push(test, indent, firstLine)
    level.braceStatus = this.builder.report.nodes.status[test] as Status
    this.builder.reopen(test)
    this.builder.addFlags(test, Flag.Braced)
    return level
  }

  private checkDepth(): void {
    if (this.state.levels.length <= LIMITS.depth) return
    throw new LimitError(`subtests are nested deeper than the limit of ${formatCount(LIMITS.depth)} levels`)
  }

  /** Before a test: opens the group that the last comment heads, if this level has groups. */
  applyGroupHeading(level: Level, dialect: Dialect): void {
    const { builder } = this
    const heading = level.groupHeading
    if (level.grouping === 'possible') level.grouping = heading === NO_LINE || dialect.printsOutputFirst ? 'no' : 'yes'
    if (level.grouping !== 'yes' || heading === NO_LINE) return
    level.groupHeading = NO_LINE
    const { lines } = builder.report
    const mayRepeat = dialect.namesCaseBeforePoint && level.openGroup !== NO_LINE
    if (mayRepeat && lines.textOf(heading) === lines.textOf(level.openGroup)) {
      builder.assign(heading, lines.ownerOf(level.openGroup), Role.Marker)
      return
    }
    this.closeGroup(level)
    level.openGroup = heading
    const group = builder.open(Kind.Group, heading)
    // A comment under `# Subtest:` stays that test's output as well.
    if (level.lastTest !== NO_NODE || !level.isAnnounced) builder.assign(heading, group, Role.Marker)
  }

  private closeGroup(level: Level): void {
    if (level.openGroup !== NO_LINE) this.builder.close(Status.Pass)
    level.openGroup = NO_LINE
  }

  addProblem(level: Level, code: ProblemCode, line: LineId, message: string, severity: Severity): void {
    this.builder.addProblem(level.node, { code, line, message, severity })
  }

  /** For a problem that may recur on every line. The first that fails is kept however late it comes. */
  addRepeatedProblem(level: Level, code: ProblemCode, line: LineId, message: string, severity: Severity): void {
    const isFirstFailure = severity !== Severity.None && !level.hasRepeatedFailure
    level.hasRepeatedFailure ||= isFirstFailure
    if (level.repeatedProblems++ < LIMITS.repeatedProblems || isFirstFailure)
      this.addProblem(level, code, line, message, severity)
  }

  private checkNumbers({ node, numbering }: Level): void {
    const mismatch = numbering.mismatch()
    if (mismatch) this.builder.addProblem(node, mismatch)
  }

  /** `isClosed`: a test point vouches for the level, so a missing plan only warns. */
  checkPlan(level: Level, line: LineId, isClosed: boolean): void {
    const { numbering } = level
    if (numbering.plan) {
      this.checkNumbers(level)
    } else if (isClosed || (this.state.stream.isPlanOptional && numbering.count > 0)) {
      if (numbering.count > 0)
        this.addProblem(level, 'no-plan', line, 'No plan says how many tests to expect.', Severity.None)
    } else if (level.hasVersion || (this.state.stream.hasTap && this.builder.report.nodes.count > level.node + 1)) {
      const message = 'There is no plan (1..N), so the run may have stopped early.'
      this.addProblem(level, 'no-plan', line, message, Severity.Incomplete)
    }
  }

  /** Closes the innermost subtest with what its test point said, and returns its node. */
  closeSubtest(said: Status, line: LineId): NodeId {
    const { builder } = this
    this.checkPlan(this.state.top as Level, line, true)
    const level = this.pop()
    const test = this.closeTest(said === Status.Pass && level.isSkipped ? Status.Skip : said)
    const severity = builder.report.severityOf(test)
    if (severity === Severity.None || said === Status.Fail) return test
    if (said !== Status.Pass) builder.excuse(test, said)
    else this.addProblem(level, 'subtest-mismatch', line, 'This test says ok, but its subtests did not pass.', severity)
    return test
  }

  /** Closes the subtests deeper than `depth`, which no test point closed. */
  closeUnfinished(depth: number, line: LineId): void {
    while (this.state.levels.length > depth + 1) {
      const level = this.pop()
      this.checkNumbers(level)
      const message = 'This subtest never finished: the log has no result for it.'
      this.addProblem(level, 'unfinished-subtest', line, message, Severity.Incomplete)
      this.closeTest(level.braceStatus === Status.Fail ? Status.Fail : Status.Pass)
    }
  }

  private closeTest(said: Status): NodeId {
    const parent = this.state.top as Level
    parent.lastTest = this.builder.close(said)
    return parent.lastTest
  }

  closeStream(line: LineId): void {
    this.closeUnfinished(0, line)
    this.checkPlan(this.state.levels[0], line, false)
    const { isSkipped, numbering } = this.pop()
    this.builder.close(isSkipped || numbering.plan?.end === 0 ? Status.Skip : Status.Pass)
  }
}
