import { encode } from '../lines/bytes'

const FOLDED = Uint8Array.from({ length: 256 }, (_, byte) => (byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte))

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
