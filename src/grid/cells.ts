import { Result } from './words'

const RESULT_BITS = 3
/** A time is kept to three digits, as it is shown: 900 values in each of nine decades, from 0.01 ms. */
const PER_DECADE = 900
const LEAST_EXPONENT = -4
const MOST_CODE = 9 * PER_DECADE

function codeOf(ms: number): number {
  if (!(ms >= 0.01)) return 1
  const exponent = Math.floor(Math.log10(ms)) - 2
  return Math.min(MOST_CODE, (exponent - LEAST_EXPONENT) * PER_DECADE + Math.round(ms / 10 ** exponent) - 100) + 2
}

function timeOf(code: number): number {
  if (code === 1) return 0
  return Number(`${((code - 2) % PER_DECADE) + 100}e${Math.floor((code - 2) / PER_DECADE) + LEAST_EXPONENT}`)
}

/**
 * One run's results by path, with `NO_PATH` for the run itself. A cell is a byte: the result, and five bits of the
 * time. A run that gives times has a second byte for the other eight.
 */
export class Cells {
  private readonly first: Uint8Array
  private second: Uint8Array | undefined

  constructor(pathCount: number) {
    this.first = new Uint8Array(pathCount + 1)
  }

  /** `ms` may be NaN. */
  set(path: number, result: Result, ms: number): void {
    const code = Number.isNaN(ms) ? 0 : codeOf(ms)
    this.first[path + 1] = result | ((code >> 8) << RESULT_BITS)
    if (code === 0) return
    this.second ??= new Uint8Array(this.first.length)
    this.second[path + 1] = code
  }

  /** A path that only later runs have is absent. */
  resultOf(path: number): Result {
    return path + 1 < this.first.length ? ((this.first[path + 1] & ((1 << RESULT_BITS) - 1)) as Result) : Result.Absent
  }

  timeOf(path: number): number | undefined {
    const code = ((this.first[path + 1] >> RESULT_BITS) << 8) | (this.second?.[path + 1] ?? 0)
    return code === 0 ? undefined : timeOf(code)
  }
}
