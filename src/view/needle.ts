import { encode } from '../lines/bytes'
import { SIMD } from '../lines/simd'

const FOLDED = Uint8Array.from({ length: 256 }, (_, byte) => (byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte))

const PIECE = 1 << 16

/** Finds ASCII text in bytes, ignoring case, by Horspool's method. */
export class Needle {
  private readonly text: Uint8Array
  private readonly shift = new Uint16Array(256)

  constructor(text: string) {
    this.text = encode(text.toLowerCase())
    this.shift.fill(this.text.length)
    for (let byte = 0; byte < 256; byte++) {
      const last = this.text.subarray(0, -1).lastIndexOf(FOLDED[byte])
      if (last >= 0) this.shift[byte] = this.text.length - 1 - last
    }
  }

  /** The end of every match in the range, ascending, in pieces. Each piece must be used before the next is asked for. */
  *findAll(bytes: Uint8Array, start: number, end: number, simd = SIMD): Generator<ArrayLike<number>> {
    const size = this.text.length
    if (simd && size > 0 && size <= simd.longestNeedle) {
      // The windows overlap, so that a match across two of them is in the second.
      for (let from = start; from < end; from += simd.window - size + 1)
        yield simd.findAll(bytes, from, Math.min(end, from + simd.window), this.text)
      return
    }
    const found: number[] = []
    for (let at = this.find(bytes, start, end); at >= 0; at = this.find(bytes, at - Math.max(0, size - 1), end))
      if (found.push(at) === PIECE) yield found.splice(0)
    yield found
  }

  get isEmpty(): boolean {
    return this.text.length === 0
  }

  /** The end of the first match in the range, or -1. An empty needle matches at once. */
  find(bytes: Uint8Array, start: number, end: number): number {
    const { text, shift } = this
    const last = text.length - 1
    if (last < 0) return start < end ? start + 1 : -1
    for (let at = start + last; at < end; at += shift[bytes[at]]) {
      let matched = 0
      while (matched <= last && FOLDED[bytes[at - matched]] === text[last - matched]) matched++
      if (matched > last) return at + 1
    }
    return -1
  }
}
