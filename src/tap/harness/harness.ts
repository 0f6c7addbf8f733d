import type { LineId } from '../../lines/line-table'
import type { NodeId } from '../../report/node-table'
import type { Report } from '../../report/report'
import type { Streams } from '../streams'
import type { LateVerdicts } from './late-verdicts'

export interface HarnessContext {
  report: Report
  file: NodeId
  streams: Streams
  verdicts: LateVerdicts
}

/** Reads the lines that one kind of harness prints around TAP. */
export interface Harness {
  /** Returns true if it gave the line to a node. */
  read(text: string, line: LineId, indent: number): boolean
  end?(lastLine: LineId): void
}
