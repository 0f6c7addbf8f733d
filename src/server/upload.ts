import type { IncomingMessage } from 'node:http'
import { formatBytes, formatDuration, plural } from '../format'
import { ByteStream } from '../input/byte-stream'
import { encode, startsWith } from '../lines/bytes'
import { Refusal } from './refusal'

const AGE_START = encode('age-encryption.org/v1\n')
const MINUTE_MS = 60_000

export interface UploadLimits {
  reportBytes: number
  silenceMs: number
  uploadMs: number
}

export class UploadRate {
  private times: number[] = []

  constructor(private readonly perMinute: number) {}

  /** Counts an upload, or refuses it. */
  admit(now = performance.now()): void {
    this.times = this.times.filter((time) => time > now - MINUTE_MS)
    if (this.times.length < this.perMinute) return void this.times.push(now)
    const seconds = Math.ceil((this.times[0] + MINUTE_MS - now) / 1000)
    const message = `This server takes ${plural(this.perMinute, 'upload')} a minute. Try again in ${seconds} s.`
    throw new Refusal(429, message, { 'retry-after': String(seconds) })
  }
}

export function sizeOfUpload({ headers }: IncomingMessage, { reportBytes }: UploadLimits): number {
  const size = Number(headers['content-length'])
  if (Number.isNaN(size)) throw new Refusal(411, 'An upload needs a Content-Length.')
  if (size <= reportBytes) return size
  throw new Refusal(413, `The report is ${formatBytes(size)}, and this server's limit is ${formatBytes(reportBytes)}.`)
}

/** The request is left open whatever happens, so that a refusal can still be sent. */
async function* inTime(request: IncomingMessage, { silenceMs, uploadMs }: UploadLimits): AsyncGenerator<Uint8Array> {
  const chunks = request.iterator({ destroyOnReturn: false })
  const deadline = performance.now() + uploadMs
  const limits = `it may take ${formatDuration(uploadMs)}, and pause for ${formatDuration(silenceMs)}`
  let timer: NodeJS.Timeout | undefined
  try {
    for (;;) {
      const next = await new Promise<IteratorResult<Uint8Array>>((resolve, reject) => {
        const refuse = (): void =>
          reject(new Refusal(408, `The upload was too slow: ${limits}.`, { connection: 'close' }))
        const left = deadline - performance.now()
        if (left <= 0) return refuse()
        timer = setTimeout(refuse, Math.min(silenceMs, left))
        chunks.next().then(resolve, () => reject(new Refusal(400, 'The upload was cut off.')))
      })
      clearTimeout(timer)
      if (next.done) return
      yield next.value
    }
  } finally {
    clearTimeout(timer)
    void chunks.return?.()
  }
}

/** An upload's body, once its start has shown that it is encrypted. Close it when it is no longer read. */
export async function openUpload(request: IncomingMessage, limits: UploadLimits): Promise<ByteStream> {
  const body = new ByteStream(inTime(request, limits))
  const start = await body.read(AGE_START.length)
  body.putBack(start)
  if (startsWith(start, 0, AGE_START)) return body
  await body.close()
  throw new Refusal(415, 'This server stores only files that are encrypted with age.')
}
