import type { Heard } from '../judge/evidence'
import { Clues } from '../lines/clues'
import { type LineId, NO_LINE, Role } from '../lines/line-table'
import type { Span } from '../lines/span'
import { LINE_RULES, SYNTAX } from '../producers/index'
import type { Place, Producer } from '../producers/producer'
import type { Signal, StructureSignal, VerdictSignal } from '../producers/signal'
import type { ReportBuilder } from '../report/builder'
import { Flag, NO_NODE, type NodeId, Status } from '../report/node-table'
import { GrowingList } from '../tap/copy'
import { Fed, type Surroundings } from '../tap/fed'
import { Line } from '../tap/grammar'
import type { Lessons } from '../tap/lessons'
import { Parser } from '../tap/parser'
import type { Scanner } from '../tap/scanner'
import type { Heading } from '../tap/state'
import { hasPrefix } from './prefix-search'
import { holdsFailure, TAP_CLUES } from './tap-signs'

/** Longer than any line of a tool that matters. Patterns never see more, so a huge line cannot make them slow. */
const LONGEST_LINE = 1000
const STRUCTURE = new Set<string>(['heading', 'layout', 'end', 'test', 'output', 'verbatim', 'expected', 'dialect'])

const TAP_ROLES: Role[] = [Role.Point, Role.Plan, Role.BailOut]

const HIDDEN_TAP = -1
/** Finds indexes into `LINE_RULES`, and `HIDDEN_TAP`, in one pass over a line. */
const LINE_CLUES = new Clues<number>()
for (const [index, { rule }] of LINE_RULES.entries()) {
  for (const text of rule.starts ?? []) LINE_CLUES.addStart(text, index)
  for (const text of rule.holds ?? []) LINE_CLUES.addAnywhere(text, index)
}
for (const text of TAP_CLUES) LINE_CLUES.addAnywhere(text, HIDDEN_TAP)

/** What is remembered of the tools' lines. A checkpoint copies it whole. */
class ToolState {
  label = ''
  heard = new GrowingList<Heard>()
  memories: Record<string, Place['memory']> = {}
  /** Since a harness last gave its totals: the headings that were believed, and the lines of those that were not. */
  headingCount = 0
  doubtfulHeadings = new GrowingList<LineId>()
}

function isStructure(signal: Signal): signal is StructureSignal {
  return STRUCTURE.has(signal.kind)
}

/** Asks the producers what each line that is not TAP means. It builds what shapes the tree, and keeps the rest. */
export class ToolLines implements Surroundings {
  readonly state = new ToolState()
  readonly parser: Parser
  /** The last line that was searched and had no clue of TAP, which spares searching it again for a prefix. */
  private lineWithoutTap = NO_LINE

  constructor(
    private readonly builder: ReportBuilder,
    private readonly file: NodeId,
    private readonly lessons: Lessons,
  ) {
    this.parser = new Parser(builder, file, SYNTAX, lessons, this)
  }

  read({ span, at, indent }: Scanner, kind: Line, line: LineId): Fed {
    const { state } = this.parser
    const expected = state.expectedHeading
    const found = this.ask(span, at, indent > (state.margin ?? indent), kind, line, this.state.label)
    if (kind === Line.Text) state.expectedHeading = undefined
    if (!found) return Fed.Output
    // A verdict on the stream confirms the heading that was in doubt.
    if (
      expected?.harness === found.producer.name &&
      found.signals[0]?.kind === 'outcome' &&
      found.signals[0].of === 'stream'
    )
      this.startStream(expected)
    return this.obey(found.producer, found.signals, line, indent)
  }

  /** What a line under another label says about the verdict. It shapes nothing here. Returns whether it starts a stream. */
  overhear(span: Span, at: number, line: LineId, label: string): boolean {
    const found = this.ask(span, at, false, Line.Text, line, label, {})
    if (!found) return false
    for (const signal of found.signals)
      if (!isStructure(signal)) this.keep(signal, found.producer.name, line, at - span.start, label, NO_NODE)
    return found.signals.some((signal) => signal.kind === 'heading' && !signal.isDoubtful)
  }

