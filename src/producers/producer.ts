import type { Failure } from '../failure/failure'
import type { Value, ValueMap } from '../failure/value'
import type { Dialect, Habits } from '../tap/syntax'
import type { Signal } from './signal'

/** All that Tapscope knows about one tool. */
export interface Producer {
  name: string
  /** Its lines that are not TAP. The first rule that gives signals wins. */
  lines?: LineRule[]
  /** Lines that show, as TAP does, that tests ran. They are looked for behind prefixes that are not known yet. */
  telltales?: { holds: string; pattern: RegExp }[]
  /** What it puts in front of every line. */
  prefixes?: Prefix[]
  /** How to have it show the tests that it only counts. */
  adviceOnUnlisted?: string
  /** Whether a stream with these first lines and this last test point is whole without a plan. */
  mayLackPlan?(firstLines: string[], lastPoint: string): boolean
  /** How the lines start that mark its steps, which fold in the Log pane. */
  stepMarks?: Partial<Record<StepMark, string[]>>
  repeats?: Repeats
  dialect?: Dialect
  habits?: Habits
  failure?: FailureRules
}

/**
 * `next` ends every open step and starts another, and `end` only ends them. A group lies inside a step or another
 * group, and its end never ends a step. A step with an `error` does not start folded.
 */
export type StepMark = 'next' | 'end' | 'group' | 'endGroup' | 'error'

/** For a tool that writes the same text twice: into files of their own, and all together into one. */
export interface Repeats {
  /** If `whole` is the name of such a collected file, a test for the names of its parts. */
  partsOf(whole: string): ((part: string) => boolean) | undefined
  /** Which tells more. */
  prefers: 'whole' | 'parts'
}

/** A line is decoded and matched only if its bytes start with one of `starts` or hold one of `holds` at a word's start. */
export interface LineRule {
  starts?: string[]
  holds?: string[]
  /** It sees the line from the end of its indent. */
  pattern: RegExp
  /** Otherwise the line must stand at the stream's margin, since deeper text is a test quoting the tool. */
  mayBeIndented?: boolean
  /** The line reads as a test point too, and is one unless this rule gives signals. */
  isLikePoint?: boolean
  /** Returns nothing if the line does not mean that where it stands. */
  signals(match: RegExpExecArray, place: Place): Signal[] | undefined
}

/** Where a line stands. */
export interface Place {
  /** The open stream: it has a heading and no TAP yet, more TAP is due, or its plan is met. */
  stream: 'none' | 'headed' | 'running' | 'complete'
  /** The producer whose heading started it. */
  harness: string | undefined
  hasTests: boolean
  /** The line is deeper than the stream's margin. */
  isIndented: boolean
  /** The line above is a test point, a plan or a bail-out. */
  followsTap: boolean
  /** The line is under a service's or a package's label. */
  hasLabel: boolean
  /** For what the producer must remember between lines. It is undone when lines are read again. */
  memory: Record<string, string | undefined>
  lineAbove(): string
  /** Whether what looks like a prefix stands in `text` before something that `isContent` accepts. */
  hasPrefix(text: string, isContent: (rest: string) => boolean): boolean
}

/** One kind of prefix. Its pattern takes one separating space at most: the rest is the TAP's own indent. */
export interface Prefix {
  /** What the page says was removed. */
  what: string
  /** Sticky. Its groups make a label: lines under different labels are read separately. */
  pattern: RegExp
  /** The label is a service, package or job, and worth showing as its stream's name. */
  namesStream?: boolean
  /** The dialect of the streams behind it. */
  dialect?: Dialect
  /** The numbers in its label count lines or time, and so tell no two labels apart. */
  hasCounters?: boolean
  /** The line is JSON, and its text is the string under this key. The pattern is not used. */
  jsonKey?: string
  /** Its length depends on what follows, so the previous line's prefix says nothing about the next. */
  isOpenEnded?: boolean
  /** Its first group names an output. Its second is there on a line that is only the rest of that output's last line. */
  continuation?: RegExp
}

/** A tool's way of reporting a failure. Each reader returns nothing for what is not its tool's. */
export interface FailureRules {
  /** Mends a block that is not quite YAML, before it is parsed. */
  repairYaml?(lines: string[]): string[]
  /** Takes its own marks off a test's output, so that other tools' readers can read it. */
  repairOutput?(lines: string[]): string[]
  /** `common` is what the usual keys gave. */
  inYaml?(fields: ValueMap, common: Failure, testName: () => string): Failure | undefined
  inOutput?(lines: string[]): Failure | undefined
  /** For a tool that says what went wrong after the test's name. */
  inName?(name: string): Failure | undefined
  /** Finds the error that ended a program, in its last lines. */
  inCrash?(lines: string[]): Failure | undefined
  /** Its headings, summaries and borders, which are never a failure's message. It sees a line without `#` or indent. */
  chatter?: RegExp
  /** Where the real cause is, if the test's own YAML does not hold it. */
  causeIsIn?(fields: Value): 'ancestor' | 'subtests' | 'linesAbove' | undefined
}
