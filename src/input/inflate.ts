import { Gunzip, Inflate, inflateSync } from 'fflate'
import { InputError, LimitError, messageOf } from '../errors'
import { formatBytes } from '../format'
import { LIMITS } from '../limits'
import { concat } from '../lines/bytes'
import { inChunks } from './source'

/** Deflate expands 1,032 times at most, so one step unpacks to no more than 17 MB. */
const STEP_BYTES = 16 * 1024
const GZIP_TRAILER_BYTES = 8

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1
  return crc
})

/** fflate checks no checksums and does not export its own; a damaged log must not be judged as if whole. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  let crc = ~previous
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8)
  return ~crc >>> 0
}

/** Guards one source, with all the archives inside it, against unpacking without end. */
export class UnpackBudget {
  packed = 0
  members = 0
  private unpacked = 0

  spend(bytes: number): void {
    this.unpacked += bytes
    if (this.unpacked <= LIMITS.unpackedFreely || this.unpacked <= this.packed * LIMITS.unpackRatio) return
    throw new LimitError(
      `it unpacks to over ${formatBytes(LIMITS.unpackedFreely)} and ${LIMITS.unpackRatio} times its size, which is the limit`,
    )
  }
}

async function* drive(
  chunks: AsyncIterable<Uint8Array>,
  inflater: Gunzip | Inflate,
  out: Uint8Array[],
  what: string,
): AsyncGenerator<Uint8Array> {
  const push = (bytes: Uint8Array, isLast: boolean): unknown => {
    try {
      inflater.push(bytes, isLast)
      return undefined
    } catch (error) {
      return error
    }
  }
  const check = (error: unknown): void => {
    if (error) throw new InputError(`the ${what} is cut short or damaged (${messageOf(error)})`)
  }
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += STEP_BYTES) {
      const error = push(chunk.subarray(at, at + STEP_BYTES), false)
      yield* out.splice(0)
      check(error)
    }
  }
  const error = push(new Uint8Array(0), true)
  yield* out.splice(0)
  check(error)
}

export async function* inflate(packed: Uint8Array, what: string): AsyncGenerator<Uint8Array> {
  // A stream's buffers cost more than a small member does, and archives hold thousands of those.
  const whole = packed.length <= STEP_BYTES ? tryInflate(packed) : undefined
  if (whole) return yield whole
  const out: Uint8Array[] = []
  yield* drive(inChunks(packed), new Inflate((bytes) => out.push(bytes)), out, what)
}

function tryInflate(packed: Uint8Array): Uint8Array | undefined {
  try {
    return inflateSync(packed).slice()
  } catch {
    return undefined
  }
}

/** Unpacks every member of a gzip file, and checks the last against the file's trailer. */
export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const out: Uint8Array[] = []
  let crc = 0
  let tail: Uint8Array = new Uint8Array(0)
  const inflater = new Gunzip((bytes) => {
    crc = crc32(bytes, crc)
    out.push(bytes)
  })
  inflater.onmember = () => {
    crc = 0
  }
  async function* keepingTail(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      tail = concat([tail, chunk.subarray(-GZIP_TRAILER_BYTES)]).subarray(-GZIP_TRAILER_BYTES)
      yield chunk
    }
  }
  yield* drive(keepingTail(), inflater, out, 'gzip file')
  if (tail.length < GZIP_TRAILER_BYTES || new DataView(tail.buffer, tail.byteOffset).getUint32(0, true) !== crc) {
    throw new InputError('the gzip file is cut short or damaged (its checksum is wrong)')
  }
}
