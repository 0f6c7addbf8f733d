import { decode, encode, LF } from '../lines/bytes'
import { isTarHeader } from './tar-header'
import type { UnicodeForm } from './utf16'

/** One tar header. */
export const SNIFF_BYTES = 512

export type Format =
  | { kind: 'gzip' | 'zip' | 'tar' | 'empty' | 'binary' }
  | { kind: 'text'; encoding: UnicodeForm; bomBytes: number }
  | { kind: 'unsupported'; name: string }

const UNSUPPORTED: [name: string, magic: number[]][] = [
  ['zstd', [0x28, 0xb5, 0x2f, 0xfd]],
  ['xz', [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00]],
  ['7z', [0x37, 0x7a, 0xbc, 0xaf, 0x27, 0x1c]],
  ['RAR', [0x52, 0x61, 0x72, 0x21, 0x1a, 0x07]],
  ['LZ4', [0x04, 0x22, 0x4d, 0x18]],
  ['UTF-32', [0xff, 0xfe, 0x00, 0x00]],
  ['UTF-32', [0x00, 0x00, 0xfe, 0xff]],
]
const BINARY_MAGIC = [[0x89, 0x50, 0x4e, 0x47], [0xff, 0xd8, 0xff], [0x7f, 0x45, 0x4c, 0x46], [...encode('%PDF-')]]

export function sniff(start: Uint8Array): Format {
  const head = start.subarray(0, SNIFF_BYTES)
  const has = (magic: number[]): boolean => magic.every((byte, at) => head[at] === byte)
  if (head.length === 0) return { kind: 'empty' }
  if (has([0x1f, 0x8b])) return { kind: 'gzip' }
  if (has([0x50, 0x4b, 3, 4]) || has([0x50, 0x4b, 5, 6])) return { kind: 'zip' }
  if (head.length === SNIFF_BYTES && head.includes(0) && isTarHeader(head)) return { kind: 'tar' }
  if (/^BZh[1-9]1AY&SY/.test(decode(head, 0, 10))) return { kind: 'unsupported', name: 'bzip2' }
  const unsupported = UNSUPPORTED.find(([, magic]) => has(magic))
  if (unsupported) return { kind: 'unsupported', name: unsupported[0] }
  if (BINARY_MAGIC.some(has)) return { kind: 'binary' }
  if (has([0xef, 0xbb, 0xbf])) return { kind: 'text', encoding: 'UTF-8', bomBytes: 3 }
  if (has([0xff, 0xfe])) return { kind: 'text', encoding: 'UTF-16LE', bomBytes: 2 }
  if (has([0xfe, 0xff])) return { kind: 'text', encoding: 'UTF-16BE', bomBytes: 2 }

  // A whole line before the first zero is UTF-8, whatever was appended to it.
  const lineEnd = head.indexOf(LF)
  if (lineEnd >= 0 && lineEnd < head.indexOf(0) - 1) return { kind: 'text', encoding: 'UTF-8', bomBytes: 0 }

  // Mostly-ASCII text in UTF-16 has a zero in every other byte, and next to none in the rest.
  const zeros = [0, 0]
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at % 2]++
  const [even, odd] = zeros
  if (odd > head.length / 8 && even < odd / 8) return { kind: 'text', encoding: 'UTF-16LE', bomBytes: 0 }
  if (even > head.length / 8 && odd < even / 8) return { kind: 'text', encoding: 'UTF-16BE', bomBytes: 0 }
  return { kind: 'text', encoding: 'UTF-8', bomBytes: 0 }
}

/** The text after the XML declaration and the comments that it starts with. */
function skipProlog(text: string): string {
  for (let rest = text; ; ) {
    const closing = rest.startsWith('<!--') ? '-->' : rest.startsWith('<?xml') ? '>' : undefined
    if (!closing || !rest.includes(closing)) return rest
    rest = rest.slice(rest.indexOf(closing) + closing.length).trimStart()
  }
}

/** Names a document that is not TAP, even though TAP may be quoted inside it. */
export function sniffMarkup(text: string): string | undefined {
  const start = text.trimStart()
  const root = skipProlog(start)
  if (/^<testsuites?[\s>]/.test(root)) return 'JUnit XML'
  if (/^(?:<!doctype html|<html[\s>]|<head[\s>])/i.test(root)) return 'an HTML page'
  return /^<\?xml\s/.test(start) ? 'XML' : undefined
}

/** A serial console's log has stray NULs too, so this is asked only of input that held no TAP. */
export function looksBinary(head: Uint8Array): boolean {
  const sample = head.subarray(0, 4096)
  const controls = sample.filter((byte) => byte < 7 || (byte > 13 && byte < 27)).length
  return sample.includes(0) || controls > sample.length / 50
}
