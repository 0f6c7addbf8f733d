import { decoderOf, GUESSED_ENCODING } from '../encodings'
import { concat, ESC, encode, LF } from './bytes'
import { repairUtf8, sequenceLength } from './utf8'

/** A word in GBK or KOI8-R can be valid UTF-8 by chance. So many two-byte characters, or a longer one, are no chance. */
const FEWEST_SURE = 4
/** How long a line that could be either waits for one that settles it. */
const MOST_HELD_BYTES = 1 << 16
const DOLLAR = 0x24

type Look = 'ascii' | 'either' | 'utf8' | 'named'

/** Whole lines in UTF-8, and as they were given. */
export interface Block {
  text: Uint8Array
  given: Uint8Array
}

function* linesOf(block: Uint8Array): Generator<Uint8Array> {
  for (let start = 0, end = 0; start < block.length; start = end) {
    end = block.indexOf(LF, start) + 1
    yield block.subarray(start, end)
  }
}

/**
 * Turns the lines of one file that are not UTF-8 into it, from the encoding that the user named. It goes line by line,
 * since a tool that prints UTF-8 and a system that does not often share a log.
 */
export class Recoder {
  private readonly recode: (line: Uint8Array) => Uint8Array
  /** ISO-2022-JP is valid UTF-8 throughout, and shows only by its `ESC $`. */
  private readonly hasShifts: boolean
  /** What the latest line that could be only one of the two was in. */
  private latest: 'utf8' | 'named' | undefined
  private held: Uint8Array[] = []
  private heldBytes = 0

  constructor(encoding: string) {
    const decode = decoderOf(encoding)
    // The line end is kept from the decoder, which could take it for the second byte of a broken character.
    this.recode = encoding === GUESSED_ENCODING ? repairUtf8 : (line) => encode(`${decode(line.subarray(0, -1))}\n`)
    this.hasShifts = encoding === 'ISO-2022-JP'
  }

  private lookOf(line: Uint8Array): Look {
    let characters = 0
    for (let at = 0; at < line.length; at++) {
      if (this.hasShifts && line[at] === ESC && line[at + 1] === DOLLAR) return 'named'
      if (line[at] < 0x80) continue
      const length = sequenceLength(line, at)
      if (length === 0) return 'named'
      characters += length > 2 ? FEWEST_SURE : 1
      at += length - 1
    }
    return characters === 0 ? 'ascii' : characters >= FEWEST_SURE ? 'utf8' : 'either'
  }

  push(block: Uint8Array): Block[] {
    let isInDoubt = this.heldBytes > 0
    if (!this.latest) {
      for (const line of linesOf(block)) {
        const look = this.lookOf(line)
        if (look === 'either') isInDoubt = true
        else if (look !== 'ascii') this.latest ??= look
      }
    }
    this.held.push(block)
    this.heldBytes += block.length
    return isInDoubt && !this.latest && this.heldBytes < MOST_HELD_BYTES ? [] : this.release()
  }

  release(): Block[] {
    this.heldBytes = 0
    return this.held.splice(0).map((given) => ({ text: this.textOf(given), given }))
  }

  private textOf(block: Uint8Array): Uint8Array {
    const parts: Uint8Array[] = []
    let copied = 0
    for (const line of linesOf(block)) {
      const look = this.lookOf(line)
      if (look === 'utf8' || look === 'named') this.latest = look
      if (look === 'ascii' || this.latest !== 'named') continue
      const start = line.byteOffset - block.byteOffset
      parts.push(block.subarray(copied, start), this.recode(line))
      copied = start + line.length
    }
    return copied === 0 ? block : concat([...parts, block.subarray(copied)])
  }
}
