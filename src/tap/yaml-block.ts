import { DOT, encode, readDecimal, skipBlanks, startsWith, startsWithAny } from '../lines/bytes'
import type { Span } from '../lines/span'
import type { ReportBuilder } from '../report/builder'
import { Flag, NO_NODE, type NodeId } from '../report/node-table'
import type { Syntax } from './syntax'

const DURATION = encode('duration_ms:')
const UNKNOWN = -1

/** Tracks where a YAML block may open and where it ends. Its content is parsed later, on demand. */
export class YamlBlock {
  isOpen = false
  /** The node that a block here would belong to. */
  owner: NodeId = NO_NODE
  /** The indent of the line that the block follows. */
  ownerIndent = 0
  /** No other line has come since that line. */
  isAdjacent = false
  /** The `# ` marks in front of the block, if it is a quoted program's. */
  marks = 0
  private isOfTest = false
  private indent = 0
  private keyIndent = UNKNOWN
  private hasNotes = false

  allow(owner: NodeId, ownerIndent: number, isOfTest: boolean): void {
    this.owner = owner
    this.ownerIndent = ownerIndent
    this.isOfTest = isOfTest
    this.isAdjacent = true
  }

  forbid(): void {
    this.owner = NO_NODE
    this.isOpen = false
  }

  /** `--- text` opens a block only straight after its owner; further on it is a diff's header or a heading. */
  tryOpen(span: Span, at: number, indent: number, marks: number): boolean {
    if (this.owner === NO_NODE || indent <= this.ownerIndent) return false
    if (!this.isAdjacent && skipBlanks(span.bytes, at + 3) < span.end) return false
    this.isOpen = true
    this.isAdjacent = false
    this.indent = indent
    this.marks = marks
    this.keyIndent = UNKNOWN
    this.hasNotes = false
    return true
  }

  /** Returns true, and closes the block, if this line is its `...`. */
  tryClose({ bytes, end }: Span, at: number, indent: number): boolean {
    if (bytes[at] !== DOT || indent > this.indent || bytes[at + 1] !== DOT || bytes[at + 2] !== DOT) return false
    this.isOpen = skipBlanks(bytes, at + 3) < end
    return !this.isOpen
  }

  /** Takes `duration_ms` now, so that showing a time needs no YAML parser. */
  readLine({ bytes, end }: Span, at: number, indent: number, builder: ReportBuilder, syntax: Syntax): void {
    if (at >= end) return
    if (this.keyIndent === UNKNOWN) this.keyIndent = indent
    if (indent === this.keyIndent && this.isOfTest && startsWith(bytes, at, DURATION)) {
      builder.setDuration(this.owner, readDecimal(bytes, skipBlanks(bytes, at + DURATION.length)))
    } else if (!this.hasNotes && !startsWithAny(bytes, at, syntax.routineYaml)) {
      this.hasNotes = true
      builder.addFlags(this.owner, Flag.HasNotes)
    }
  }
}
