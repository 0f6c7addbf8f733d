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
  skipDigits,
  startsWith,
  startsWithAnyCase,
  TAB,
  trimEnd,
  ZERO,
} from '../lines/bytes'
import type { Span } from '../lines/span'

export const Directive = { None: 0, Skip: 1, Todo: 2, Error: 3 } as const
export type Directive = (typeof Directive)[keyof typeof Directive]

export const NO_NUMBER = -1

const NOT = encode('not ')
const SKIP = encode('skip')
const TODO = encode('todo')
const TIME = encode('time=')
const IN = encode(' in ')
const XFAIL = encode('XFAIL')
const EXIT = encode('exit=')
const KERNEL_ERRORS = [encode('TIMEOUT'), encode('ERROR')]
const [M, S, O, K, PLUS, UPPER_A] = encode('msok+A')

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
  reasonStart = 0
  reasonEnd = 0
  duration = Number.NaN
  /** It ends with `{`, which is left out of the name unless `describe` was told to keep it. */
  hasBrace = false
  /** testem's `skip 3 name`, which is a test point only if 3 is the next number. */
  isTestem = false
  private descriptionStart = 0

  /** Reads up to the description. Returns false if the line is no test point. */
  begin({ bytes, end }: Span, from: number): boolean {
    let at = from
    this.directive = Directive.None
    this.ok = bytes[at] === O || !startsWith(bytes, at, NOT)
    if (!this.ok) at += NOT.length
    this.isTestem = bytes[at] !== O
    if (this.isTestem) {
      if (!this.ok || !(startsWith(bytes, at, SKIP) || startsWith(bytes, at, TODO))) return false
      this.directive = bytes[at] === S ? Directive.Skip : Directive.Todo
      this.ok = this.directive === Directive.Skip
      at += SKIP.length
    } else {
      if (bytes[at + 1] !== K) return false
      at += 2
    }
    if (at < end && !isBlank(bytes[at])) return false
    const isGoTest = this.ok && bytes[at] === SPACE && bytes[at + 1] === SPACE && bytes[at + 2] === TAB
    if (isGoTest) return false

    at = skipBlanks(bytes, at)
    let after = at
    let number = 0
    while (isDigit(bytes[after])) number = number * 10 + bytes[after++] - ZERO
    const isNumbered = after > at && (after === end || isBlank(bytes[after]))
    this.number = isNumbered ? Math.min(number, Number.MAX_VALUE) : NO_NUMBER
    this.descriptionStart = isNumbered ? skipBlanks(bytes, after) : at
    return isNumbered || !this.isTestem
  }

  /** Reads the name, the directive and the time. */
  describe(
    { bytes, end: lineEnd, mayHaveHash }: Span,
    isKernel: boolean,
    mayBeBats: boolean,
    keepsBrace = false,
  ): void {
    let start = this.descriptionStart
    const mark = bytes[start]
    this.hasDash = mark === DASH && (isBlank(bytes[start + 1]) || start + 1 === lineEnd)
    // pg_regress pads the number, and marks a test of a parallel group with `+`.
    const isParallel = mark === PLUS && bytes[start + 1] === SPACE && bytes[start - 2] === SPACE
    if (this.hasDash || isParallel) start = skipBlanks(bytes, start + 1)
    this.nameStart = start
    this.duration = Number.NaN
    this.isLoose = false
    this.hasBrace = false

    let end = this.dropBrace(bytes, trimEnd(bytes, start, lineEnd), keepsBrace)
    if (mayHaveHash && bytes[end - 1] === S) end = this.dropBrace(bytes, this.dropTime(bytes, end), keepsBrace)
    this.nameEnd = end
    this.reasonStart = end
    this.reasonEnd = end
    for (let at = start; mayHaveHash && at < end; at++) {
      const byte = bytes[at]
      if (byte === BACKSLASH && (bytes[at + 1] === HASH || bytes[at + 1] === BACKSLASH)) at++
      else if (byte === HASH && this.readDirective(bytes, at, end, isKernel)) break
    }
    if (bytes[this.nameEnd - 1] === S && bytes[this.nameEnd - 2] === M) this.dropTimeInName(bytes, mayBeBats)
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

  /** Bats ends a name with ` in 18ms`, and pg_regress with a padded `20 ms`. */
  private dropTimeInName(bytes: Uint8Array, mayBeBats: boolean): void {
    const isSpaced = bytes[this.nameEnd - 3] === SPACE
    const unit = this.nameEnd - (isSpaced ? 3 : 2)
    let digits = unit
    while (isDigit(bytes[digits - 1])) digits--
    if (digits === unit || digits - 2 <= this.nameStart) return
    const isPadded = isSpaced && [digits - 1, digits - 2, this.descriptionStart - 2].every((at) => bytes[at] === SPACE)
    const isBats = !isSpaced && mayBeBats && !this.hasDash && startsWith(bytes, digits - IN.length, IN)
    if (!isPadded && !isBats) return
    this.duration = readDecimal(bytes, digits)
    this.nameEnd = trimEnd(bytes, this.nameStart, Math.max(this.nameStart, isBats ? digits - IN.length : digits))
  }

  /** Returns true if this `#` is the one that may start a directive, whether or not it does. */
  private readDirective(bytes: Uint8Array, hash: number, end: number, isKernel: boolean): boolean {
    if (!isBlank(bytes[hash - 1]) && bytes[hash - 1] !== BACKSLASH) return false
    const word = skipBlanks(bytes, hash + 1)
    const isSpaced = word > hash + 1
    let directive: Directive = Directive.None
    if (startsWithAnyCase(bytes, word, SKIP)) directive = Directive.Skip
    else if (startsWithAnyCase(bytes, word, TODO)) directive = Directive.Todo
    else if (isSpaced && isKernel) directive = this.kernelDirective(bytes, word)
    if (directive === Directive.None) return isSpaced

    let reason = word
    if (directive !== Directive.Error) while (reason < end && !isBlank(bytes[reason])) reason++
    this.directive = directive
    this.isLoose = !isSpaced
    this.nameEnd = trimEnd(bytes, this.nameStart, hash)
    this.reasonStart = Math.min(end, skipBlanks(bytes, reason))
    return true
  }

  private kernelDirective(bytes: Uint8Array, word: number): Directive {
    if (startsWith(bytes, word, XFAIL)) return Directive.Todo
    const isExit =
      !this.ok && startsWith(bytes, word, EXIT) && skipDigits(bytes, word + EXIT.length) > word + EXIT.length
    return isExit ||
      KERNEL_ERRORS.some((error) => startsWith(bytes, word, error) && bytes[word + error.length] < UPPER_A)
      ? Directive.Error
      : Directive.None
  }
}
