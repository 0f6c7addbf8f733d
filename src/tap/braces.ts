import { type LineId, Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import { Flag, NO_NODE, type NodeId } from '../report/node-table'
import { Fed } from './fed'
import type { Lessons } from './lessons'
import type { Levels } from './levels'
import type { Output } from './output'
import type { Scanner } from './scanner'
import type { ParserState } from './state'

/** Reads the `{` and `}` around subtests that follow their own test point. */
export class Braces {
  constructor(
    private readonly state: ParserState,
    private readonly builder: ReportBuilder,
    private readonly scanner: Scanner,
    private readonly lessons: Lessons,
    private readonly levels: Levels,
    private readonly output: Output,
  ) {}

  /** The test's `{` opens a subtest if an indented line follows. */
  offer(test: NodeId): void {
    if (!this.lessons.has('notBrace', this.builder.report.nodes.line[test])) this.state.braceCandidate = test
  }

  /** A `{` on a line of its own, after a test's YAML. It stays output, whether or not subtests follow. */
  readOpening(line: LineId): Fed {
    const { top, yaml } = this.state
    const { nodes, lines } = this.builder.report
    const followsTest = top && yaml.owner === top.lastTest && top.lastTest === nodes.count - 1
    if (followsTest && this.scanner.indent === top.indent && lines.roleOf(line - 1) !== Role.Output)
      this.offer(top.lastTest)
    return Fed.Output
  }

  private closeEmpty(line: LineId): Fed {
    const { state, builder } = this
    const test = state.braceCandidate
    if (test === NO_NODE || this.scanner.indent !== state.top?.indent) return Fed.Output
    state.braceCandidate = NO_NODE
    builder.addFlags(test, Flag.Braced)
    builder.assign(line, test, Role.Marker)
    return Fed.Tap
  }

  readClosing(line: LineId): Fed {
    const { state, builder } = this
    const { indent } = this.scanner
    const depth = state.depthAt(indent) + 1
    const level = depth > 0 ? state.levels.at(depth) : undefined
    if (level?.braceStatus === undefined) return this.closeEmpty(line)
    this.output.release()
    state.announcements.clear()
    state.braceCandidate = NO_NODE
    this.levels.closeUnfinished(depth, line)
    const test = this.levels.closeSubtest(level.braceStatus, builder.report.nodes.line[level.node])
    builder.assign(line, test, Role.Marker)
    state.yaml.allow(test, indent, true)
    return Fed.Tap
  }
}
