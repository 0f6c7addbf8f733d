import { isDigit, ZERO } from '../lines/bytes'
import type { Span } from '../lines/span'
import type { PrefixRanges } from '../skim/lexer'

/** What a line must start with to repeat this ASCII prefix. Only the digits outside the `fixed` ranges may differ. */
export function rangesOf(prefix: string, fixed: readonly [number, number][]): PrefixRanges {
  const ranges = { lows: new Uint8Array(prefix.length), spreads: new Uint8Array(prefix.length) }
  for (let at = 0; at < prefix.length; at++) {
    const byte = prefix.charCodeAt(at)
    const mayVary = isDigit(byte) && !fixed.some(([start, end]) => at >= start && at < end)
    ranges.lows[at] = mayVary ? ZERO : byte
    ranges.spreads[at] = mayVary ? 9 : 0
  }
  return ranges
}

/** No prefix holds a line end, so this needs no bound. */
export function repeatsPrefix({ bytes, start }: Span, { lows, spreads }: PrefixRanges): boolean {
  for (let at = 0; at < lows.length; at++) if ((bytes[start + at] - lows[at]) >>> 0 > spreads[at]) return false
  return true
}

export const NO_PREFIX = rangesOf('', [])

export function areSameRanges(one: PrefixRanges, other: PrefixRanges): boolean {
  if (one === other) return true
  const isSameAt = (low: number, at: number): boolean => low === other.lows[at] && one.spreads[at] === other.spreads[at]
  return one.lows.length === other.lows.length && one.lows.every(isSameAt)
}
