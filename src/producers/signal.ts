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
  /** The rest of the stream is not TAP, however it looks. */
  | { kind: 'verbatim' }
  /** The harness expected the last test to fail. */
  | { kind: 'expected' }
  /** The stream is in the producer's dialect. With `quotes`, a program's lines follow, each behind `# `. */
  | { kind: 'dialect'; quotes?: boolean }

export interface Outcome {
  kind: 'outcome'
  /**
   * A harness speaks of:
   * - `stream`: the one that is open
   * - `run`: its streams since its last summary, or the one called `name`
   *
   * Other tools may be quoted by a test, so their words count only outside the streams and runs that went on. They speak of:
   * - `program`: the one that printed the last TAP
   * - `command`: the streams since a command was last echoed or a step began
   * - `step`: the streams of this CI step, under this label or the label `name`
   * - `job`: anything in the log, tests or not
   */
  of: 'stream' | 'run' | 'program' | 'command' | 'step' | 'job'
  name?: string
  /**
   * `failed` is what a failed test would explain, such as exit status 1. `crashed` is whatever it would not: a signal,
   * an uncaught error, a timeout, a cancellation, a threshold that was missed. With `cutOff`, results may be missing.
   */
  is: 'passed' | 'failed' | 'crashed' | 'cutOff' | 'skipped' | 'expectedToFail'
  /** A sentence that quotes the tool, or the reason for a skip. */
  message?: string
}

/** A harness's summary of its run. Several lines may each give a part. */
export interface Totals {
  kind: 'totals'
  streams?: number
  /** Top-level tests. */
  tests?: number
  /** Of `tests`, if the harness tells them apart. */
  counts?: { pass: number; skip: number; todo: number }
  /** This many streams failed as they were meant to. */
  expectedToFail?: number
  /** It stands above the streams that it counts. */
  comesFirst?: boolean
}

/** Tests that a harness reports apart from their TAP. They are added where the log shows no TAP of `of`. */
export interface Results {
  kind: 'results'
  /** A stream's name, or its `alias`. */
  of: string
  status: Status
  name?: string
  /** Ranges of test numbers, in place of a name. */
  numbers?: [from: number, to: number][]
}

/** What bears on the verdict. It is weighed against the tree once the whole file is read. */
export type VerdictSignal =
  | Outcome
  | Totals
  | Results
  | { kind: 'duration'; ms: number }
  /** A harness is at work, and will end with its totals. */
  | { kind: 'running' }
  /** A harness will run this many streams. */
  | { kind: 'planned'; streams: number }
  /** A harness's count of the top-level tests in the open stream, or in the one called `name`. */
  | { kind: 'count'; name?: string; alias?: string; tests: number; failed?: number }
  /** A library's summary of the open stream. `tests` are at every depth, and vouch for the stream if they all were read. */
  | { kind: 'summary'; failed: number; tests?: number; text: string }
  /** A block of comments on a failed test starts, names its source file, or ends. It may stand far from the test. */
  | { kind: 'block'; name?: string; file?: string }
  | { kind: 'blockFile'; file: string }
  | { kind: 'blockEnd' }
  /** The line holds a failed test point or a bail-out that could not be read. */
  | { kind: 'unread' }
  /** A CI step starts, a command is echoed, or the commands that follow only clean up after the step. */
  | { kind: 'step' | 'command' | 'cleanUp' }

/** What a line that is not TAP means. */
export type Signal = StructureSignal | VerdictSignal

export const LAYOUT: Signal = { kind: 'layout' }
export const END: Signal = { kind: 'end' }
export const RUNNING: Signal = { kind: 'running' }
export const TOTALS: Signal = { kind: 'totals' }
export const ENDS_OUTPUT: Signal = { kind: 'output', of: 'stream' }
export const FOR_NEXT_TEST: Signal = { kind: 'output', of: 'nextTest' }

export function failed(of: Outcome['of'], message: string, name?: string): Outcome {
  return { kind: 'outcome', of, is: 'failed', message, name }
}

export function crashed(of: Outcome['of'], message: string, name?: string): Outcome {
  return { kind: 'outcome', of, is: 'crashed', message, name }
}

export function cutOff(of: Outcome['of'], message: string): Outcome {
  return { kind: 'outcome', of, is: 'cutOff', message }
}

export function passed(of: Outcome['of']): Outcome {
  return { kind: 'outcome', of, is: 'passed' }
}

export function skipped(reason = ''): Outcome {
  return { kind: 'outcome', of: 'stream', is: 'skipped', message: reason }
}

/** Shells give 128 and a signal's number, Windows a huge or a negative code, and `timeout` 124. */
const CRASHING_EXIT =
  /(?:code|status|with|returned|Error):? '?(?:124|129|13[0-9]|14[0-3]|-\d+|\d{9,10})\b|\bSIG[A-Z]{3}|signal/
const STOPPED = /timed? ?out|cancel|took longer|maximum|Too long|shutdown|aborted/i

/** A tool says, in `text`, that what it ran ended badly. The text shows whether a failed test could explain that. */
export function endedBadly(of: Outcome['of'], lead: string, text: string, name?: string): Outcome {
  return (CRASHING_EXIT.test(text) || STOPPED.test(text) ? crashed : failed)(of, `${lead}: ${text.trim()}`, name)
}

/** The same, from a CI system or a task runner. */
export function stepFailed(text: string, of: 'step' | 'command' = 'step'): Signal[] {
  return [endedBadly(of, 'The step that ran these tests failed', text)]
}

/** The same, from a build tool or a package manager. */
export function commandFailed(text: string): Signal[] {
  return [endedBadly('command', 'The command that ran these tests failed', text)]
}

/** A runtime, a shell or a library says that the program died. */
export function programDied(text: string): Signal[] {
  return [crashed('program', `The program died: ${text.trim()}`)]
}

/** The tests' runner fails the run for a reason that is in no test. */
export function runnerFailed(text: string): Signal[] {
  return [crashed('program', `The runner failed the run: ${text.replace(/^# /, '').trim()}`)]
}

export function logWasCut(text: string): Signal[] {
  return [cutOff('job', `The log was cut: ${text.trim()}`)]
}
