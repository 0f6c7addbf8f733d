import { upperBound } from '../../lines/bytes'
import type { LineId } from '../../lines/line-table'
import { LABEL_SEPARATOR } from '../../lines/prefix-peeler'
import { type NodeId, Status } from '../../report/node-table'
import { Severity } from '../../report/problem'
import type { Report } from '../../report/report'

export interface ClosedStream {
  node: NodeId
  label: string
}

interface Verdict {
  line: LineId
  message: string
  /** Only streams whose last test lies after this line can be meant. */
  after?: LineId
  name?: string
  label?: string
  isCutShort?: boolean
}

/** Keeps resolving linear however many verdicts a log holds. */
const MOST_STREAMS_SEARCHED = 2000

/** docker compose puts the project's name before a service's when it reports the exit. */
function isUnder(label: string, outer: string | undefined): boolean {
  if (!outer || label === outer || label.startsWith(outer + LABEL_SEPARATOR)) return true
  return /[-_]\d+$/.test(label) && (outer.endsWith(`_${label}`) || outer.endsWith(`-${label}`))
}

/** What a harness says about streams that have already ended. It is applied when the whole file is read. */
export class LateVerdicts {
  private readonly verdicts: Verdict[] = []
  private readonly stepStarts: LineId[] = []
  private runStart: LineId = -1

  constructor(private readonly report: Report) {}

  failByName(name: string, line: LineId, message: string): void {
    this.verdicts.push({ line, message, name, after: this.runStart })
  }

  /** A harness's last word on the streams since its previous one. */
  endRun(line: LineId, failure: string | undefined): void {
    if (failure) this.verdicts.push({ line, message: failure, after: this.runStart < line ? this.runStart : -1 })
    this.runStart = line
  }

  cutShort(line: LineId, message: string): void {
    this.verdicts.push({ line, message, after: -1, isCutShort: true })
  }

  startStep(line: LineId): void {
    this.stepStarts.push(line)
  }

  failStep(line: LineId, label: string, message: string): void {
    this.verdicts.push({ line, message, label })
  }

  apply(streams: readonly ClosedStream[]): void {
    if (this.verdicts.length === 0) return
    const { nodes } = this.report
    const sorted = streams
      .map((stream) => ({
        ...stream,
        last: Math.max(nodes.line[stream.node], nodes.line[nodes.endOf(stream.node) - 1]),
      }))
      .sort((a, b) => a.last - b.last)
    const byName = new Map<string | undefined, typeof sorted>()
    for (const stream of sorted) {
      const name = this.report.names.get(stream.node)
      if (!byName.get(name)?.push(stream)) byName.set(name, [stream])
    }
    const lastLines = sorted.map(({ last }) => last)
    this.stepStarts.sort((a, b) => a - b)
    for (const verdict of this.verdicts) {
      const after = verdict.after ?? this.stepStarts[upperBound(this.stepStarts, verdict.line) - 1] ?? -1
      const to = upperBound(lastLines, verdict.line)
      const near =
        verdict.name === undefined
          ? sorted.slice(Math.max(upperBound(lastLines, after), to - MOST_STREAMS_SEARCHED), to)
          : byName.get(verdict.name)?.slice(-MOST_STREAMS_SEARCHED)
      const meant =
        near?.filter(({ last, label }) => last > after && last <= verdict.line && isUnder(label, verdict.label)) ?? []
      // Where one stream has failed by itself, it explains the verdict, and its neighbours stay green.
      const blamed = meant.findLast(({ node }) => nodes.status[node] === Status.Fail) ?? meant.at(-1)
      if (blamed) this.blame(blamed.node, verdict)
    }
  }

  private blame(stream: NodeId, { line, message, isCutShort }: Verdict): void {
    const [code, severity] = isCutShort
      ? (['plan-mismatch', Severity.Incomplete] as const)
      : (['harness-failure', Severity.Failed] as const)
    if (this.report.problemsOf(stream).some((problem) => problem.code === code)) return
    this.report.addProblem(stream, { code, line, message, severity })
    this.report.fail(stream, severity)
  }
}
