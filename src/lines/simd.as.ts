// AssemblyScript, compiled to WebAssembly by scripts/assembly-script.ts. It scans a window of text that its caller has copied
// to `TEXT`, sixteen bytes at a time. Each function has a plain twin in TypeScript, to which a property test holds it.

export const WINDOW: i32 = 1 << 16
/** A scan may read this far past the text. */
const PADDING: i32 = 1024
export const TEXT = memory.data(WINDOW + PADDING, 16) as i32
export const LONGEST_NEEDLE: i32 = 512
export const NEEDLE = memory.data(LONGEST_NEEDLE, 16) as i32
/** 32-bit results, at most one for each byte of the text. */
export const RESULTS = memory.data(4 * WINDOW, 16) as i32

// As in line-index.ts.
const NEEDS_CLEANING = 1
const NON_ASCII = 2
const AFTER_CARRIAGE_RETURN = 4
const HAS_HASH = 8
const TRAIT_BITS = 4

const LF = 0x0a
const CR = 0x0d
const ESC = 0x1b
const HASH = 0x23

/** Whether the last `indexLines` met a lone CR. */
export let hasSoftBreaks: bool = false

function byteAt(at: i32): i32 {
  return load<u8>(TEXT + at)
}

function isTail(byte: i32): bool {
  return (byte & 0xc0) === 0x80
}

function sequenceLength(at: i32): i32 {
  const lead = byteAt(at)
  const second = byteAt(at + 1)
  if (lead < 0xc2 || lead > 0xf4 || !isTail(second)) return 0
  if (lead < 0xe0) return 2
  if (!isTail(byteAt(at + 2))) return 0
  if (lead < 0xf0) return (lead === 0xe0 && second < 0xa0) || (lead === 0xed && second > 0x9f) ? 0 : 3
  if (!isTail(byteAt(at + 3))) return 0
  return (lead === 0xf0 && second < 0x90) || (lead === 0xf4 && second > 0x8f) ? 0 : 4
}

function equalTo(bytes: v128, byte: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte as i8))
}

/** A bit for each byte that is not ASCII, and each control character up to ESC. */
function specialBits(at: i32): u64 {
  return i8x16.bitmask(i8x16.lt_s(v128.load(TEXT + at), i8x16.splat((ESC + 1) as i8))) as u64
}

function hashBits(at: i32): u64 {
  return i8x16.bitmask(equalTo(v128.load(TEXT + at), HASH)) as u64
}

/** Gives each line's start, plus `base`, with its traits. Returns how many there are, or -1 if the text is not UTF-8. */
export function indexLines(length: i32, base: i32): i32 {
  let out = RESULTS
  let place = base << TRAIT_BITS
  let resumesAt = 0
  hasSoftBreaks = false
  memory.fill(TEXT + length, 0x20, 64)
  for (let from = 0; from < length; from += 64) {
    let special =
      specialBits(from) |
      (specialBits(from + 16) << 16) |
      (specialBits(from + 32) << 32) |
      (specialBits(from + 48) << 48)
    let hashes =
      hashBits(from) | (hashBits(from + 16) << 16) | (hashBits(from + 32) << 32) | (hashBits(from + 48) << 48)
    for (; special !== 0; special &= special - 1) {
      let at = from + (ctz(special) as i32)
      const byte = byteAt(at)
      let traits = 0
      if (byte !== LF) {
        if (at < resumesAt) continue
        if (byte >= 0x80) {
          const size = sequenceLength(at)
          if (size === 0) return -1
          const isInvisible = (byte === 0xc2 && byteAt(at + 1) === 0xa0) || (byte === 0xef && byteAt(at + 1) === 0xbb)
          place |= isInvisible ? NON_ASCII | NEEDS_CLEANING : NON_ASCII
          resumesAt = at + size
          continue
        }
        if (byte !== CR) {
          if (byte === ESC || byte === 0) place |= NEEDS_CLEANING
          continue
        }
        while (byteAt(at + 1) === CR) at++
        resumesAt = at + 1
        if (byteAt(at + 1) === LF) continue
        traits = AFTER_CARRIAGE_RETURN
        hasSoftBreaks = true
      }
      const before = special ^ (special - 1)
      store<i32>(out, place | (((hashes & before) !== 0 ? 1 : 0) * HAS_HASH))
      out += 4
      hashes &= ~before
      place = ((base + at + 1) << TRAIT_BITS) | traits
    }
    place |= (hashes !== 0 ? 1 : 0) * HAS_HASH
  }
  return (out - RESULTS) >> 2
}

function lowered(byte: i32): i32 {
  return ((byte - 0x41) as u32) < 26 ? byte | 0x20 : byte
}

/** Gives the end of every match of the lower-case text at `NEEDLE`, plus `base`, ignoring case. Returns how many. */
export function findAll(length: i32, size: i32, base: i32): i32 {
  // Setting this bit lowers a letter. It also joins some other pairs, which the second look tells apart.
  const fold = i8x16.splat(0x20)
  const middle = size >> 1
  const first = v128.or(v128.load8_splat(NEEDLE), fold)
  const centre = v128.or(v128.load8_splat(NEEDLE + middle), fold)
  const last = v128.or(v128.load8_splat(NEEDLE + size - 1), fold)
  let out = RESULTS
  for (let from = 0; from + size <= length; from += 16) {
    const starts = i8x16.eq(v128.or(v128.load(TEXT + from), fold), first)
    const centres = i8x16.eq(v128.or(v128.load(TEXT + from + middle), fold), centre)
    const ends = i8x16.eq(v128.or(v128.load(TEXT + from + size - 1), fold), last)
    for (let bits = i8x16.bitmask(v128.and(v128.and(starts, centres), ends)); bits !== 0; bits &= bits - 1) {
      const at = from + ctz(bits)
      let matched = 0
      while (matched < size && lowered(byteAt(at + matched)) === (load<u8>(NEEDLE + matched) as i32)) matched++
      if (matched < size || at + size > length) continue
      store<i32>(out, base + at + size)
      out += 4
    }
  }
  return (out - RESULTS) >> 2
}

export function holdsZero(length: i32): bool {
  memory.fill(TEXT + length, 0x20, 64)
  let least = i8x16.splat(1)
  for (let at = TEXT; at < TEXT + length; at += 64) {
    const half = i8x16.min_u(v128.load(at), v128.load(at, 16))
    least = i8x16.min_u(least, i8x16.min_u(half, i8x16.min_u(v128.load(at, 32), v128.load(at, 48))))
  }
  return !i8x16.all_true(least)
}
