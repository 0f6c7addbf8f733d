import type { LineId } from '../lines/line-table'

/** How badly something went. The values are ordered, so the worse of two is their maximum. */
export const Severity = { None: 0, Incomplete: 1, Failed: 2 } as const
export type Severity = (typeof Severity)[keyof typeof Severity]

export function worse(a: Severity, b: Severity): Severity {
  return a > b ? a : b
}

export type ProblemCode =
  | 'no-plan'
  | 'plan-mismatch'
  | 'misplaced-plan'
  | 'bail-out'
  | 'unfinished-subtest'
  | 'subtest-mismatch'
  | 'strict'
  | 'harness-failure'
  | 'duplicate-number'
  | 'bad-yaml'
  | 'loose-directive'
  | 'unknown-version'
  | 'unreadable'
  | 'cut-off'
  | 'unread-result'
  | 'possible-failure'

export interface Problem {
  readonly code: ProblemCode
  readonly line: LineId
  readonly message: string
  /** `None` only warns. */
  readonly severity: Severity
  /** A runner's word that only repeats what the stream's own failure explains. It is shown last, and is never new. */
  readonly isEcho?: boolean
}
