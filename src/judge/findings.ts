import { clip } from '../format'
import type { LineId } from '../lines/line-table'
import type { Outcome } from '../producers/signal'
import { NO_NODE, type NodeId } from '../report/node-table'
import { type ProblemCode, Severity } from '../report/problem'
import type { Report } from '../report/report'
import type { Evidence, Heard, Ruling, StreamFacts } from './evidence'

const LONGEST_MESSAGE = 500

/** The judge's notes: the streams as they stand after each rule, and the rulings so far. The report is only read. */
export class Findings {
  readonly report: Report
  readonly heard: readonly Heard[]
  readonly lastLine: LineId
  readonly rulings: Ruling[] = []
  /** Rules change these facts as they rule, so later rules see the result. */
  streams: StreamFacts[]
  /** The streams on which their harness gave a verdict. */
  readonly judged = new Set<StreamFacts>()
  private readonly blamed = new Map<StreamFacts, Outcome['is']>()
  private readonly incomplete = new Set<StreamFacts>()
  private byNode: Map<NodeId, StreamFacts> | undefined

  constructor({ report, streams, heard, lastLine }: Evidence) {
    this.report = report
    this.streams = streams
    this.heard = heard
    this.lastLine = lastLine
  }

  /** The stream that was open when this was said. */
  streamOf({ stream }: Heard): StreamFacts | undefined {
    this.byNode ??= new Map(this.streams.map((facts) => [facts.node, facts]))
    return stream === NO_NODE ? undefined : this.byNode.get(stream)
  }

  /** For a stream of which the log shows only that a harness speaks of it. */
  addStream(name: string | undefined, { line, label, producer }: Heard): StreamFacts {
    const lines = { firstLine: line, lastTapLine: line, lastLine: line }
    const empty = { hasTap: false, hasTests: false, hasVersion: false, isComplete: false, hasFailed: false }
    const stream = { node: NO_NODE, label, name, harness: producer, pointCount: 0, ...empty, ...lines }
    this.streams.push(stream)
    this.judged.add(stream)
    this.rulings.push({ kind: 'add', stream })
    return stream
  }

  isFailing(stream: StreamFacts): boolean {
    return stream.hasFailed || this.blamed.has(stream) || this.incomplete.has(stream)
  }

  /** A stream gets one word that it failed and one that it crashed, since each tool around it repeats the news. */
  blame(stream: StreamFacts, line: LineId, { is, message = '' }: Outcome, explainsPlan = false): void {
    const before = this.blamed.get(stream)
    if (before === 'crashed' || before === is) return
    this.blamed.set(stream, is)
    const isEcho = (is === 'failed' && stream.hasFailed) || undefined
    const text = clip(message, LONGEST_MESSAGE)
    const problem = { code: 'harness-failure', line, message: text, severity: Severity.Failed, isEcho } as const
    this.rulings.push({ kind: 'problem', stream, problem, explainsPlan: explainsPlan && !isEcho })
  }

  markIncomplete(stream: StreamFacts, code: ProblemCode, line: LineId, message: string): void {
    this.incomplete.add(stream)
    const problem = { code, line, message: clip(message, LONGEST_MESSAGE), severity: Severity.Incomplete }
    this.rulings.push({ kind: 'problem', stream, problem })
  }

  suspect(stream: StreamFacts, line: LineId, message: string, test?: NodeId): void {
    const text = clip(message, LONGEST_MESSAGE)
    const problem = { code: 'possible-failure', line, message: text, severity: Severity.None } as const
    this.rulings.push({ kind: 'problem', stream, problem, test })
  }

  /** Makes the stream's problems with these codes only warn, if it has no other failure. */
  forgive(stream: StreamFacts, codes: ProblemCode[]): void {
    const { report } = this
    const { node } = stream
    if (!stream.hasFailed || node === NO_NODE) return
    const isOtherwiseSound =
      report.problemsOf(node).every(({ code, severity }) => severity === Severity.None || codes.includes(code)) &&
      [...report.nodes.childrenOf(node)].every((child) => report.severityOf(child) === Severity.None)
    if (!isOtherwiseSound) return
    stream.hasFailed = false
    stream.isComplete = true
    this.rulings.push({ kind: 'forgive', stream, codes })
  }

  expectFailure(stream: StreamFacts): void {
    stream.hasFailed = false
    this.rulings.push({ kind: 'expected', stream })
  }
}
