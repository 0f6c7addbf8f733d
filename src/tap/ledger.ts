import { type LineId, Role } from '../lines/line-table'
import { Flag, type NodeId } from '../report/node-table'
import type { Report } from '../report/report'

/**
 * Gives each line to a node. Some lines belong to a test that has not appeared yet: those get a
 * provisional owner, so that no line is ever without one, and are held until the test claims them.
 */
export class Ledger {
  /** Lines from here on are for the next test. */
  isHolding = false
  private readonly held: LineId[] = []
  private readonly heldHasText: boolean[] = []
  private heldFrom = 0
  private heldTo = 0

  constructor(private readonly report: Report) {}

  own(line: LineId, node: NodeId, role: Role): void {
    const { lines, nodes } = this.report
    lines.assign(line, node, role)
    if (line > nodes.lastLine[node]) nodes.lastLine[node] = line
    else if (line < nodes.firstLine[node]) nodes.firstLine[node] = line
  }

  ownOutput(line: LineId, node: NodeId, hasText: boolean): void {
    this.own(line, node, Role.Output)
    if (hasText) this.report.nodes.flags[node] |= Flag.HasNotes
  }

  hold(line: LineId, provisional: NodeId, role: Role, hasText: boolean): void {
    this.report.lines.assign(line, provisional, role)
    this.held[this.heldTo] = line
    this.heldHasText[this.heldTo++] = hasText
  }

  firstHeldOr(line: LineId): LineId {
    return this.heldFrom < this.heldTo ? this.held[this.heldFrom] : line
  }

  /** Gives `node` the held lines that come before `before`. */
  claim(node: NodeId, before: LineId): void {
    for (; this.heldFrom < this.heldTo && this.held[this.heldFrom] < before; this.heldFrom++) {
      const line = this.held[this.heldFrom]
      this.own(line, node, this.report.lines.roleOf(line))
      if (this.heldHasText[this.heldFrom]) this.report.nodes.flags[node] |= Flag.HasNotes
    }
    if (this.heldFrom === this.heldTo) this.forget()
  }

  /** No test came: the held lines stay where they are, as output. Those from `reread` on will be fed again. */
  release(reread = Number.POSITIVE_INFINITY): void {
    for (let i = this.heldFrom; i < this.heldTo && this.held[i] < reread; i++) {
      const line = this.held[i]
      const hasText = this.heldHasText[i] || this.report.lines.roleOf(line) === Role.Announcement
      this.ownOutput(line, this.report.lines.ownerOf(line), hasText)
    }
    this.forget()
  }

  private forget(): void {
    this.heldFrom = 0
    this.heldTo = 0
    this.isHolding = false
  }
}
