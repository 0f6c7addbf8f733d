import type { Status } from '../report/node-table'

/** What shapes the tree. It takes effect as its line is read. */
export type StructureSignal =
  /** A new, named stream starts. */
  | {
      kind: 'heading'
      name: string
      /** Other text can look like this, so it is believed only once TAP, a verdict or the harness's totals follow. */
      isDoubtful?: boolean
      /** The name stands on the line above. */
      isUnderline?: boolean
      /** Standard error can arrive first, so the unclaimed lines just above are this stream's. */
      takesAbove?: 'comments' | 'anyText'
    }
  /** The line is part of the harness's layout, and no one's output. With `extendsLast`, only if a stream just ended. */
  | { kind: 'layout'; extendsLast?: boolean }
  /** The open stream ends: with this line if `layout` came first, and otherwise before it. */
  | { kind: 'end' }
  /** A test that is not written as TAP. */
  | { kind: 'test'; name: string; status: Status }
  /** Output from this line on is not the last test's. */
  | { kind: 'output'; of: 'nextTest' | 'stream' }
  /** The stream is in the producer's dialect. With `quotes`, a program's lines follow, each behind `# `. */
  | { kind: 'dialect'; quotes?: boolean }

export interface Outcome {
  kind: 'outcome'
  /**
   * - `stream`: the one that is open
   * - `run`: the harness's streams since its last word on a run, or the one called `name`
   * - `step`: the streams of this CI step, under this label or the label `name`
   * - `command`: the same, for a CI system whose steps are only the commands that it echoes
   */
  of: 'stream' | 'run' | 'step' | 'command'
  name?: string
  is: 'passed' | 'failed' | 'skipped'
  /** A sentence that quotes the tool, or the reason for a skip. */
  message?: string
}

/** What bears on the verdict. It is weighed against the tree once the whole file is read. */
export type VerdictSignal =
  | Outcome
  | { kind: 'duration'; ms: number }
  /** The harness's count of its streams: before it runs them, or after. */
  | { kind: 'planned'; streams: number }
  | { kind: 'totals'; streams?: number }
  /** A CI step starts, a command is echoed, or the commands that follow only clean up after the step. */
  | { kind: 'step' | 'command' | 'cleanUp' }

/** What a line that is not TAP means. */
export type Signal = StructureSignal | VerdictSignal

export const LAYOUT: Signal = { kind: 'layout' }
export const END: Signal = { kind: 'end' }

export function failed(of: Outcome['of'], message: string, name?: string): Outcome {
  return { kind: 'outcome', of, is: 'failed', message, name }
}

export function passed(of: Outcome['of']): Outcome {
  return { kind: 'outcome', of, is: 'passed' }
}

export function skipped(reason = ''): Outcome {
  return { kind: 'outcome', of: 'stream', is: 'skipped', message: reason }
}

/** A CI system or a task runner says, in `text`, that what it ran failed. */
export function stepFailed(text: string, of: 'step' | 'command' = 'step'): Signal[] {
  return [failed(of, `The step that ran these tests failed: ${text.trim()}`)]
}
