import { type LineId, NO_LINE, Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import { Fed, type Surroundings } from './fed'
import { Line } from './grammar'
import type { Output } from './output'
import type { Scanner } from './scanner'
import type { ParserState } from './state'
import type { Dialect, Syntax } from './syntax'

/** Gives a YAML block its lines, from its `---` to whatever ends it. */
export class YamlLines {
  constructor(
    private readonly state: ParserState,
    private readonly builder: ReportBuilder,
    private readonly syntax: Syntax,
    private readonly scanner: Scanner,
    private readonly output: Output,
    private readonly surroundings: Surroundings,
  ) {}

  open(line: LineId): Fed {
    const { span, at, indent, marks } = this.scanner
    const { yaml } = this.state
    if (!yaml.tryOpen(span, at, indent, marks)) return Fed.Output
    this.builder.assign(line, yaml.owner, Role.YamlStart)
    return Fed.Tap
  }

  /** Returns nothing if the line is TAP that ends a block which was never closed. */
  read(line: LineId, dialect: Dialect): Fed | undefined {
    const { scanner } = this
    const { yaml } = this.state
    const { span } = scanner
    const { start } = span
    scanner.marks = 0
    if (yaml.marks > 0) scanner.takeMarks(yaml.marks, this.state.margin ?? 0, dialect)
    else scanner.measure()
    if (scanner.indent <= yaml.ownerIndent && scanner.at < span.end) {
      const fed = this.readShallow(line)
      if (!yaml.isOpen) span.start = start
      if (!yaml.isOpen || fed !== undefined) return fed
    }
    if (span.start > start) this.builder.report.lines.widenColumn(line, span.start - start)
    this.readContent(line, scanner.at, scanner.indent)
    return Fed.Tap
  }

  private readContent(line: LineId, at: number, indent: number): void {
    const { yaml } = this.state
    const { span } = this.scanner
    const closes = yaml.tryClose(span, at, indent)
    if (!closes) yaml.readLine(span, at, indent, this.builder, this.syntax)
    this.builder.assign(line, yaml.owner, closes ? Role.Marker : Role.Yaml)
    if (line === this.state.afterPoint) this.state.afterPoint++
  }

  /** TAP or a harness's line, no deeper than the block's test, closes the block. Other text there is still in it. */
  private readShallow(line: LineId): Fed | undefined {
    const { scanner } = this
    const { yaml } = this.state
    // A tool's line may change what the next test point has to do.
    this.state.afterPoint = NO_LINE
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
}
