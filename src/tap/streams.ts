import { type LineId, Role } from '../lines/line-table'
import { NO_NODE, type NodeId } from '../report/node-table'
import { Severity } from '../report/problem'
import type { Report } from '../report/report'
import type { Ledger } from './ledger'
import type { Level } from './level'
import type { Nesting } from './nesting'
import type { TreeBuilder } from './tree-builder'

export interface Heading {
  name: string
  line: LineId
  indent: number
}

/** Starts and ends the streams of one lane. Harness readers drive the parser through this. */
export class Streams {
  /** The service or package whose lines these are. It names a stream that has no heading. */
  label = ''
  /** A heading that is believed only if TAP follows it. */
  nextHeading: Heading | undefined
  /** A plan after a complete stream. It starts a new stream only if tests follow. */
  latePlan: { line: LineId; differs: boolean } | undefined
  /** The stream has a heading, and so far neither TAP nor a verdict. */
  isSilent = false
  /** Its heading's line went on with other text, so the harness is not showing the TAP. */
  isTerse = false
  /** The stream's margin is a guess from its first line, and a shallower line may correct it. */
  isMarginGuessed = false
  private knownMargin: number | undefined

  constructor(
    private readonly report: Report,
    private readonly tree: TreeBuilder,
    private readonly ledger: Ledger,
    private readonly nesting: Nesting,
  ) {}

  get current(): Level | undefined {
    return this.tree.levels[0]
  }

  get isComplete(): boolean {
    return this.tree.levels.length === 1 && this.tree.levels[0].numbering.isComplete
  }

  /** A bare `ok` here would be the harness's verdict, not a test. */
  get awaitsVerdict(): boolean {
    return this.isComplete || (this.isSilent && this.isTerse)
  }

  /** Nothing is in the middle of being read. */
  get isIdle(): boolean {
    return this.tree.top === undefined || this.isComplete || this.isSilent
  }

  start(line: LineId, margin: number): Level {
    if (this.nextHeading) return this.startNamed(this.nextHeading)
    const firstLine = this.ledger.firstHeldOr(line)
    const level = this.tree.openStream(line, firstLine, this.knownMargin ?? margin)
    this.knownMargin = undefined
    this.isMarginGuessed = true
    if (this.label) this.report.names.set(level.node, this.label)
    return level
  }

  startNamed({ name, line, indent }: Heading): Level {
    if (this.current) this.end(line - 1)
    const level = this.tree.openStream(line, line, indent)
    this.nextHeading = undefined
    this.isMarginGuessed = false
    this.isSilent = true
    this.isTerse = false
    this.report.names.set(level.node, name)
    this.mark(line, level.node)
    return level
  }

  mark(line: LineId, node: NodeId): void {
    this.ledger.own(line, node, Role.Marker)
  }

  /** Gives a line that was already read to a stream, as its output. */
  adopt(line: LineId, stream: NodeId): void {
    this.ledger.ownOutput(line, stream, true)
  }

  skip(level: Level, reason: string): void {
    level.isSkipped = true
    this.isSilent = false
    if (reason) this.report.reasons.set(level.node, reason)
  }

  /** Records that what ran the stream says that it failed. */
  blame(level: Level, line: LineId, message: string): void {
    this.isSilent = false
    this.tree.addProblem(level, 'harness-failure', line, message, Severity.Failed)
  }

  /** Reads the stream again from its start, with a smaller margin. */
  shrinkMargin(margin: number, line: LineId): boolean {
    const { node, firstLine } = this.tree.levels[0]
    if (!this.nesting.rewind(firstLine, line, 0, node)) return false
    this.knownMargin = margin
    this.latePlan = undefined
    return true
  }

  /** Ends the complete stream and reads on from `to`, where the next one turned out to start. */
  restartAt(to: LineId, line: LineId): boolean {
    const { levels } = this.tree
    // A subtest that opened before `to` is the old stream's, and ends with it.
    const moves = levels.length > 1 && levels[1].firstLine >= to
    const [depth, nodeCount] = moves ? [1, levels[1].node] : [levels.length, this.report.nodes.count]
    if (!this.nesting.rewind(to, line, depth, nodeCount)) return false
    this.latePlan = undefined
    this.end(to - 1)
    return true
  }

  /** `lastLine` is the stream's last line, where a problem with its ending is shown. */
  end(lastLine: LineId): void {
    const level = this.current
    this.ledger.release()
    this.nesting.announcements.clear()
    this.nesting.braceCandidate = NO_NODE
    if (!level) return
    if (this.latePlan?.differs) {
      this.tree.addProblem(
        level,
        'misplaced-plan',
        this.latePlan.line,
        'A second plan differs from the first.',
        Severity.Failed,
      )
    }
    if (this.isSilent) {
      const message = 'This was started, but the log has no result for it.'
      this.tree.addProblem(level, 'no-plan', lastLine, message, Severity.Incomplete)
    }
    this.latePlan = undefined
    this.isSilent = false
    this.tree.closeStream(lastLine)
  }
}
