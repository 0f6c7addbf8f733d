import type { LineId } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import type { Checkpoint } from '../report/journal'
import { copyOf } from '../tap/copy'

/** A checkpoint costs about as much as skimming 300 lines, and a correction reads at most this many too much. */
const LINES_BETWEEN = 16_384
/** Corrections come in clusters, so the places of the latest few are kept as well. */
const MOST_EXTRA = 16

interface Saved {
  position: number
  states: object[]
  tree: Checkpoint
  isExtra: boolean
}

/**
 * Lets reading go back to any earlier line: to the checkpoint before it, from which the same lines give the same
 * result. A position counts the lines of one reader, which under a label are not all of the file's.
 */
export class Checkpoints {
  /** Call `take` before reading the line at this position. */
  dueAt = 0
  private isExtraDue = false
  private readonly saved: Saved[] = []

  /** `states` are all that the reader remembers. They are restored in place, so others may hold on to them. */
  constructor(
    private readonly builder: ReportBuilder,
    private readonly states: object[],
  ) {}

  take(position: number, line: LineId): void {
    const { saved } = this
    const oldest = saved.length - MOST_EXTRA
    if (oldest > 0 && saved[oldest].isExtra) saved.splice(oldest, 1)
    saved.push({ position, states: copyOf(this.states), tree: this.builder.checkpoint(line), isExtra: this.isExtraDue })
    this.planAfter(position, position)
  }

  /** Undoes all that was read since the checkpoint before `target`, and returns that checkpoint's position. */
  goBack(target: number): number {
    const { saved } = this
    while (saved.length > 1 && saved[saved.length - 1].position > target) saved.pop()
    const { position, states, tree } = saved[saved.length - 1]
    this.builder.rollBack(tree)
    for (const [index, state] of this.states.entries()) Object.assign(state, copyOf(states[index]))
    this.planAfter(position, target)
    return position
  }

  private planAfter(position: number, target: number): void {
    const regular = position - (position % LINES_BETWEEN) + LINES_BETWEEN
    this.isExtraDue = target > position && target < regular
    this.dueAt = this.isExtraDue ? target : regular
  }
}
