import type { LineId } from '../lines/line-table'
import { NO_NODE, type NodeId, type Status } from '../report/node-table'
import { Severity } from '../report/problem'
import { Numbering } from './numbering'

export const NO_LINE: LineId = -1

/** A stream or subtest that is being read: one entry of the indent stack. */
export class Level {
  numbering = new Numbering()
  /** The worst of its tests and problems so far. */
  severity: Severity = Severity.None
  /** One of its descendants is counted as failed. */
  hasCountedFailure = false
  /** The test that output belongs to. */
  lastTest: NodeId = NO_NODE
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
  group: NodeId = NO_NODE
  /** The comment that would head the next group. */
  heading: LineId = NO_LINE
  /** The first test point that was passed over for its odd indent, which a trailing plan may yet announce. */
  strayLine: LineId = NO_LINE
  strayIndent = 0
  /** Problems that can recur on every line are reported a few times only. */
  repeatedProblems = 0

  constructor(
    readonly node: NodeId,
    readonly indent: number,
    /** Where reading must resume for this level to be built again. */
    readonly firstLine: LineId,
    public isStrict: boolean,
  ) {}
}
