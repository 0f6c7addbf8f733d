import { concat, decode } from '../lines/bytes'
import type { Member } from './member'
import { inChunks } from './source'
import { BLOCK } from './tar-header'

/** Members are held back up to this size, in case prove's `meta.yml` comes and gives their order. */
const MOST_REORDERED_BYTES = 32 << 20

function readFileOrder(meta: string): string[] {
  const lines = meta.split('\n').map((line) => line.trim())
  const first = lines.indexOf('file_order:') + 1
  const end = lines.findIndex((line, at) => at >= first && !line.startsWith('- '))
  const items = first === 0 ? [] : lines.slice(first, end < 0 ? undefined : end)
  return items.map((item) =>
    item
      .slice(2)
      .replace(/^(['"])(.*)\1$/, '$2')
      .replace(/^\.\//, ''),
  )
}

/** The content, and the same again for a later reader, who also gets any error that ended it. */
async function keep(chunks: Member['chunks']): Promise<{ bytes: Uint8Array; again: Member['chunks'] }> {
  const parts: Uint8Array[] = []
  let failure: { error: unknown } | undefined
  try {
    for await (const chunk of chunks) parts.push(chunk)
  } catch (error) {
    failure = { error }
  }
  const bytes = concat(parts)
  async function* again(): AsyncGenerator<Uint8Array> {
    yield* inChunks(bytes)
    if (failure) throw failure.error
  }
  return { bytes, again: again() }
}

/** The members of a `prove --archive` in the order of the run, and those of any other archive as they come. */
export async function* inProveOrder(members: AsyncIterable<Member>): AsyncGenerator<Member> {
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
    for await (const member of members) {
      heldBytes += member.size + BLOCK
      if (heldBytes > MOST_REORDERED_BYTES) {
        if (held.length > 0) yield* release()
        yield member
        continue
      }
      const { bytes, again } = await keep(member.chunks)
      if (member.name === 'meta.yml') order = readFileOrder(decode(bytes))
      held.push({ ...member, chunks: again })
    }
  } catch (error) {
    yield* release()
    throw error
  }
  yield* release()
}
