import { LIMITS } from '../limits'
import { upperBound } from '../lines/bytes'
import { type LineId, NO_LINE } from '../lines/line-table'

/** What a later line showed about an earlier one, on which a wrong guess was made. */
export interface Lesson {
  about:
    | 'startsStream'
    /** The stream that it starts has the margin `value`. */
    | 'margin'
    /** Its odd indent opens a subtest. */
    | 'nests'
    /** Its `{` is part of the name. */
    | 'notBrace'
    /** It is a harness's heading. */
    | 'heading'
  line: LineId
  value?: number
}

/** The only thing that survives going back to a checkpoint, and so the reason why a second reading differs. */
export class Lessons {
  private known: Map<string, number> | undefined
  /** Ascending. */
  private readonly streamStarts: LineId[] = []
  private lastLine: LineId = NO_LINE
  private linesReadAgain = 0
  private linesRead = 0

  /** Once the budget is spent, guesses stand. It grows with the log, which keeps reading linear. */
  get mayReadAgain(): boolean {
    return this.linesReadAgain <= this.linesRead * LIMITS.rereadFactor + LIMITS.rereadFreely
  }

  /** Notes that reading goes back by `distance` lines, after `linesRead` of them. */
  spend(distance: number, linesRead: number): void {
    this.linesReadAgain += distance
    this.linesRead = Math.max(this.linesRead, linesRead)
  }

  /** Returns false if reading again would not help, or may not be done. */
  learn({ about, line, value = 0 }: Lesson): boolean {
    if (!this.mayReadAgain || this.valueFor(about, line) === value) return false
    this.known ??= new Map()
    this.known.set(`${about} ${line}`, value)
    this.lastLine = Math.max(this.lastLine, line)
    if (about === 'startsStream') this.streamStarts.splice(upperBound(this.streamStarts, line), 0, line)
    return true
  }

  valueFor(about: Lesson['about'], line: LineId): number | undefined {
    return line > this.lastLine ? undefined : this.known?.get(`${about} ${line}`)
  }

  /** The first line in the range at which a lesson starts a stream, or `to`. */
  nextStreamStart(from: LineId, to: LineId): LineId {
    return from > this.lastLine ? to : Math.min(to, this.streamStarts.at(upperBound(this.streamStarts, from - 1)) ?? to)
  }

  has(about: Lesson['about'], line: LineId): boolean {
    return line <= this.lastLine && this.valueFor(about, line) !== undefined
  }
}
