import type { Evidence, Heard, StreamFacts } from '../judge/evidence'
import type { LineId } from '../lines/line-table'
import { Status } from '../report/node-table'
import type { Report } from '../report/report'
import type { Lane } from './lane'

/** Collects what the judge needs from each lane that has ended. */
export class EvidenceGatherer {
  private readonly streams: StreamFacts[] = []
  private readonly heardByLane: Heard[][] = []
  private readonly labels = new Set<string>()

  constructor(
    private readonly report: Report,
    private readonly lastLine: LineId,
  ) {}

  add({ label, parser, tools }: Lane): void {
    const { nodes, names } = this.report
    for (const ended of parser.state.endedStreams.toArray()) {
      const { node, heading, hasTap, hasVersion, isComplete, pointCount, lastTapLine, lastLine } = ended
      // Spelled out, since spreading is several times slower and a log may hold 100,000 streams.
      this.streams.push({
        node,
        label,
        name: names.get(node),
        harness: heading?.harness,
        hasTap,
        hasTests: nodes.endOf(node) > node + 1,
        hasVersion,
        isComplete,
        pointCount,
        firstLine: nodes.firstLine[node],
        hasFailed: nodes.status[node] === Status.Fail,
        lastTapLine,
        lastLine,
      })
    }
    if (this.heardByLane.length > 0) this.labels.add(label)
    this.heardByLane.push(tools.state.heard.toArray())
  }

  all(): Evidence {
    const [main, ...others] = this.heardByLane
    // The main lane overheard the first lines of the others, which have now read them themselves.
    const read = new Set(others.flat().map(({ line }) => line))
    const isOwn = ({ line, label }: Heard): boolean => !read.has(line) && (label === '' || !this.labels.has(label))
    const heard = [...main.filter(isOwn), ...others.flat()]
    return {
      report: this.report,
      streams: this.streams,
      heard: heard.sort((a, b) => a.line - b.line),
      lastLine: this.lastLine,
    }
  }
}
