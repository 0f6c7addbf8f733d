import { HASH, skipBlanks, upperBound } from '../lines/bytes'
import { type LineId, Role, Trait } from '../lines/line-table'
import { GITLAB_CONTINUATION, GITLAB_LAYER } from '../lines/prefix-layers'
import { PREFIX_WINDOW, PrefixPeeler } from '../lines/prefix-peeler'
import { Span } from '../lines/span'
import { Status } from '../report/node-table'
import type { LogFile, Report } from '../report/report'
import { type DeferredLane, DeferredLanes } from './deferred-lanes'
import { classify, Line } from './grammar'
import { CiSteps } from './harness/ci-steps'
import { type ClosedStream, LateVerdicts } from './harness/late-verdicts'
import { Lane } from './lane'
import { NO_LINE } from './level'
import { NO_NUMBER, Point } from './point'
import { WrapperFinder } from './wrapper-finder'

/**
 * Reads one file's lines as they reach the line table: finds and peels their prefixes, and sends each
 * to its lane. Nodes must stay in depth-first order, so only the first lane with TAP is parsed as it
 * arrives.
 */
export class LogReader {
  private next: LineId
  /** The first line since the last TAP. It is read again from here when a prefix is found. */
  private quietSince: LineId
  private readonly peeler = new PrefixPeeler()
  private readonly finder = new WrapperFinder()
  private readonly verdicts: LateVerdicts
  private readonly steps: CiSteps
  private readonly main: Lane
  private readonly deferred = new DeferredLanes()
  private readonly spare = new Span()
  private readonly point = new Point()
  private joinsLines = false

  constructor(
    private readonly report: Report,
    private readonly file: LogFile,
  ) {
    this.next = file.firstLine
    this.quietSince = file.firstLine
    this.verdicts = new LateVerdicts(report)
    this.steps = new CiSteps(this.verdicts)
    this.main = new Lane(report, file.node, this.verdicts, this.steps)
  }

  get hasTap(): boolean {
    return this.report.nodes.count > this.file.node + 1
  }

  read(isLast = false): void {
    const { lines } = this.report
    const { parser } = this.main
    const { nesting } = parser
    const { span } = parser.scanner
    let line = this.next
    try {
      while (line < lines.count) {
        let isTap: boolean
        if (this.peeler.layers.length === 0) {
          lines.loadClean(line, span)
          isTap = parser.feed(line)
        } else {
          if (this.joinsLines && !this.markContinuations(line, isLast)) break
          isTap = this.readWrapped(line)
        }
        if (nesting.rewindTo !== NO_LINE) line = this.takeRewind(this.main)
        else if (isTap) this.quietSince = ++line
        else line = this.lookForWrapper(line)
      }
    } finally {
      this.next = line
      this.report.linesRead = line
    }
  }

  private takeRewind({ parser }: Lane): LineId {
    const to = parser.nesting.rewindTo
    parser.nesting.rewindTo = NO_LINE
    this.quietSince = Math.min(this.quietSince, to)
    return to
  }

  /** Returns the line to read next. */
  private lookForWrapper(line: LineId): LineId {
    const { streams, output, scanner } = this.main.parser
    const { isIdle } = streams
    const isInsideStream = !isIdle && this.peeler.label === this.main.label
    if (isInsideStream && scanner.span.bytes[scanner.at] === HASH) return line + 1
    this.report.lines.loadClean(line, this.spare)
    const layers = this.finder.find(
      this.spare.text(this.spare.start, PREFIX_WINDOW),
      line,
      isInsideStream ? 'inside' : this.hasTap ? 'after' : 'before',
    )
    if (!layers || !this.peeler.adopt(layers)) return line + 1
    this.file.removed = [...new Set(this.peeler.layers.map(({ what }) => what))]
    this.joinsLines = this.peeler.layers[0] === GITLAB_LAYER
    output.isKernel ||= layers.some((layer) => layer.isKernel)
    if (!isIdle) return line
    const { nesting } = this.main.parser
    const to = Math.max(this.quietSince, (streams.current?.firstLine ?? NO_LINE) + 1, this.afterLastMarker(line))
    return nesting.reread(to, line) ? to : line
  }

  /** A harness's lines have had their effect, and must not be read twice. */
  private afterLastMarker(line: LineId): LineId {
    let at = line
    while (at > this.quietSince && this.report.lines.roleOf(at - 1) !== Role.Marker) at--
    return at
  }

