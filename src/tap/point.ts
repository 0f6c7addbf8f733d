import {
  BACKSLASH,
  DASH,
  DOT,
  encode,
  HASH,
  isBlank,
  isDigit,
  OPEN_BRACE,
  readDecimal,
  SPACE,
  skipBlanks,
  startsWith,
  startsWithAny,
  startsWithAnyCase,
  trimEnd,
  ZERO,
} from '../lines/bytes'
import type { Span } from '../lines/span'
import { type Dialect, Directive, type Syntax } from './syntax'

export const NO_NUMBER = -1

const NOT = encode('not ')
const SKIP = encode('skip')
const TODO = encode('todo')
const TIME = encode('time=')
const [M, S, O, K] = encode('msok')

/**
 * A test point, as offsets into its line. One instance is reused for every line.
 *
 *   not ok 3 - rounds tax # TODO later # time=2ms {
 *              ^name    ^        ^reason^
 */
export class Point {
  ok = false
  number = NO_NUMBER
  hasDash = false
  nameStart = 0
  nameEnd = 0
  directive: Directive = Directive.None
  /** The directive's `#` had no space after it. */
  isLoose = false
  /** It failed, and says that it will be run again. */
  willRetry = false
  reasonStart = 0
  reasonEnd = 0
  duration = Number.NaN
  /** It ends with `{`, which is left out of the name unless `describe` was told to keep it. */
  hasBrace = false
  /** Another word stands for `ok`, so this is a test point only if it has the next number. */
  hasOtherWord = false
  descriptionStart = 0

  constructor(private readonly syntax: Syntax) {}

  /** Reads up to the description. Returns false if the line is no test point. */
  begin({ bytes, end }: Span, from: number): boolean {
    let at = from
    this.directive = Directive.None
    this.ok = bytes[at] === O || !startsWith(bytes, at, NOT)
    if (!this.ok) at += NOT.length
    this.hasOtherWord = bytes[at] !== O
    if (this.hasOtherWord) at = this.ok ? this.readOtherWord(bytes, at) : -1
    else at = bytes[at + 1] === K ? at + 2 : -1
    if (at < 0 || (at < end && !isBlank(bytes[at]))) return false
    if (!isDigit(bytes[at + 1]) && startsWithAny(bytes, from, this.syntax.lookalikes)) return false

    at = skipBlanks(bytes, at)
    let after = at
    let number = 0
    while (isDigit(bytes[after])) number = number * 10 + bytes[after++] - ZERO
    const isNumbered = after > at && (after === end || isBlank(bytes[after]))
    this.number = isNumbered ? Math.min(number, Number.MAX_VALUE) : NO_NUMBER
    this.descriptionStart = isNumbered ? skipBlanks(bytes, after) : at
    return isNumbered || !this.hasOtherWord
  }

  /** Returns where the word ends, or -1. */
  private readOtherWord(bytes: Uint8Array, at: number): number {
    for (const { word, ok, directive } of this.syntax.pointWords) {
      if (!startsWith(bytes, at, word)) continue
      this.ok = ok
      this.directive = directive
      return at + word.length
    }
    return -1
  }

  /** Reads the name, the directive and the time. */
  describe(
    { bytes, end: lineEnd, mayHaveHash }: Span,
    dialect: Dialect,
    isAfterPlan: boolean,
    keepsBrace = false,
  ): void {
    let start = this.descriptionStart
    const mark = bytes[start]
    this.hasDash = mark === DASH && (isBlank(bytes[start + 1]) || start + 1 === lineEnd)
    const isOtherDash = bytes[start - 2] === SPACE && bytes[start + 1] === SPACE && this.syntax.dashes.includes(mark)
    if (this.hasDash || isOtherDash) start = skipBlanks(bytes, start + 1)
    this.nameStart = start
    this.duration = Number.NaN
    this.isLoose = false
    this.willRetry = false
    this.hasBrace = false

    let end = this.dropBrace(bytes, trimEnd(bytes, start, lineEnd), keepsBrace)
    if (mayHaveHash && bytes[end - 1] === S) end = this.dropBrace(bytes, this.dropTime(bytes, end), keepsBrace)
    this.nameEnd = end
    this.reasonStart = end
    this.reasonEnd = end
    for (let at = start; mayHaveHash && at < end; at++) {
      const byte = bytes[at]
      if (byte === BACKSLASH && (bytes[at + 1] === HASH || bytes[at + 1] === BACKSLASH)) at++
      else if (byte === HASH && this.readDirective(bytes, at, end, dialect)) break
    }
    if (this.syntax.mayEndInTime(bytes, this.nameEnd)) this.dropTimeInName(bytes, isAfterPlan)
  }

