import { InputError } from '../errors'
import { decode, LF } from '../lines/bytes'
import { ByteStream } from './byte-stream'
import { crc32, inflate } from './inflate'
import { decodeName, linkTo, type Member, UnsupportedError } from './member'
import { inChunks } from './source'

// fflate's streaming reader guesses where members end, and its whole-file reader unpacks without a limit.
// So the directory is read here, and only the inflating is fflate's.

const END = { signature: 0x06054b50, size: 22, entries: 10, directory: 16 }
const END_64_LOCATOR = { signature: 0x07064b50, size: 20, end: 8 }
const END_64 = { entries: 32, directory: 48 }
const ENTRY = {
  signature: 0x02014b50,
  size: 46,
  system: 5,
  flags: 8,
  method: 10,
  crc: 16,
  packed: 20,
  unpacked: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  mode: 40,
  header: 42,
}
const HEADER = { size: 30, nameLength: 26, extraLength: 28 }
const ZIP_64_EXTRA = 1
/** Info-ZIP's copy of a name in UTF-8: after its tag and length, a version, the plain name's CRC, and the text. */
const UNICODE_NAME_EXTRA = { tag: 0x7075, crc: 5, name: 9 }
/** Unix and macOS, whose entries have a file's mode. */
const SYSTEMS_WITH_MODES = [3, 19]
const MODE = { type: 0o170000, link: 0o120000 }
const LONGEST_LINK = 4096
const IN_ZIP_64 = 0xffffffff
const LONGEST_COMMENT = 0xffff
const [STORED, DEFLATED] = [0, 8]
const ENCRYPTED = 1

interface Entry {
  name: string
  isLink: boolean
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

function* readDirectory(bytes: Uint8Array, view: DataView, encoding: string): Generator<Entry> {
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
    const findExtra = (tag: number): number => {
      let extra = extraStart
      while (extra + 4 <= extraEnd && u16(extra) !== tag) extra += 4 + u16(extra + 2)
      return extra
    }
    // The fields that did not fit in 32 bits follow in this order.
    let wide = findExtra(ZIP_64_EXTRA) + 4
    const [unpacked, packed, header] = [ENTRY.unpacked, ENTRY.packed, ENTRY.header].map((field) => {
      if (u32(at + field) !== IN_ZIP_64) return u32(at + field)
      wide += 8
      return u64(wide - 8)
    })
    const name = bytes.subarray(at + ENTRY.size, extraStart)
    const copy = findExtra(UNICODE_NAME_EXTRA.tag)
    const hasCopy = copy + UNICODE_NAME_EXTRA.name < extraEnd && u32(copy + UNICODE_NAME_EXTRA.crc) === crc32(name)
    yield {
      name: hasCopy
        ? decode(bytes, copy + UNICODE_NAME_EXTRA.name, copy + 4 + u16(copy + 2))
        : decodeName(name, encoding),
      isLink: SYSTEMS_WITH_MODES.includes(bytes[at + ENTRY.system]) && (u16(at + ENTRY.mode) & MODE.type) === MODE.link,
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
  if (entry.flags & ENCRYPTED) throw new UnsupportedError('it is encrypted')
  if (entry.method !== STORED && entry.method !== DEFLATED) {
    throw new UnsupportedError(`it is packed with zip method ${entry.method}, and Tapscope reads only deflate`)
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

/** A link's content is its target. No checksum covers the mode, so content of more than a line is a file after all. */
async function* refuseLink(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const stream = new ByteStream(chunks)
  const head = await stream.peek(LONGEST_LINK)
  if (head.length < LONGEST_LINK && !head.includes(LF)) throw linkTo(decode(await stream.read(LONGEST_LINK)))
  yield* stream
}

/** `encoding` is that of names that are not UTF-8, which the format defines as CP437. */
export function* zipMembers(bytes: Uint8Array, encoding = 'CP437'): Generator<Member> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  try {
    for (const entry of readDirectory(bytes, view, encoding)) {
      const { name, unpacked: size, isLink } = entry
      if (name.endsWith('/') && size === 0) continue
      const chunks = unpack(entry, bytes, view)
      yield { name, size, chunks: isLink ? refuseLink(chunks) : chunks, isPacked: true }
    }
  } catch (error) {
    throw error instanceof RangeError ? cutShort() : error
  }
}
