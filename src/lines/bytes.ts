export const TAB = 0x09
export const LF = 0x0a
export const CR = 0x0d
export const ESC = 0x1b
export const SPACE = 0x20
export const HASH = 0x23
export const DASH = 0x2d
export const DOT = 0x2e
export const ZERO = 0x30
export const BACKSLASH = 0x5c
export const OPEN_BRACE = 0x7b
export const CLOSE_BRACE = 0x7d
/** Setting this bit lowers an ASCII letter. */
const LOWER_CASE = 0x20

const encoder = new TextEncoder()
const decoder = new TextDecoder('utf-8', { ignoreBOM: true })

export function encode(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text)
}

export function decode(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return start >= end ? '' : decoder.decode(bytes.subarray(start, end))
}

export function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 < 10
}

export function isLetter(byte: number): boolean {
  return ((byte | LOWER_CASE) - 0x61) >>> 0 < 26
}

export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB
}

export function skipBlanks(bytes: Uint8Array, from: number): number {
  let at = from
  while (isBlank(bytes[at])) at++
  return at
}

export function skipDigits(bytes: Uint8Array, from: number): number {
  let at = from
  while (isDigit(bytes[at])) at++
  return at
}

export function trimEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = end
  while (at > start && isBlank(bytes[at - 1])) at--
  return at
}

export function startsWith(bytes: Uint8Array, at: number, word: Uint8Array): boolean {
  for (let i = 0; i < word.length; i++) if (bytes[at + i] !== word[i]) return false
  return true
}

export function startsWithAny(bytes: Uint8Array, at: number, words: readonly Uint8Array[]): boolean {
  for (let i = 0; i < words.length; i++) if (startsWith(bytes, at, words[i])) return true
  return false
}

/** `word` is lower-case letters only. */
export function startsWithAnyCase(bytes: Uint8Array, at: number, word: Uint8Array): boolean {
  for (let i = 0; i < word.length; i++) if ((bytes[at + i] | LOWER_CASE) !== word[i]) return false
  return true
}

/** The decimal number at `from`, or NaN. Dividing once at the end rounds as `Number` does. */
export function readDecimal(bytes: Uint8Array, from: number): number {
  let at = from
  let digits = 0
  let scale = 1
  while (isDigit(bytes[at])) digits = digits * 10 + bytes[at++] - ZERO
  if (at === from) return Number.NaN
  if (bytes[at] === DOT) for (at++; isDigit(bytes[at]); scale *= 10) digits = digits * 10 + bytes[at++] - ZERO
  const hasExponent = (bytes[at] | LOWER_CASE) === 0x65
  const value = hasExponent || digits > 2 ** 53 ? Number.parseFloat(decode(bytes, from, at + 5)) : digits / scale
  return Number.isFinite(value) ? value : Number.NaN
}

export function concat(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0))
  let at = 0
  for (const part of parts) {
    whole.set(part, at)
    at += part.length
  }
  return whole
}

type Column = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float64Array

/** A longer copy of a typed array. Only `used` entries are touched, so the rest costs no memory yet. */
export function grown<T extends Column>(column: T, capacity: number, used: number): T {
  const longer = new (column.constructor as new (length: number) => T)(capacity)
  longer.set(column.subarray(0, used))
  return longer
}

/** The index of the first entry above `value` in an ascending list. */
export function upperBound(sorted: ArrayLike<number>, value: number, length = sorted.length): number {
  let low = 0
  let high = length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (sorted[middle] <= value) low = middle + 1
    else high = middle
  }
  return low
}

/** Where the digits that end at `end` start. */
export function skipDigitsBack(bytes: Uint8Array, end: number): number {
  let at = end
  while (isDigit(bytes[at - 1])) at--
  return at
}
