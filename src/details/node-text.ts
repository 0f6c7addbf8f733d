import { sharedIndent } from '../failure/text'
import { decode, skipBlanks } from '../lines/bytes'
import { type LineId, Role } from '../lines/line-table'
import { Span } from '../lines/span'
import { SYNTAX } from '../producers/index'
import { DIALECT_SHIFT, Flag, Kind, NO_NODE, type NodeId, Status } from '../report/node-table'
import type { Report } from '../report/report'
import {
  readAnnouncedName,
  readBailReason,
  readPlan,
  readPlanReason,
  readPragmas,
  readVersion,
  unescapeText,
} from '../tap/grammar'
import { Point } from '../tap/point'
import { Directive } from '../tap/syntax'

export interface Statements {
  version?: number
  plan?: { start: number; end: number }
  pragmas?: Record<string, boolean>
  /** Of `1..0` or `Bail out!`. */
  reason?: string
}

/** `##` and `#!` are no comment's mark, and `#0` numbers a stack frame. */
export const COMMENT_MARK = /^\s*#(?![#!\d]) ?/

/** Reads a node's text from its lines, on demand. */
export class NodeText {
  readonly span = new Span()
  readonly point = new Point(SYNTAX)

  constructor(readonly report: Report) {}

  /** Returns where the line's indent ends. */
  private load(line: LineId): number {
    this.report.lines.loadContent(line, this.span)
    return skipBlanks(this.span.bytes, this.span.start)
  }

  /** Leaves the node's test point in `point` and `span`. Returns false if it has none to read. */
  loadPoint(id: NodeId): boolean {
    const { nodes } = this.report
    const flags = nodes.flags[id]
    if (!(flags & Flag.HasPoint) || this.report.excerpt) return false
    this.point.begin(this.span, this.load(nodes.line[id]))
    const dialect = SYNTAX.dialects[flags >> DIALECT_SHIFT]
    this.point.describe(this.span, dialect, (flags & Flag.AfterPlan) !== 0, !(flags & Flag.Braced))
    return true
  }

  /** `skipped` lines are passed over here, since a test can own millions of them and a yield is slow. */
  *ownLines(id: NodeId, skipped?: Role): Generator<LineId> {
    const { nodes, lines } = this.report
    const last = Math.min(nodes.lastLine[id], this.report.linesRead - 1)
    for (let line = nodes.firstLine[id]; line <= last; line++) {
      line = lines.nextOwnedBy(id, line, last, skipped)
      if (line <= last) yield line
    }
  }

  /** What must be taken out of the node's test point to leave its name, if anything. */
  timeInsideName(id: NodeId): RegExp | undefined {
    return SYNTAX.dialects[this.report.nodes.flags[id] >> DIALECT_SHIFT].timeInsideName
  }

  /** Of a test point's name, at most `mostBytes` are decoded. */
  name(id: NodeId, mostBytes = Number.POSITIVE_INFINITY): string {
    const { nodes, lines, names } = this.report
    const { point, span } = this
    if (this.loadPoint(id)) {
      const length = Math.max(0, Math.min(point.nameEnd - point.nameStart, mostBytes))
      const name = unescapeText(decode(span.bytes, point.nameStart, point.nameStart + length))
      const time = this.timeInsideName(id)
      if (name !== '') return time ? name.replace(time, '') : name
    } else if (names.has(id) || nodes.kind[id] === Kind.Stream) {
      return names.get(id) ?? ''
    } else if (nodes.kind[id] === Kind.Group) {
      return lines.textOf(nodes.line[id]).replace(COMMENT_MARK, '').trim()
    }
    for (const line of this.ownLines(id, Role.Output)) {
      if (lines.roleOf(line) === Role.Announcement) return readAnnouncedName(span, this.load(line))
      if (lines.roleOf(line) === Role.Point) break
    }
    return ''
  }

  /** A name that is never empty. */
  title(id: NodeId): string {
    const name = this.name(id)
    if (name !== '') return name
    const { nodes } = this.report
    if (nodes.has(id, Flag.HasPoint)) return `Test ${this.number(id)}`
    if (nodes.kind[id] === Kind.Test) return nodes.endOf(id) > id + 1 ? 'Unnamed subtest' : 'Unnamed test'
    return `Stream at line ${this.report.lineNumber(nodes.line[id], this.report.fileOf(id))}`
  }

  /** Whether a path or a tree would gain nothing from this node: the only file, or a file's only, unnamed stream. */
  isImplied(id: NodeId): boolean {
    const { nodes, files, names } = this.report
    if (nodes.kind[id] === Kind.File) return files.length === 1
    if (nodes.kind[id] !== Kind.Stream || names.get(id)) return false
    const file = nodes.parent[id]
    return id === file + 1 && nodes.endOf(id) === nodes.endOf(file) && nodes.endOf(id) > id + 1
  }

