import type { LineId } from '../lines/line-table'
import type { VerdictSignal } from '../producers/signal'
import type { NodeId, Status } from '../report/node-table'
import type { Problem, ProblemCode } from '../report/problem'
import type { Report, Unlisted } from '../report/report'

/** Between the labels of a line that has several. No label can hold it. */
export const LABEL_SEPARATOR = '\n'

/** A signal, with where it stood. */
export interface Heard<S extends VerdictSignal = VerdictSignal> {
  signal: S
  producer: string
  line: LineId
  indent: number
  label: string
  /** The stream that was open, or `NO_NODE`. */
  stream: NodeId
}

export type HeardOf<K extends VerdictSignal['kind']> = Heard<Extract<VerdictSignal, { kind: K }>>

export function ofKind<K extends VerdictSignal['kind']>(heard: readonly Heard[], kind: K): HeardOf<K>[] {
  return heard.filter((word): word is HeardOf<K> => word.signal.kind === kind)
}

/** A stream, as its own TAP left it. */
export interface StreamFacts {
  /** `NO_NODE` if only a harness's summary names it. */
  node: NodeId
  label: string
  name: string | undefined
  /** The producer whose heading started it. */
  harness: string | undefined
  hasTap: boolean
  hasTests: boolean
  hasVersion: boolean
  isComplete: boolean
  hasFailed: boolean
  /** Test points at its top level. */
  pointCount: number
  firstLine: LineId
  lastTapLine: LineId
  lastLine: LineId
}

/** All that one file says about its run. `heard` is in the log's order. */
export interface Evidence {
  report: Report
  streams: StreamFacts[]
  heard: Heard[]
  lastLine: LineId
}

export type LineRange = [first: LineId, last: LineId]

/** A test that the log has no test point for. */
export interface HiddenTest {
  name: string
  status: Status
  line: LineId
  output?: LineRange
  children?: HiddenTest[]
}

/** A change that the tools' words make to the tree. */
export type Ruling =
  /** These lines are the output of that test. */
  | { kind: 'output'; test: NodeId; lines: LineRange }
  /** With no stream, they are the file's. */
  | { kind: 'unlisted'; stream: StreamFacts | undefined; tests: Unlisted }
  | ({ stream: StreamFacts } & (
      | { kind: 'add' }
      | { kind: 'tests'; tests: HiddenTest[] }
      /** It is only an earlier mention of `into`. */
      | { kind: 'merge'; into: StreamFacts }
      /** `explainsPlan`: it is why the stream's plan is missing or unmet, and is listed before that. */
      | { kind: 'problem'; problem: Problem; explainsPlan?: boolean; test?: NodeId }
      | { kind: 'forgive'; codes: ProblemCode[] }
      | { kind: 'expected' }
      | { kind: 'skip'; reason: string }
      | { kind: 'duration'; ms: number }
    ))