  /** Call after a line turned out to be output. */
  noteIfUnread(line: LineId): void {
    const { isRunning, yaml, levels } = this.parser.state
    if (!this.mayHideTap(line) || (isRunning && levels[0].numbering.plan) || yaml.isOpen) return
    if (holdsFailure(this.builder.report.lines.textOf(line, LONGEST_LINE)))
      this.keep({ kind: 'unread' }, '', line, 0, this.state.label, this.openStream)
  }

  /** Whether TAP may stand behind an unknown prefix in the line that was just read. */
  mayHideTap(line: LineId): boolean {
    return line !== this.lineWithoutTap
  }

  private ask(
    span: Span,
    at: number,
    isIndented: boolean,
    kind: Line,
    line: LineId,
    label: string,
    memories = this.state.memories,
  ): { producer: Producer; signals: Signal[] } | undefined {
    const candidates = LINE_CLUES.find(span.bytes, at, Math.min(span.end, at + LONGEST_LINE))
    this.lineWithoutTap = candidates?.includes(HIDDEN_TAP) ? NO_LINE : line
    if (!candidates) return undefined
    let text: string | undefined
    for (const index of candidates.sort((a, b) => a - b)) {
      if (index === HIDDEN_TAP) continue
      const { producer, rule } = LINE_RULES[index]
      if ((isIndented && !rule.mayBeIndented) || (kind === Line.Point && !rule.isLikePoint)) continue
      text ??= span.text(at, LONGEST_LINE)
      const match = rule.pattern.exec(text)
      if (!match) continue
      memories[producer.name] ??= {}
      const signals = rule.signals(match, this.placeOf(line, isIndented, label, memories[producer.name]))
      if (signals) return { producer, signals }
    }
    return undefined
  }

  private placeOf(line: LineId, isIndented: boolean, label: string, memory: Place['memory']): Place {
    const { state } = this.parser
    const { lines, nodes } = this.builder.report
    const isOpen = state.levels.length > 0 || state.expectedHeading !== undefined
    const hasLineAbove = line > nodes.line[this.file] && lines.roleOf(line - 1) === Role.Output
    return {
      stream: !isOpen ? 'none' : !state.stream.hasTap ? 'headed' : state.isComplete ? 'complete' : 'running',
      hasTests: state.levels.length > 0 && state.levels[0].numbering.count > 0,
      harness: (state.stream.heading ?? state.expectedHeading)?.harness,
      isIndented,
      followsTap: line > nodes.line[this.file] && TAP_ROLES.includes(lines.roleOf(line - 1)),
      hasLabel: label !== '',
      memory,
      lineAbove: () => (hasLineAbove ? lines.textOf(line - 1, LONGEST_LINE) : ''),
      hasPrefix,
    }
  }

  private keep(
    signal: VerdictSignal,
    producer: string,
    line: LineId,
    indent: number,
    label: string,
    stream: NodeId,
  ): void {
    this.state.heard.push({ signal, producer, line, indent, label, stream })
  }

  private get openStream(): NodeId {
    return this.parser.state.levels.at(0)?.node ?? NO_NODE
  }

  private obey(producer: Producer, signals: Signal[], line: LineId, indent: number): Fed {
    const { builder, parser } = this
    const { state } = parser
    let fed: Fed = Fed.Output
    let shownAt = line
    for (const signal of signals) {
      if (signal.kind === 'heading') {
        shownAt = signal.isUnderline ? line - 1 : line
        const heading = { name: signal.name, harness: producer.name, line: shownAt, indent }
        if (signal.isDoubtful && !this.lessons.has('heading', line)) return this.doubt(heading, signals.length === 1)
        this.startStream(heading, signal.takesAbove)
        builder.assign(line, this.openStream, Role.Marker)
        fed = Fed.Layout
      } else if (signal.kind === 'layout') {
        fed = this.markLayout(line, signal.extendsLast)
      } else if (signal.kind === 'end') {
        parser.streams.end(fed === Fed.Layout ? line : line - 1)
      } else if (signal.kind === 'test') {
        parser.addTest(signal.status, signal.name, line, indent)
        fed = Fed.Layout
      } else if (signal.kind === 'output') {
        if (signal.of === 'nextTest') state.isHolding = true
        else state.outputTo = this.openStream
      } else if (signal.kind === 'verbatim') {
        state.stream.isVerbatim = true
      } else if (signal.kind === 'expected') {
        this.excuseLastTest(line)
      } else if (signal.kind === 'dialect') {
        state.stream.dialect = SYNTAX.dialects.indexOf(producer.dialect ?? SYNTAX.dialects[0])
        state.stream.isQuoting ||= signal.quotes === true
      } else {
        const lesson = signal.kind === 'totals' && signal.streams ? this.believeHeadings(signal.streams) : undefined
        if (lesson) return lesson
        this.keep(signal, producer.name, shownAt, indent, this.state.label, this.openStream)
        this.endOutput(signal)
      }
    }
    return fed
  }

