import type { LineId } from '../lines/line-table'
import type { Line } from './grammar'
import type { Lesson } from './lessons'
import type { Scanner } from './scanner'

/** What a line was. After a lesson, the caller must go back to a checkpoint and feed the lesson's line again. */
export const Fed = { Tap: 0, Layout: 1, Output: 2 } as const
export type Fed = (typeof Fed)[keyof typeof Fed] | Lesson

/** Knows what tools print around TAP. It sees each line that is not TAP, and each `ok` that may be a verdict. */
export interface Surroundings {
  /** Returns `Output` to leave the line to the parser. Otherwise it has given the line to a node itself. */
  read(scanner: Scanner, kind: Line, line: LineId): Fed
}
