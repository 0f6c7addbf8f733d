import { judge } from '../judge/judge'
import { HASH, skipBlanks, upperBound } from '../lines/bytes'
import { type LineId, NO_LINE, Role } from '../lines/line-table'
import { Span } from '../lines/span'
import type { Prefix } from '../producers/producer'
import type { ReportBuilder } from '../report/builder'
import { Status } from '../report/node-table'
import type { LogFile, Report } from '../report/report'
import { Fed } from '../tap/fed'
import { Line } from '../tap/grammar'
import { NO_NUMBER } from '../tap/point'
import { PLAIN_TAP } from '../tap/syntax'
import { DeferredLines, type LabelledLines } from './deferred-lines'
import { EvidenceGatherer } from './evidence'
import { Lane } from './lane'
import { PrefixFinder } from './prefix-finder'
import { Preview } from './preview'
import { applyRulings } from './rulings'
import { ShortCut } from './short-cut'
import { Unwrapper } from './unwrapper'

/** What became of a line, or the line from which to read again. */
type Outcome = Fed | { line: LineId }

/**
 * Reads one file's lines as they reach the line table: finds and peels their prefixes, and sends each to the lane of
 * its label. Nodes must stay in depth-first order, so only the first label with TAP is parsed as it arrives.
 * The others are parsed at the end, and for a preview.
 */
export class LogReader {
  private readonly report: Report
  private next: LineId
  /** `afterTap` is the line after the last one that had a meaning. A prefix that is found is peeled from there on. */
  private readonly state: { afterTap: LineId }
  private readonly unwrapper: Unwrapper
  private readonly finder: PrefixFinder
  private readonly main: Lane
  private readonly shortCut: ShortCut
  private readonly deferred = new DeferredLines()
  private readonly spare = new Span()
  /** Its prefixes are all known, so none is looked for. */
  private lastDeferredTap = NO_LINE
  /** The lines before this are only being read again on the way to a correction. */
  private correctedFrom: LineId = 0
  private preview: Preview | undefined
  /** What stopped the reading while it caught up for a preview. The next `read` throws it. */
  private fault: unknown
  private hasEnded = false

  constructor(
    private readonly builder: ReportBuilder,
    private readonly file: LogFile,
  ) {
    this.report = builder.report
    this.finder = new PrefixFinder(this.report.lines)
    this.next = file.firstLine
    this.state = { afterTap: file.firstLine }
    this.unwrapper = new Unwrapper(builder, file.node)
    this.main = new Lane(builder, file.node, this.state)
    this.shortCut = new ShortCut(builder, this.main, this.unwrapper)
  }

  get hasTap(): boolean {
    return this.report.nodes.count > this.file.node + 1
  }

  /** While a preview stands, new lines wait for the next one, so that the tree is whole whenever it is looked at. */
  read(isLast = false): void {
    if (this.fault) throw this.fault
    this.hasEnded = isLast
    if (isLast) this.withdrawPreview()
    if (!this.preview) this.readLines(isLast)
  }

  /** Adds every label's tests as far as they have come. What is still open stays Running, and nothing is judged. */
  showEveryLabel(): void {
    if (this.fault || this.hasEnded) return
    const { builder, file } = this
    try {
      this.withdrawPreview()
      this.readLines(false)
      const waiting = this.deferred.withTap()
      if (waiting.length === 0) return
      const from = waiting.reduce((first, { lines }) => Math.min(first, lines[0]), this.next)
      this.preview = new Preview(builder, this.unwrapper, from, this.next)
      for (const labelled of waiting) {
        builder.leaveRunning(file.node)
        this.readDeferred(this.laneFor(labelled), labelled)
      }
    } catch (error) {
      this.fault = error
    }
  }

  private withdrawPreview(): void {
    this.preview?.withdraw()
    this.preview = undefined
  }

