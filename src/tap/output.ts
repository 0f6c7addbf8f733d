import { type LineId, Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import { Flag, NO_NODE, type NodeId } from '../report/node-table'
import type { ParserState } from './state'
import type { Syntax } from './syntax'

/**
 * Decides whose output a comment or a non-TAP line is. A line for a test that has not appeared yet is held: it gets an
 * owner for now, so that no line is ever without one, until that test claims it.
 */
export class Output {
  constructor(
    private readonly state: ParserState,
    private readonly builder: ReportBuilder,
    private readonly syntax: Syntax,
    private readonly file: NodeId,
  ) {}

  /** The stream's dialect prints output before the test that it belongs to. */
  get comesFirst(): boolean {
    return this.syntax.dialects[this.state.stream.dialect].printsOutputFirst === true
  }

  /** The node that output belongs to if no test claims it. */
  get owner(): NodeId {
    const { top, outputTo } = this.state
    if (outputTo !== NO_NODE) return outputTo
    if (!top) return this.file
    return top.lastTest === NO_NODE || this.comesFirst ? top.node : top.lastTest
  }

  add(line: LineId, hasText: boolean): void {
    const { state } = this
    if (state.isHolding || (state.levels.length > 0 && this.comesFirst)) this.hold(line, Role.Output, hasText)
    else this.give(line, this.owner, hasText)
  }

  give(line: LineId, node: NodeId, hasText: boolean): void {
    this.builder.assign(line, node, Role.Output)
    if (hasText) this.builder.addFlags(node, Flag.HasNotes)
  }

  hold(line: LineId, role: Role, hasText: boolean): void {
    this.builder.assignForNow(line, this.owner, role)
    this.state.held.push(hasText ? line : ~line)
  }

  /** Gives `node` the held lines that come before `before`. */
  claim(node: NodeId, before: LineId): void {
    const { state, builder } = this
    const { held } = state
    for (; state.firstHeld < held.length; state.firstHeld++) {
      const entry = held.at(state.firstHeld)
      const line = entry < 0 ? ~entry : entry
      if (line >= before) return
      builder.assign(line, node, builder.report.lines.roleOf(line))
      if (entry >= 0) builder.addFlags(node, Flag.HasNotes)
    }
    this.stopHolding()
  }

  /** No test came, so the held lines stay where they are, as output. */
  release(): void {
    const { held, firstHeld } = this.state
    const { lines } = this.builder.report
    for (let index = firstHeld; index < held.length; index++) {
      const entry = held.at(index)
      const line = entry < 0 ? ~entry : entry
      this.give(line, lines.ownerOf(line), entry >= 0 || lines.roleOf(line) === Role.Announcement)
    }
    this.stopHolding()
  }

  private stopHolding(): void {
    const { state } = this
    if (state.held.length > 0) state.held.clear()
    state.firstHeld = 0
    state.isHolding = false
  }
}
