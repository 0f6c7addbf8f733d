import { Inflate, inflateSync } from 'fflate'
import { InputError, LimitError, messageOf } from '../errors'
import { formatBytes } from '../format'
import { LIMITS } from '../limits'

/** Deflate expands 1,032 times at most, so one step unpacks to no more than 17 MB. */
export const STEP_BYTES = 16 * 1024

/** Left to itself, fflate allocates this much for every member. One that fills it is unpacked again, as a stream. */
const SMALL_MEMBER = new Uint8Array(128 * 1024)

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

/** What was unpacked before a fault is given before the fault is thrown. */
export async function* inflate(packed: Uint8Array, what: string): AsyncGenerator<Uint8Array> {
  // A stream's buffers cost more than a small member does, and archives hold thousands of those.
  const whole = packed.length <= STEP_BYTES ? tryInflate(packed) : undefined
  if (whole) return yield whole
  const out: Uint8Array[] = []
  const inflater = new Inflate((bytes) => out.push(bytes))
  for (let at = 0; at < packed.length + STEP_BYTES; at += STEP_BYTES) {
    try {
      inflater.push(packed.subarray(at, at + STEP_BYTES), at >= packed.length)
    } catch (error) {
      yield* out
      throw new InputError(`the ${what} is cut short or damaged (${messageOf(error)})`)
    }
    yield* out.splice(0)
  }
}

function tryInflate(packed: Uint8Array): Uint8Array | undefined {
  try {
    const whole = inflateSync(packed, { out: SMALL_MEMBER })
    return whole.length < SMALL_MEMBER.length ? whole.slice() : undefined
  } catch {
    return undefined
  }
}
