import type { SourceLinks } from '../failure/source-links'
import type { Finding, GridSummary, Result } from '../grid/words'
import type { ServedInput } from '../input/served'
import type { Clock } from '../input/source'
import type { PassedOver } from '../report/report'
import type { Summary } from '../run/summary'
import type { Address } from '../share/address'
import type { Standing } from '../view/live'
import type { Shift } from '../view/shifts'
import type { Segment } from '../view/strip'

// The types that cross between the page and the worker. The page imports nothing else of the report.

export type { ChangeName } from '../compare/change'
export type { Styled } from '../details/ansi'
export type { Diff, DiffLine } from '../details/diff'
export type { Printout } from '../export/printout'
export type { Value } from '../failure/value'
export type { PassedOver } from '../report/report'
export type { Counts, ProblemFacts, StatusName, Verdict } from '../report/types'
export type { Summary } from '../run/summary'
export type { FailureOrder, FailureRow } from '../view/failures'
export type { LogLine, LogPoint } from '../view/log-lines'
export type { FailureView, NodeDetails } from '../view/node-details'
export type { Listed, Overview, Sample } from '../view/overview'
export type { Cursor, NodeFacts, NodeKey, Row } from '../view/row'
export type { LineRange } from '../view/test-address'

export type Input =
  | { kind: 'blob'; name: string; origin: string; blob: Blob; isIncidental?: boolean }
  | ServedInput
  /** Something in a folder that is not opened at all. */
  | { kind: 'passedOver'; name: string; reason: string }
  /** A link's report, or its URLs. */
  | { kind: 'link'; address: Address }
  /** The report inside an HTML file, which may be far larger than a link's. */
  | { kind: 'embedded'; log: string }
  /** A recent report. */
  | { kind: 'bundle'; blob: Blob }
  /** A run of the open grid. */
  | { kind: 'run'; id: number }
  /** Something that the command could not open. */
  | { kind: 'fault'; message: string }
  /** The open report's files and baseline, to add others to. */
  | { kind: 'open'; onlyBaseline?: boolean }

export interface RunToOpen {
  name: string
  inputs: Input[]
}

/** What leaves the browser: the open grid or the open report, with or without its likely secrets. */
export interface Shared {
  isGrid: boolean
  masks: boolean
}

export interface OpenRequest {
  inputs: Input[]
  baseline?: Input[]
  query: string
  /** What the command was told of the source. */
  sourceLinks?: SourceLinks
  /** It comes back in each snapshot of the report, so the page knows when that has appeared. */
  ticket: number
}

/** The ticket of a run that is open only for a cell of the grid. The page's own count up from 1. */
export const CELL_TICKET = -1

export interface Progress {
  name: string
  bytes: number
  total?: number
  isLive: boolean
}

/** All that the page knows of the open report without asking. */
export interface Snapshot {
  /** Changes when another report is opened. */
  report: number
  ticket: number
  /** Grows with every change to the rows, so that a stale answer can be dropped. */
  revision: number
  /** Changes when the nodes or the comparison do. */
  content: number
  /** How the nodes have moved since the content before. */
  shifts: Shift[]
  isReading: boolean
  /** Only while a run is in progress. */
  live?: Clock & Omit<Standing, 'gaps'>
  summary: Summary
  strip: Segment[]
  rowCount: number
  lineCount: number
  /** Of the Log pane. Its steps are known once that has been shown. */
  log: { rowCount: number; stepCount: number; hasFolds: boolean; hasPrefixes: boolean }
  query: string
  matches?: number
}

/** All that the page knows of the open grid without asking. */
export interface GridSnapshot extends GridSummary {
  /** Grows with every change to the rows. */
  revision: number
  /** Changes when the runs do. */
  content: number
  /** The run that is being read. */
  reading?: string
  /** Indexes into `runs`, group by group, as the columns stand. */
  order: number[]
  rowCount: number
  query: string
  passedOver: PassedOver[]
}

export interface GridRow {
  path: number
  names: string[]
  /** Its cells are about a file or stream itself, and not about the tests in it. */
  isStream: boolean
  finding?: Finding
  /** By column. */
  results: Result[]
}

/** A row, with what only its details show. */
export interface GridHistory extends GridRow {
  times: (number | undefined)[]
  /** Each distinct one, with the ids of the runs that gave it. */
  messages: { text: string; runs: number[] }[]
}

export interface Listener {
  onGrid?(grid: GridSnapshot | undefined): void
  onSnapshot(snapshot: Snapshot | undefined): void
  onProgress(progress: Progress | undefined): void
}