  private readLines(isLast: boolean): void {
    const { lines } = this.report
    const { firstLine } = this.file
    const { unwrapper, state } = this
    const { checkpoints, parser } = this.main
    const { span } = parser.scanner
    let line = this.next
    this.shortCut.forgetTokens()
    try {
      while (line < lines.count) {
        if (line - firstLine >= checkpoints.dueAt) checkpoints.take(line - firstLine, line)
        let fed: Outcome
        if (unwrapper.hasLayers) {
          if (!unwrapper.isWhole(line, isLast)) break
          fed = this.readWrapped(line)
        } else {
          lines.loadClean(line, span)
          fed = parser.feed(line, PLAIN_TAP)
        }
        if (fed === Fed.Tap) state.afterTap = ++line
        else line = this.lineAfter(line, fed)
        line = this.takeShortCut(line, Math.min(lines.count, firstLine + checkpoints.dueAt))
      }
    } finally {
      this.next = line
      this.report.linesRead = line
    }
  }

  private takeShortCut(from: LineId, to: LineId): LineId {
    const end = this.shortCut.take(from, to)
    let afterTap = end
    while (afterTap > from && this.report.lines.roleOf(afterTap - 1) === Role.Output) afterTap--
    if (afterTap > from) this.state.afterTap = afterTap
    return end
  }

  private readWrapped(line: LineId): Outcome {
    const { main, unwrapper } = this
    const { lines } = this.report
    if (lines.roleOf(line) === Role.Continuation) {
      this.builder.assign(line, lines.ownerOf(line - 1), Role.Continuation)
      return line === this.state.afterTap ? Fed.Tap : Fed.Output
    }
    unwrapper.load(line, main.parser.scanner.span)
    if (unwrapper.label !== main.label) {
      if (this.hasTap) return this.defer(line)
      main.setLabel(unwrapper.label, unwrapper.streamName)
    }
    return main.parser.feed(line, unwrapper.dialect)
  }

  /** The line to read after one that was not TAP, or that showed a guess to be wrong. */
  private lineAfter(line: LineId, fed: Outcome): LineId {
    if (typeof fed === 'object') return this.goBack(line, fed.line)
    const from = this.main.tools.mayHideTap(line) ? this.lookForPrefix(line) : NO_LINE
    if (from === NO_LINE && fed === Fed.Output) this.main.tools.noteIfUnread(line)
    if (fed === Fed.Layout) this.state.afterTap = line + 1
    return from === NO_LINE ? line + 1 : this.goBack(line, from)
  }

  private goBack(from: LineId, to: LineId): LineId {
    const { firstLine } = this.file
    const line = firstLine + this.main.goBack(from - firstLine, to - firstLine)
    this.deferred.forgetFrom(line)
    if (!this.unwrapper.hasLayers) this.report.lines.setColumns(line, from + 1, 0)
    this.correctedFrom = to
    return line
  }

  /** Returns the line from which a new prefix is peeled, or `NO_LINE`. */
  private lookForPrefix(line: LineId): LineId {
    const { main, unwrapper } = this
    const isNew = line >= this.correctedFrom && line >= unwrapper.newestFrom && line !== this.lastDeferredTap
    if (!isNew || this.report.lines.roleOf(line) === Role.Continuation) return NO_LINE
    const { state, scanner } = main.parser
    const isInsideStream = state.isRunning && unwrapper.label === main.label
    if (isInsideStream && scanner.span.bytes[scanner.at] === HASH) return NO_LINE
    const { afterTap } = this.state
    const found = this.finder.find(line, isInsideStream ? 'inside' : this.hasTap ? 'after' : 'before', afterTap)
    if (!found) return NO_LINE
    const from = !main.lessons.mayReadAgain ? line : state.isRunning ? Math.max(found.firstLine, afterTap) : afterTap
    return this.adopt(found.layers, from)
  }