  private dropBrace(bytes: Uint8Array, end: number, keepsBrace: boolean): number {
    if (bytes[end - 1] !== OPEN_BRACE || end <= this.nameStart || this.hasBrace) return end
    this.hasBrace = true
    return keepsBrace ? end : trimEnd(bytes, this.nameStart, end - 1)
  }

  /** Takes `# time=1.5ms` or `# time=2s` off the end. */
  private dropTime(bytes: Uint8Array, end: number): number {
    const unit = bytes[end - 2] === M ? end - 2 : end - 1
    let digits = unit
    while (isDigit(bytes[digits - 1]) || bytes[digits - 1] === DOT) digits--
    const word = digits - TIME.length
    if (digits === unit || word <= this.nameStart || !startsWith(bytes, word, TIME)) return end
    const hash = trimEnd(bytes, this.nameStart, word) - 1
    if (bytes[hash] !== HASH || !isBlank(bytes[hash - 1])) return end
    const amount = readDecimal(bytes, digits)
    this.duration = unit === end - 2 ? amount : Math.round(amount * 1e9) / 1e6
    return trimEnd(bytes, this.nameStart, hash)
  }

  private dropTimeInName(bytes: Uint8Array, isAfterPlan: boolean): void {
    for (const { ends, read } of this.syntax.timesInName) {
      const mayBeTime = bytes[this.nameEnd - 1] === ends.charCodeAt(1) && bytes[this.nameEnd - 2] === ends.charCodeAt(0)
      const time = mayBeTime ? read(bytes, this, isAfterPlan) : undefined
      if (!time) continue
      this.duration = time.ms
      this.nameEnd = trimEnd(bytes, this.nameStart, Math.max(this.nameStart, time.start))
      return
    }
  }

  /** Returns true if this `#` is the one that may start a directive, whether or not it does. */
  private readDirective(bytes: Uint8Array, hash: number, end: number, dialect: Dialect): boolean {
    if (!isBlank(bytes[hash - 1]) && bytes[hash - 1] !== BACKSLASH) return false
    const word = skipBlanks(bytes, hash + 1)
    const isSpaced = word > hash + 1
    let directive: Directive = Directive.None
    if (startsWithAnyCase(bytes, word, SKIP)) directive = Directive.Skip
    else if (startsWithAnyCase(bytes, word, TODO)) directive = Directive.Todo
    else if (isSpaced && dialect.directive) directive = dialect.directive(bytes, word, this.ok)
    if (directive === Directive.None && isSpaced && !this.ok) {
      this.willRetry = startsWithAny(bytes, word, this.syntax.retryWords)
      if (this.willRetry || startsWithAny(bytes, word, this.syntax.errorWords)) directive = Directive.Error
    }
    if (directive === Directive.None) return isSpaced

    let reason = word
    if (directive !== Directive.Error) while (reason < end && !isBlank(bytes[reason])) reason++
    this.directive = directive
    this.isLoose = !isSpaced
    this.nameEnd = trimEnd(bytes, this.nameStart, hash)
    this.reasonStart = Math.min(end, skipBlanks(bytes, reason))
    return true
  }
}
