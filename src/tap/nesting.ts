import type { LineId } from '../lines/line-table'
import { Flag, NO_NODE, type NodeId, Status } from '../report/node-table'
import type { Report } from '../report/report'
import { Announcements } from './announcements'
import type { Ledger } from './ledger'
import { type Level, NO_LINE } from './level'
import { STEP } from './scanner'
import type { TreeBuilder } from './tree-builder'

/** A log may be read this many times over, in all, to correct guesses. Past that, guesses stand. */
const REREADING_FACTOR = 8
const FREE_REREADING = 100_000

/**
 * Turns indents into levels. Some of that is a guess until a later line; a wrong guess is corrected by
 * forgetting the nodes made since and asking for their lines again, with a note of what was learnt.
 */
export class Nesting {
  readonly announcements = new Announcements()
  /** The line that the caller must feed next, if not the following one. */
  rewindTo: LineId = NO_LINE
  /** The last test, if it may still turn out to open braces. */
  braceCandidate: NodeId = NO_NODE
  /** The last comment since a `# Subtest:` or a brace, which can head the new subtest's first group. */
  comment: LineId = NO_LINE
  commentIndent = 0
  private readonly falseBraces = new Set<LineId>()
  private readonly announcedByPlan = new Set<LineId>()
  private linesReread = 0

  constructor(
    private readonly report: Report,
    private readonly tree: TreeBuilder,
    private readonly ledger: Ledger,
  ) {}

  /** The depth of the open level at `indent`, or -1. */
  depthAt(indent: number): number {
    const { levels } = this.tree
    let depth = levels.length - 1
    while (depth >= 0 && levels[depth].indent > indent) depth--
    return depth >= 0 && levels[depth].indent === indent ? depth : -1
  }

  /** Whether a line deeper than the innermost level opens a subtest. */
  nests(top: Level, indent: number, hasTab: boolean, line: LineId): boolean {
    if ((indent - top.indent) % STEP === 0 && !hasTab) return true
    if (this.announcements.hasAt(indent) || this.announcements.hasAt(top.indent)) return true
    if (this.announcements.nextDeeper(top.indent) < indent) return true
    return this.braceCandidate !== NO_NODE || this.announcedByPlan.has(line)
  }

  /** Opens the levels down to `indent`: one at each announced indent, and one for every four spaces between. */
  descend(indent: number, line: LineId): Level {
    let level = this.tree.top as Level
    const firstLine = Math.min(this.ledger.firstHeldOr(line), this.comment === NO_LINE ? line : this.comment)
    while (level.indent < indent) {
      const parent = level
      const target = Math.min(indent, this.announcements.nextDeeper(parent.indent))
      const next = (target - parent.indent) % STEP === 0 ? parent.indent + STEP : target
      if (this.braceCandidate === NO_NODE) {
        if (parent.grouping === 'possible') parent.grouping = 'no'
        const announcement = this.announcements.take(parent.indent, next)
        level = this.tree.openSubtest(parent, next, announcement === NO_LINE ? line : announcement, firstLine)
        level.isAnnounced = announcement !== NO_LINE
      } else {
        const test = this.braceCandidate
        level = this.tree.openBraces(test, this.report.nodes.status[test] as Status, next, firstLine)
        this.braceCandidate = NO_NODE
      }
      const following = this.announcements.firstLine
      this.ledger.claim(level.node, following === NO_LINE ? line : following)
      if (following === NO_LINE) level.grouping = 'possible'
    }
    if (this.commentIndent === indent) level.heading = this.comment
    return level
  }

  offerBrace(test: NodeId): void {
    if (!this.falseBraces.has(this.report.nodes.line[test])) this.braceCandidate = test
  }

  private mayRewind(to: LineId, from: LineId): boolean {
    if (this.linesReread + from - to > from * REREADING_FACTOR + FREE_REREADING) return false
    this.linesReread += from - to
    return true
  }

  /** Prepares for lines that were only output to be fed again. */
  reread(to: LineId, from: LineId): boolean {
    if (!this.mayRewind(to, from)) return false
    this.ledger.release(to)
    return true
  }

  /** Asks for the lines from `to` again, keeping `depth` levels and `nodeCount` nodes. */
  rewind(to: LineId, from: LineId, depth: number, nodeCount: number): boolean {
    if (!this.mayRewind(to, from)) return false
    this.tree.abandon(depth)
    this.report.truncateNodes(nodeCount)
    this.ledger.release(to)
    this.announcements.clear()
    this.braceCandidate = NO_NODE
    this.rewindTo = to
    return true
  }

  /** A test point came before the `}`, so the `{` was part of a name and the subtest belongs to this point. */
  denyBraces(depth: number, line: LineId): boolean {
    const { node, firstLine, braceStatus = Status.Pass } = this.tree.levels[depth]
    if (!this.rewind(firstLine, line, depth, node + 1)) return false
    const { nodes } = this.report
    this.falseBraces.add(nodes.line[node])
    nodes.close(node, braceStatus)
    nodes.tally[node] = braceStatus
    nodes.flags[node] &= ~(Flag.Braced | Flag.HasProblems)
    this.report.problems.delete(node)
    return true
  }

  /** A plan at an odd indent announces the test points before it at that indent. */
  adoptStrays(top: Level, indent: number, line: LineId): boolean {
    const { strayLine } = top
    if (strayLine === NO_LINE || top.strayIndent !== indent) return false
    top.strayLine = NO_LINE
    this.announcedByPlan.add(strayLine)
    const { nodes } = this.report
    const kept = top.lastTest === NO_NODE ? top.node + 1 : nodes.endOf(top.lastTest)
    return this.rewind(strayLine, line, this.tree.levels.length, kept)
  }
}
