import { LimitError } from '../errors'
import { formatCount } from '../format'
import { LIMITS } from '../limits'
import type { LineId } from '../lines/line-table'
import { Flag, Kind, NO_NODE, type NodeId, type NodeTable, Status, UNCOUNTED } from '../report/node-table'
import { type Problem, type ProblemCode, Severity, worse } from '../report/problem'
import type { Report } from '../report/report'
import { Level } from './level'

const MOST_REPEATED_PROBLEMS = 20

/** Keeps the stack of open levels, makes their nodes, and judges each as it closes. */
export class TreeBuilder {
  readonly levels: Level[] = []
  /** The innermost open level. Undefined between streams. */
  top: Level | undefined
  /** Under `KTAP version` a missing plan only warns. */
  isKtap = false
  private readonly nodes: NodeTable

  constructor(
    private readonly report: Report,
    private readonly file: NodeId,
  ) {
    this.nodes = report.nodes
  }

  private push(node: NodeId, indent: number, firstLine: LineId): Level {
    const level = new Level(node, indent, firstLine, this.top?.isStrict ?? false)
    this.levels.push(level)
    this.top = level
    return level
  }

  private pop(): Level {
    const level = this.levels.pop() as Level
    this.top = this.levels.at(-1)
    this.closeGroup(level)
    return level
  }

  /** Drops the levels from `depth` on without judging them. */
  abandon(depth: number): void {
    this.levels.length = depth
    this.top = this.levels[depth - 1]
  }

  openStream(line: LineId, firstLine: LineId, margin: number): Level {
    this.isKtap = false
    return this.push(this.nodes.open(Kind.Stream, this.file, line), margin, firstLine)
  }

  /** Reserves the node of a test whose subtests come before its test point. */
  openSubtest(parent: Level, indent: number, line: LineId, firstLine: LineId): Level {
    this.checkDepth()
    this.closeGroup(parent)
    return this.push(this.nodes.open(Kind.Test, parent.node, line), indent, firstLine)
  }

  /** Reopens the last test, whose `{` turned out to hold subtests. */
  openBraces(test: NodeId, status: Status, indent: number, firstLine: LineId): Level {
    this.checkDepth()
    this.nodes.reopen(test)
    this.nodes.flags[test] |= Flag.Braced
    const level = this.push(test, indent, firstLine)
    level.braceStatus = status
    return level
  }

  private checkDepth(): void {
    if (this.levels.length <= LIMITS.depth) return
    throw new LimitError(`subtests are nested deeper than the limit of ${formatCount(LIMITS.depth)} levels`)
  }

  openGroup(level: Level, heading: LineId): NodeId {
    this.closeGroup(level)
    level.group = this.nodes.open(Kind.Group, level.node, heading)
    return level.group
  }

  private closeGroup(level: Level): void {
    const { group } = level
    if (group === NO_NODE) return
    let severity: Severity = Severity.None
    for (const test of this.nodes.childrenOf(group)) severity = worse(severity, this.report.severityOf(test))
    this.nodes.close(group, Status.Pass)
    this.report.fail(group, severity)
    level.group = NO_NODE
  }

  addLeaf(level: Level, line: LineId, status: Status): NodeId {
    const test = this.nodes.open(Kind.Test, level.group === NO_NODE ? level.node : level.group, line)
    this.nodes.close(test, status)
    this.nodes.tally[test] = status
    if (status === Status.Fail) {
      level.severity = Severity.Failed
      level.hasCountedFailure = true
    }
    return test
  }

  addProblem(level: Level, code: ProblemCode, line: LineId, message: string, severity: Severity): void {
    this.note(level, { code, line, message, severity })
  }

  /** For a problem that may recur on every line. */
  addRepeatedProblem(level: Level, code: ProblemCode, line: LineId, message: string, severity: Severity): void {
    const worsens = severity > level.severity
    if (level.repeatedProblems++ < MOST_REPEATED_PROBLEMS || worsens)
      this.addProblem(level, code, line, message, severity)
  }

