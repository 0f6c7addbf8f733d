import { type LineId, NO_LINE } from '../lines/line-table'
import { NO_NODE, type NodeId, type Status } from '../report/node-table'
import { Announcements } from './announcements'
import { GrowingList } from './copy'
import { Numbering } from './numbering'
import { PLAIN_TAP } from './syntax'
import { YamlBlock } from './yaml-block'

/** A stream or subtest that is being read: one entry of the indent stack. */
export class Level {
  node: NodeId = NO_NODE
  indent = 0
  /** The first line that belongs to it, which may be a comment before its first test point. */
  firstLine: LineId = NO_LINE
  numbering = new Numbering()
  lastTest: NodeId = NO_NODE
  isStrict = false
  hasVersion = false
  /** A `# Subtest:` has named it. */
  isAnnounced = false
  /** Its plan is `1..0` with a reason. */
  isSkipped = false
  /** Its plan followed test points, so a further test point puts the plan in the middle. */
  hasTrailingPlan = false
  /** Opened by `{`, after its own test point, whose status waits here. */
  braceStatus: Status | undefined
  /** Comments make groups: undecided until the first test point. */
  grouping: 'possible' | 'yes' | 'no' = 'no'
  /** The comment that heads the open group. */
  openGroup: LineId = NO_LINE
  /** The comment that would head the next group. */
  groupHeading: LineId = NO_LINE
  /** The first test point that was taken for output because of its indent. A plan at that indent would prove it wrong. */
  oddlyIndented: { line: LineId; indent: number } | undefined
  /** By number, the failed tests that are to be run again. */
  retries: Record<number, NodeId> | undefined
  /** Problems that can recur on every line are reported a few times only. */
  repeatedProblems = 0
  hasRepeatedFailure = false
}

/** A line by which a harness names the stream that follows. */
export interface Heading {
  name: string
  harness: string
  line: LineId
  indent: number
}

/** What holds for a whole stream. It is made anew when the stream ends, so nothing here outlives it. */
export class StreamState {
  heading: Heading | undefined
  hasTap = false
  /** An index into the syntax's dialects. */
  dialect = PLAIN_TAP
  isPlanOptional = false
  /** Up to the next top-level test point, the lines are a program's output, with a `# ` in front for each level. */
  isQuoting = false
  /** The rest is not TAP, however it looks: the harness says that it is standard error. */
  isVerbatim = false
  /** A plan after the stream was complete. It starts a new stream only if tests follow. */
  latePlan: { line: LineId; differs: boolean } | undefined
  lastBailOut: { node: NodeId; reason: string } | undefined
}

/** What is known of a stream that has ended, besides its nodes. */
export interface EndedStream {
  node: NodeId
  heading: Heading | undefined
  hasTap: boolean
  isComplete: boolean
  /** The test points at its top level. */
  pointCount: number
  hasVersion: boolean
  lastTapLine: LineId
  lastLine: LineId
}

/** Everything that the parser remembers from one line to the next. A checkpoint copies it whole. */
export class ParserState {
  /** The stream, then its open subtests. Empty between streams. */
  levels: Level[] = []
  /** Of the open stream, or of the next one. */
  stream = new StreamState()
  endedStreams = new GrowingList<EndedStream>()
  /** A heading that is believed only if TAP follows it. */
  expectedHeading: Heading | undefined
  /** The name of a stream that has no heading. */
  defaultName = ''
  announcements = new Announcements()
  yaml = new YamlBlock()
  /** Output from here on is for a test that has not appeared yet. */
  isHolding = false
  /** The lines that wait for that test, from `firstHeld` on. One that adds no text is stored as `~line`. */
  held = new GrowingList<LineId>()
  firstHeld = 0
  /** Until the next TAP line, output goes to this node and not to the last test. */
  outputTo: NodeId = NO_NODE
  /** The last test, if it may still turn out to open braces. */
  braceCandidate: NodeId = NO_NODE
  /** The last comment since a `# Subtest:` or a brace, which can head the new subtest's first group. */
  comment: LineId = NO_LINE
  commentIndent = 0
  lastComment: LineId = NO_LINE
  /** The line after a test point that left nothing to be decided, or after the YAML and noise that follow it. */
  afterPoint: LineId = NO_LINE

  /** The innermost open level. */
  get top(): Level | undefined {
    return this.levels.length > 0 ? this.levels[this.levels.length - 1] : undefined
  }

  /** The indent of the open stream's own lines. */
  get margin(): number | undefined {
    return this.levels.length > 0 ? this.levels[0].indent : undefined
  }

  get isComplete(): boolean {
    return this.levels.length === 1 && this.levels[0].numbering.isComplete
  }

  /** A stream has shown TAP, and more of it is due. */
  get isRunning(): boolean {
    return this.stream.hasTap && !this.isComplete
  }

  firstHeldOr(line: LineId): LineId {
    if (this.firstHeld === this.held.length) return line
    const first = this.held.at(this.firstHeld)
    return first < 0 ? ~first : first
  }

  /** The depth of the open level at `indent`, or -1. */
  depthAt(indent: number): number {
    const { levels } = this
    let depth = levels.length - 1
    while (depth >= 0 && levels[depth].indent > indent) depth--
    return depth >= 0 && levels[depth].indent === indent ? depth : -1
  }
}
