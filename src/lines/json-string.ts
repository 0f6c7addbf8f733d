// The text of a line that is JSON with the log's own line in one of its strings.
import { BACKSLASH, decode, encode, skipBlanks, startsWith } from './bytes'
import type { Span } from './span'

const QUOTE = 0x22
const COLON = 0x3a
/** A line's offset to its string is kept in 16 bits. */
const FARTHEST = 0xffff

/** How far into the line the string under `key` opens, or 0. `key` has its quotes on. */
export function findJsonString({ bytes, start, end }: Span, key: Uint8Array): number {
  for (let at = start + 1; at < Math.min(end, start + FARTHEST); at++) {
    if (bytes[at] !== QUOTE || !startsWith(bytes, at, key)) continue
    const colon = skipBlanks(bytes, at + key.length)
    const quote = skipBlanks(bytes, colon + 1)
    if (bytes[colon] === COLON && bytes[quote] === QUOTE && quote - start <= FARTHEST) return quote - start
  }
  return 0
}

/** Makes the span the string that opens at `offset`. A broken one, or one of several lines, leaves it as it is. */
export function openJsonString(span: Span, offset: number): void {
  const { bytes, end } = span
  const open = span.start + offset
  let close = open + 1
  while (close < end && bytes[close] !== QUOTE) close += bytes[close] === BACKSLASH ? 2 : 1
  let text: string
  try {
    text = JSON.parse(decode(bytes, open, Math.min(end, close + 1)))
  } catch {
    return
  }
  const line = text.replace(/\r{0,2}\n?$/, '')
  if (/[\r\n]/.test(line)) return
  span.bytes = encode(`${line}\n`)
  span.start = 0
  span.end = span.bytes.length - 1
  span.mayHaveHash = true
}
