import { clip } from '../format'
import { type LineId, NO_LINE, Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import { NO_NODE, type NodeId } from '../report/node-table'
import { Severity } from '../report/problem'
import { Line, type Plan, readBailReason, readPlan, readPragmas, readVersion, skipsAll, type Version } from './grammar'
import type { Levels } from './levels'
import { Numbering } from './numbering'
import type { Output } from './output'
import type { Scanner } from './scanner'
import type { Level, ParserState } from './state'
import { SECOND_PLAN } from './streams'
import { PLAIN_TAP, type Syntax } from './syntax'

function repeats({ numbering }: Level, plan: Plan): boolean {
  return numbering.plan?.start === plan.start && numbering.plan.end === plan.end
}

/** Reads the lines that speak of a whole stream or subtest: versions, plans, pragmas and bail-outs. */
export class Statements {
  constructor(
    private readonly state: ParserState,
    private readonly builder: ReportBuilder,
    private readonly syntax: Syntax,
    private readonly levels: Levels,
    private readonly output: Output,
  ) {}

  /** Returns the node that a YAML block after this line would belong to. */
  read(scanner: Scanner, kind: Line, depth: number, line: LineId): NodeId {
    if (kind === Line.Plan) return this.readPlan(scanner, depth, line)
    if (kind === Line.Version) return this.readVersion(scanner, depth, line)
    if (kind === Line.BailOut) return this.readBailOut(scanner, line)
    const level = this.state.levels[depth]
    for (const [name, isOn] of readPragmas(scanner.span, scanner.at)) if (name === 'strict') level.isStrict = isOn
    this.builder.assign(line, level.node, Role.Pragma)
    return level.node
  }

  private own(line: LineId, level: Level, role: Role): NodeId {
    this.output.release()
    this.builder.assign(line, level.node, role)
    return level.node
  }

  private readVersion({ span, at }: Scanner, depth: number, line: LineId): NodeId {
    const { stream, levels } = this.state
    const { dialects } = this.syntax
    const { word, number } = readVersion(span, at) as Version
    const level = levels[depth]
    if (depth > 0) {
      const hasTests = this.builder.report.nodes.count > level.node + 1
      this.levels.closeUnfinished(depth, line - 1)
      if (hasTests || level.numbering.isComplete) this.restartNumbering(level, line)
    }
    level.hasVersion = true
    level.groupHeading = NO_LINE
    level.grouping = level.numbering.plan ? 'no' : 'possible'
    const dialect = dialects.findIndex(({ version }) => version?.word === word)
    if (dialect > PLAIN_TAP) {
      stream.dialect = dialect
      stream.isPlanOptional = true
    }
    if (!dialects[dialect]?.version?.numbers.includes(number)) {
      const message = `Version ${number} is unknown; the stream is read as TAP 14.`
      this.levels.addProblem(level, 'unknown-version', line, message, Severity.None)
    }
    return this.own(line, level, Role.Version)
  }

  /** One subtest can hold the TAP of several programs, as when a test is a script that runs them. */
  private restartNumbering(level: Level, line: LineId): void {
    this.levels.checkPlan(level, line - 1, true)
    level.numbering = new Numbering()
    level.hasTrailingPlan = false
    level.isSkipped = false
  }

  private readPlan({ span, at, marks }: Scanner, depth: number, line: LineId): NodeId {
    const plan = readPlan(span, at) as Plan
    const level = this.state.levels[depth]
    if (level.numbering.isComplete && marks > 0 && !repeats(level, plan)) this.restartNumbering(level, line)
    if (level.numbering.plan) return this.readSecondPlan(level, depth, plan, line)
    level.numbering.setPlan(plan, line)
    level.hasTrailingPlan = level.numbering.count > 0
    level.isSkipped = skipsAll(span, plan)
    if (level.grouping === 'possible') level.grouping = 'no'
    if (level.hasTrailingPlan && depth === 0) this.state.outputTo = level.node
    return this.own(line, level, Role.Plan)
  }

  private readSecondPlan(level: Level, depth: number, plan: Plan, line: LineId): NodeId {
    const { stream } = this.state
    const { isComplete } = level.numbering
    const differs = !repeats(level, plan) && !(isComplete && plan.end === 0)
    if (depth === 0 && isComplete && plan.end > 0) {
      // A plan with no tests of its own is never forgiven because another follows it.
      if (!stream.latePlan?.differs) stream.latePlan = { line, differs }
    } else if (differs) {
      this.levels.addRepeatedProblem(level, 'misplaced-plan', line, SECOND_PLAN, Severity.Failed)
    }
    this.output.add(line, true)
    return NO_NODE
  }

  /** It fails the stream, or only the program if that is quoted. */
  private readBailOut({ span, at, indent, marks }: Scanner, line: LineId): NodeId {
    const { state } = this
    const reason = readBailReason(span, at)
    const level = state.levels[marks > 0 ? Math.max(0, state.depthAt(indent)) : 0]
    // A bail-out may be repeated at each depth.
    const { lastBailOut } = state.stream
    if (lastBailOut?.node !== level.node || lastBailOut.reason !== reason) {
      const message = reason ? `The run bailed out: ${clip(reason, 1000)}` : 'The run bailed out.'
      this.levels.addRepeatedProblem(level, 'bail-out', line, message, Severity.Failed)
    }
    state.stream.lastBailOut = { node: level.node, reason }
    if (state.isHolding && state.announcements.count === 0) this.output.claim(level.node, line)
    return this.own(line, level, Role.BailOut)
  }
}
