import { NodeText } from '../details/node-text'
import { HASH, skipBlanks } from '../lines/bytes'
import { Trait } from '../lines/line-index'
import { type LineId, Role } from '../lines/line-table'
import { Span } from '../lines/span'
import type { Pausable } from '../pausable'
import { Kind } from '../report/node-table'
import type { Report } from '../report/report'
import { literalPartOf, scanLines } from './line-scan'
import { Needle } from './needle'
import { patternFor } from './query'

/** Where a node holds the text. */
export const Hit = { InName: 1, Elsewhere: 2 } as const

const MOST_DECODED_BYTES = 64 << 20

class Search {
  readonly hits: Uint8Array
  private readonly text: NodeText
  private readonly span = new Span()
  private readonly pattern: RegExp
  readonly needle: Needle
  /** The needle is the whole term, so a match of bytes needs no second look as text. */
  private readonly isExact: boolean
  private readonly isAscii: boolean

  constructor(
    private readonly report: Report,
    term: string,
  ) {
    const longest = literalPartOf(term)
    this.hits = new Uint8Array(report.nodes.count)
    this.text = new NodeText(report)
    this.pattern = patternFor([term])
    this.needle = new Needle(longest)
    this.isExact = longest === term && !report.excerpt
    this.isAscii = !/[^\0-\x7f]/.test(term)
  }

  inspect(line: LineId): void {
    const { lines } = this.report
    const owner = lines.ownerOf(line)
    const role = lines.roleOf(line)
    if (owner >= this.hits.length || this.hits[owner] & Hit.InName) return
    if (!this.isAscii && !(lines.traitsOf(line) & Trait.NonAscii) && !lines.isContinued(line)) return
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
  yield* scanLines(report, search.needle, (line) => search.inspect(line))
  search.scanTables()
  return search.hits
}

/** The lines that hold any of the terms, ascending. A match across a line that CI split counts for its first part. */
export function* searchLines(report: Report, terms: string[], hidesPrefixes: boolean): Pausable<Int32Array> {
  const { lines } = report
  const span = new Span()
  const found = new Uint8Array(report.linesRead)
  let count = 0
  for (const term of terms) {
    const literal = literalPartOf(term)
    const [needle, pattern] = [new Needle(literal), patternFor([term])]
    const holds = (start: number): boolean =>
      needle.find(span.bytes, start, span.end) >= 0 &&
      (literal === term || pattern.test(span.text(start, MOST_DECODED_BYTES)))
    const holdsAlone = (line: LineId): boolean => {
      lines.loadClean(line, span)
      return holds(span.start + (hidesPrefixes ? lines.columnOf(line) : 0))
    }
    const holdsJoined = (line: LineId): boolean => {
      if (!lines.isContinued(line) || lines.roleOf(line) === Role.Continuation) return false
      for (let part = line; lines.isContinued(part); part++) if (holdsAlone(part + 1)) return false
      lines.loadContent(line, span)
      return holds(span.start)
    }
    yield* scanLines(report, needle, (line) => {
      if (found[line] !== 0 || !(holdsAlone(line) || holdsJoined(line))) return
      found[line] = 1
      count++
    })
  }
  let line = -1
  return new Int32Array(count).map(() => {
    line = found.indexOf(1, line + 1)
    return line
  })
}
