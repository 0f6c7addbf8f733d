import { LimitError } from '../errors'
import { formatBytes } from '../format'
import { LIMITS } from '../limits'
import { CR, concat, LF } from './bytes'
import type { LineTable } from './line-table'
import type { Block, Recoder } from './recoder'

const LINE_END = Uint8Array.of(LF)

export class LongLineError extends LimitError {}

/** Cuts one file's chunks into blocks of whole lines. Only a line that spans chunks is copied. */
export class LineSplitter {
  isUtf8 = true
  /** The last line had no line end, so one was added. */
  endsMidLine = false
  private hasLineFeed = false
  private pending: Uint8Array[] = []
  private pendingBytes = 0

  /** Without a `recoder`, bytes that are not UTF-8 are read as Windows-1252. */
  constructor(
    private readonly lines: LineTable,
    private readonly recoder?: Recoder,
  ) {}

  push(chunk: Uint8Array): void {
    const end = chunk.lastIndexOf(LF) + 1
    let start = 0
    if (end > 0 && this.pendingBytes > 0) {
      start = chunk.indexOf(LF) + 1
      this.append(this.takePending(chunk.subarray(0, start)))
    }
    if (end > start) this.append(chunk.subarray(start, end))
    if (end === chunk.length) return
    this.pending.push(chunk.subarray(end))
    this.pendingBytes += chunk.length - end
    if (this.pendingBytes > LIMITS.lineBytes) {
      this.takePending(LINE_END)
      throw new LongLineError(`a line is longer than the limit of ${formatBytes(LIMITS.lineBytes)}`)
    }
  }

  end(): void {
    if (this.pendingBytes > 0) this.appendLastLine()
    for (const block of this.recoder?.release() ?? []) this.index(block)
  }

  private appendLastLine(): void {
    const block = this.takePending(LINE_END)
    // With no LF anywhere, CR is this file's line end.
    if (!this.hasLineFeed) for (let at = block.indexOf(CR); at >= 0; at = block.indexOf(CR, at)) block[at] = LF
    this.endsMidLine = block[block.length - 2] !== LF
    this.append(this.endsMidLine ? block : block.subarray(0, -1))
  }

  private takePending(last: Uint8Array): Uint8Array {
    const block = concat([...this.pending, last])
    this.pending = []
    this.pendingBytes = 0
    return block
  }

  private append(block: Uint8Array): void {
    this.hasLineFeed = true
    for (const each of this.recoder?.push(block) ?? [{ text: block, given: block }]) this.index(each)
  }

  private index({ text, given }: Block): void {
    if (!this.lines.append(text, given) || text !== given) this.isUtf8 = false
  }
}
