import { isBlank, skipBlanks } from '../lines/bytes'
import { type LineId, NO_LINE, Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import { NO_NODE, type NodeId, Status } from '../report/node-table'
import { Severity } from '../report/problem'
import { Braces } from './braces'
import { Fed, type Surroundings } from './fed'
import { Line } from './grammar'
import type { Lessons } from './lessons'
import { Levels } from './levels'
import { Nesting, NO_LEVEL } from './nesting'
import { Output } from './output'
import { NO_NUMBER } from './point'
import { Scanner } from './scanner'
import { type Level, ParserState } from './state'
import { Statements } from './statements'
import { Streams } from './streams'
import { type Dialect, PLAIN_TAP, type Syntax } from './syntax'
import { TestPoints } from './test-points'
import { findWrongGuess } from './wrong-guess'
import { YamlLines } from './yaml-lines'

/** Reads TAP. It is fed lines one by one, each in `scanner.span`, and builds their nodes. */
export class Parser {
  readonly state = new ParserState()
  readonly scanner: Scanner
  readonly streams: Streams
  readonly output: Output
  private readonly levels: Levels
  private readonly nesting: Nesting
  private readonly statements: Statements
  private readonly testPoints: TestPoints
  private readonly yamlLines: YamlLines
  private readonly braces: Braces

  constructor(
    private readonly builder: ReportBuilder,
    file: NodeId,
    private readonly syntax: Syntax,
    private readonly lessons: Lessons,
    private readonly surroundings: Surroundings,
  ) {
    const { state } = this
    this.scanner = new Scanner(syntax)
    this.levels = new Levels(state, builder, syntax)
    this.output = new Output(state, builder, syntax, file)
    this.streams = new Streams(state, builder, lessons, this.levels, this.output)
    this.nesting = new Nesting(state, lessons, this.levels, this.output)
    this.statements = new Statements(state, builder, syntax, this.levels, this.output)
    this.testPoints = new TestPoints(state, builder, syntax, this.levels, this.output)
    this.yamlLines = new YamlLines(state, builder, syntax, this.scanner, this.output, surroundings)
    this.braces = new Braces(state, builder, this.scanner, lessons, this.levels, this.output)
  }

  private get dialect(): Dialect {
    return this.syntax.dialects[this.state.stream.dialect]
  }

  /** `dialect` is the one that the line's prefix stands for. A stream takes it from its first TAP. */
  feed(line: LineId, dialect: number): Fed {
    const { state, scanner } = this
    if (this.lessons.has('startsStream', line)) this.streams.end(line - 1)
    if (state.yaml.isOpen) {
      const fed = this.yamlLines.read(line, this.dialect)
      if (fed !== undefined) return fed
    }
    scanner.marks = 0
    scanner.measure()
    const wasSettled = line === state.afterPoint
    state.afterPoint = NO_LINE
    const kind = state.stream.isQuoting ? this.classifyQuoted(line) : scanner.classify()
    const fed = kind >= Line.Announcement && !state.stream.isVerbatim ? this.readTap(kind, line, dialect) : Fed.Output
    if (fed === Fed.Output) return this.readOutput(kind, line)
    if (wasSettled && kind === Line.YamlStart) state.afterPoint = line + 1
    return fed
  }

  /** Adds a test that a harness reports in its own words, to the open stream or a new one. No plan counts it. */
  addTest(status: Status, name: string, line: LineId, indent: number): void {
    const { state, builder } = this
    if (state.levels.length === 0) this.levels.openStream(line, line, indent, state.defaultName || undefined)
    this.levels.closeUnfinished(0, line)
    const test = builder.addTest(status, line, 0, name)
    this.output.claim(test, line)
    builder.assign(line, test, Role.Point)
    state.levels[0].lastTest = test
    state.outputTo = NO_NODE
  }

  private classifyQuoted(line: LineId): Line {
    const { start } = this.scanner.span
    const kind = this.scanner.classifyMarked(this.state.margin ?? 0, this.dialect, this.state.levels.length > 1)
    this.builder.report.lines.widenColumn(line, this.scanner.span.start - start)
    return kind
  }

  private readOutput(kind: Line, line: LineId): Fed {
    const { state, scanner } = this
    const { yaml } = state
    yaml.isAdjacent = false
    const fed = kind === Line.Blank || kind === Line.Point ? Fed.Output : this.surroundings.read(scanner, kind, line)
    if (fed !== Fed.Output) {
      yaml.forbid()
      return fed
    }
    if (kind === Line.Comment) {
      this.readComment(line)
    } else if (kind !== Line.Blank) {
      if (!this.output.comesFirst) yaml.passText(scanner.indent)
      const { top } = state
      const message = 'This line is not TAP, which pragma +strict forbids.'
      if (top?.isStrict) this.levels.addRepeatedProblem(top, 'strict', line, message, Severity.Failed)
    }
    this.output.add(line, kind !== Line.Blank)
    return Fed.Output
  }

  private readComment(line: LineId): void {
    const { state, scanner } = this
    const { top } = state
    const startsSubtest = state.announcements.count > 0 || state.braceCandidate !== NO_NODE
    state.comment = startsSubtest ? line : NO_LINE
    state.lastComment = line
    state.commentIndent = scanner.indent
    if (top && top.grouping !== 'no' && this.mayHeadGroup(top)) top.groupHeading = line
  }

  /** An empty comment heads nothing, and an indented one after a failure explains that failure. */
  private mayHeadGroup({ lastTest }: Level): boolean {
    const { span, at } = this.scanner
    const isForNextTest = this.output.comesFirst || (this.state.isHolding && this.state.announcements.count === 0)
    if (isForNextTest || skipBlanks(span.bytes, at + 1) >= span.end) return false
    const followsFailure = lastTest !== NO_NODE && this.builder.report.nodes.status[lastTest] === Status.Fail
    return !(followsFailure && isBlank(span.bytes[at + 1]) && isBlank(span.bytes[at + 2]))
  }

  /** Returns `Output` if the line only looks like TAP where it stands. */
  private readTap(kind: Line, line: LineId, dialect: number): Fed {
    const { state, scanner } = this
    if (kind === Line.YamlStart) return this.yamlLines.open(line)
    if (kind === Line.Announcement) return this.announce(line)
    if (kind === Line.OpenBrace) return this.braces.readOpening(line)
    if (kind === Line.CloseBrace) return this.braces.readClosing(line)
    const instead = kind === Line.Point ? this.readIfNotPoint(line) : undefined
    if (instead !== undefined) return instead

    // A line that goes on with the innermost subtest can neither start a stream nor prove a guess wrong.
    const isInStep = scanner.indent === state.top?.indent && state.levels.length > 1 && !state.stream.latePlan
    const lesson = isInStep ? undefined : findWrongGuess(state, scanner, this.builder.report.nodes, kind, line)
    if (lesson && this.lessons.learn(lesson)) return lesson
    if (!isInStep && !this.streams.enter(scanner, kind, line)) return Fed.Output
    const depth = isInStep ? state.levels.length - 1 : this.nesting.place(scanner, kind, line)
    if (depth === NO_LEVEL) return Fed.Output
    const { stream, yaml } = state
    if (!stream.hasTap && dialect !== PLAIN_TAP) stream.dialect = dialect
    stream.hasTap = true
    yaml.forbid()
    state.braceCandidate = NO_NODE
    state.comment = NO_LINE
    state.outputTo = NO_NODE
    const isLeaf = depth === state.levels.length - 1
    const owner =
      kind === Line.Point
        ? this.testPoints.read(scanner, depth, line)
        : this.statements.read(scanner, kind, depth, line)
    state.announcements.clear()
    if (owner !== NO_NODE) yaml.allow(owner, scanner.indent, kind === Line.Point)
    if (kind !== Line.Point) return Fed.Tap
    if (isLeaf && scanner.point.hasBrace) this.braces.offer(owner)
    const isSettled =
      state.braceCandidate === NO_NODE && !stream.isQuoting && !stream.latePlan && !this.dialect.timeInsideName
    if (isSettled && scanner.indent === state.levels[depth].indent) state.afterPoint = line + 1
    return Fed.Tap
  }

  private readIfNotPoint(line: LineId): Fed | undefined {
    const { point, span, at, indent } = this.scanner
    const { top, levels } = this.state
    if (point.hasOtherWord) return point.number === (top?.numbering.last ?? 0) + 1 ? undefined : Fed.Output
    const isPlainlyNumbered = point.number !== NO_NUMBER && !isBlank(span.bytes[at + 3])
    if (isPlainlyNumbered || !top || !point.ok || indent > levels[0].indent) return undefined
    const fed = this.surroundings.read(this.scanner, Line.Point, line)
    if (fed !== Fed.Output) return fed
    return indent < levels[0].indent && levels[0].hasVersion && point.number === NO_NUMBER ? Fed.Output : undefined
  }

  private announce(line: LineId): Fed {
    const { state } = this
    const { top } = state
    const { indent } = this.scanner
    state.yaml.forbid()
    state.comment = NO_LINE
    const isFresh = top?.hasVersion && !top.isAnnounced && top.numbering.count === 0 && !top.numbering.plan
    const isInside = isFresh && indent === top.indent && state.levels.length > 1
    if (isInside && this.dialect.namesSubtestInside) {
      top.isAnnounced = true
      this.builder.assign(line, top.node, Role.Announcement)
      return Fed.Tap
    }
    if (top?.grouping === 'possible' && !this.dialect.groupsHoldSubtests) top.grouping = 'no'
    state.announcements.add(indent, line)
    this.output.hold(line, Role.Announcement, false)
    state.isHolding = true
    return Fed.Tap
  }
}
