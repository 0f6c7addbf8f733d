import { CR, concat, decode, ESC, encode, LF, SPACE, TAB } from '../lines/bytes'
import { SIMD } from '../lines/simd'

// A file changes form where output is appended to it: Windows PowerShell's `>>` writes UTF-16LE, with no byte order
// mark, after whatever was there, and the next tool may go on in UTF-8.

/** `UTF-8` stands for any text whose ASCII takes one byte. */
export type UnicodeForm = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE'

/** So many ASCII characters in a row, each beside a zero, are UTF-16. */
const SURE_CHARACTERS = 5
const SURE_BYTES = 2 * SURE_CHARACTERS
/** How far back from the evidence a change of form can lie. */
const LOOK_BACK = 512
/** What bytes read one at a time must spell not to be UTF-16. Chinese text can spell a letter or two by chance. */
const WORDS = /not ok|ok \d|1\.\.\d|TAP v|Bail out!|[a-z]{2} [a-z]{2,20} [a-z]/
const UTF8_BOM = '\ufeff'
const NOTHING = new Uint8Array(0)

/** The bytes before `end` are in the present form. With `next`, that form ends there and `next` starts at `resume`. */
interface Stretch {
  end: number
  next?: { form: UnicodeForm; resume: number }
}

function isAsciiText(byte: number): boolean {
  return (byte >= SPACE && byte < 0x7f) || byte === LF || byte === CR || byte === TAB || byte === ESC
}

function mayHoldUtf16(bytes: Uint8Array): boolean {
  return SIMD ? SIMD.holdsZero(bytes) : bytes.includes(0)
}

function spellsWords(bytes: Uint8Array): boolean {
  const text = decode(bytes.filter((byte) => byte !== 0))
  return text.startsWith(UTF8_BOM) || WORDS.test(text)
}

/** The first of `SURE_CHARACTERS` ASCII bytes that each have a zero after them, or -1. */
function findRun(bytes: Uint8Array): number {
  if (!mayHoldUtf16(bytes)) return -1
  for (let zero = 1; zero + SURE_BYTES - 2 < bytes.length; zero++) {
    if (bytes[zero] !== 0 || bytes[zero - 1] === 0) continue
    let at = zero
    while (at < zero + SURE_BYTES && bytes[at] === 0 && isAsciiText(bytes[at - 1])) at += 2
    if (at === zero + SURE_BYTES) return zero - 1
  }
  return -1
}

/** Where the last line starts, if that is near. It may yet turn out to be UTF-16. */
function undecidedFrom(bytes: Uint8Array): number {
  const from = Math.max(0, bytes.length - LOOK_BACK)
  const tail = bytes.subarray(from)
  // The line ends of UTF-16 hold the same byte, so after a zero they settle nothing.
  const zero = tail.indexOf(0)
  return from + (zero < 0 ? tail : tail.subarray(0, Math.max(0, zero - 1))).lastIndexOf(LF) + 1
}

/** Where UTF-16 starts, given that a run of its ASCII starts at `run`. */
function startOfUtf16(bytes: Uint8Array, run: number): Stretch {
  const change = (form: UnicodeForm, end: number, resume = end): Stretch => ({ end, next: { form, resume } })
  const from = Math.max(0, run - LOOK_BACK)
  for (let at = run - 2; at >= from; at--) {
    const isLittle = (run - at) % 2 === 0
    if (bytes[at] === (isLittle ? 0xff : 0xfe) && bytes[at + 1] === (isLittle ? 0xfe : 0xff))
      return change(isLittle ? 'UTF-16LE' : 'UTF-16BE', at, at + 2)
  }
  // With no mark, it starts with its line, unless the line starts with text of one byte a character.
  const line = from + undecidedFrom(bytes.subarray(from, run))
  const before = bytes.subarray(line, run)
  if (bytes[run] === LF && before.length > 0 && !before.includes(0)) return change('UTF-16BE', run + 1)
  const start = before.every(isAsciiText) || WORDS.test(decode(before)) ? run : line
  if ((run - start) % 2 === 0) return change('UTF-16LE', start)
  return bytes[run - 1] === 0 ? change('UTF-16BE', start) : change('UTF-16LE', run)
}

