import { clip } from '../format'
import { type LineId, Role } from '../lines/line-table'
import { NO_NODE, type NodeId } from '../report/node-table'
import { Severity } from '../report/problem'
import { Line, type Plan, readBailReason, readPlan, readPragmas, readVersion, type Version } from './grammar'
import { type Level, NO_LINE } from './level'
import { Numbering } from './numbering'
import type { Parts } from './parts'

const TAP_VERSIONS = [12, 13, 14]
const KTAP_VERSIONS = [1, 2]

/** Reads the lines that speak of a whole stream or subtest: versions, plans, pragmas and bail-outs. */
export class Statements {
  private lastBail = { node: NO_NODE, reason: '' }

  constructor(private readonly parts: Parts) {}

  /** Returns the node that a YAML block after this line would belong to. */
  read(kind: Line, depth: number, line: LineId): NodeId {
    const level = this.parts.tree.levels[depth]
    if (kind === Line.Plan) return this.readPlan(level, depth, line)
    if (kind === Line.Version) return this.readVersion(level, depth, line)
    if (kind === Line.BailOut) return this.readBailOut(line)
    const { span, at } = this.parts.scanner
    for (const [name, isOn] of readPragmas(span, at)) if (name === 'strict') level.isStrict = isOn
    this.parts.ledger.own(line, level.node, Role.Pragma)
    return level.node
  }

  private readVersion(found: Level, depth: number, line: LineId): NodeId {
    const { report, scanner, tree, streams, output, ledger } = this.parts
    const version = readVersion(scanner.span, scanner.at) as Version
    let level = found
    const hasTests = report.nodes.count > level.node + 1
    if (depth > 0) {
      tree.closeUnfinished(depth, line - 1)
      if (hasTests || level.numbering.isComplete) this.restartNumbering(level, line)
    } else if (hasTests || level.hasVersion || level.numbering.isComplete) {
      streams.end(line - 1)
      scanner.isInSelftest = false
      level = streams.start(line, scanner.indent)
      streams.isSilent = false
    }
    level.hasVersion = true
    level.heading = NO_LINE
    level.grouping = level.numbering.plan ? 'no' : 'possible'
    if (version.isKernel) {
      output.isKernel = true
      tree.isKtap = true
    }
    if (!(version.isKernel ? KTAP_VERSIONS : TAP_VERSIONS).includes(version.number)) {
      const message = `Version ${version.number} is unknown; the stream is read as TAP 14.`
      tree.addProblem(level, 'unknown-version', line, message, Severity.None)
    }
    ledger.release()
    ledger.own(line, level.node, Role.Version)
    return level.node
  }

  /** One subtest can hold the TAP of several programs, as when a selftest is a script that runs them. */
  private restartNumbering(level: Level, line: LineId): void {
    this.parts.tree.checkPlan(level, line - 1, true)
    level.numbering = new Numbering()
    level.hasTrailingPlan = false
    level.isSkipped = false
  }

  private readPlan(found: Level, depth: number, line: LineId): NodeId {
    const { scanner, streams, ledger } = this.parts
    const plan = readPlan(scanner.span, scanner.at) as Plan
    const isSkipAll = plan.end === 0 && plan.commentAt + 1 < scanner.span.end
    let level = found
    if (level.numbering.isComplete && depth === 0 && isSkipAll) {
      streams.end(line - 1)
      level = streams.start(line, scanner.indent)
      streams.isSilent = false
    } else if (level.numbering.isComplete && scanner.marks > 0 && !this.repeats(level, plan)) {
      this.restartNumbering(level, line)
    } else if (level.numbering.plan) {
      return this.readSecondPlan(level, depth, plan, line)
    }
    level.numbering.setPlan(plan, line)
    level.hasTrailingPlan = level.numbering.count > 0
    level.isSkipped = isSkipAll
    if (level.grouping === 'possible') level.grouping = 'no'
    ledger.release()
    ledger.own(line, level.node, Role.Plan)
    return level.node
  }

  private repeats({ numbering }: Level, plan: Plan): boolean {
    return numbering.plan?.start === plan.start && numbering.plan.end === plan.end
  }

  private readSecondPlan(level: Level, depth: number, plan: Plan, line: LineId): NodeId {
    const { streams, tree, output } = this.parts
    const { isComplete } = level.numbering
    const differs = !this.repeats(level, plan) && !(isComplete && plan.end === 0)
    if (depth === 0 && isComplete && plan.end > 0) {
      // A plan with no tests of its own is never forgiven because another follows it.
      if (!streams.latePlan?.differs) streams.latePlan = { line, differs }
    } else if (differs) {
      tree.addRepeatedProblem(level, 'misplaced-plan', line, 'A second plan differs from the first.', Severity.Failed)
    }
    output.add(line, true)
    return NO_NODE
  }

  private readBailOut(line: LineId): NodeId {
    const { scanner, tree, ledger, nesting, report } = this.parts
    const reason = readBailReason(scanner.span, scanner.at)
    const isOfProgram = scanner.marks > 0
    if (isOfProgram && (tree.top as Level).indent < scanner.indent) nesting.descend(scanner.indent, line)
    const level = tree.levels[isOfProgram ? Math.max(0, nesting.depthAt(scanner.indent)) : 0]
    // node-tap repeats a bail-out at each depth.
    const { lastBail } = this
    if (lastBail.node !== level.node || lastBail.reason !== reason || report.problemsOf(level.node).length === 0) {
      const message = reason ? `The run bailed out: ${clip(reason, 1000)}` : 'The run bailed out.'
      tree.addRepeatedProblem(level, 'bail-out', line, message, Severity.Failed)
    }
    this.lastBail = { node: level.node, reason }
    if (ledger.isHolding && nesting.announcements.count === 0) ledger.claim(level.node, line)
    ledger.release()
    ledger.own(line, level.node, Role.BailOut)
    return level.node
  }
}
