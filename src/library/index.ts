import { InputError } from '../errors'
import { exportJson } from '../export/json'
import { inChunks } from '../input/source'
import { concat, decode, encode } from '../lines/bytes'
import { inputsOf, withEncoding } from '../load/inputs'
import { loadRun } from '../load/load'
import type { Input, Options, Report } from './tapscope'

/** Not every browser's streams can be read with `for await`. */
async function* piecesOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader()
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value
  } finally {
    await reader.cancel().catch(() => {})
  }
}

async function* chunksOf(input: Input): AsyncGenerator<Uint8Array> {
  if (typeof input === 'string') return yield* inChunks(encode(input))
  if (ArrayBuffer.isView(input))
    return yield* inChunks(new Uint8Array(input.buffer, input.byteOffset, input.byteLength))
  if (input instanceof ArrayBuffer) return yield* inChunks(new Uint8Array(input))
  const stream = input instanceof Blob ? input.stream() : input
  // The engine keeps each chunk, and a stream may use its memory again.
  for await (const piece of 'getReader' in stream ? piecesOf(stream) : stream)
    yield* inChunks(typeof piece === 'string' ? encode(piece) : new Uint8Array(piece))
}

/** A caller's text must not be able to make it use the network, as a link would. */
function refuseRequest(): never {
  throw new InputError('read() fetches nothing')
}

export async function read(input: Input, { name = 'log', encoding }: Options = {}): Promise<Report> {
  if (typeof input !== 'string' && (typeof input !== 'object' || input === null))
    throw new TypeError('read() takes text, bytes or a stream.')
  const inputs = withEncoding(inputsOf([{ name, origin: 'read()', open: () => chunksOf(input) }]), encoding)
  const run = await loadRun(inputs, { download: { request: refuseRequest } })
  return JSON.parse(decode(concat([...exportJson(run)])))
}
