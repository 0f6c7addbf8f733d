// AssemblyScript, compiled to WebAssembly by scripts/assembly-script.ts. It gives each line in a window of text a token.
// `Unknown` is always a right answer: it leaves the line to the parser.
import { findAnywhere, findStart, NO_WORD } from './words.as'

export { addAnywhere, addStart, LONGEST_WORD, WORD } from './words.as'

export const WINDOW: i32 = 1 << 16
export const MOST_LINES: i32 = 4096
export const LONGEST_PREFIX: i32 = 512
/** A scan may read this far outside a line. */
const PADDING: i32 = LONGEST_PREFIX + 64

// The caller fills these.
export const TEXT: usize = memory.data(WINDOW + 2 * PADDING, 16) + PADDING
/** The lines' entries in the line table, and one more for the end of the last. */
export const PLACES: usize = memory.data(4 * (MOST_LINES + 1), 16)
/** For each byte of the prefix: its lowest value, and how far above that it may lie. */
export const PREFIX_LOWS: usize = memory.data(LONGEST_PREFIX, 16)
export const PREFIX_SPREADS: usize = memory.data(LONGEST_PREFIX, 16)
/** By a line's last two bytes: whether a time may end there. */
export const TIME_ENDINGS: usize = memory.data(1 << 16, 16)

// The results: for each line its indent above its token, and its test number or duration.
export const MARKS: usize = memory.data(4 * MOST_LINES, 16)
export const VALUES: usize = memory.data(8 * MOST_LINES, 16)

/** It lies above `TEXT`, by which `holdsClue` tells a cleaned copy from the window. */
const CLEANED: usize = memory.data(WINDOW + 2 * PADDING, 16) + PADDING

// As in lexer.ts and line-index.ts.
const UNKNOWN = 0
const OTHER = 1
const NOISE = 2
const PASSED = 3
const FAILED = 4
const YAML_START = 6
const YAML_END = 7
const DURATION = 8
const TOKEN_BITS = 4
const NEEDS_CLEANING = 1
const HAS_HASH = 8
const TRAIT_BITS = 4

const BELL = 0x07
const TAB = 0x09
const LF = 0x0a
const CR = 0x0d
const ESC = 0x1b
const SPACE = 0x20
const DOT = 0x2e
const ZERO = 0x30
const CONTROL_SEQUENCE = 0x5b
const SYSTEM_STRING = 0x5d
const PROGRAM_STRING = 0x5f
const OPEN_BRACE = 0x7b
const CLOSE_BRACE = 0x7d
// `ok `, `not `, `---`, `...` and `[8m`, as they load.
const OK = 0x206b6f
const NOT = 0x20746f6e
const DASHES = 0x2d2d2d
const DOTS = 0x2e2e2e
const CONCEAL = 0x6d385b
/** The length of `duration_ms:`. */
const DURATION_KEY = 12
/** So many digits are exact in a double. */
const MOST_DIGITS: usize = 15

function byteAt(at: usize): i32 {
  return load<u8>(at)
}

function threeAt(at: usize): i32 {
  return load<i32>(at) & 0xffffff
}

function isDigit(byte: i32): bool {
  return ((byte - ZERO) as u32) < 10
}

function equalTo(bytes: v128, byte: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte as i8))
}

function skipSpaces(from: usize): usize {
  let at = from
  let spaces = 0
  do {
    spaces = ctz(~i8x16.bitmask(equalTo(v128.load(at), SPACE)))
    at += spaces
  } while (spaces === 16)
  return at
}

/** Of a control sequence, or of a string that BEL ends, as in escapes.ts. For any other escape it gives 0. */
function endOfEscape(from: usize, end: usize): usize {
  const opener = byteAt(from + 1)
  let at = from + 2
  if (opener === CONTROL_SEQUENCE && threeAt(from + 1) !== CONCEAL) {
    while (byteAt(at) >= 0x20 && byteAt(at) < 0x40) at++
    return byteAt(at) >= 0x40 && byteAt(at) < 0x7f ? at + 1 : at
  }
  if (opener !== SYSTEM_STRING && opener !== PROGRAM_STRING) return 0
  while (at < end && byteAt(at) !== BELL && byteAt(at) !== ESC) at++
  return byteAt(at) === BELL ? at + 1 : 0
}

/** Copies a line to `CLEANED` without its escapes, and returns its end there. Gives 0 if it needs more than that. */
function clean(start: usize, end: usize): usize {
  let out = CLEANED
  let at = start
  while (at < end) {
    const bytes = v128.load(at)
    v128.store(out, bytes)
    // These start a no-break space and a byte order mark.
    const invisible = v128.or(equalTo(bytes, 0xc2), equalTo(bytes, 0xef))
    const special = i8x16.bitmask(v128.or(invisible, v128.or(equalTo(bytes, ESC), equalTo(bytes, 0))))
    const plain = min(ctz(special | 0x10000) as usize, end - at)
    at += plain
    out += plain
    if (plain === 16 || at === end) continue
    at = byteAt(at) === ESC ? endOfEscape(at, end) : 0
    if (at === 0) return 0
  }
  store<u8>(out, LF)
  return out
}

