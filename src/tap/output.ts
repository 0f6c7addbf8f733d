import { encode, isBlank, skipBlanks, startsWith } from '../lines/bytes'
import { type LineId, Role } from '../lines/line-table'
import type { Span } from '../lines/span'
import { NO_NODE, type NodeId, Status } from '../report/node-table'
import { Severity } from '../report/problem'
import type { Report } from '../report/report'
import { Line } from './grammar'
import type { Ledger } from './ledger'
import { type Level, NO_LINE } from './level'
import type { Scanner } from './scanner'
import type { TreeBuilder } from './tree-builder'

const GLIB_FAILURE = encode('**')
const KUNIT_FAILURE = /^# .+: (?:EXPECTATION|ASSERTION) FAILED/

const FAILED = encode('FAILED')
const KUNIT_WINDOW = 200

/** The bytes are searched first, since decoding every comment would be most of the time to read it. */
function isKunitFailure(span: Span, at: number): boolean {
  if (isBlank(span.bytes[at + 2])) return false
  const end = Math.min(span.end, at + KUNIT_WINDOW)
  let word = at
  while (word < end && !startsWith(span.bytes, word, FAILED)) word++
  return word < end && KUNIT_FAILURE.test(span.text(at, KUNIT_WINDOW))
}

/** Decides whose output a comment or a non-TAP line is, and which comments head groups. */
export class OutputRouter {
  /** In a kernel log, output comes before its test. */
  isKernel = false

  constructor(
    private readonly report: Report,
    private readonly file: NodeId,
    private readonly tree: TreeBuilder,
    private readonly ledger: Ledger,
  ) {}

  /** The node that output would belong to if no test followed. */
  get owner(): NodeId {
    const { top } = this.tree
    if (!top) return this.file
    return this.isKernel || top.lastTest === NO_NODE ? top.node : top.lastTest
  }

  add(line: LineId, hasText: boolean): void {
    const isForNextTest = this.ledger.isHolding || (this.isKernel && this.tree.top !== undefined)
    if (isForNextTest) this.ledger.hold(line, this.owner, Role.Output, hasText)
    else this.ledger.ownOutput(line, this.owner, hasText)
  }

  addContinuation(line: LineId): void {
    this.ledger.own(line, this.report.lines.ownerOf(line - 1), Role.Continuation)
  }

  route(kind: Line, scanner: Scanner, line: LineId): void {
    const { span, at } = scanner
    const { top } = this.tree
    if (top && kind === Line.Comment) {
      if (!this.isKernel && isKunitFailure(span, at)) this.ledger.isHolding = true
      else if (top.grouping !== 'no' && this.mayHeadGroup(top, scanner)) top.heading = line
    } else if (top && kind !== Line.Blank) {
      if (startsWith(span.bytes, at, GLIB_FAILURE) && skipBlanks(span.bytes, at + 2) >= span.end)
        this.ledger.isHolding = true
      if (top.isStrict) {
        const message = 'This line is not TAP, which pragma +strict forbids.'
        this.tree.addRepeatedProblem(top, 'strict', line, message, Severity.Failed)
      }
    }
    this.add(line, kind !== Line.Blank)
  }

  /** An empty comment heads nothing, and an indented one after a failure explains that failure. */
  private mayHeadGroup(top: Level, { span, at }: Scanner): boolean {
    if (this.isKernel || skipBlanks(span.bytes, at + 1) >= span.end) return false
    const followsFailure = top.lastTest !== NO_NODE && this.report.nodes.status[top.lastTest] === Status.Fail
    return !(followsFailure && isBlank(span.bytes[at + 1]) && isBlank(span.bytes[at + 2]))
  }

  /** Before a flat test: opens the group that the last comment heads, if this level has groups. */
  applyHeading(level: Level): void {
    const { heading } = level
    if (level.grouping === 'possible') level.grouping = heading === NO_LINE || this.isKernel ? 'no' : 'yes'
    if (level.grouping !== 'yes' || heading === NO_LINE) return
    const group = this.tree.openGroup(level, heading)
    // A comment under `# Subtest:` stays that test's output as well.
    if (level.lastTest !== NO_NODE || !level.isAnnounced) this.ledger.own(heading, group, Role.Marker)
    level.heading = NO_LINE
  }
}
