import { concat, LF } from '../lines/bytes'

/** Chunks, with the means to look ahead and to take an exact number of bytes. */
export class ByteStream implements AsyncIterable<Uint8Array> {
  private readonly chunks: AsyncIterator<Uint8Array>
  private buffered: Uint8Array | undefined
  /** An error met while looking ahead is thrown only once the bytes before it have been taken, and then every time. */
  private failure: { error: unknown } | undefined

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.chunks = chunks[Symbol.asyncIterator]()
  }

  private async next(): Promise<Uint8Array | undefined> {
    const { buffered } = this
    this.buffered = undefined
    if (buffered?.length) return buffered
    if (this.failure) throw this.failure.error
    try {
      return (await this.chunks.next()).value
    } catch (error) {
      // A generator that has thrown would look as if it had ended.
      this.failure = { error }
      throw error
    }
  }

  /** At least `count` bytes, without taking them. A whole line of text is enough, so a live run is not held up. */
  async peek(count: number, orLine = false): Promise<Uint8Array> {
    let head: Uint8Array = new Uint8Array(0)
    const isEnough = (): boolean =>
      head.length >= count || (orLine && head.length > 4 && head.includes(LF) && !head.includes(0))
    try {
      while (!isEnough()) {
        const chunk = await this.next()
        if (!chunk) break
        head = head.length === 0 ? chunk : concat([head, chunk])
      }
    } catch (error) {
      if (head.length === 0) throw error
    }
    this.buffered = head
    return head
  }

  /** Makes bytes that were taken the next ones again. */
  putBack(bytes: Uint8Array): void {
    this.buffered = this.buffered ? concat([bytes, this.buffered]) : bytes
  }

  /** The next `count` bytes, or fewer if the stream ends. */
  async *take(count: number): AsyncGenerator<Uint8Array> {
    for (let left = count; left > 0; ) {
      const chunk = await this.next()
      if (!chunk) return
      if (chunk.length > left) this.buffered = chunk.subarray(left)
      const part = chunk.length > left ? chunk.subarray(0, left) : chunk
      left -= part.length
      yield part
    }
  }

  async read(count: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = []
    for await (const part of this.take(count)) parts.push(part)
    return parts.length === 1 ? parts[0] : concat(parts)
  }

  [Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    return this.take(Number.POSITIVE_INFINITY)
  }

  async close(): Promise<void> {
    await this.chunks.return?.()
  }
}