  private note(level: Level, problem: Problem | undefined): void {
    if (!problem) return
    this.report.addProblem(level.node, problem)
    level.severity = worse(level.severity, problem.severity)
  }

  checkPlan(level: Level, line: LineId, isClosed: boolean): void {
    const { numbering } = level
    if (numbering.plan) {
      this.note(level, numbering.mismatch())
    } else if (isClosed || (this.isKtap && numbering.count > 0)) {
      if (numbering.count > 0)
        this.addProblem(level, 'no-plan', line, 'No plan says how many tests to expect.', Severity.None)
    } else if (level === this.levels[0] && (level.hasVersion || this.nodes.count > level.node + 1)) {
      const message = 'There is no plan (1..N), so the run may have stopped early.'
      this.addProblem(level, 'no-plan', line, message, Severity.Incomplete)
    }
  }

  /** Closes the innermost subtest with what its test point said, and returns its node. */
  closeSubtest(said: Status, line: LineId): NodeId {
    this.checkPlan(this.top as Level, line, true)
    const level = this.pop()
    let status = said
    let severity: Severity = said === Status.Fail ? Severity.Failed : Severity.None
    if (said === Status.Skip || said === Status.Todo) {
      if (level.severity !== Severity.None) this.excuse(level.node, said)
      level.hasCountedFailure = false
    } else if (said === Status.Pass && level.severity !== Severity.None) {
      this.addProblem(
        level,
        'subtest-mismatch',
        line,
        'This test says ok, but its subtests did not pass.',
        level.severity,
      )
      severity = level.severity
    } else if (said === Status.Pass && level.isSkipped) {
      status = Status.Skip
    }
    this.settle(level, status, severity)
    return level.node
  }

  /** Closes the subtests deeper than `depth`, which no test point closed. */
  closeUnfinished(depth: number, line: LineId): void {
    while (this.levels.length > depth + 1) {
      this.note(this.top as Level, this.top?.numbering.mismatch())
      const level = this.pop()
      const message = 'This subtest never finished: the log has no result for it.'
      this.addProblem(level, 'unfinished-subtest', line, message, Severity.Incomplete)
      this.settle(level, Status.Pass, level.braceStatus === Status.Fail ? Severity.Failed : level.severity)
    }
  }

  private settle(level: Level, status: Status, severity: Severity): void {
    const { node } = level
    const parent = this.top as Level
    this.nodes.close(node, status)
    this.report.fail(node, severity)
    const hasFailed = severity !== Severity.None
    const isCounted = this.nodes.count === node + 1 || (hasFailed && !level.hasCountedFailure)
    this.nodes.tally[node] = isCounted ? this.nodes.status[node] : UNCOUNTED
    parent.severity = worse(parent.severity, severity)
    parent.hasCountedFailure ||= hasFailed
    parent.lastTest = node
  }

  /** A parent's TODO or SKIP covers every failure below it. */
  private excuse(parent: NodeId, status: Status): void {
    const { nodes } = this
    for (let id = parent; id < nodes.count; id++) {
      for (const problem of this.report.problemsOf(id)) problem.severity = Severity.None
      if (nodes.status[id] !== Status.Fail) continue
      nodes.status[id] = status
      nodes.flags[id] = (nodes.flags[id] & ~Flag.Incomplete) | Flag.Inherited
      nodes.tally[id] = nodes.subtreeEnd[id] === id + 1 ? status : UNCOUNTED
    }
  }

  closeStream(line: LineId): void {
    this.closeUnfinished(0, line)
    this.checkPlan(this.levels[0], line, false)
    const level = this.pop()
    const isSkipped = level.isSkipped || level.numbering.plan?.end === 0
    this.nodes.close(level.node, isSkipped ? Status.Skip : Status.Pass)
    this.report.fail(level.node, level.severity)
  }
}
