import { encode } from '../lines/bytes'
import { rarestOffset } from '../lines/clues'
import { instantiate } from '../lines/instantiate'
import type { LineId, LineTable } from '../lines/line-table'
import { ANNOUNCEMENT, startsOfTap } from '../tap/grammar'
import type { Syntax } from '../tap/syntax'
import { DURATION_KEY } from '../tap/yaml-block'
import binary from './tokens.as.ts?wasm'

/** What a line is by its own bytes, behind its prefix and its indent. */
export const Token = {
  /** Nothing is known, not even its indent. */
  Unknown: 0,
  /** None of those below. Outside a YAML block it may mean something. */
  Other: 1,
  /** Text that is no TAP, hides none, and means nothing to any tool. */
  Noise: 2,
  /** `ok`, a number and a name, with no directive, time or brace. */
  Passed: 3,
  /** The same with `not ok`. */
  Failed: 4,
  Announcement: 5,
  YamlStart: 6,
  YamlEnd: 7,
  Duration: 8,
  /** A YAML line that every test has. */
  Routine: 9,
} as const
export type Token = (typeof Token)[keyof typeof Token]

export const TOKEN_BITS = 4
export const TOKEN_MASK = (1 << TOKEN_BITS) - 1

/** The bytes that a prefix allows: at each place, from `lows` up to `lows + spreads`. */
export interface PrefixRanges {
  lows: Uint8Array
  spreads: Uint8Array
}

/** A line that starts with or holds one of these may mean something. */
export interface ClueTexts {
  starts: readonly string[]
  anywhere: readonly string[]
}

type Size = 'WINDOW' | 'MOST_LINES' | 'LONGEST_PREFIX' | 'LONGEST_WORD'
type Address = 'TEXT' | 'PLACES' | 'PREFIX_LOWS' | 'PREFIX_SPREADS' | 'TIME_ENDINGS' | 'WORD' | 'MARKS' | 'VALUES'

interface Exports extends Record<Size | Address, WebAssembly.Global> {
  memory: WebAssembly.Memory
  addStart(length: number, token: Token): void
  addAnywhere(length: number, anchor: number, group: number): void
  lex(count: number, base: number, prefixLength: number): void
}

/** Gives tokens to a window of lines, through tokens.as.ts. They last until the next call. */
export class Lexer {
  /** Each line's indent, above its token. */
  readonly marks: Int32Array
  /** A test point's number, or a duration. */
  readonly values: Float64Array
  private readonly text: Uint8Array
  private readonly places: Int32Array
  private readonly prefix: PrefixRanges
  private readonly word: Uint8Array

  constructor(
    private readonly exports: Exports,
    syntax: Syntax,
    clues: ClueTexts,
  ) {
    const { buffer } = exports.memory
    const bytesAt = (address: Address, size: Size): Uint8Array =>
      new Uint8Array(buffer, exports[address].value, exports[size].value)
    const mostLines = exports.MOST_LINES.value
    this.marks = new Int32Array(buffer, exports.MARKS.value, mostLines)
    this.values = new Float64Array(buffer, exports.VALUES.value, mostLines)
    this.places = new Int32Array(buffer, exports.PLACES.value, mostLines + 1)
    this.text = bytesAt('TEXT', 'WINDOW')
    this.word = bytesAt('WORD', 'LONGEST_WORD')
    this.prefix = {
      lows: bytesAt('PREFIX_LOWS', 'LONGEST_PREFIX'),
      spreads: bytesAt('PREFIX_SPREADS', 'LONGEST_PREFIX'),
    }
    const timeEndings = new Uint8Array(buffer, exports.TIME_ENDINGS.value)
    for (const { ends } of syntax.timesInName) timeEndings[ends.charCodeAt(0) | (ends.charCodeAt(1) << 8)] = 1

    for (const text of new Set(clues.starts)) this.addStart(encode(text), Token.Other)
    for (const start of startsOfTap(syntax)) this.addStart(start, Token.Other)
    for (const start of syntax.routineYaml) this.addStart(start, Token.Routine)
    this.addStart(ANNOUNCEMENT, Token.Announcement)
    this.addStart(DURATION_KEY, Token.Duration)
    this.addAnywhere([...clues.anywhere, '..'])
  }

  /** Too long a word is cut. Lines that only start like it are then left to the parser too. */
  private addStart(start: Uint8Array, token: Token): void {
    const isCut = start.length > this.word.length
    this.exports.addStart(this.putWord(start), isCut ? Token.Unknown : token)
  }

  /** The filter lets less through when the words of a group are known by like bytes. */
  private addAnywhere(texts: string[]): void {
    const words = [...new Set(texts)].map((whole) => {
      const text = whole.slice(0, this.word.length)
      const anchor = rarestOffset(text, 3)
      return { text, anchor, key: text.slice(anchor) }
    })
    words.sort((a, b) => (a.key < b.key ? -1 : 1))
    for (const [index, { text, anchor }] of words.entries())
      this.exports.addAnywhere(this.putWord(encode(text)), anchor, Math.floor((8 * index) / words.length))
  }

  private putWord(bytes: Uint8Array): number {
    const kept = bytes.subarray(0, this.word.length)
    this.word.set(kept)
    return kept.length
  }

  /** Starts at `from`, and returns how many lines have tokens. A line that is longer than a window gets none. */
  lex(lines: LineTable, from: LineId, { lows, spreads }: PrefixRanges): number {
    const { count, base } = lines.copyWindow(from, this.text, this.places)
    this.prefix.lows.set(lows)
    this.prefix.spreads.fill(0xff).set(spreads)
    if (count > 0) this.exports.lex(count, base, lows.length)
    return count
  }
}

export function makeLexer(syntax: Syntax, clues: ClueTexts): Lexer | undefined {
  return instantiate(binary, (exports: Exports) => new Lexer(exports, syntax, clues))
}
