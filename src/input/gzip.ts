import { FlateErrorCode, Gunzip } from 'fflate'
import { InputError, messageOf } from '../errors'
import { concat, startsWith } from '../lines/bytes'
import { ByteStream } from './byte-stream'
import { crc32, STEP_BYTES } from './inflate'

// A gzip file is members end to end, each a header, deflated data and a trailer. fflate checks no trailer, and tells
// where one was only when a header follows it. So the last one is found by what it must hold.

const GZIP_MAGIC = Uint8Array.of(0x1f, 0x8b)
const SHORTEST_HEADER = 10
const TRAILER_BYTES = 8
/** fflate reports a member once it has the whole header, whose extra field alone can take 64 KiB. */
const KEPT_BYTES = 80 * 1024
/** fflate can take a stream that is cut between two blocks for whole. Only after a whole one does it read this as a header. */
const NO_HEADER = new Uint8Array(16).fill(0xff)
const ENDS_EARLY = 'it ends too early'

function damaged(cause: string): InputError {
  return new InputError(`the gzip file is cut short or damaged (${cause})`)
}

function trailerOf(crc: number, size: number): Uint8Array {
  const view = new DataView(new ArrayBuffer(TRAILER_BYTES))
  view.setUint32(0, crc, true)
  view.setUint32(4, size, true)
  return new Uint8Array(view.buffer)
}

/** Unpacks and checks members up to the first bytes that start none, and leaves those in the stream. */
async function* adjoiningMembers(stream: ByteStream): AsyncGenerator<Uint8Array> {
  const out: Uint8Array[] = []
  let member = { start: 0, crc: 0, size: 0 }
  let recent: Uint8Array = new Uint8Array(0)
  let recentStart = 0
  const hasTrailerAt = (offset: number): boolean =>
    startsWith(recent, offset - recentStart, trailerOf(member.crc, member.size))
  const inflater = new Gunzip((bytes) => {
    member.crc = crc32(bytes, member.crc)
    member.size += bytes.length
    out.push(bytes)
  })
  inflater.onmember = (start) => {
    if (!hasTrailerAt(start - TRAILER_BYTES)) throw new Error('a checksum is wrong')
    member = { start, crc: 0, size: 0 }
  }

  /** Returns false once fflate has met something other than a header after a member. */
  const push = (bytes: Uint8Array): boolean => {
    try {
      inflater.push(bytes)
      return true
    } catch (error) {
      if ((error as { code?: number }).code === FlateErrorCode.InvalidHeader) return false
      throw damaged(bytes === NO_HEADER ? ENDS_EARLY : messageOf(error))
    }
  }

  for (let pushed = 0, goesOn = true; goesOn; ) {
    const step = await stream.read(Math.min(STEP_BYTES, (await stream.peek(1)).length))
    if (step.length === 0) {
      if (push(NO_HEADER)) throw damaged(ENDS_EARLY)
      break
    }
    recent = concat([recent.subarray(-KEPT_BYTES), step])
    pushed += step.length
    recentStart = pushed - recent.length
    try {
      goesOn = push(step)
    } finally {
      yield* out.splice(0)
    }
  }
  const trailer = trailerOf(member.crc, member.size)
  let at = Math.max(0, member.start + SHORTEST_HEADER - recentStart)
  while (!startsWith(recent, at, trailer)) if (++at >= recent.length) throw damaged('a checksum is wrong or missing')
  stream.putBack(recent.subarray(at + TRAILER_BYTES))
}

/** Zeros after a member are padding, which tar adds when it writes to a pipe. Returns false at the stream's end. */
async function skipPadding(stream: ByteStream): Promise<boolean> {
  for (let head = await stream.peek(1); head.length > 0; head = await stream.peek(1)) {
    const zeros = head.findIndex((byte) => byte !== 0)
    await stream.read(zeros < 0 ? head.length : zeros)
    if (zeros >= 0) return true
  }
  return false
}

async function* gunzipExactly(stream: ByteStream): AsyncGenerator<Uint8Array> {
  do {
    if (!startsWith(await stream.peek(2), 0, GZIP_MAGIC)) throw damaged('what follows its end is not gzip')
    yield* adjoiningMembers(stream)
  } while (await skipPadding(stream))
}

/** Unpacks gzip and checks its checksums. It throws unless every byte was part of a whole member. */
export type Inflater = (packed: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>

let platform: Inflater | undefined
/** Below this, starting the platform's costs more than it saves. */
const LEAST_FOR_PLATFORM = 32 * 1024

export function preferInflater(inflater: Inflater | undefined): void {
  platform = inflater
}

/**
 * The platform's inflater is several times as fast, but tells nothing of a fault and may lose the text before it. So
 * whatever it refuses is unpacked again, and goes on from where the platform stopped.
 */
export async function* gunzip(stream: ByteStream): AsyncGenerator<Uint8Array> {
  if (!platform || (await stream.peek(1)).length < LEAST_FOR_PLATFORM) return yield* gunzipExactly(stream)
  const chunks = stream[Symbol.asyncIterator]()
  const taken: Promise<IteratorResult<Uint8Array>>[] = []
  async function* fromStart(): AsyncGenerator<Uint8Array> {
    for (let index = 0; ; index++) {
      taken[index] ??= chunks.next()
      const { value } = await taken[index]
      if (!value) return
      yield value
    }
  }
  let size = 0
  try {
    for await (const bytes of platform(fromStart())) {
      size += bytes.length
      yield bytes
    }
    return
  } catch {
    // The second reading finds the fault, and names it.
  }
  for await (const bytes of gunzipExactly(new ByteStream(fromStart()))) {
    if (bytes.length > size) yield bytes.subarray(Math.max(0, size))
    size -= bytes.length
  }
}
