import { encode } from '../lines/bytes'

/** UTF-16 chunks as UTF-8 chunks. */
export async function* transcode(chunks: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true })
  for await (const chunk of chunks) yield encode(decoder.decode(chunk, { stream: true }))
  yield encode(decoder.decode())
}
