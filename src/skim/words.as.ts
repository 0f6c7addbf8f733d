// AssemblyScript. Finds short words at the start of a line or anywhere in it. Words are chained by one of their bytes.

export const LONGEST_WORD: i32 = 16
export const NO_WORD: i32 = -1
/** The caller puts a word here before it adds it. */
export const WORD: usize = memory.data(LONGEST_WORD, 16)

const MOST_WORDS = 1024
// An entry is the word's bytes and then these fields.
const LENGTH = 16
const NEXT = 20
/** A start's value. For another word, where in it the byte stands by which it is chained. */
const DETAIL = 24
const ENTRY = 32
const ENTRIES: usize = memory.data(ENTRY * MOST_WORDS, 16)
const STARTS: usize = memory.data(4 * 256)
const ANYWHERE: usize = memory.data(4 * 256)

/**
 * The filter that spares most bytes a walk along a chain. Each word is in one of eight groups, and is known by three of
 * its bytes. For each of the three there are two tables of 16 bytes, by the byte's low and high half, with a bit for each
 * group that allows that half there.
 */
const HALVES: usize = memory.data(3 * 32, 16)

let count = 0

function add(chains: usize, length: i32, anchor: i32, detail: i32): void {
  if (count === MOST_WORDS) unreachable()
  const entry = ENTRIES + ENTRY * count++
  const head = chains + 4 * (load<u8>(WORD + anchor) as usize)
  v128.store(entry, v128.load(WORD))
  store<i32>(entry, length, LENGTH)
  store<usize>(entry, load<usize>(head), NEXT)
  store<i32>(entry, detail, DETAIL)
  store<usize>(head, entry)
}

/** Of two starts that fit a line, the later one wins. */
export function addStart(length: i32, value: i32): void {
  add(STARTS, length, 0, value)
}

/** The filter takes the three bytes from `anchor` on. One that lies past the word's end can be any. */
export function addAnywhere(length: i32, anchor: i32, group: i32): void {
  add(ANYWHERE, length, anchor, anchor)
  const bit = (1 as u8) << (group as u8)
  for (let index = 0; index < 3; index++) {
    const byte = load<u8>(WORD + anchor + index) as i32
    const isAny = anchor + index >= length
    for (let half = 0; half < 16; half++) {
      const low = HALVES + 32 * index + half
      if (isAny || half === (byte & 15)) store<u8>(low, load<u8>(low) | bit)
      if (isAny || half === byte >> 4) store<u8>(low, load<u8>(low, 16) | bit, 16)
    }
  }
}

function standsAt(entry: usize, at: usize): bool {
  return ctz(~i8x16.bitmask(i8x16.eq(v128.load(entry), v128.load(at)))) >= load<i32>(entry, LENGTH)
}

/** The value of the start that stands at `at`, or `NO_WORD`. */
export function findStart(at: usize): i32 {
  for (let entry = load<usize>(STARTS + 4 * (load<u8>(at) as usize)); entry !== 0; entry = load<usize>(entry, NEXT))
    if (standsAt(entry, at)) return load<i32>(entry, DETAIL)
  return NO_WORD
}

function isLetterAt(at: usize): bool {
  return ((((load<u8>(at) as i32) | 0x20) - 0x61) as u32) < 26
}

function isAnchoredAt(at: usize, start: usize): bool {
  for (let entry = load<usize>(ANYWHERE + 4 * (load<u8>(at) as usize)); entry !== 0; entry = load<usize>(entry, NEXT)) {
    const from = at - load<usize>(entry, DETAIL)
    if (from < start || !standsAt(entry, from)) continue
    if (from === start || !isLetterAt(from) || !isLetterAt(from - 1)) return true
  }
  return false
}

/** For each of sixteen bytes, the groups that the two tables allow. */
function groupsAt(at: usize, byLow: v128, byHigh: v128): v128 {
  const bytes = v128.load(at)
  const half = i8x16.splat(15)
  const highs = v128.and(i16x8.shr_u(bytes, 4), half)
  return v128.and(i8x16.swizzle(byLow, v128.and(bytes, half)), i8x16.swizzle(byHigh, highs))
}

/** A place inside the first word from `start` on that is not the tail of a longer one, or one from `end` on. */
export function findAnywhere(start: usize, end: usize): usize {
  for (let from = start; from < end; from += 16) {
    const firsts = groupsAt(from, v128.load(HALVES), v128.load(HALVES, 16))
    const seconds = groupsAt(from + 1, v128.load(HALVES, 32), v128.load(HALVES, 48))
    const thirds = groupsAt(from + 2, v128.load(HALVES, 64), v128.load(HALVES, 80))
    const groups = v128.and(v128.and(firsts, seconds), thirds)
    if (!v128.any_true(groups)) continue
    for (let bits = i8x16.bitmask(i8x16.ne(groups, i8x16.splat(0))); bits !== 0; bits &= bits - 1)
      if (isAnchoredAt(from + ctz(bits), start)) return from + ctz(bits)
  }
  return end
}
