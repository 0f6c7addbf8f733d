import { CHUNK_BYTES } from '../input/source'

/** zlib works on another thread, so the next chunk is unpacked while this one is read. */
export async function* inflateWithZlib(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')])
  const options = { chunkSize: CHUNK_BYTES, readableHighWaterMark: 2 * CHUNK_BYTES }
  const gunzip = createGunzip(options)
  let [given, hasEnded] = [0, false]
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of packed) {
      given += chunk.length
      yield chunk
    }
    hasEnded = true
  }
  for await (const { buffer, byteOffset, length } of pipeline(counted, gunzip, () => {}))
    yield new Uint8Array(buffer, byteOffset, length)
  // zlib stops without a word at a zero after a member, though more members may follow.
  if (!hasEnded || gunzip.bytesWritten !== given) throw new Error('Not every byte was unpacked.')
}
