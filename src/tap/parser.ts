import { type LineId, Role } from '../lines/line-table'
import { NO_NODE, type NodeId } from '../report/node-table'
import type { Report } from '../report/report'
import { Line } from './grammar'
import { PROVE_OK } from './harness/prove'
import { Ledger } from './ledger'
import { NO_LINE } from './level'
import { Nesting } from './nesting'
import { OutputRouter } from './output'
import { Placement } from './placement'
import { NO_NUMBER } from './point'
import { Scanner } from './scanner'
import { Statements } from './statements'
import { Streams } from './streams'
import { TestReader } from './tests'
import { TreeBuilder } from './tree-builder'
import { YamlBlock } from './yaml-block'

/** Longer than any line of a harness. */
const HARNESS_WINDOW = 1000

/** Sees the lines that are not TAP. It returns true for a line that it has given to a node itself. */
export type TextReader = (text: string, line: LineId, indent: number) => boolean

/** The state machine. It is fed the lines of one lane, in `scanner.span`, and builds their nodes. */
export class Parser {
  readonly scanner = new Scanner()
  readonly streams: Streams
  readonly nesting: Nesting
  readonly output: OutputRouter
  /** What the caller took off the current line. */
  prefixLength = 0
  readText: TextReader = () => false
  private readonly tree: TreeBuilder
  private readonly ledger: Ledger
  private readonly statements: Statements
  private readonly tests: TestReader
  private readonly placement: Placement
  private readonly yaml = new YamlBlock()
  private yamlMarks = 0
  /** The line after a test point that left nothing to be decided. */
  private afterPoint = NO_LINE

  constructor(
    private readonly report: Report,
    file: NodeId,
  ) {
    this.tree = new TreeBuilder(report, file)
    this.ledger = new Ledger(report)
    this.nesting = new Nesting(report, this.tree, this.ledger)
    this.streams = new Streams(report, this.tree, this.ledger, this.nesting)
    this.output = new OutputRouter(report, file, this.tree, this.ledger)
    const { scanner, tree, ledger, nesting, streams, output } = this
    const parts = { report, scanner, tree, ledger, nesting, streams, output }
    this.statements = new Statements(parts)
    this.placement = new Placement(parts)
    this.tests = new TestReader(parts)
  }

  /** Returns false if the line was not TAP. Afterwards `nesting.rewindTo` may ask for earlier lines. */
  feed(line: LineId): boolean {
    const { scanner } = this
    if (this.yaml.isOpen && this.continueYaml(line)) return true
    scanner.marks = 0
    scanner.measure()
    if (line === this.afterPoint && this.readPlainPass(line)) return true
    this.afterPoint = NO_LINE
    const kind = scanner.isInSelftest ? this.classifyInSelftest(line) : scanner.classify()
    if (kind >= Line.Announcement && this.readTap(kind, line)) return true
    this.readOutput(kind, line)
    return false
  }

  private readPlainPass(line: LineId): boolean {
    const test = this.tests.readPlainPass(line)
    if (test === NO_NODE) return false
    this.yaml.owner = test
    this.afterPoint = line + 1
    return true
  }

  private classifyInSelftest(line: LineId): Line {
    const { span } = this.scanner
    const { start } = span
    const kind = this.scanner.classifyMarked(this.streams.current?.indent ?? 0)
    this.noteMarks(line, start)
    return kind
  }

  /** kselftest's marks become part of the line's prefix. */
  private noteMarks(line: LineId, start: number): void {
    this.report.lines.setColumn(line, this.prefixLength + this.scanner.span.start - start)
  }

  private continueYaml(line: LineId): boolean {
    const { scanner, yaml } = this
    const { span } = scanner
    const { start } = span
    scanner.marks = 0
    if (this.yamlMarks > 0) scanner.takeMarks(this.yamlMarks, this.streams.current?.indent ?? 0)
    else scanner.measure()
    if (scanner.indent <= yaml.ownerIndent && scanner.at < span.end) {
      const kind = scanner.classify()
      const isTap =
        kind >= Line.Announcement &&
        kind <= Line.BailOut &&
        kind !== Line.Pragma &&
        !(kind === Line.Point && scanner.point.isTestem)
      if (isTap || (kind === Line.Text && this.offerText(line))) {
        yaml.forbid()
        span.start = start
        return !isTap
      }
      if (this.report.lines.isOverwritten(line)) {
        this.ledger.ownOutput(line, yaml.owner, true)
        return true
      }
    }
    if (span.start > start) this.noteMarks(line, start)
    const closes = yaml.tryClose(span, scanner.at, scanner.indent)
    if (!closes) yaml.readLine(span, scanner.at, scanner.indent, this.report.nodes)
    this.ledger.own(line, yaml.owner, closes ? Role.Marker : Role.Yaml)
    return true
  }

  private offerText(line: LineId): boolean {
    const { span, at, indent } = this.scanner
    return this.readText(span.text(at, HARNESS_WINDOW), line, indent)
  }

