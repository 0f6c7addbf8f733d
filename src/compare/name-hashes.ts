import { NodeText } from '../details/node-text'
import { encode } from '../lines/bytes'
import { Kind, type NodeId } from '../report/node-table'
import type { Report } from '../report/report'

const EVERY_BYTE = { one: 0x01010101, top: 0x80808080, backslash: 0x5c5c5c5c }

/** A 64-bit hash of every node's name, in two halves. No string is made for a name without escapes. */
export class NameHashes {
  readonly low: Int32Array
  readonly high: Int32Array
  private bytes: Uint8Array = new Uint8Array(0)
  private words: DataView = new DataView(this.bytes.buffer)

  constructor(report: Report) {
    const { count, kind } = report.nodes
    const text = new NodeText(report)
    const { point, span } = text
    this.low = new Int32Array(count)
    this.high = new Int32Array(count)
    for (let id = 0; id < count; id++) {
      if (kind[id] === Kind.File) continue
      const isInLine = text.loadPoint(id) && point.nameEnd > point.nameStart && !text.timeInsideName(id)
      if (isInLine && this.hash(id, span.bytes, point.nameStart, point.nameEnd)) continue
      const name = encode(text.name(id))
      this.hash(id, name, 0, name.length)
    }
  }

  /** Four bytes at a time. Returns false if they hold a backslash, and so may not be the name as it reads. */
  private hash(id: NodeId, bytes: Uint8Array, start: number, end: number): boolean {
    if (bytes !== this.bytes) {
      this.bytes = bytes
      this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    }
    let low = end - start
    let high = low
    let backslashes = 0
    for (let at = start; at < end; at += 4) {
      let word = 0
      if (at + 4 <= end) word = this.words.getInt32(at, true)
      else if (end - start >= 4) word = this.words.getInt32(end - 4, true)
      else for (let rest = at; rest < end; rest++) word = (word << 8) | bytes[rest]
      const zeroed = word ^ EVERY_BYTE.backslash
      backslashes |= (zeroed - EVERY_BYTE.one) & ~zeroed
      low = Math.imul(low ^ word, 0x9e3779b1)
      low ^= low >>> 15
      high = Math.imul((high << 13) | (high >>> 19), 0x2c1b3c6d) + word
      high ^= high >>> 17
    }
    this.low[id] = low
    this.high[id] = high
    return (backslashes & EVERY_BYTE.top) === 0
  }
}
