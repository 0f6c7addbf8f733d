import { LimitError } from '../errors'
import { formatCount } from '../format'
import { LIMITS } from '../limits'
import { CR, grown, upperBound } from './bytes'
import { openJsonString } from './json-string'
import { indexBlock, TRAIT_BITS, Trait } from './line-index'
import { Span } from './span'
import { repairUtf8 } from './utf8'

/** An index into the line table. It is not the number that users see: see `Report.lineNumber`. */
export type LineId = number
export const NO_LINE: LineId = -1

/** What the parser made of a line. */
export const Role = {
  Output: 0,
  Point: 1,
  YamlStart: 2,
  Yaml: 3,
  Plan: 4,
  Version: 5,
  Pragma: 6,
  /** `# Subtest: name` */
  Announcement: 7,
  BailOut: 8,
  /** Structure with no content of its own: `...`, a brace, a heading. */
  Marker: 9,
  /** The tail of the line before, which the CI system broke in two. */
  Continuation: 10,
} as const
export type Role = (typeof Role)[keyof typeof Role]

const ROLE_BITS = 4
const WIDE_COLUMN = 0xffff

/**
 * The log's bytes, kept in the blocks in which they arrived, and one entry per line.
 * A block holds whole lines of valid UTF-8 and ends with LF. A lone CR also starts an entry, since
 * the text after it can be TAP, but not a new line number.
 *
 *   block "1..1\n50%\rok 1\n"    id  start  traits
 *                                0   0
 *                                1   5
 *                                2   9      AfterCarriageReturn
 */
export class LineTable {
  count = 0
  readonly blocks: Uint8Array[] = []
  /** The blocks as they were given. One that was not UTF-8 differs, and is kept so that its encoding can be changed. */
  readonly givenBlocks: Uint8Array[] = []
  readonly blockFirstLine: LineId[] = []
  /** The entries that follow a lone CR, ascending. */
  readonly softBreaks: LineId[] = []
  /** A line's offset in its block, and its traits. Fields share a word because fresh memory is most of what reading costs. */
  private places = new Int32Array(1024)
  /** The node that a line belongs to, and its role there. */
  private claims = new Int32Array(1024)
  /** Where the text starts in the cleaned line, after any prefix. */
  private column = new Uint16Array(1024)
  private readonly wideColumns = new Map<LineId, number>()
  /** For a line that is JSON, where the string with its text opens. Most logs never need the column. */
  private jsonOffsets = new Uint16Array(0)
  /** The block that was looked up last. Lines are nearly always read in order. */
  private recentBytes: Uint8Array = new Uint8Array(0)
  private recentFirst = 0
  private recentEnd = 0
  private readonly spare = new Span()
  private readonly tail = new Span()

  /** Indexes a block of whole lines. Returns false if it had to be read as Windows-1252. */
  append(block: Uint8Array, given = block): boolean {
    const first = this.count
    const isUtf8 = this.index(block)
    let kept = block
    if (!isUtf8) {
      this.truncate(first)
      kept = repairUtf8(block)
      this.index(kept)
    }
    this.blocks.push(kept)
    this.givenBlocks.push(given)
    this.blockFirstLine.push(first)
    return isUtf8
  }

  private index(block: Uint8Array): boolean {
    for (const piece of indexBlock(block)) {
      if (!piece) return false
      const [first, count] = [this.count, this.count + piece.places.length]
      if (count > LIMITS.lines) throw new LimitError(`more than the limit of ${formatCount(LIMITS.lines)} lines`)
      if (count > this.places.length) this.reserve(Math.max(count, 2 * first))
      this.places.set(piece.places, first)
      this.count = count
      for (let line = first; piece.hasSoftBreaks && line < count; line++)
        if (this.traitsOf(line) & Trait.AfterCarriageReturn) this.softBreaks.push(line)
    }
    return true
  }

  reserve(wanted: number): void {
    const capacity = Math.min(Math.ceil(wanted), LIMITS.lines)
    if (capacity <= this.places.length) return
    this.places = grown(this.places, capacity, this.count)
    this.claims = grown(this.claims, capacity, this.count)
    this.column = grown(this.column, capacity, this.count)
  }

  /** Forgets the lines from `count` on, which must be where a block starts. */
  truncate(count: LineId): void {
    const blocks = upperBound(this.blockFirstLine, count - 1)
    this.blocks.length = blocks
    this.givenBlocks.length = blocks
    this.blockFirstLine.length = blocks
    this.softBreaks.length = upperBound(this.softBreaks, count - 1)
    this.claims.fill(0, count, this.count)
    this.column.fill(0, count, this.count)
    this.jsonOffsets.fill(0, count)
    this.recentEnd = 0
    this.count = count
  }

  startOf(line: LineId): number {
    return this.places[line] >>> TRAIT_BITS
  }

  traitsOf(line: LineId): number {
    return this.places[line] & ((1 << TRAIT_BITS) - 1)
  }

  /** A lone CR follows it, as after each step of a progress bar. */
  isOverwritten(line: LineId): boolean {
    return line + 1 < this.count && (this.traitsOf(line + 1) & Trait.AfterCarriageReturn) !== 0
  }

  isContinued(line: LineId): boolean {
    return line + 1 < this.count && this.roleOf(line + 1) === Role.Continuation
  }

  ownerOf(line: LineId): number {
    return this.claims[line] >> ROLE_BITS
  }

  roleOf(line: LineId): Role {
    return (this.claims[line] & ((1 << ROLE_BITS) - 1)) as Role
  }

  /** The first of `owner`'s lines in the range whose role is not `skipped`, or `last + 1`. */
  nextOwnedBy(owner: number, first: LineId, last: LineId, skipped = -1): LineId {
    let line = first
    while (line <= last && (this.ownerOf(line) !== owner || this.roleOf(line) === skipped)) line++
    return line
  }