/** No prefix holds a line end, so this needs no bound. */
function hasPrefix(start: usize, length: usize): bool {
  for (let at: usize = 0; at < length; at += 16) {
    const above = i8x16.sub(v128.load(start + at), v128.load(PREFIX_LOWS + at))
    if (v128.any_true(i8x16.sub_sat_u(above, v128.load(PREFIX_SPREADS + at)))) return false
  }
  return true
}

/** Whether a number and a name stand at `from`, and the name ends in no blank, brace or time. */
function readPoint(from: usize, end: usize, value: usize): bool {
  let at = from
  let number: i64 = 0
  for (; isDigit(byteAt(at)); at++) number = number * 10 + (byteAt(at) - ZERO)
  store<f64>(value, number as f64)
  const last = byteAt(end - 1)
  if (last <= SPACE || last === OPEN_BRACE || byteAt(TIME_ENDINGS + load<u16>(end - 2)) !== 0) return false
  return at - from - 1 < MOST_DIGITS && byteAt(at) === SPACE
}

/** Whether a plain decimal number is all that is left of the line. Dividing once at the end rounds as `Number` does. */
function readDuration(from: usize, end: usize, value: usize): bool {
  let at = from
  let digits: i64 = 0
  let scale: i64 = 1
  for (; isDigit(byteAt(at)); at++) digits = digits * 10 + (byteAt(at) - ZERO)
  if (at === from) return false
  if (byteAt(at) === DOT) for (at++; isDigit(byteAt(at)); scale *= 10) digits = digits * 10 + (byteAt(at++) - ZERO)
  store<f64>(value, (digits as f64) / (scale as f64))
  return at === end && at - from <= MOST_DIGITS
}

/** Where the window's text ends, and the first clue in it after the lines that were searched. */
let textEnd: usize = 0
let nextClue: usize = 0

/** One search passes over a whole run of noise. */
function holdsClue(at: usize, end: usize): bool {
  if (at >= CLEANED) return findAnywhere(at, end) < end
  if (nextClue < at) nextClue = findAnywhere(at, textEnd)
  return nextClue < end
}

/** `at` is where the indent ends. */
function tokenOf(at: usize, end: usize, hasHash: bool, value: usize): i32 {
  const three = threeAt(at)
  if (three === OK) return !hasHash && readPoint(at + 3, end, value) ? PASSED : OTHER
  if (three === DASHES) return at + 3 === end ? YAML_START : OTHER
  if (three === DOTS) return at + 3 === end ? YAML_END : UNKNOWN
  if (load<i32>(at) === NOT && threeAt(at + 4) === OK) return !hasHash && readPoint(at + 7, end, value) ? FAILED : OTHER
  const first = byteAt(at)
  if (at === end || first === TAB) return UNKNOWN
  const word = findStart(at)
  if (word === DURATION) return readDuration(skipSpaces(at + DURATION_KEY), end, value) ? DURATION : UNKNOWN
  if (word !== NO_WORD) return word
  const mayBeBraceAlone = (first === OPEN_BRACE || first === CLOSE_BRACE) && byteAt(at + 1) <= SPACE
  return mayBeBraceAlone || holdsClue(at, end) ? OTHER : NOISE
}

/** `base` is the offset of `TEXT` in its block. A prefix's spreads are 255 from its end on. */
export function lex(count: i32, base: i32, prefixLength: i32): void {
  textEnd = TEXT + (load<i32>(PLACES + 4 * count) >>> TRAIT_BITS) - base
  nextClue = 0
  for (let line = 0; line < count; line++) {
    const place = load<i32>(PLACES + 4 * line)
    let start = TEXT + (place >>> TRAIT_BITS) - base
    let end = TEXT + (load<i32>(PLACES + 4 * line, 4) >>> TRAIT_BITS) - base - 1
    while (end > start && byteAt(end - 1) === CR) end--
    if (place & NEEDS_CLEANING) {
      end = clean(start, end)
      start = CLEANED
    }
    let mark = UNKNOWN
    if (end !== 0 && hasPrefix(start, prefixLength)) {
      start += prefixLength
      const at = skipSpaces(start)
      mark = (((at - start) as i32) << TOKEN_BITS) | tokenOf(at, end, (place & HAS_HASH) !== 0, VALUES + 8 * line)
    } else if (prefixLength > 0 && line > 0) {
      // A line without the prefix may be the rest of the line before.
      store<i32>(MARKS + 4 * (line - 1), UNKNOWN)
    }
    store<i32>(MARKS + 4 * line, mark)
  }
  if (prefixLength > 0) store<i32>(MARKS + 4 * (count - 1), UNKNOWN)
}
