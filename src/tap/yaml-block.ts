import { DOT, encode, readDecimal, skipBlanks, startsWith, startsWithAny } from '../lines/bytes'
import type { Span } from '../lines/span'
import type { ReportBuilder } from '../report/builder'
import { Flag, NO_NODE, type NodeId } from '../report/node-table'
import type { Syntax } from './syntax'

export const DURATION_KEY = encode('duration_ms:')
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

  /** Indented text is the test's own report, and a `---` inside it opens nothing. */
  passText(indent: number): void {
    this.isAdjacent = false
    if (indent > this.ownerIndent + 1) this.forbid()
  }

  /** `--- text` opens a block only straight after its owner; further on it is a diff's header or a heading. */
  tryOpen(span: Span, at: number, indent: number, marks: number): boolean {
    return (this.isAdjacent || skipBlanks(span.bytes, at + 3) >= span.end) && this.tryOpenBare(indent, marks)
  }

  tryOpenBare(indent: number, marks: number): boolean {
    if (this.owner === NO_NODE || indent <= this.ownerIndent) return false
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
    const hasDots = bytes[at] === DOT && bytes[at + 1] === DOT && bytes[at + 2] === DOT
    return hasDots && skipBlanks(bytes, at + 3) >= end && this.closeAt(indent)
  }

  /** Returns false if a `...` at this indent is only a part of a value. */
  closeAt(indent: number): boolean {
    this.isOpen = indent > this.indent
    return !this.isOpen
  }

  readLine({ bytes, end }: Span, at: number, indent: number, builder: ReportBuilder, syntax: Syntax): void {
    if (at >= end) return
    if (startsWith(bytes, at, DURATION_KEY))
      this.readDuration(indent, readDecimal(bytes, skipBlanks(bytes, at + DURATION_KEY.length)), builder)
    else this.readOther(indent, startsWithAny(bytes, at, syntax.routineYaml), builder)
  }

  /** `duration_ms` is taken now, so that showing a time needs no YAML parser. */
  readDuration(indent: number, ms: number, builder: ReportBuilder): void {
    if (this.keyIndent === UNKNOWN) this.keyIndent = indent
    if (indent === this.keyIndent && this.isOfTest) builder.setDuration(this.owner, ms)
    else this.readOther(indent, false, builder)
  }

  readOther(indent: number, isRoutine: boolean, builder: ReportBuilder): void {
    if (this.keyIndent === UNKNOWN) this.keyIndent = indent
    if (this.hasNotes || isRoutine) return
    this.hasNotes = true
    builder.addFlags(this.owner, Flag.HasNotes)
  }
}