function narrowStretch(bytes: Uint8Array, isLast: boolean): Stretch {
  const run = findRun(bytes)
  return run >= 0 ? startOfUtf16(bytes, run) : { end: isLast ? bytes.length : undecidedFrom(bytes) }
}

/** UTF-16 ends where its characters beyond Latin-1 spell words: that is UTF-8, or UTF-16 that is out of step. */
function wideStretch(bytes: Uint8Array, form: UnicodeForm, isLast: boolean): Stretch {
  const high = form === 'UTF-16LE' ? 1 : 0
  const isForeign = (from: number, to: number): boolean => to - from >= 4 && spellsWords(bytes.subarray(from, to))
  let from = 0
  for (let at = 0; at + 1 < bytes.length; at += 2) {
    if (bytes[at + high] !== 0) continue
    if (isForeign(from, at)) return { end: from, next: { form: 'UTF-8', resume: from } }
    from = at + 2
  }
  if (isForeign(from, bytes.length)) return { end: from, next: { form: 'UTF-8', resume: from } }
  return { end: isLast ? bytes.length : Math.max(from, (bytes.length - LOOK_BACK) & ~1) }
}

/** Turns the parts of one file that are UTF-16 into UTF-8, and passes the rest on as it is. */
export class Utf16Reader {
  /** The forms met so far, in order. */
  readonly forms = new Set<UnicodeForm>()
  private decoder: TextDecoder | undefined
  private held: Uint8Array = NOTHING

  constructor(private form: UnicodeForm) {}

  async *read(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of chunks) yield* this.push(chunk)
    } catch (error) {
      yield* this.drain(this.held, true)
      throw error
    }
    yield* this.drain(this.held, true)
  }

  private *push(chunk: Uint8Array): Generator<Uint8Array> {
    const { held } = this
    if (this.form !== 'UTF-8' || !chunk.subarray(-LOOK_BACK).includes(LF) || held.includes(0) || mayHoldUtf16(chunk))
      return yield* this.drain(held.length > 0 ? concat([held, chunk]) : chunk, false)
    // The usual chunk is neither searched nor copied.
    const end = undecidedFrom(chunk)
    this.held = chunk.subarray(end)
    yield* this.emit(held)
    yield* this.emit(chunk.subarray(0, end))
  }

  private *drain(all: Uint8Array, isLast: boolean): Generator<Uint8Array> {
    let bytes = all
    for (let stalls = 0; ; ) {
      const { end, next } = this.form === 'UTF-8' ? narrowStretch(bytes, isLast) : wideStretch(bytes, this.form, isLast)
      // Binary data can look like each form to the other, and would be passed between them for ever.
      stalls = next?.resume === 0 ? stalls + 1 : 0
      const forced = stalls > 2 ? LOOK_BACK : 0
      yield* this.emit(bytes.subarray(0, end + forced))
      bytes = bytes.subarray((next?.resume ?? end) + forced)
      if (next || isLast) yield* this.flush()
      if (!next) break
      this.form = next.form
    }
    this.held = bytes
  }

  private *emit(bytes: Uint8Array): Generator<Uint8Array> {
    if (bytes.length === 0) return
    this.forms.add(this.form)
    if (this.form === 'UTF-8') return yield bytes
    this.decoder ??= new TextDecoder(this.form, { ignoreBOM: true })
    yield encode(this.decoder.decode(bytes, { stream: true }))
  }

  private *flush(): Generator<Uint8Array> {
    const rest = this.decoder?.decode()
    this.decoder = undefined
    if (rest) yield encode(rest)
  }
}
