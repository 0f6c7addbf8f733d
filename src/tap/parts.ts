import type { Report } from '../report/report'
import type { Ledger } from './ledger'
import type { Nesting } from './nesting'
import type { OutputRouter } from './output'
import type { Scanner } from './scanner'
import type { Streams } from './streams'
import type { TreeBuilder } from './tree-builder'

/** The parser's state, shared with the readers of each kind of line. */
export interface Parts {
  report: Report
  scanner: Scanner
  tree: TreeBuilder
  ledger: Ledger
  nesting: Nesting
  streams: Streams
  output: OutputRouter
}