  /** The numbers in a learnt label may turn out to count lines. Returns the line to read again from, or `NO_LINE`. */
  private lookForCounters(line: LineId): LineId {
    const found = this.main.lessons.mayReadAgain ? this.finder.findCounters(line, this.file.firstLine) : undefined
    return found ? this.adopt(found.layers, Math.min(found.firstLine, this.unwrapper.newestFrom)) : NO_LINE
  }

  private adopt(layers: Prefix[], from: LineId): LineId {
    const { unwrapper } = this
    if (!unwrapper.adopt(layers, from)) return NO_LINE
    this.shortCut.forgetTokens()
    this.file.removed = [...new Set(unwrapper.layers.map(({ what }) => what))]
    return from
  }

  /** Until its label is known to hold TAP, a line is output of the main lane, with the label left on. */
  private defer(line: LineId): Outcome {
    const { label, streamName, lengthBeforeLabel } = this.unwrapper
    const { parser, tools } = this.main
    const { scanner } = parser
    const { span, point } = scanner
    const { lines } = this.report
    scanner.marks = 0
    scanner.measure()
    const kind = scanner.classify()
    const isTest = kind === Line.Point && !point.hasOtherWord && (point.number !== NO_NUMBER || !point.ok)
    const isTap = isTest || kind === Line.Plan || kind === Line.Version || kind === Line.BailOut
    const from = isTap && !this.deferred.hasTap(label) ? this.lookForCounters(line) : NO_LINE
    if (from !== NO_LINE) return { line: from }
    if (isTap) this.lastDeferredTap = line
    lines.setColumn(line, lengthBeforeLabel)
    const showsRun = !this.deferred.hasTap(label) && tools.overhear(span, scanner.at, line, label)
    if (this.deferred.add(line, label, streamName, isTap || showsRun)) {
      this.builder.assignForNow(line, this.file.node, Role.Output)
    } else {
      // What passed for a label may be the start of a sentence, as in `Error: …`.
      lines.loadContent(line, this.spare)
      if (label !== '') tools.overhear(this.spare, skipBlanks(this.spare.bytes, this.spare.start), line, '')
      parser.output.add(line, kind !== Line.Blank)
    }
    return Fed.Output
  }

  private laneFor({ label, streamName }: LabelledLines): Lane {
    const lane = new Lane(this.builder, this.file.node)
    lane.setLabel(label, streamName)
    return lane
  }

  private readDeferred(lane: Lane, { lines }: LabelledLines): void {
    const { parser, checkpoints } = lane
    for (let position = 0; position < lines.length; ) {
      const line = lines[position]
      if (position >= checkpoints.dueAt) checkpoints.take(position, line)
      this.unwrapper.load(line, parser.scanner.span)
      const fed = parser.feed(line, this.unwrapper.dialect)
      if (fed === Fed.Output) lane.tools.noteIfUnread(line)
      position = typeof fed === 'object' ? lane.goBack(position, upperBound(lines, fed.line - 1)) : position + 1
    }
  }

  /** Closes and judges whatever is open. It is safe to call after `read` has thrown. */
  end(): void {
    const { builder, report } = this
    const { node, firstLine } = this.file
    const lastLine = Math.max(firstLine, this.next - 1)
    this.hasEnded = true
    this.withdrawPreview()
    this.main.end(lastLine)
    const evidence = new EvidenceGatherer(report, lastLine)
    evidence.add(this.main)
    try {
      for (const labelled of this.deferred.withTap()) {
        const lane = this.laneFor(labelled)
        try {
          this.readDeferred(lane, labelled)
        } finally {
          lane.end(labelled.lines[labelled.lines.length - 1])
        }
        evidence.add(lane)
      }
      applyRulings(builder, this.file, judge(evidence.all()))
    } finally {
      const isSkipped =
        !report.unlisted.has(node) &&
        [...report.nodes.childrenOf(node)].every((id) => report.nodes.status[id] === Status.Skip)
      builder.close(isSkipped ? Status.Skip : Status.Pass)
    }
  }
}
