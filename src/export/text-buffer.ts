import { encode, grown, ZERO } from '../lines/bytes'

const FULL_BYTES = 1 << 18
const MOST_BYTES_PER_UNIT = 3
const encoder = new TextEncoder()

/** By byte: whether it may be copied as it is. No character that needs escaping starts with one of these. */
export function safeBytes(escapedAscii: string): Uint8Array {
  // These start the control characters, the marks that reorder text, and the non-characters.
  const leads = [0x7f, 0xc2, 0xd8, 0xe2, 0xef]
  return Uint8Array.from({ length: 256 }, (_, byte) =>
    Number(byte >= 0x20 && !leads.includes(byte) && !escapedAscii.includes(String.fromCharCode(byte))),
  )
}

/** Gathers text as UTF-8, so that copying from a log makes no string for each line. */
export class TextBuffer {
  /** Lowering it takes back what was added. */
  length = 0
  private bytes = new Uint8Array(2 * FULL_BYTES)
  private words = new DataView(this.bytes.buffer)

  get isFull(): boolean {
    return this.length >= FULL_BYTES
  }

  take(): Uint8Array<ArrayBuffer> {
    const taken = this.bytes.slice(0, this.length)
    this.length = 0
    return taken
  }

  /** Adds the texts, and gives up its bytes whenever it is full. */
  *drain(texts: Iterable<string>): Generator<Uint8Array<ArrayBuffer>> {
    for (const text of texts) {
      this.addText(text)
      if (this.isFull) yield this.take()
    }
  }

  /** Returns where `size` more bytes go. */
  private extend(size: number): number {
    const at = this.length
    this.length += size
    if (this.length + 4 > this.bytes.length) {
      this.bytes = grown(this.bytes, 2 * this.length, at)
      this.words = new DataView(this.bytes.buffer)
    }
    return at
  }

  add({ words, length }: Phrase): void {
    const at = this.extend(length)
    for (let word = 0; word < words.length; word++) this.words.setInt32(at + 4 * word, words[word], true)
  }

  addText(text: string): void {
    const at = this.extend(MOST_BYTES_PER_UNIT * text.length)
    this.length = at + encoder.encodeInto(text, this.bytes.subarray(at)).written
  }

  addAscii(text: string): void {
    const at = this.extend(text.length)
    for (let index = 0; index < text.length; index++) this.bytes[at + index] = text.charCodeAt(index)
  }

  /** As JSON writes it. Most times have six decimals at most, and then need no string, which is slow to make. */
  addNumber(value: number): void {
    const millionths = Math.round(value * 1e6)
    if (!(value >= 0 && value < 1e9 && millionths / 1e6 === value)) {
      this.addAscii(JSON.stringify(value))
      return
    }
    const whole = Math.floor(value)
    this.addWhole(whole)
    if (whole === value) return
    this.addAscii('.')
    this.addDigits(millionths - whole * 1e6, 6)
    while (this.bytes[this.length - 1] === ZERO) this.length--
  }

  /** `whole` is from 0 to 2 ** 31 - 1. */
  addWhole(whole: number): void {
    let digits = 1
    for (let limit = 10; whole >= limit; limit *= 10) digits++
    this.addDigits(whole, digits)
  }

  private addDigits(whole: number, digits: number): void {
    const first = this.extend(digits)
    for (let at = first + digits - 1, rest = whole | 0; at >= first; at--, rest = (rest / 10) | 0)
      this.bytes[at] = ZERO + (rest % 10)
  }

  /** Returns false if a byte is not safe. It has then added all of them even so. */
  copy(source: Uint8Array, start: number, end: number, isSafe: Uint8Array): boolean {
    const shift = this.extend(end - start) - start
    const { bytes } = this
    let allSafe = 1
    for (let at = start; at < end; at++) {
      const byte = source[at]
      bytes[at + shift] = byte
      allSafe &= isSafe[byte]
    }
    return allSafe === 1
  }
}

/** Text that is added again and again, kept in a form that is copied four bytes at a time. */
export class Phrase {
  readonly length: number
  readonly words: Int32Array

  constructor(text: string) {
    const bytes = encode(`${text}   `)
    const view = new DataView(bytes.buffer, bytes.byteOffset)
    this.length = bytes.length - 3
    this.words = Int32Array.from({ length: bytes.length >> 2 }, (_, word) => view.getInt32(4 * word, true))
  }
}