  /** Returns false if more lines must arrive before this one is known to be whole. */
  private markContinuations(line: LineId, isLast: boolean): boolean {
    const { lines } = this.report
    if (lines.roleOf(line) === Role.Continuation) return true
    for (let next = line + 1; next < lines.count; next++) {
      lines.loadClean(next, this.spare)
      const prefix = GITLAB_CONTINUATION.exec(this.spare.text(this.spare.start, 40))
      if (!prefix) return true
      lines.assign(next, this.file.node, Role.Continuation)
      lines.setColumn(next, prefix[0].length)
    }
    return isLast
  }

  /** Leaves the line's content in the lane's scanner. */
  private unwrap(line: LineId, { parser }: Lane): void {
    const { lines } = this.report
    const { span } = parser.scanner
    lines.loadClean(line, span)
    this.peeler.peel(span, (lines.traitsOf(line) & Trait.AfterCarriageReturn) !== 0)
    lines.setColumn(line, this.peeler.length)
    span.start += this.peeler.length
    parser.prefixLength = this.peeler.length
    if (this.joinsLines && lines.roleOf(line + 1) === Role.Continuation) lines.joinContinuations(line, span)
  }

  private readWrapped(line: LineId): boolean {
    const { lines } = this.report
    const { main, peeler } = this
    if (this.joinsLines && lines.roleOf(line) === Role.Continuation) {
      main.parser.output.addContinuation(line)
      return line === this.quietSince
    }
    const { span } = main.parser.scanner
    this.deferred.forgetFrom(line)
    this.unwrap(line, main)
    if (peeler.label !== main.label) {
      if (this.hasTap) return this.defer(line, span)
      main.label = peeler.label
      main.parser.streams.label = peeler.streamName
    }
    return main.parser.feed(line)
  }

  /** Until its lane is known to hold TAP, a line is output of the main lane, with its label left on. */
  private defer(line: LineId, span: Span): boolean {
    const { label, streamName, lengthBeforeLabel } = this.peeler
    const lane = this.deferred.add(line, label, streamName)
    const at = skipBlanks(span.bytes, span.start)
    const kind = classify(span, at, this.point)
    const isTest = kind === Line.Point && !this.point.isTestem && (this.point.number !== NO_NUMBER || !this.point.ok)
    lane.hasTap ||= isTest || kind === Line.Plan || kind === Line.Version || kind === Line.BailOut
    this.report.lines.setColumn(line, lengthBeforeLabel)
    if (lane.hasTap) {
      this.report.lines.assign(line, this.file.node, Role.Output)
      return false
    }
    this.steps.read(span.text(at, PREFIX_WINDOW), line, label)
    if (label !== '') this.steps.read(this.report.lines.textOf(line, PREFIX_WINDOW), line, '')
    this.main.parser.output.add(line, at < span.end)
    return false
  }

  private replay({ label, lines, streamName }: DeferredLane): void {
    const lane = new Lane(this.report, this.file.node, this.verdicts, this.steps)
    lane.label = label
    lane.parser.streams.label = streamName
    lane.parser.output.isKernel = this.peeler.layers.some((layer) => layer.isKernel)
    try {
      for (let i = 0; i < lines.length; ) {
        this.unwrap(lines[i], lane)
        lane.parser.feed(lines[i])
        i = lane.parser.nesting.rewindTo === NO_LINE ? i + 1 : upperBound(lines, this.takeRewind(lane) - 1)
      }
    } finally {
      lane.end(lines[lines.length - 1])
    }
  }

  /** Closes and judges whatever is open. It is safe to call after `read` has thrown. */
  end(): void {
    const { nodes } = this.report
    const { node } = this.file
    const streams: ClosedStream[] = []
    let collected = node + 1
    const collect = (label: string): void => {
      for (; collected < nodes.count; collected = nodes.endOf(collected)) streams.push({ node: collected, label })
    }
    this.main.end(Math.max(this.file.firstLine, this.next - 1))
    collect(this.main.label)
    try {
      for (const lane of this.deferred.withTap()) {
        this.replay(lane)
        collect(lane.label)
      }
    } finally {
      this.verdicts.apply(streams)
      const isSkipped = streams.every((stream) => nodes.status[stream.node] === Status.Skip)
      nodes.close(node, isSkipped ? Status.Skip : Status.Pass)
      for (const stream of streams) this.report.fail(node, this.report.severityOf(stream.node))
    }
  }
}
