import type { LineId } from '../lines/line-table'
import type { VerdictSignal } from '../producers/signal'
import type { NodeId } from '../report/node-table'
import type { Problem } from '../report/problem'

/** Between the labels of a line that has several. No label can hold it. */
export const LABEL_SEPARATOR = '\n'

/** A signal, with where it stood. */
export interface Heard {
  signal: VerdictSignal
  producer: string
  line: LineId
  label: string
  /** The stream that was open, or `NO_NODE`. */
  stream: NodeId
}

/** A stream, as its own TAP left it. */
export interface StreamFacts {
  node: NodeId
  label: string
  name: string | undefined
  /** The producer whose heading started it. */
  harness: string | undefined
  hasTap: boolean
  hasTests: boolean
  isComplete: boolean
  hasFailed: boolean
  lastTapLine: LineId
  lastLine: LineId
}

/** All that one file says about its run. `heard` is in the log's order. */
export interface Evidence {
  streams: StreamFacts[]
  heard: Heard[]
  lastLine: LineId
}

/** A change that the tools' words make to the tree. */
export type Ruling = { stream: NodeId } & (
  | /** `explainsPlan`: it is why the stream's plan is missing or unmet, and is listed before that. */ {
      kind: 'problem'
      problem: Problem
      explainsPlan?: boolean
    }
  | { kind: 'skip'; reason: string }
  | { kind: 'duration'; ms: number }
)
