import { isDigit, ZERO } from '../lines/bytes'
import type { Span } from '../lines/span'

/** A byte is a digit if its high half is 3, and still is after adding 6. */
const HIGH_HALF = 0xf0
const PAST_NINE = 0x06

function viewed(bytes: Uint8Array): { bytes: Uint8Array; view: DataView } {
  return { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) }
}

const NO_VIEW = viewed(new Uint8Array(0))

/** The prefix of the line before. Most lines repeat it with other digits, and then no pattern needs to run. */
export class LastPrefix {
  private length = 0
  /** Three words for each four bytes: the bits that are compared, their value, and `PAST_NINE` where any digit will do. */
  private words = new Int32Array(0)
  /** Lines come from a block of the log, or from a copy without escapes, in turns. */
  private latest = NO_VIEW
  private earlier = NO_VIEW

  forget(): void {
    this.length = 0
  }

  /** `prefix` is ASCII. Digits in the `fixed` ranges must repeat exactly. */
  keep(prefix: string, fixed: readonly [number, number][]): void {
    this.length = prefix.length
    this.words = new Int32Array(3 * Math.ceil(prefix.length / 4))
    for (let at = 0; at < prefix.length; at++) {
      const byte = prefix.charCodeAt(at)
      const mayVary = isDigit(byte) && !fixed.some(([start, end]) => at >= start && at < end)
      const [word, shift] = [3 * (at >> 2), 8 * (at & 3)]
      this.words[word] |= (mayVary ? HIGH_HALF : 0xff) << shift
      this.words[word + 1] |= (mayVary ? ZERO : byte) << shift
      this.words[word + 2] |= (mayVary ? PAST_NINE : 0) << shift
    }
  }

  startsLine({ bytes, start, end }: Span): boolean {
    const { length, words } = this
    if (length === 0 || end - start < length || start + length + 3 > bytes.length) return false
    const view = this.viewOf(bytes)
    for (let word = 0, at = start; word < words.length; word += 3, at += 4) {
      const found = view.getInt32(at, true)
      const mask = words[word]
      const wanted = words[word + 1]
      if ((found & mask) !== wanted || ((found + words[word + 2]) & mask) !== wanted) return false
    }
    return true
  }

  private viewOf(bytes: Uint8Array): DataView {
    if (this.latest.bytes !== bytes) {
      const { earlier } = this
      this.earlier = this.latest
      this.latest = earlier.bytes === bytes ? earlier : viewed(bytes)
    }
    return this.latest.view
  }
}
