import { encode, isLetter, startsWith } from './bytes'

interface Clue<T> {
  bytes: Uint8Array
  /** Where in the clue the bytes stand under which it is filed. */
  offset: number
  value: T
}

const PAIRS = 1 << 16
const COMMON = /[a-z ]/g

/** Of a clue's runs of `size` bytes, the one least like prose. */
export function rarestOffset(text: string, size: number): number {
  const commonness = (at: number): number => text.slice(at, at + size).match(COMMON)?.length ?? 0
  let best = 0
  for (let at = 1; at + size <= text.length; at++) if (commonness(at) < commonness(best)) best = at
  return best
}

/** A word's first three bytes, folded into a pair's range. */
function tripleIn(word: number): number {
  return Math.imul(word << 8, 0x9e3779b1) >>> 16
}

function pairAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8)
}

/** Four bytes folded into a pair's range. Many clues start with the same two, such as `# `. */
function quadAt(bytes: Uint8Array, at: number): number {
  return (pairAt(bytes, at) + 40503 * pairAt(bytes, at + 2)) & (PAIRS - 1)
}

/** Clues by a pair of bytes, or by more that are folded into a pair's range. */
class PairIndex<T> {
  readonly isFiled = new Uint8Array(PAIRS)
  readonly listOf = new Uint16Array(PAIRS)
  readonly lists: Clue<T>[][] = [[]]

  /** A pair that would reach past the clue's end is filed under every second byte. */
  add(clue: Clue<T>): void {
    const [first, second] = clue.bytes.subarray(clue.offset)
    const seconds = second === undefined ? Array.from({ length: 256 }, (_, byte) => byte) : [second]
    this.file(
      clue,
      seconds.map((byte) => first | (byte << 8)),
    )
  }

  file(clue: Clue<T>, pairs: number[]): void {
    const extended = new Map<number, number>()
    for (const pair of pairs) {
      const list = this.listOf[pair]
      if (!extended.has(list)) extended.set(list, this.lists.push([...this.lists[list], clue]) - 1)
      this.listOf[pair] = extended.get(list) as number
      this.isFiled[pair] = 1
    }
  }
}

/** Finds which of many short texts a line starts with or holds, on its bytes, so that other lines are never decoded. */
export class Clues<T> {
  private readonly shortStarts = new PairIndex<T>()
  private readonly longStarts = new PairIndex<T>()
  private readonly anywhere = new PairIndex<T>()
  private bytes: Uint8Array = new Uint8Array(0)
  private words: DataView = new DataView(this.bytes.buffer)

  addStart(text: string, value: T): void {
    const clue = { bytes: encode(text), offset: 0, value }
    if (clue.bytes.length < 4) this.shortStarts.add(clue)
    else this.longStarts.file(clue, [quadAt(clue.bytes, 0)])
  }

  /** `text` is ASCII, two bytes or more, and not found as the tail of a word. It is filed twice, so `find` can step by two. */
  addAnywhere(text: string, value: T): void {
    const bytes = encode(text)
    const first = bytes.length === 2 ? -1 : rarestOffset(text, 4)
    for (const offset of [first, first + 1]) {
      // Of three bytes, one may lie outside a short clue, and can then be any.
      const keyWith = (any: number): number =>
        tripleIn((bytes[offset] ?? any) | (bytes[offset + 1] << 8) | ((bytes[offset + 2] ?? any) << 16))
      const isInside = offset >= 0 && offset + 3 <= bytes.length
      this.anywhere.file(
        { bytes, offset, value },
        Array.from({ length: isInside ? 1 : 256 }, (_, any) => keyWith(any)),
      )
    }
  }

  /** The values of the clues in the range, each once, or nothing. `bytes[end]` must exist. */
  find(bytes: Uint8Array, start: number, end: number): T[] | undefined {
    const short = this.shortStarts.listOf[pairAt(bytes, start)]
    const long = end - start < 4 ? 0 : this.longStarts.listOf[quadAt(bytes, start)]
    let found = short === 0 ? undefined : collect(this.shortStarts.lists[short], bytes, start, start, undefined)
    if (long !== 0) found = collect(this.longStarts.lists[long], bytes, start, start, found)
    const { listOf, lists } = this.anywhere
    if (bytes !== this.bytes) {
      this.bytes = bytes
      this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    }
    for (let at = this.skip(start, end); at < end; at = this.skip(at + 2, end)) {
      const list = listOf[tripleIn(pairAt(bytes, at) | (bytes[at + 2] << 16))]
      if (list !== 0) found = collect(lists[list], bytes, start, at, found)
    }
    return found
  }

  /** Passes over eight bytes at a time while nothing in them is filed. */
  private skip(from: number, end: number): number {
    const { words } = this
    const { isFiled } = this.anywhere
    const last = Math.min(end, this.bytes.length - 9)
    let at = from
    for (; at < last; at += 8) {
      const low = isFiled[tripleIn(words.getInt32(at, true))] | isFiled[tripleIn(words.getInt32(at + 2, true))]
      if (low | isFiled[tripleIn(words.getInt32(at + 4, true))] | isFiled[tripleIn(words.getInt32(at + 6, true))]) break
    }
    return at
  }
}

function collect<T>(
  clues: Clue<T>[],
  bytes: Uint8Array,
  start: number,
  at: number,
  found: T[] | undefined,
): T[] | undefined {
  let all = found
  for (let i = 0; i < clues.length; i++) {
    const { bytes: clue, offset, value } = clues[i]
    const from = at - offset
    if (from < start || !startsWith(bytes, from, clue) || all?.includes(value)) continue
    if (from > start && isLetter(clue[0]) && isLetter(bytes[from - 1])) continue
    all ??= []
    all.push(value)
  }
  return all
}
