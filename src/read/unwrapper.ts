import { findJsonString } from '../lines/json-string'
import { Trait } from '../lines/line-index'
import { type LineId, type LineTable, Role } from '../lines/line-table'
import { Span } from '../lines/span'
import type { Prefix } from '../producers/producer'
import type { ReportBuilder } from '../report/builder'
import type { NodeId } from '../report/node-table'
import type { PrefixRanges } from '../skim/lexer'
import { PLAIN_TAP } from '../tap/syntax'
import { PrefixPeeler } from './prefix-peeler'
import { NO_PREFIX } from './prefix-ranges'

/** Longer than the prefix of a line that continues another. */
const CONTINUATION_WINDOW = 40

/** From this line on, these prefixes are peeled. Earlier lines keep theirs, however often they are read. */
interface Stretch {
  from: LineId
  peeler: PrefixPeeler
}

/** Gives the content of a file's lines: without escapes or prefixes, and joined where a CI system broke them. */
export class Unwrapper {
  hasLayers = false
  /** Of the line that was loaded last. */
  label = ''
  streamName = ''
  dialect = PLAIN_TAP
  lengthBeforeLabel = 0
  private readonly lines: LineTable
  private readonly stretches: Stretch[] = [{ from: 0, peeler: new PrefixPeeler([]) }]
  private newest = this.stretches[0]
  private readonly spare = new Span()

  constructor(
    private readonly builder: ReportBuilder,
    private readonly file: NodeId,
  ) {
    this.lines = builder.report.lines
  }

  get layers(): readonly Prefix[] {
    return this.newest.peeler.layers
  }

  /** The first line that has all of `layers` peeled. */
  get newestFrom(): LineId {
    return this.newest.from
  }

  /** Returns false if the layers were all known. */
  adopt(layers: readonly Prefix[], from: LineId): boolean {
    const peeler = this.newest.peeler.with(layers)
    if (!peeler) return false
    while (this.stretches.length > 1 && this.stretches[this.stretches.length - 1].from >= from) this.stretches.pop()
    this.newest = { from, peeler }
    this.stretches.push(this.newest)
    this.hasLayers = true
    return true
  }

  private peelerAt(line: LineId): PrefixPeeler {
    return line >= this.newest.from
      ? this.newest.peeler
      : (this.stretches.findLast(({ from }) => from <= line) as Stretch).peeler
  }

  /** Marks the lines that continue this one. Returns false if the next line must arrive before that is known. */
  isWhole(line: LineId, isLast: boolean): boolean {
    const { lines, spare } = this
    const { layers } = this.peelerAt(line)
    const continuation = layers.length > 0 ? layers[0].continuation : undefined
    if (!continuation || lines.roleOf(line) === Role.Continuation) return true
    for (let next = line + 1; next < lines.count; next++) {
      lines.loadClean(next, spare)
      const prefix = continuation.exec(spare.text(spare.start, CONTINUATION_WINDOW))
      if (!prefix?.[2]) return true
      let stamped = line
      while (lines.traitsOf(stamped) & Trait.AfterCarriageReturn) stamped--
      lines.loadClean(stamped, spare)
      // The rest of a line of the other output stays a line of its own, with its mark, so it is never taken for TAP.
      if (continuation.exec(spare.text(spare.start, CONTINUATION_WINDOW))?.[1] !== prefix[1]) return true
      this.builder.assignForNow(next, this.file, Role.Continuation)
      lines.setColumn(next, prefix[0].length)
    }
    return isLast
  }

  /** The last line's prefix, if it is under this label and the next line need only repeat it to have it peeled. */
  repeatedPrefix(label: string): PrefixRanges | undefined {
    const { peeler } = this.newest
    if (!this.hasLayers) return NO_PREFIX
    return peeler.label === label && peeler.jsonKeys.length === 0 ? peeler.last : undefined
  }

  private openJson(line: LineId, keys: Uint8Array[]): void {
    this.lines.loadRaw(line, this.spare)
    const offset = keys.map((key) => findJsonString(this.spare, key)).find((found) => found > 0)
    if (offset) this.lines.setJsonOffset(line, offset)
  }

  /** Leaves the line's content in `span`. */
  load(line: LineId, span: Span): void {
    const { lines } = this
    const peeler = this.peelerAt(line)
    if (peeler.jsonKeys.length > 0) this.openJson(line, peeler.jsonKeys)
    lines.loadClean(line, span)
    if (peeler.layers.length > 0) peeler.peel(span)
    lines.setColumn(line, peeler.length)
    span.start += peeler.length
    this.lengthBeforeLabel = peeler.lengthBeforeLabel
    this.dialect = peeler.dialect
    // A label stands only at the start of a line, not again after a lone CR.
    if (peeler.label !== this.label && !(peeler.label === '' && lines.traitsOf(line) & Trait.AfterCarriageReturn)) {
      this.label = peeler.label
      this.streamName = peeler.streamName
    }
    if (peeler.layers.length > 0 && lines.isContinued(line)) lines.joinContinuations(line, span)
  }
}
