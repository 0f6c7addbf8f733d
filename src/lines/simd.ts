import { instantiate } from './instantiate'
import binary from './simd.as.ts?wasm'

type Constant = 'WINDOW' | 'TEXT' | 'NEEDLE' | 'LONGEST_NEEDLE' | 'RESULTS'

interface Exports extends Record<Constant | 'hasSoftBreaks', WebAssembly.Global> {
  memory: WebAssembly.Memory
  indexLines(length: number, base: number): number
  findAll(length: number, size: number, base: number): number
  holdsZero(length: number): number
}

/** The scans of simd.as.ts. A result is a view of its memory, and lasts until the next call. */
export class Simd {
  /** The most bytes that one call takes. */
  readonly window: number
  readonly longestNeedle: number
  private readonly text: Uint8Array
  private readonly needle: Uint8Array
  private readonly results: Int32Array

  constructor(private readonly exports: Exports) {
    const { memory, WINDOW, TEXT, NEEDLE, LONGEST_NEEDLE, RESULTS } = exports
    this.window = WINDOW.value
    this.longestNeedle = LONGEST_NEEDLE.value
    this.text = new Uint8Array(memory.buffer, TEXT.value, this.window)
    this.needle = new Uint8Array(memory.buffer, NEEDLE.value, this.longestNeedle)
    this.results = new Int32Array(memory.buffer, RESULTS.value, this.window)
  }

  indexLines(bytes: Uint8Array, from: number, to: number): { places: Int32Array; hasSoftBreaks: boolean } | undefined {
    this.text.set(bytes.subarray(from, to))
    const count = this.exports.indexLines(to - from, from)
    return count < 0
      ? undefined
      : { places: this.results.subarray(0, count), hasSoftBreaks: this.exports.hasSoftBreaks.value !== 0 }
  }

  findAll(bytes: Uint8Array, from: number, to: number, needle: Uint8Array): Int32Array {
    this.text.set(bytes.subarray(from, to))
    this.needle.set(needle)
    return this.results.subarray(0, this.exports.findAll(to - from, needle.length, from))
  }

  /** It takes any number of bytes. */
  holdsZero(bytes: Uint8Array): boolean {
    for (let from = 0; from < bytes.length; from += this.window) {
      const piece = bytes.subarray(from, from + this.window)
      this.text.set(piece)
      if (this.exports.holdsZero(piece.length)) return true
    }
    return false
  }
}

/** Absent where WebAssembly is forbidden or has no SIMD. Its plain twins then do the work. */
export const SIMD: Simd | undefined = instantiate(binary, (exports: Exports) => new Simd(exports))
