import { GUESSED_ENCODING } from '../encodings'
import { decode } from '../lines/bytes'
import { ByteStream } from './byte-stream'
import { decodeName, failingWith, linkTo, type Member, NoContentError, UnsupportedError } from './member'
import {
  BLOCK,
  damagedTar,
  fieldOf,
  isTarHeader,
  type PaxRecord,
  readPaxRecords,
  sizeOf,
  untilZero,
} from './tar-header'
import { expand, readGnuMap, readPaxMap } from './tar-sparse'

const LONGEST_METADATA = 16 << 20
/** GNU's headers for a long name and a long link say what these pax keys do. */
const LONG_TEXT_KEYS: Record<string, string | undefined> = { L: 'path', K: 'linkpath' }
const PAX_TYPES = ['x', 'X']
/** Folders, a pax header for the whole archive, and a volume's label. */
const NOT_FILES = ['5', 'D', 'g', 'V']
const DEVICES: Record<string, string | undefined> = { 3: 'a device', 4: 'a device', 6: 'a named pipe' }

/** Nothing at the archive's end. Archives can be joined end to end, so the zeros that end one are read past. */
async function readHeader(stream: ByteStream): Promise<Uint8Array | undefined> {
  for (let hasEnded = false; ; hasEnded = true) {
    const block = await stream.read(BLOCK)
    if (block.length === 0 && hasEnded) return undefined
    if (block.every((byte) => byte === 0) && (hasEnded || block.length === BLOCK)) continue
    if (block.length < BLOCK || !isTarHeader(block)) throw damagedTar()
    return block
  }
}

function bodyOf(stream: ByteStream, size: number): ByteStream {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    let left = size
    for await (const chunk of stream.take(size)) {
      left -= chunk.length
      yield chunk
    }
    if (left > 0) throw damagedTar()
  }
  return new ByteStream(chunks())
}

function lastValue(records: PaxRecord[], wanted: string): Uint8Array | undefined {
  return records.findLast(([key]) => key === wanted)?.[1]
}

function nameOf(header: Uint8Array, records: PaxRecord[], encoding: string): string {
  const long = lastValue(records, 'GNU.sparse.name') ?? lastValue(records, 'path')
  const hasPrefix = decode(fieldOf(header, 'magic')) === 'ustar' && fieldOf(header, 'prefix').length > 0
  const parts = long ? [long] : [...(hasPrefix ? [fieldOf(header, 'prefix')] : []), fieldOf(header, 'name')]
  return parts
    .map((part) => decodeName(part, encoding))
    .join('/')
    .replace(/^\.\//, '')
}

/** Why a member has no content to read, if it has none. A type that is not known is a plain file, as POSIX says. */
function refusalOf(type: string, size: number, target: string): Error | undefined {
  if (type === '2' || (type === '1' && size === 0)) return linkTo(target)
  if (type === 'M') return new UnsupportedError('its start is in another volume of the archive')
  return DEVICES[type] ? new NoContentError(`it is ${DEVICES[type]}`) : undefined
}

/** Each member must be read, or left, before the next is asked for. `encoding` is that of names that are not UTF-8. */
export async function* tarMembers(stream: ByteStream, encoding = GUESSED_ENCODING): AsyncGenerator<Member> {
  let records: PaxRecord[] = []
  for (let header = await readHeader(stream); header; header = await readHeader(stream)) {
    const type = decode(fieldOf(header, 'type'))
    const longKey = LONG_TEXT_KEYS[type]
    const isMetadata = longKey !== undefined || PAX_TYPES.includes(type)
    const paxSize = isMetadata ? undefined : lastValue(records, 'size')
    const size = type === '5' ? 0 : paxSize ? Number(decode(paxSize)) : sizeOf(header)
    if (!(size >= 0) || (isMetadata && size > LONGEST_METADATA)) throw damagedTar()
    const gnuMap = type === 'S' ? await readGnuMap(header, stream) : undefined
    const body = bodyOf(stream, size)

    if (isMetadata) {
      const bytes = await body.read(size)
      if (longKey) records.push([longKey, untilZero(bytes)])
      else for (const record of readPaxRecords(bytes)) records.push(record)
    } else {
      const name = nameOf(header, records, encoding)
      const target = decodeName(lastValue(records, 'linkpath') ?? fieldOf(header, 'link'), encoding)
      const refusal = refusalOf(type, size, target)
      const map = gnuMap ?? (await readPaxMap(records, body))
      records = []
      if (refusal) yield { name, size: 0, chunks: failingWith(refusal) }
      else if (map) yield { name, ...expand(map, body), isPacked: true }
      else if (!NOT_FILES.includes(type) && !(name.endsWith('/') && size === 0)) yield { name, size, chunks: body }
    }
    for await (const _ of body);
    await stream.read((BLOCK - (size % BLOCK)) % BLOCK)
  }
}
