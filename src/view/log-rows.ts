import { upperBound } from '../lines/bytes'
import type { LineId } from '../lines/line-table'
import type { Step } from './log-steps'

/** Up to this many lines, a log opens with every step unfolded. */
const SHORT_LOG = 100

/**
 * The rows of the Log pane: every line but those inside a folded step. Only the folds are stored.
 *
 *   line  0  1▸ 2  3  4      heads [1]   headRows [1]   hiddenAfter [2]
 *   row   0  1  -  -  2
 */
export class LogRows {
  private lineCount = 0
  private steps = new Map<LineId, Step>()
  private readonly chosen = new Map<LineId, boolean>()
  private heads: LineId[] = []
  private headRows: number[] = []
  /** How many lines this fold and those before it hide. */
  private hiddenAfter: number[] = []

  get stepCount(): number {
    return this.steps.size
  }

  /** How many of the first `lineCount` lines are rows. */
  countOf(lineCount: number): number {
    return lineCount === 0 ? 0 : this.rowOf(lineCount - 1) + 1
  }

  get hasFolds(): boolean {
    return this.heads.length > 0
  }

  setSteps(steps: Step[], lineCount: number): void {
    this.steps = new Map(steps.map((step) => [step.head, step]))
    this.lineCount = lineCount
    this.build()
  }

  stepAt(head: LineId): { lines: number; isFolded: boolean } | undefined {
    const step = this.steps.get(head)
    return step && { lines: step.end - head - 1, isFolded: this.isFolded(step) }
  }

  private isFolded({ head, isQuiet }: Step): boolean {
    return this.chosen.get(head) ?? (isQuiet && this.lineCount > SHORT_LOG)
  }

  /** Without a head, it folds or unfolds every step. */
  setFolded(isFolded: boolean, head?: LineId): void {
    for (const each of head === undefined ? this.steps.keys() : [head]) this.chosen.set(each, isFolded)
    this.build()
  }

  /** Unfolds the steps around a line. */
  reveal(line: LineId): void {
    for (const { head, end } of this.steps.values()) if (head < line && line < end) this.chosen.set(head, false)
    this.build()
  }

  private build(): void {
    this.heads = []
    this.headRows = []
    this.hiddenAfter = []
    let [hidden, hiddenUntil] = [0, 0]
    for (const step of this.steps.values()) {
      if (step.head < hiddenUntil || !this.isFolded(step)) continue
      this.heads.push(step.head)
      this.headRows.push(step.head - hidden)
      hidden += step.end - step.head - 1
      this.hiddenAfter.push(hidden)
      hiddenUntil = step.end
    }
  }

  lineAt(row: number): LineId {
    return row + (this.hiddenAfter[upperBound(this.headRows, row - 1) - 1] ?? 0)
  }

  /** A hidden line has the row of its step's head. */
  rowOf(line: LineId): number {
    const fold = upperBound(this.heads, line - 1) - 1
    return fold < 0 ? line : Math.max(this.headRows[fold], line - this.hiddenAfter[fold])
  }
}
