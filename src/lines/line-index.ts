import { CR, ESC, grown, HASH, LF } from './bytes'
import { SIMD } from './simd'
import { sequenceLength } from './utf8'

export const Trait = { NeedsCleaning: 1, NonAscii: 2, AfterCarriageReturn: 4, HasHash: 8 } as const
export const TRAIT_BITS = 4

export interface Indexed {
  /** Each line's offset in its block, above its traits. */
  places: Int32Array
  /** Some line follows a lone CR. */
  hasSoftBreaks: boolean
}

/** The SIMD code's twin. The range is whole lines. Returns nothing if they are not UTF-8. */
export function indexPlainly(block: Uint8Array, from: number, to: number): Indexed | undefined {
  let places = new Int32Array(64)
  let [count, place, hasSoftBreaks] = [0, from << TRAIT_BITS, false]
  for (let at = from; at < to; ) {
    const byte = block[at++]
    if (byte > HASH && byte < 0x80) continue
    if (byte === CR) while (block[at] === CR) at++
    if (byte === LF || (byte === CR && block[at] !== LF)) {
      if (count === places.length) places = grown(places, 2 * count, count)
      places[count++] = place
      place = (at << TRAIT_BITS) | (byte === CR ? Trait.AfterCarriageReturn : 0)
      hasSoftBreaks ||= byte === CR
    } else if (byte >= 0x80) {
      const size = sequenceLength(block, at - 1)
      if (size === 0) return undefined
      const isInvisible = (byte === 0xc2 && block[at] === 0xa0) || (byte === 0xef && block[at] === 0xbb)
      place |= isInvisible ? Trait.NonAscii | Trait.NeedsCleaning : Trait.NonAscii
      at += size - 1
    } else if (byte === HASH) place |= Trait.HasHash
    else if (byte === ESC || byte === 0) place |= Trait.NeedsCleaning
  }
  return { places: places.subarray(0, count), hasSoftBreaks }
}

/** Indexes a block of whole lines, piece by piece. Each piece must be used before the next is asked for. */
export function* indexBlock(block: Uint8Array): Generator<Indexed | undefined> {
  if (!SIMD) return yield indexPlainly(block, 0, block.length)
  for (let from = 0, to = 0; from < block.length; from = to) {
    to = from + block.subarray(from, from + SIMD.window).lastIndexOf(LF) + 1
    const fits = to > from
    if (!fits) to = block.indexOf(LF, from) + 1
    yield fits ? SIMD.indexLines(block, from, to) : indexPlainly(block, from, to)
  }
}