  /** What another step or command prints is not the last test's, and may hold secrets. */
  private endOutput(signal: VerdictSignal): void {
    const { state, output } = this.parser
    const isAfterTests = !state.isRunning && state.stream.hasTap
    const isCallers = signal.kind === 'outcome' && ['command', 'step', 'job'].includes(signal.of)
    if (signal.kind !== 'step' && !(isAfterTests && (isCallers || signal.kind === 'command'))) return
    output.release()
    state.outputTo = isCallers && state.outputTo !== this.file ? this.openStream : this.file
  }

  private excuseLastTest(line: LineId): void {
    const test = this.parser.state.top?.lastTest ?? NO_NODE
    if (test !== NO_NODE && this.builder.report.nodes.line[test] === line - 1) this.builder.excuse(test, Status.Todo)
  }

  private markLayout(line: LineId, extendsLast = false): Fed {
    const { lines, nodes } = this.builder.report
    const last = this.parser.state.endedStreams.last?.node ?? NO_NODE
    if (
      extendsLast &&
      (last === NO_NODE || nodes.lastLine[last] !== line - 1 || lines.roleOf(line - 1) !== Role.Marker)
    )
      return Fed.Output
    const owner = extendsLast ? last : this.openStream
    this.builder.assign(line, owner === NO_NODE ? this.file : owner, Role.Marker)
    return Fed.Layout
  }

  private doubt(heading: Heading, mayHeadTap: boolean): Fed {
    this.state.doubtfulHeadings.push(heading.line)
    if (!mayHeadTap) return Fed.Output
    this.parser.streams.end(heading.line - 1)
    this.parser.state.expectedHeading = heading
    return Fed.Output
  }

  /** The harness counts more streams than were believed, so the latest doubtful headings were its own. */
  private believeHeadings(streams: number): Fed | undefined {
    const { state } = this
    const missing = streams - state.headingCount
    const doubtful = missing > 0 ? state.doubtfulHeadings.toArray().slice(-missing) : []
    state.headingCount = 0
    state.doubtfulHeadings.clear()
    return doubtful
      .map((line) => ({ about: 'heading', line }) as const)
      .filter((lesson) => this.lessons.learn(lesson))[0]
  }

  private startStream(heading: Heading, takesAbove?: 'comments' | 'anyText'): void {
    const { stream } = this.parser.state
    // On a terminal, a heading is printed again with each step of progress.
    if (!stream.hasTap && stream.heading?.name === heading.name && takesAbove) return
    this.parser.streams.startNamed(heading)
    this.state.headingCount++
    if (takesAbove) this.takeLinesAbove(heading.line, takesAbove === 'anyText')
  }

  private takeLinesAbove(heading: LineId, takesAnyText: boolean): void {
    const { lines, nodes } = this.builder.report
    for (let line = heading - 1; line >= nodes.line[this.file]; line--) {
      if (lines.ownerOf(line) !== this.file || lines.roleOf(line) !== Role.Output) return
      const text = lines.textOf(line, LONGEST_LINE).trim()
      if (text === '') continue
      if (!takesAnyText && !text.startsWith('#')) return
      this.builder.takeOver(line, this.openStream, Role.Output)
      this.builder.addFlags(this.openStream, Flag.HasNotes)
    }
  }
}