  /** The first line in the range whose text may differ from its bytes, by escapes or a split, or `to`. */
  nextDisguised(from: LineId, to: LineId): LineId {
    const { places, claims, count } = this
    const [cleaning, roleMask, continuation] = [Trait.NeedsCleaning, (1 << ROLE_BITS) - 1, Role.Continuation]
    for (let line = from; line < to; line++)
      if (places[line] & cleaning || (line + 1 < count && (claims[line + 1] & roleMask) === continuation)) return line
    return to
  }

  /** The last line in the range that starts before `offset`, or `from - 1`. The range lies in one block. */
  lastBefore(offset: number, from: LineId, to: LineId): LineId {
    let line = from
    while (line + 16 < to && this.startOf(line + 16) < offset) line += 16
    while (line < to && this.startOf(line) < offset) line++
    return line - 1
  }

  assign(line: LineId, owner: number, role: Role): void {
    this.claims[line] = (owner << ROLE_BITS) | role
  }

  /** Most ranges are so short that a loop is faster than `fill`. */
  assignAll(from: LineId, to: LineId, owner: number, role: Role): void {
    const { claims } = this
    for (let line = from; line < to; line++) claims[line] = (owner << ROLE_BITS) | role
  }

  setColumn(line: LineId, column: number): void {
    this.column[line] = Math.min(column, WIDE_COLUMN)
    if (column >= WIDE_COLUMN) this.wideColumns.set(line, column)
  }

  /** Counts more of the line's start as its prefix. */
  widenColumn(line: LineId, by: number): void {
    this.setColumn(line, this.columnOf(line) + by)
  }

  /** From now on, the line's cleaned text is the JSON string that opens at `offset`. */
  setJsonOffset(line: LineId, offset: number): void {
    const { length } = this.jsonOffsets
    if (line >= length) this.jsonOffsets = grown(this.jsonOffsets, this.places.length, length)
    this.jsonOffsets[line] = offset
    this.places[line] |= Trait.NeedsCleaning
  }

  /** `column` must fit in 16 bits. */
  setColumns(from: LineId, to: LineId, column: number): void {
    this.column.fill(column, from, to)
  }

  columnOf(line: LineId): number {
    return this.column[line] === WIDE_COLUMN ? (this.wideColumns.get(line) ?? 0) : this.column[line]
  }

  blockOf(line: LineId): number {
    const block = upperBound(this.blockFirstLine, line) - 1
    this.recentBytes = this.blocks[block]
    this.recentFirst = this.blockFirstLine[block]
    this.recentEnd = this.endOfBlock(block)
    return block
  }

  endOfBlock(block: number): LineId {
    return block + 1 < this.blockFirstLine.length ? this.blockFirstLine[block + 1] : this.count
  }

  /**
   * Copies as many lines of one block as fit into `text`, from `first` on, and their entries into `places`, with one more
   * for the end of the last. `base` is where the text stood in its block.
   */
  copyWindow(first: LineId, text: Uint8Array, places: Int32Array): { count: number; base: number } {
    const block = this.blockOf(first)
    const [bytes, blockEnd, base] = [this.blocks[block], this.endOfBlock(block), this.startOf(first)]
    const offsetOf = (line: LineId): number => (line < blockEnd ? this.startOf(line) : bytes.length)
    let end = Math.min(blockEnd, first + places.length - 1)
    const limit = base + text.length
    if (offsetOf(end) > limit)
      end = first + upperBound(this.places.subarray(first, end), ((limit + 1) << TRAIT_BITS) - 1) - 1
    text.set(bytes.subarray(base, offsetOf(end)))
    places.set(this.places.subarray(first, end))
    places[end - first] = offsetOf(end) << TRAIT_BITS
    return { count: end - first, base }
  }

  /** The line as it was given, without its line end. */
  loadRaw(line: LineId, span: Span): void {
    if (line < this.recentFirst || line >= this.recentEnd) this.blockOf(line)
    const bytes = this.recentBytes
    const start = this.startOf(line)
    let end = (line + 1 < this.recentEnd ? this.startOf(line + 1) : bytes.length) - 1
    while (end > start && bytes[end - 1] === CR) end--
    if (span.bytes !== bytes) span.bytes = bytes
    span.mayHaveHash = (this.traitsOf(line) & Trait.HasHash) !== 0
    span.start = start
    span.end = end
  }

  loadClean(line: LineId, span: Span): void {
    this.loadRaw(line, span)
    if (this.traitsOf(line) & Trait.NeedsCleaning) this.clean(line, span)
  }

  private clean(line: LineId, span: Span): void {
    if (line < this.jsonOffsets.length && this.jsonOffsets[line] > 0) openJsonString(span, this.jsonOffsets[line])
    span.clean()
  }

  /** The line as the parser read it: without escapes or prefix, and with its continuations. */
  loadContent(line: LineId, span: Span): void {
    this.loadClean(line, span)
    if (this.isContinued(line)) this.joinContinuations(line, span)
    // The `# ` marks of a quoted program are part of the prefix, and may lie in a continuation.
    span.start = Math.min(span.end, span.start + this.columnOf(line))
  }

  textOf(line: LineId, mostBytes?: number): string {
    this.loadContent(line, this.spare)
    return this.spare.text(this.spare.start, mostBytes)
  }

  joinContinuations(line: LineId, span: Span): void {
    const tails: Uint8Array[] = []
    for (let next = line + 1; next < this.count && this.roleOf(next) === Role.Continuation; next++) {
      this.loadClean(next, this.tail)
      tails.push(this.tail.bytes.slice(this.tail.start + this.columnOf(next), this.tail.end))
    }
    span.append(tails)
  }
}
