import { NodeText } from '../details/node-text'
import { HASH, skipBlanks } from '../lines/bytes'
import { type LineId, Role, Trait } from '../lines/line-table'
import { Span } from '../lines/span'
import { Kind } from '../report/node-table'
import type { Report } from '../report/report'
import { Needle } from './needle'
import { patternFor } from './query'

/** Where a node holds the text. */
export const Hit = { InName: 1, Elsewhere: 2 } as const

/** Work that pauses now and then, so that its caller can drop it. */
export type Pausable<T> = Generator<void, T>

const LINES_PER_SLICE = 1 << 15
const MOST_DECODED_BYTES = 64 << 20

class Search {
  readonly hits: Uint8Array
  private readonly text: NodeText
  private readonly span = new Span()
  private readonly pattern: RegExp
  /** The longest part of the term that the log must hold byte for byte. `#` and `\` may be escaped there. */
  private readonly needle: Needle
  /** The needle is the whole term, so a match of bytes needs no second look as text. */
  private readonly isExact: boolean
  private readonly isAscii: boolean

  constructor(
    private readonly report: Report,
    term: string,
  ) {
    const longest = term.split(/[^ -~]|[#\\]/).reduce((a, b) => (b.length > a.length ? b : a))
    this.hits = new Uint8Array(report.nodes.count)
    this.text = new NodeText(report)
    this.pattern = patternFor([term])
    this.needle = new Needle(longest)
    this.isExact = longest === term && !report.excerpt
    this.isAscii = !/[^\0-\x7f]/.test(term)
  }

  /** Scans the block's bytes as a whole, and looks only at the lines that hold the needle or hide it in escapes. */
  scan(block: number, from: LineId, to: LineId): void {
    const { lines } = this.report
    const bytes = lines.blocks[block]
    const end = to < lines.endOfBlock(block) ? lines.startOf(to) : bytes.length
    let found = this.needle.find(bytes, lines.startOf(from), end)
    for (let line = from; line < to; line++) {
      const lineEnd = line + 1 < to ? lines.startOf(line + 1) : end
      const holdsNeedle = found >= 0 && found <= lineEnd
      if (holdsNeedle || lines.traitsOf(line) & Trait.NeedsCleaning) this.inspect(line)
      if (holdsNeedle) found = this.needle.find(bytes, lineEnd, end)
    }
  }

  private inspect(line: LineId): void {
    const { lines } = this.report
    const owner = lines.ownerOf(line)
    const role = lines.roleOf(line)
    if (owner >= this.hits.length || this.hits[owner] & Hit.InName) return
    if (!this.isAscii && !(lines.traitsOf(line) & Trait.NonAscii)) return
    if (role === Role.Point || role === Role.Announcement) {
      this.inspectName(owner)
    } else if (this.hits[owner] === 0 && role !== Role.Marker && role !== Role.Version && role !== Role.Pragma) {
      const { span } = this
      lines.loadContent(line, span)
      const start =
        role === Role.Plan
          ? span.bytes.subarray(0, span.end).indexOf(HASH, span.start)
          : skipBlanks(span.bytes, span.start)
      if (start < 0 || this.needle.find(span.bytes, start, span.end) < 0) return
      if (this.isExact || this.pattern.test(span.text(start, MOST_DECODED_BYTES))) this.hits[owner] |= Hit.Elsewhere
    }
  }

  private inspectName(id: number): void {
    const { text, needle, hits } = this
    const { point, span } = text
    if (this.isExact && text.loadPoint(id) && point.nameEnd > point.nameStart) {
      if (needle.find(span.bytes, point.nameStart, point.nameEnd) >= 0) hits[id] |= Hit.InName
      else if (needle.find(span.bytes, point.nameEnd, point.reasonEnd) >= 0) hits[id] |= Hit.Elsewhere
    } else if (this.pattern.test(text.name(id))) {
      hits[id] |= Hit.InName
    } else if (this.pattern.test(text.reason(id))) {
      hits[id] |= Hit.Elsewhere
    }
  }

  /** The text that no line spells out, and the names of groups. */
  scanTables(): void {
    const { nodes, names, reasons, problems } = this.report
    const { hits, pattern } = this
    for (const [id, name] of names) if (pattern.test(name) && !this.text.isImplied(id)) hits[id] |= Hit.InName
    for (const [id, reason] of reasons) if (pattern.test(reason)) hits[id] |= Hit.Elsewhere
    for (const [id, list] of problems) if (list.some(({ message }) => pattern.test(message))) hits[id] |= Hit.Elsewhere
    const kinds = nodes.kind.subarray(0, hits.length)
    for (let id = kinds.indexOf(Kind.Group); id >= 0; id = kinds.indexOf(Kind.Group, id + 1)) {
      if (pattern.test(this.text.name(id))) hits[id] |= Hit.InName
    }
  }
}

/** For each node, where it holds `term`. Case is ignored. */
export function* searchText(report: Report, term: string): Pausable<Uint8Array> {
  const search = new Search(report, term)
  const { lines, linesRead } = report
  let sincePause = 0
  for (let from = 0; from < Math.min(linesRead, lines.count); ) {
    const block = lines.blockOf(from)
    const to = Math.min(lines.endOfBlock(block), from + LINES_PER_SLICE, linesRead)
    search.scan(block, from, to)
    sincePause += to - from
    from = to
    if (sincePause < LINES_PER_SLICE) continue
    sincePause = 0
    yield
  }
  search.scanTables()
  return search.hits
}
