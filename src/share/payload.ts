import { InputError, LimitError } from '../errors'
import { formatBytes } from '../format'
import { crc32 } from '../input/inflate'
import { inChunks } from '../input/source'
import { concat, decode, encode } from '../lines/bytes'

// A payload is the CRC-32 of what follows (four bytes, big-endian), then a raw deflate stream.

const CHECKSUM_BYTES = 4
const ALPHABET = encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_')
/** Unpacking cannot be paused within a piece, and this one unpacks to 17 MB at most. */
const UNPACK_STEP = 16 * 1024

export function damagedLink(): InputError {
  return new InputError(
    'This link was cut short or altered, so the report in it cannot be read. Ask for the whole link, or for an HTML file.',
  )
}

export function toBase64Url(bytes: Uint8Array): string {
  const out = new Uint8Array(Math.ceil(bytes.length / 3) * 4)
  for (let at = 0, to = 0; at < bytes.length; at += 3) {
    const bits = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2]
    for (let shift = 18; shift >= 0; shift -= 6) out[to++] = ALPHABET[(bits >> shift) & 63]
  }
  return decode(out, 0, Math.ceil((bytes.length * 4) / 3))
}

export function fromBase64Url(text: string): Uint8Array {
  if (/[^\w-]/.test(text) || text.length % 4 === 1) throw damagedLink()
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'))
  const bytes = new Uint8Array(binary.length)
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at)
  return bytes
}

async function* through(
  chunks: AsyncIterable<Uint8Array>,
  transform: CompressionStream | DecompressionStream,
): AsyncGenerator<Uint8Array> {
  const writer = transform.writable.getWriter()
  const reader = transform.readable.getReader()
  const write = async (): Promise<void> => {
    for await (const chunk of chunks) await writer.write(chunk as Uint8Array<ArrayBuffer>)
    await writer.close()
  }
  // A failure to write shows up as a failure to read.
  write().catch((error) => writer.abort(error).catch(() => {}))
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value
  } finally {
    await reader.cancel().catch(() => {})
  }
}

export function compress(parts: Iterable<Uint8Array>, format: CompressionFormat): AsyncGenerator<Uint8Array> {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (const part of parts) yield* inChunks(part, 1 << 18)
  }
  return through(chunks(), new CompressionStream(format))
}

/** Returns nothing, and stops early, if the payload would be longer than `mostBytes`. */
export async function pack(
  parts: Iterable<Uint8Array>,
  mostBytes = Number.POSITIVE_INFINITY,
): Promise<Uint8Array | undefined> {
  const packed: Uint8Array[] = [new Uint8Array(CHECKSUM_BYTES)]
  let size = CHECKSUM_BYTES
  for await (const chunk of compress(parts, 'deflate-raw')) {
    size += chunk.length
    if (size > mostBytes) return undefined
    packed.push(chunk)
  }
  const payload = concat(packed)
  new DataView(payload.buffer).setUint32(0, crc32(payload.subarray(CHECKSUM_BYTES)))
  return payload
}

export async function* unpack(payload: Uint8Array, mostBytes: number): AsyncGenerator<Uint8Array> {
  const body = payload.subarray(CHECKSUM_BYTES)
  if (body.length === 0 || new DataView(payload.buffer, payload.byteOffset).getUint32(0) !== crc32(body))
    throw damagedLink()
  yield* decompress(body, 'deflate-raw', mostBytes)
}

export async function* decompress(
  body: Uint8Array,
  format: CompressionFormat,
  mostBytes: number,
): AsyncGenerator<Uint8Array> {
  let size = 0
  try {
    for await (const chunk of through(inChunks(body, UNPACK_STEP), new DecompressionStream(format))) {
      size += chunk.length
      if (size > mostBytes) throw new LimitError(`the link unpacks to more than the limit of ${formatBytes(mostBytes)}`)
      yield chunk
    }
  } catch (error) {
    throw error instanceof LimitError ? error : damagedLink()
  }
}
