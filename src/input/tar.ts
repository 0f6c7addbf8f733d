import { InputError } from '../errors'
import { concat, decode } from '../lines/bytes'
import { ByteStream } from './byte-stream'
import type { Member } from './member'
import { inChunks } from './source'

const BLOCK = 512
const FIELD = {
  name: [0, 100],
  size: [124, 136],
  checksum: [148, 156],
  type: [156, 157],
  magic: [257, 263],
  prefix: [345, 500],
} as const
const LONGEST_METADATA = 1 << 20
/** Members are held back up to this size, in case prove's `meta.yml` comes and gives their order. */
const MOST_REORDERED_BYTES = 32 << 20

function cutShort(): InputError {
  return new InputError('the tar file is cut short or damaged')
}

function field(header: Uint8Array, name: keyof typeof FIELD): string {
  return decode(header, FIELD[name][0], FIELD[name][1]).split('\0')[0]
}

/** The oldest tar format has no magic, only this. */
export function isTarHeader(header: Uint8Array): boolean {
  const [from, to] = FIELD.checksum
  const sum = header.reduce((total, byte, at) => total + (at >= from && at < to ? 0x20 : byte), 0)
  return sum === Number.parseInt(field(header, 'checksum'), 8)
}

async function* members(stream: ByteStream): AsyncGenerator<Member> {
  let longName: string | undefined
  let hasEnded = false
  for (;;) {
    const header = await stream.read(BLOCK)
    if (header.length === 0 && hasEnded) return
    // Archives can be joined end to end, so the blocks of zeros that end one are read past.
    hasEnded = header.length > 0 && header.every((byte) => byte === 0) && (hasEnded || header.length === BLOCK)
    if (hasEnded) continue
    if (header.length < BLOCK) throw cutShort()
    const size = Number.parseInt(field(header, 'size'), 8) || 0
    if (!isTarHeader(header) || size < 0) throw cutShort()
    const type = field(header, 'type')
    let left = size
    const body = async function* (): AsyncGenerator<Uint8Array> {
      for await (const chunk of stream.take(left)) {
        left -= chunk.length
        yield chunk
      }
      if (left > 0) throw cutShort()
    }

    if ((type === 'L' || type === 'x') && size <= LONGEST_METADATA) {
      const text = decode(await new ByteStream(body()).read(size))
      longName = type === 'L' ? text.split('\0')[0] : (/^\d+ path=(.*)$/m.exec(text)?.[1] ?? longName)
    } else {
      const prefix = field(header, 'magic') === 'ustar' ? field(header, 'prefix') : ''
      const name = (longName ?? (prefix ? `${prefix}/` : '') + field(header, 'name')).replace(/^\.\//, '')
      longName = undefined
      if (type === '0' || type === '' || type === '7') yield { name, size, chunks: body() }
    }
    for await (const _ of body());
    await stream.read((BLOCK - (size % BLOCK)) % BLOCK)
  }
}

function readFileOrder(meta: string): string[] {
  const list = /^file_order:\s*\n((?: *- .*\n?)+)/m.exec(meta)?.[1] ?? ''
  return [...list.matchAll(/- (['"]?)(?:\.\/)?(.*)\1/g)].map((match) => match[2])
}

export async function* tarMembers(stream: ByteStream): AsyncGenerator<Member> {
  const held: Member[] = []
  let heldBytes = 0
  let order: string[] = []
  const release = (): Member[] => {
    const rank = new Map(order.map((name, index) => [name, index]))
    const present = new Set(held.map(({ name }) => name))
    for (const name of order)
      if (!present.has(name) && heldBytes <= MOST_REORDERED_BYTES)
        held.push({ name, size: 0, chunks: inChunks(new Uint8Array(0)) })
    for (const member of held) member.isTest = rank.has(member.name)
    return held.splice(0).sort((a, b) => (rank.get(a.name) ?? order.length) - (rank.get(b.name) ?? order.length))
  }
  try {
    for await (const member of members(stream)) {
      heldBytes += member.size + BLOCK
      if (heldBytes > MOST_REORDERED_BYTES) {
        yield* release()
        yield member
        continue
      }
      const parts: Uint8Array[] = []
      try {
        for await (const chunk of member.chunks) parts.push(chunk)
      } finally {
        const bytes = concat(parts)
        if (member.name === 'meta.yml') order = readFileOrder(decode(bytes))
        held.push({ ...member, chunks: inChunks(bytes) })
      }
    }
  } catch (error) {
    yield* release()
    throw error
  }
  yield* release()
}
