import { encode } from './bytes'

/** Bytes 0x80 to 0x9F of Windows-1252; the rest is Latin-1. Some Node.js versions decode this range wrongly. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ'
const AS_UTF8 = Array.from({ length: 0x80 }, (_, low) => encode(WINDOWS_1252[low] ?? String.fromCharCode(0x80 + low)))

function isTail(byte: number): boolean {
  return (byte & 0xc0) === 0x80
}

/** The length of the multi-byte UTF-8 character at `at`, or 0 if the bytes there are not one. */
export function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]
  const second = bytes[at + 1]
  if (lead < 0xc2 || lead > 0xf4 || !isTail(second)) return 0
  if (lead < 0xe0) return 2
  if (!isTail(bytes[at + 2])) return 0
  if (lead < 0xf0) return (lead === 0xe0 && second < 0xa0) || (lead === 0xed && second > 0x9f) ? 0 : 3
  if (!isTail(bytes[at + 3])) return 0
  return (lead === 0xf0 && second < 0x90) || (lead === 0xf4 && second > 0x8f) ? 0 : 4
}

/** Reads each byte that is not valid UTF-8 as Windows-1252, so a log that mixes both loses neither. */
export function repairUtf8(bytes: Uint8Array): Uint8Array {
  const out = new Uint8Array(bytes.length * 3)
  let length = 0
  for (let at = 0; at < bytes.length; ) {
    const valid = bytes[at] < 0x80 ? 1 : sequenceLength(bytes, at)
    for (let i = 0; i < valid; i++) out[length++] = bytes[at++]
    if (valid === 0) for (const byte of AS_UTF8[bytes[at++] - 0x80]) out[length++] = byte
  }
  return out.slice(0, length)
}
