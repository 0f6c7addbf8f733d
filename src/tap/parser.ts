import { isBlank, skipBlanks } from '../lines/bytes'
import { type LineId, NO_LINE, Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import { Flag, NO_NODE, type NodeId, Status } from '../report/node-table'
import { Severity } from '../report/problem'
import { Line } from './grammar'
import type { Lesson, Lessons } from './lessons'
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

/** What a line was. After a lesson, the caller must go back to a checkpoint and feed the lesson's line again. */
export const Fed = { Tap: 0, Layout: 1, Output: 2 } as const
export type Fed = (typeof Fed)[keyof typeof Fed] | Lesson

/** Knows what tools print around TAP. It sees each line that is not TAP, and each `ok` that may be a verdict. */
export interface Surroundings {
  /** Returns `Output` to leave the line to the parser. Otherwise it has given the line to a node itself. */
  read(scanner: Scanner, kind: Line, line: LineId): Fed
}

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
  }

  private get dialect(): Dialect {
    return this.syntax.dialects[this.state.stream.dialect]
  }

  /** `dialect` is the one that the line's prefix stands for. A stream takes it from its first TAP. */
  feed(line: LineId, dialect: number): Fed {
    const { state, scanner } = this
    if (this.lessons.has('startsStream', line)) this.streams.end(line - 1)
    if (state.yaml.isOpen) {
      const fed = this.continueYaml(line)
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
    this.addMarksToPrefix(line, start)
    return kind
  }

  private addMarksToPrefix(line: LineId, start: number): void {
    const { lines } = this.builder.report
    lines.setColumn(line, lines.columnOf(line) + this.scanner.span.start - start)
  }

  /** Returns nothing if the line is TAP that ends a block which was never closed. */
  private continueYaml(line: LineId): Fed | undefined {
    const { scanner } = this
    const { yaml } = this.state
    const { span } = scanner
    const { start } = span
    scanner.marks = 0
    if (yaml.marks > 0) scanner.takeMarks(yaml.marks, this.state.margin ?? 0, this.dialect)
    else scanner.measure()
    if (scanner.indent <= yaml.ownerIndent && scanner.at < span.end) {
      const fed = this.readShallowInYaml(line)
      if (!yaml.isOpen) span.start = start
      if (!yaml.isOpen || fed !== undefined) return fed
    }
    if (span.start > start) this.addMarksToPrefix(line, start)
    this.readYamlLine(line, scanner.at, scanner.indent)
    return Fed.Tap
  }

  private readYamlLine(line: LineId, at: number, indent: number): void {
    const { yaml } = this.state
    const { span } = this.scanner
    const closes = yaml.tryClose(span, at, indent)
    if (!closes) yaml.readLine(span, at, indent, this.builder, this.syntax)
    this.builder.assign(line, yaml.owner, closes ? Role.Marker : Role.Yaml)
    if (line === this.state.afterPoint) this.state.afterPoint++
  }

  /** TAP or a harness's line, no deeper than the block's test, closes the block. Other text there is still in it. */
  private readShallowInYaml(line: LineId): Fed | undefined {
    const { scanner } = this
    const { yaml } = this.state
    const kind = scanner.classify()
    const isTap = kind === Line.Point ? !scanner.point.hasOtherWord : kind >= Line.Announcement && kind <= Line.BailOut
    const fed = kind === Line.Text ? this.surroundings.read(scanner, kind, line) : Fed.Output
    if ((isTap && kind !== Line.Pragma) || fed !== Fed.Output) {
      yaml.forbid()
      return isTap ? undefined : fed
    }
    if (!this.builder.report.lines.isOverwritten(line)) return undefined
    this.output.give(line, yaml.owner, true)
    return Fed.Tap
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
    if (kind === Line.YamlStart) return this.openYaml(line)
    if (kind === Line.Announcement) return this.announce(line)
    if (kind === Line.OpenBrace) return this.readOpenBrace(line)
    if (kind === Line.CloseBrace) return this.readCloseBrace(line)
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
    if (isLeaf && scanner.point.hasBrace) this.offerBrace(owner)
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

  private openYaml(line: LineId): Fed {
    const { span, at, indent, marks } = this.scanner
    const { yaml } = this.state
    if (!yaml.tryOpen(span, at, indent, marks)) return Fed.Output
    this.builder.assign(line, yaml.owner, Role.YamlStart)
    return Fed.Tap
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

  private offerBrace(test: NodeId): void {
    if (!this.lessons.has('notBrace', this.builder.report.nodes.line[test])) this.state.braceCandidate = test
  }

  /** A `{` on a line of its own, after a test's YAML. It stays output, whether or not subtests follow. */
  private readOpenBrace(line: LineId): Fed {
    const { top, yaml } = this.state
    const { nodes, lines } = this.builder.report
    const followsTest = top && yaml.owner === top.lastTest && top.lastTest === nodes.count - 1
    if (followsTest && this.scanner.indent === top.indent && lines.roleOf(line - 1) !== Role.Output)
      this.offerBrace(top.lastTest)
    return Fed.Output
  }

  private closeEmptyBraces(line: LineId): Fed {
    const { state, builder } = this
    const test = state.braceCandidate
    if (test === NO_NODE || this.scanner.indent !== state.top?.indent) return Fed.Output
    state.braceCandidate = NO_NODE
    builder.addFlags(test, Flag.Braced)
    builder.assign(line, test, Role.Marker)
    return Fed.Tap
  }

  private readCloseBrace(line: LineId): Fed {
    const { state, builder } = this
    const { indent } = this.scanner
    const depth = state.depthAt(indent) + 1
    const level = depth > 0 ? state.levels.at(depth) : undefined
    if (level?.braceStatus === undefined) return this.closeEmptyBraces(line)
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