  ancestors(id: NodeId): NodeId[] {
    return this.report.nodes.ancestorsOf(id).filter((ancestor) => !this.isImplied(ancestor))
  }

  /** The titles from the top down to the node. An implied node goes by its file's name. */
  path(id: NodeId): string[] {
    return this.isImplied(id)
      ? [this.report.fileOf(id).name]
      : [...this.ancestors(id), id].map((node) => this.title(node))
  }

  number(id: NodeId): number {
    const { nodes, excerpt } = this.report
    const isInLine = nodes.has(id, Flag.HasPoint) && !excerpt
    if (isInLine) this.point.begin(this.span, this.load(nodes.line[id]))
    return isInLine && this.point.number >= 0 ? this.point.number : nodes.number[id]
  }

  reason(id: NodeId): string {
    const { nodes, reasons } = this.report
    const { point, span } = this
    if (this.loadPoint(id) && point.directive !== Directive.None) {
      const reason = unescapeText(
        decode(span.bytes, point.reasonStart, point.nameEnd < point.reasonEnd ? point.reasonEnd : 0),
      )
      if (reason !== '' || nodes.status[id] !== Status.Skip) return reason
    }
    const stored = reasons.get(id)
    if (stored !== undefined || this.report.excerpt || nodes.status[id] === Status.Pass) return stored ?? ''
    if (nodes.has(id, Flag.Inherited)) return this.inheritedReason(id)
    const isLeaf = nodes.endOf(id) === id + 1
    const mayHaveOne = isLeaf || nodes.has(id, Flag.HasProblems)
    return (mayHaveOne && nodes.kind[id] !== Kind.File && this.statements(id).reason) || ''
  }

  private inheritedReason(id: NodeId): string {
    const { nodes } = this.report
    let giver = id
    while (giver !== NO_NODE && nodes.has(giver, Flag.Inherited)) giver = nodes.parent[giver]
    return giver === NO_NODE ? '' : this.reason(giver)
  }

  statements(id: NodeId): Statements {
    const found: Statements = {}
    const pragmas: [string, boolean][] = []
    const { span } = this
    for (const line of this.ownLines(id, Role.Output)) {
      const role = this.report.lines.roleOf(line)
      if (role === Role.Version) found.version ??= readVersion(span, this.load(line))?.number
      if (role === Role.Pragma) pragmas.push(...readPragmas(span, this.load(line)))
      if (role === Role.BailOut) found.reason ||= readBailReason(span, this.load(line))
      const plan = role === Role.Plan ? readPlan(span, this.load(line)) : undefined
      if (plan) found.plan = { start: plan.start, end: plan.end }
      if (plan?.end === 0) found.reason ||= readPlanReason(span, plan)
    }
    if (pragmas.length > 0) found.pragmas = Object.fromEntries(pragmas)
    return found
  }

  /** Each block's lines as they stand in the log, with the text of its `---` line first if it has any. It stops past `most` characters. */
  yamlBlocks(id: NodeId, most: number): { line: LineId; lines: string[] }[] {
    const { lines } = this.report
    const blocks: { line: LineId; lines: string[] }[] = []
    let room = most
    for (const line of this.ownLines(id, Role.Output)) {
      if (room < 0) break
      if (lines.roleOf(line) === Role.Yaml) {
        const text = lines.textOf(line, 4 * most)
        blocks.at(-1)?.lines.push(text)
        room -= text.length + 1
      }
      if (lines.roleOf(line) !== Role.YamlStart) continue
      const rest = lines.textOf(line).replace(/---\s*/, '')
      blocks.push({ line, lines: rest.trim() === '' ? [] : [rest] })
    }
    return blocks
  }

  /** Its first `most` lines of output, without `# ` marks, shared indent or blank ends. */
  output(id: NodeId, most = Number.POSITIVE_INFINITY): { line: LineId; text: string }[] {
    if (!this.report.nodes.has(id, Flag.HasNotes)) return []
    const own: LineId[] = []
    for (const line of this.ownLines(id, Role.Yaml)) {
      if (this.report.lines.roleOf(line) === Role.Output && own.push(line) >= most) break
    }
    return this.asOutput(own)
  }

  asOutput(own: readonly LineId[]): { line: LineId; text: string }[] {
    const texts = own.map((line) => this.report.lines.textOf(line))
    const indent = sharedIndent(texts.filter((text) => !COMMENT_MARK.test(text)))
    const shown = texts.map((text, i) => ({
      line: own[i],
      text: COMMENT_MARK.test(text) ? text.replace(COMMENT_MARK, '') : text.slice(indent),
    }))
    const hasText = ({ text }: { text: string }): boolean => text.trim() !== ''
    return shown.slice(Math.max(0, shown.findIndex(hasText)), shown.findLastIndex(hasText) + 1)
  }
}
