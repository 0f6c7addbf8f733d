import { encode } from '../lines/bytes'

export const Directive = { None: 0, Skip: 1, Todo: 2, Error: 3 } as const
export type Directive = (typeof Directive)[keyof typeof Directive]

/** How a stream departs from TAP 14. It is chosen for a stream, and ends with it. */
export interface Dialect {
  /** A version line with this word in place of `TAP` chooses the dialect, and makes a missing plan only warn. */
  version?: { word: string; numbers: number[] }
  /** Output belongs to the test after it, and so comments head no groups. */
  printsOutputFirst?: boolean
  /** `# Subtest:` stands inside the subtest, after its version line. */
  namesSubtestInside?: boolean
  /** The text of a stream's first test point chooses the dialect. */
  firstPoint?: RegExp
  /** The comment before each test point names its case, with or without a version line. */
  namesCaseBeforePoint?: boolean
  /** A group holds the subtests that follow its heading, and not only flat tests. */
  groupsHoldSubtests?: boolean
  /** A part of a name that gives its time and is no part of it. The first group is the milliseconds. */
  timeInsideName?: RegExp
  /** Reads a directive of its own, whose word starts at `at`. */
  directive?(bytes: Uint8Array, at: number, saidOk: boolean): Directive
  /** Where a quoted program's line goes on, if it has a prefix of its own at `at`. Otherwise `at`. */
  skipQuotedPrefix?(bytes: Uint8Array, at: number): number
}

/** A test point's name, as offsets into its line. */
export interface NameInLine {
  /** Where the text after the number starts. */
  readonly descriptionStart: number
  readonly hasDash: boolean
  readonly nameStart: number
  readonly nameEnd: number
}

/** Ways of writing TAP that nothing announces, and that are therefore accepted in any stream. */
export interface Habits {
  /** Words that stand for `ok` and a directive. Such a line is a test point only if it has the next number. */
  pointWords?: { word: string; ok: boolean; directive: Directive }[]
  /** Starts of lines that look like test points or comments, and are neither. */
  lookalikes?: string[]
  /** A mark that stands for the dash after a padded number. */
  dash?: string
  /** A time at the end of a name. `ends` is its last two characters, and `start` is where it begins. */
  timeInName?: {
    ends: string
    read(bytes: Uint8Array, name: NameInLine, isAfterPlan: boolean): { start: number; ms: number } | undefined
  }
  /** Starts of a directive on a `not ok` that says how it failed. */
  errorWords?: string[]
  /** The directive of a `not ok` that will be run again under the same number. */
  retryWord?: string
  /** Starts of YAML lines that every test has, and that alone are not worth showing. */
  routineYaml?: string[]
}

export const PLAIN_TAP = 0

/** All dialects and habits, in the form that the parser's loops need. */
export class Syntax {
  /** By index, with `PLAIN_TAP` first. */
  readonly dialects: Dialect[]
  readonly pointWords: { word: Uint8Array; ok: boolean; directive: Directive }[]
  readonly lookalikes: Uint8Array[]
  readonly dashes: number[]
  readonly timesInName: NonNullable<Habits['timeInName']>[]
  readonly routineYaml: Uint8Array[]
  readonly errorWords: Uint8Array[]
  readonly retryWords: Uint8Array[]
  /** By first byte, so that most lines are passed over with one look. */
  readonly mayStartPointWord = new Uint8Array(256)
  readonly mayStartVersion = new Uint8Array(256)
  readonly versionWords: Uint8Array[]
  private readonly timeEndings = new Uint8Array(1 << 16)

  constructor(dialects: Dialect[], habits: Habits[]) {
    this.dialects = [{ version: { word: 'TAP', numbers: [12, 13, 14] } }, ...dialects]
    this.versionWords = this.dialects.flatMap(({ version }) => (version ? [encode(version.word)] : []))
    this.pointWords = habits.flatMap(({ pointWords = [] }) =>
      pointWords.map((it) => ({ ...it, word: encode(it.word) })),
    )
    this.lookalikes = habits.flatMap(({ lookalikes = [] }) => lookalikes.map(encode))
    this.dashes = habits.flatMap(({ dash }) => (dash ? [dash.charCodeAt(0)] : []))
    this.timesInName = habits.flatMap(({ timeInName }) => timeInName ?? [])
    this.routineYaml = habits.flatMap(({ routineYaml = [] }) => routineYaml.map(encode))
    this.errorWords = habits.flatMap(({ errorWords = [] }) => errorWords.map(encode))
    this.retryWords = habits.flatMap(({ retryWord }) => (retryWord ? [encode(retryWord)] : []))
    for (const word of this.versionWords) this.mayStartVersion[word[0]] = 1
    for (const { word } of this.pointWords) this.mayStartPointWord[word[0]] = 1
    for (const { ends } of this.timesInName) this.timeEndings[(ends.charCodeAt(0) << 8) | ends.charCodeAt(1)] = 1
  }

  mayEndInTime(bytes: Uint8Array, end: number): boolean {
    return this.timeEndings[(bytes[end - 2] << 8) | bytes[end - 1]] === 1
  }
}
