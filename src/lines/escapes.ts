import { BACKSLASH, decode, ESC, encode, isBlank, SPACE, startsWith } from './bytes'

const BELL = 0x07
const CONTROL_SEQUENCE = 0x5b
/** `]`, `_`, `P`, `^` and `X` open a string that runs to BEL or ESC \. */
const STRING_OPENERS = new Set([0x5d, 0x5f, 0x50, 0x5e, 0x58])
const CONCEAL = encode('\x1b[8m')
const RESET = encode('\x1b[0m')
const STARTS_AS_TAP = /^ *(?:(?:not\s)?ok\s|#\s|Bail\s|1\.\.)/
const GRAMMAR =
  /(?<!\S)(?:(?:not\s)?ok\s(?:\d{1,15}\s)?(?:-\s)?|K?TAP\sversion\s|Bail\sout!\s?|#\s(?:(?:skip|todo|Subtest:)\s)?)|\s(?=#\s)|\s\.{2,80}\s?/gi

/** Where the escape sequence that starts at `from` ends. */
function endOfEscape(bytes: Uint8Array, from: number, end: number): number {
  let at = from + 1
  if (bytes[at] === CONTROL_SEQUENCE) {
    for (at++; bytes[at] >= 0x20 && bytes[at] < 0x40; ) at++
    return bytes[at] >= 0x40 && bytes[at] < 0x7f ? at + 1 : at
  }
  if (STRING_OPENERS.has(bytes[at])) {
    for (at++; at < end && bytes[at] !== BELL && bytes[at] !== ESC; ) at++
    if (bytes[at] === BELL) return at + 1
    // An unterminated string loses only its opener, so that it cannot hide the rest of the line.
    return bytes[at] === ESC && bytes[at + 1] === BACKSLASH ? at + 2 : from + 2
  }
  while (bytes[at] > 0x20 && bytes[at] < 0x30) at++
  return bytes[at] >= 0x30 && bytes[at] < 0x7f ? at + 1 : at
}

/** Some consoles keep data of their own in a line, as one word that a terminal is told to conceal. */
function endOfHiddenData(bytes: Uint8Array, from: number, end: number): number | undefined {
  if (!startsWith(bytes, from, CONCEAL)) return undefined
  let at = from + CONCEAL.length
  while (at < end && bytes[at] > SPACE) at++
  return startsWith(bytes, at, RESET) ? at + RESET.length : undefined
}

/** Pasting from a web page can turn any space into a no-break one, even where the grammar needs a plain one. */
function mendSpaces(out: Uint8Array, length: number): number {
  const text = decode(out, 0, length)
  const hasOnlyNoBreak = STARTS_AS_TAP.test(text) && !text.trim().includes(' ')
  const plain = (part: string): string => part.replaceAll('\u00a0', ' ')
  const mended = encode(hasOnlyNoBreak ? plain(text) : text.replace(GRAMMAR, plain))
  out.set(mended)
  return mended.length
}

function isNoBreakSpace(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0xc2 && bytes[at + 1] === 0xa0
}

/**
 * Copies a line into `out` without escape sequences and byte order marks, and returns its length.
 * A no-break space that is part of an indent becomes a space; one between two words of a name stays.
 */
export function stripEscapes(bytes: Uint8Array, start: number, end: number, out: Uint8Array): number {
  let length = 0
  let at = start
  let hasNoBreak = false
  while (at < end) {
    let byte = bytes[at]
    if (byte > ESC && byte < 0xc2) {
      // The line's end is a control character, so this needs no other bound.
      do {
        out[length++] = byte
        byte = bytes[++at]
      } while (byte > ESC && byte < 0xc2)
    } else if (byte === ESC) {
      at = endOfHiddenData(bytes, at, end) ?? endOfEscape(bytes, at, end)
    } else if (byte === 0 && length === 0) {
      // A log that was truncated under its writer has zeros up to where the next line was written.
      at++
    } else if (byte === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) {
      at += 3
    } else if (
      isNoBreakSpace(bytes, at) &&
      (length === 0 || isBlank(out[length - 1]) || isBlank(bytes[at + 2]) || isNoBreakSpace(bytes, at + 2))
    ) {
      out[length++] = SPACE
      at += 2
    } else {
      hasNoBreak ||= isNoBreakSpace(bytes, at)
      out[length++] = byte
      at++
    }
  }
  return hasNoBreak ? mendSpaces(out, length) : length
}
