import { decode } from '../lines/bytes'
import type { ByteStream } from './byte-stream'
import { BLOCK, damagedTar, type PaxRecord, readNumber } from './tar-header'

// A sparse member stores only the parts of a file that are not zeros, and a map of where they go. A log becomes sparse
// when it is truncated under a writer. GNU tar has four ways to store the map, and bsdtar uses the last.

/** An offset, a length, the next offset, and so on. */
export type SparseMap = number[]

/** Where a block keeps its part of a GNU map, and the byte that says whether another block follows. */
const IN_HEADER = { from: 386, more: 482 }
const IN_EXTENSION = { from: 0, more: 504 }
const NUMBER_BYTES = 12
const MOST_NUMBERS = 2_000_000
/** Zeros hold no text, so a longer hole is shortened to this. A disk image beside the logs then passes no limit. */
const HOLE = new Uint8Array(64 * 1024)

/** The map of a member of type `S`: in its header, and in blocks before its data. */
export async function readGnuMap(header: Uint8Array, stream: ByteStream): Promise<SparseMap> {
  const map: SparseMap = []
  for (let block = header, layout = IN_HEADER; ; block = await stream.read(BLOCK), layout = IN_EXTENSION) {
    if (block.length < BLOCK || map.length > MOST_NUMBERS) throw damagedTar()
    for (let at = layout.from; at < layout.more && block[at] !== 0; at += NUMBER_BYTES)
      map.push(readNumber(block.subarray(at, at + NUMBER_BYTES)))
    if (block[layout.more] === 0) return map
  }
}

/** Version 1.0: whole blocks before the data, with a count of parts and then the map, a number to a line. */
async function readLeadingMap(body: ByteStream): Promise<SparseMap> {
  const numbers: number[] = []
  for (let rest = ''; numbers.length === 0 || numbers.length <= 2 * numbers[0]; ) {
    const block = await body.read(BLOCK)
    if (block.length < BLOCK || rest.length > BLOCK || numbers.length > MOST_NUMBERS) throw damagedTar()
    const lines = (rest + decode(block)).split('\n')
    rest = lines.pop() ?? ''
    numbers.push(...lines.map(Number))
  }
  return numbers.slice(1, 1 + 2 * numbers[0])
}

/** The map of a pax member, if it is sparse. */
export async function readPaxMap(records: PaxRecord[], body: ByteStream): Promise<SparseMap | undefined> {
  if (records.some(([key]) => key === 'GNU.sparse.major')) return readLeadingMap(body)
  const listed = records.filter(([key]) => /^GNU\.sparse\.(?:map|offset|numbytes)$/.test(key))
  return listed.length > 0 ? listed.flatMap(([, value]) => decode(value).split(',').map(Number)) : undefined
}

/** The member's content with its holes put back, and the size of that. A hole at the end is left out. */
export function expand(map: SparseMap, body: ByteStream): { size: number; chunks: AsyncIterable<Uint8Array> } {
  const parts: { hole: number; length: number }[] = []
  for (let at = 0, end = 0; at < map.length; at += 2) {
    const [offset, length] = [map[at], map[at + 1]]
    if (length === 0) continue
    if (!(offset >= end && length > 0)) throw damagedTar()
    parts.push({ hole: Math.min(offset - end, HOLE.length), length })
    end = offset + length
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (const { hole, length } of parts) {
      if (hole > 0) yield HOLE.subarray(0, hole)
      yield* body.take(length)
    }
    // Data that the map does not place would otherwise be dropped.
    if ((await body.peek(1)).length > 0) throw damagedTar()
  }
  return { size: parts.reduce((size, { hole, length }) => size + hole + length, 0), chunks: chunks() }
}
