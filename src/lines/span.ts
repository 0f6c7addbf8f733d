import { concat, decode, LF } from './bytes'
import { stripEscapes } from './escapes'

const LINE_END = Uint8Array.of(LF)
const NO_ROOM = new Uint8Array(0)

/**
 * One line's bytes, reused from line to line so that reading allocates nothing.
 * `bytes[end]` is always CR or LF, which lets scanning loops run without a bounds check.
 */
export class Span {
  bytes: Uint8Array = LINE_END
  start = 0
  end = 0
  /** Without a `#` there is no directive to look for. */
  mayHaveHash = true
  private scratch: Uint8Array = NO_ROOM

  text(from = this.start, most = Number.POSITIVE_INFINITY): string {
    return decode(this.bytes, from, Math.min(this.end, from + most))
  }

  /** Drops terminal escapes, into a copy: the log's own bytes never change. */
  clean(): void {
    if (this.scratch.length <= this.end - this.start) this.scratch = new Uint8Array(this.end - this.start + 256)
    this.end = stripEscapes(this.bytes, this.start, this.end, this.scratch)
    this.scratch[this.end] = LF
    this.bytes = this.scratch
    this.start = 0
  }

  append(tails: readonly Uint8Array[]): void {
    this.bytes = concat([this.bytes.subarray(this.start, this.end), ...tails, LINE_END])
    this.mayHaveHash = true
    this.start = 0
    this.end = this.bytes.length - 1
  }
}