  private readOutput(kind: Line, line: LineId): void {
    const { scanner, yaml } = this
    yaml.isAdjacent = false
    if (kind === Line.Comment) {
      if (scanner.startsSelftest && scanner.marks === 0) {
        scanner.isInSelftest = true
        this.output.isKernel = true
      }
      const startsSubtest = this.nesting.announcements.count > 0 || this.nesting.braceCandidate !== NO_NODE
      this.nesting.comment = startsSubtest ? line : NO_LINE
      this.nesting.commentIndent = scanner.indent
    } else if (kind !== Line.Blank) {
      const isTaken = this.offerText(line)
      // Indented text is the test's own report, and a `---` inside it opens nothing.
      if (isTaken || (scanner.indent > yaml.ownerIndent + 1 && !this.output.isKernel)) yaml.forbid()
      if (isTaken) return
    }
    this.output.route(kind, scanner, line)
  }

  /** Returns false if the line only looks like TAP where it stands. */
  private readTap(kind: Line, line: LineId): boolean {
    if (kind === Line.YamlStart) return this.openYaml(line)
    if (kind === Line.Announcement) return this.announce(line)
    if (kind === Line.OpenBrace || kind === Line.CloseBrace) return this.readBrace(kind, line)
    if (kind === Line.Point && !this.isPoint()) return false

    const depth = this.placement.place(kind, line)
    if (this.nesting.rewindTo === NO_LINE && depth < 0) return false
    this.yaml.forbid()
    if (this.nesting.rewindTo !== NO_LINE) return true
    this.streams.isSilent = false
    this.nesting.braceCandidate = NO_NODE
    this.nesting.comment = NO_LINE
    const owner = kind === Line.Point ? this.tests.read(depth, line) : this.statements.read(kind, depth, line)
    this.nesting.announcements.clear()
    if (owner === NO_NODE) return true
    this.yaml.allow(owner, this.scanner.indent, kind === Line.Point)
    const isSettled = this.nesting.braceCandidate === NO_NODE && !this.scanner.isInSelftest && !this.streams.latePlan
    if (kind === Line.Point && isSettled && this.scanner.indent === this.tree.top?.indent) this.afterPoint = line + 1
    return true
  }

  private openYaml(line: LineId): boolean {
    const { span, at, indent, marks } = this.scanner
    if (!this.yaml.tryOpen(span, at, indent)) return false
    this.yamlMarks = marks
    this.ledger.own(line, this.yaml.owner, Role.YamlStart)
    return true
  }

  private announce(line: LineId): boolean {
    const { top } = this.tree
    const { indent } = this.scanner
    this.yaml.forbid()
    this.nesting.comment = NO_LINE
    // KTAP names a subtest after its version line.
    const isFresh = top?.hasVersion && !top.isAnnounced && top.numbering.count === 0 && !top.numbering.plan
    if (top && isFresh && this.output.isKernel && indent === top.indent && this.tree.levels.length > 1) {
      top.isAnnounced = true
      this.ledger.own(line, top.node, Role.Announcement)
      return true
    }
    if (top?.grouping === 'possible') top.grouping = 'no'
    this.nesting.announcements.add(indent, line)
    this.ledger.hold(line, this.output.owner, Role.Announcement, false)
    this.ledger.isHolding = true
    return true
  }

  private readBrace(kind: Line, line: LineId): boolean {
    const { top, levels } = this.tree
    const { indent } = this.scanner
    if (!top) return false
    if (kind === Line.OpenBrace) {
      const followsTest = this.yaml.owner === top.lastTest && top.lastTest === this.report.nodes.count - 1
      if (followsTest && indent === top.indent && this.report.lines.roleOf(line - 1) !== Role.Output)
        this.nesting.offerBrace(top.lastTest)
      return false
    }
    const depth = this.nesting.depthAt(indent) + 1
    const status = depth > 0 ? levels[depth]?.braceStatus : undefined
    if (status === undefined) return false
    this.ledger.release()
    this.nesting.announcements.clear()
    this.nesting.braceCandidate = NO_NODE
    this.tree.closeUnfinished(depth, line)
    const test = this.tree.closeSubtest(status, this.report.nodes.line[levels[depth].node])
    this.ledger.own(line, test, Role.Marker)
    this.yaml.allow(test, indent, true)
    return true
  }

  private isPoint(): boolean {
    const { point, span, at, indent } = this.scanner
    const stream = this.streams.current
    if (point.isTestem) return point.number === (this.tree.top?.numbering.last ?? 0) + 1
    if (!stream || !point.ok || indent > stream.indent) return true
    if (indent < stream.indent && stream.hasVersion && point.number === NO_NUMBER) return false
    const mayBeVerdict = point.number === NO_NUMBER || span.bytes[at + 3] === 0x20
    return !(mayBeVerdict && this.streams.awaitsVerdict && PROVE_OK.test(span.text(at, HARNESS_WINDOW)))
  }

  end(lastLine: LineId): void {
    this.yaml.forbid()
    this.streams.end(lastLine)
  }
}
