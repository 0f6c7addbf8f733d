import { InputError } from '../errors'
import { decode } from '../lines/bytes'
import { crc32, inflate } from './inflate'
import type { Member } from './member'
import { inChunks } from './source'

// fflate's streaming reader guesses where members end, and its whole-file reader unpacks without a limit.
// So the directory is read here, and only the inflating is fflate's.

const END = { signature: 0x06054b50, size: 22, entries: 10, directory: 16 }
const END_64_LOCATOR = { signature: 0x07064b50, size: 20, end: 8 }
const END_64 = { entries: 32, directory: 48 }
const ENTRY = {
  signature: 0x02014b50,
  size: 46,
  flags: 8,
  method: 10,
  crc: 16,
  packed: 20,
  unpacked: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  header: 42,
}
const HEADER = { size: 30, nameLength: 26, extraLength: 28 }
const ZIP_64_EXTRA = 1
const IN_ZIP_64 = 0xffffffff
const LONGEST_COMMENT = 0xffff
const [STORED, DEFLATED] = [0, 8]
const ENCRYPTED = 1

interface Entry {
  name: string
  flags: number
  method: number
  crc: number
  packed: number
  unpacked: number
  header: number
}

function cutShort(): InputError {
  return new InputError('the zip file is cut short or damaged')
}

function* readDirectory(bytes: Uint8Array, view: DataView): Generator<Entry> {
  const u16 = (at: number): number => view.getUint16(at, true)
  const u32 = (at: number): number => view.getUint32(at, true)
  const u64 = (at: number): number => Number(view.getBigUint64(at, true))
  let end = bytes.length - END.size
  while (u32(end) !== END.signature) if (--end < bytes.length - END.size - LONGEST_COMMENT) throw cutShort()
  const locator = end - END_64_LOCATOR.size
  const end64 = locator >= 0 && u32(locator) === END_64_LOCATOR.signature ? u64(locator + END_64_LOCATOR.end) : -1
  const count = end64 < 0 ? u16(end + END.entries) : u64(end64 + END_64.entries)
  let at = end64 < 0 ? u32(end + END.directory) : u64(end64 + END_64.directory)

  // No checksum covers the count, and one that is too low must not hide a member.
  for (let i = 0; i < count || u32(at) === ENTRY.signature; i++) {
    if (u32(at) !== ENTRY.signature) throw cutShort()
    const extraStart = at + ENTRY.size + u16(at + ENTRY.nameLength)
    const extraEnd = extraStart + u16(at + ENTRY.extraLength)
    let extra = extraStart
    while (extra + 4 <= extraEnd && u16(extra) !== ZIP_64_EXTRA) extra += 4 + u16(extra + 2)
    // The fields that did not fit in 32 bits follow in this order.
    let wide = extra + 4
    const [unpacked, packed, header] = [ENTRY.unpacked, ENTRY.packed, ENTRY.header].map((field) => {
      if (u32(at + field) !== IN_ZIP_64) return u32(at + field)
      wide += 8
      return u64(wide - 8)
    })
    const name = decode(bytes, at + ENTRY.size, extraStart)
    yield {
      name,
      unpacked,
      packed,
      header,
      flags: u16(at + ENTRY.flags),
      method: u16(at + ENTRY.method),
      crc: u32(at + ENTRY.crc),
    }
    at = extraEnd + u16(at + ENTRY.commentLength)
  }
}

async function* unpack(entry: Entry, bytes: Uint8Array, view: DataView): AsyncGenerator<Uint8Array> {
  if (entry.flags & ENCRYPTED) throw new InputError('it is encrypted')
  if (entry.method !== STORED && entry.method !== DEFLATED) {
    throw new InputError(`it is packed with zip method ${entry.method}, and Tapscope reads only deflate`)
  }
  const { header } = entry
  if (header + HEADER.size > bytes.length) throw cutShort()
  const start =
    header +
    HEADER.size +
    view.getUint16(header + HEADER.nameLength, true) +
    view.getUint16(header + HEADER.extraLength, true)
  const packed = bytes.subarray(start, start + entry.packed)
  let crc = 0
  for await (const chunk of entry.method === STORED || entry.packed === 0
    ? inChunks(packed)
    : inflate(packed, 'zip member')) {
    crc = crc32(chunk, crc)
    yield chunk
  }
  if (crc !== entry.crc) throw new InputError('the zip member is damaged (its checksum is wrong)')
}

export function* zipMembers(bytes: Uint8Array): Generator<Member> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  try {
    for (const entry of readDirectory(bytes, view)) {
      const isFolder = entry.name.endsWith('/') && entry.unpacked === 0
      if (!isFolder) yield { name: entry.name, size: entry.unpacked, chunks: unpack(entry, bytes, view) }
    }
  } catch (error) {
    throw error instanceof RangeError ? cutShort() : error
  }
}
