import { encode, isLetter, startsWith } from './bytes'

interface Clue<T> {
  bytes: Uint8Array
  /** Where in the clue the pair of bytes stands under which it is filed. */
  offset: number
  value: T
}

const PAIRS = 1 << 16
const COMMON = /[a-z ]/g

/** Of a clue's runs of three bytes, the one least like prose. */
function rarestOffset(text: string): number {
  const commonness = (at: number): number => text.slice(at, at + 3).match(COMMON)?.length ?? 0
  let best = 0
  for (let at = 1; at + 3 <= text.length; at++) if (commonness(at) < commonness(best)) best = at
  return best
}

function pairAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8)
}

/** Four bytes folded into a pair's range. Many clues start with the same two, such as `# `. */
function quadAt(bytes: Uint8Array, at: number): number {
  return (pairAt(bytes, at) + 40503 * pairAt(bytes, at + 2)) & (PAIRS - 1)
}

/** Clues by a pair of bytes. */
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

  /** `text` is ASCII, two bytes or more, and not found as the tail of a word. Two pairs are filed, so `find` can step by two. */
  addAnywhere(text: string, value: T): void {
    const offset = rarestOffset(text)
    this.anywhere.add({ bytes: encode(text), offset, value })
    this.anywhere.add({ bytes: encode(text), offset: offset + 1, value })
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
      const list = listOf[pairAt(bytes, at)]
      if (list !== 0) found = collect(lists[list], bytes, start, at, found)
    }
    return found
  }

  /** Passes over four pairs at a time while none of them is filed. */
  private skip(from: number, end: number): number {
    const { words } = this
    const { isFiled } = this.anywhere
    const last = Math.min(end, this.bytes.length - 7)
    let at = from
    for (; at < last; at += 8) {
      const low = words.getInt32(at, true)
      const high = words.getInt32(at + 4, true)
      if (isFiled[low & 0xffff] | isFiled[low >>> 16] | isFiled[high & 0xffff] | isFiled[high >>> 16]) break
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
