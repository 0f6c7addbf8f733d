import type { Failure } from '../failure/failure'
import { upperBound } from '../lines/bytes'
import type { LineId, LineTable } from '../lines/line-table'
import { Flag, NO_NODE, type NodeId, type NodeTable, Status } from './node-table'
import { type Problem, Severity, worse } from './problem'
import type { Counts, Verdict } from './types'

export interface LegacyEncoding {
  name: string
  /** Nobody named it. */
  isGuess: boolean
}

export interface LogFile {
  node: NodeId
  name: string
  /** Where it came from: "pasted", an address, the archive that held it. */
  origin: string
  /** After unpacking. */
  bytes: number
  /** Every encoding that it is in, as in "UTF-8 and UTF-16LE". */
  encoding: string
  /** How the text that is neither UTF-8 nor UTF-16 was read, if it has any. It can be read again in another way. */
  legacyEncoding?: LegacyEncoding
  /** What was taken off its lines, such as "timestamps". */
  removed: string[]
  firstLine: LineId
  endsMidLine: boolean
  /** Why reading it stopped early, if it did. */
  fault?: string
}

export interface PassedOver {
  name: string
  reason: string
}

/** What an excerpt knows of the run that it was cut from. */
export interface ExcerptFacts {
  verdict: Verdict
  counts: Counts
  failuresLeftOut: number
  unlisted?: { count: number; advice?: string }
  /** The causes that were found in lines which the excerpt does not hold. */
  failures: Map<NodeId, Failure>
  /** The number that each line had in its file. */
  lineNumbers: number[]
  /** The place that each file had among the run's files. */
  fileIndexes: number[]
}

/** Tests that were only counted. `advice` says how to have them shown. */
export type Unlisted = Omit<Counts, 'total'> & { advice?: string }

export function countUnlisted({ pass, fail, skip, todo }: Unlisted): number {
  return pass + fail + skip + todo
}

/** What few nodes have, and so is kept by node and not in a column. */
export interface SparseTables {
  problems: Map<NodeId, readonly Problem[]>
  /** Names and reasons that no line of the node spells out. */
  names: Map<NodeId, string>
  reasons: Map<NodeId, string>
  /** The tests that a harness counted in a stream or a file without showing them. */
  unlisted: Map<NodeId, Unlisted>
}

/** Everything that was read: the log's lines, and the tree over them. Only its `ReportBuilder` changes the tree. */
export class Report {
  readonly files: LogFile[] = []
  readonly passedOver: PassedOver[] = []
  readonly problems: ReadonlyMap<NodeId, readonly Problem[]>
  readonly names: ReadonlyMap<NodeId, string>
  readonly reasons: ReadonlyMap<NodeId, string>
  readonly unlisted: ReadonlyMap<NodeId, Unlisted>
  /** Lines below this have an owner. */
  linesRead = 0
  excerpt: ExcerptFacts | undefined

  constructor(
    readonly lines: LineTable,
    readonly nodes: NodeTable,
    sparse: SparseTables,
  ) {
    this.problems = sparse.problems
    this.names = sparse.names
    this.reasons = sparse.reasons
    this.unlisted = sparse.unlisted
  }

  problemsOf(node: NodeId): readonly Problem[] {
    return (this.nodes.has(node, Flag.HasProblems) && this.problems.get(node)) || []
  }

  severityOf(node: NodeId): Severity {
    if (this.nodes.status[node] !== Status.Fail) return Severity.None
    return this.nodes.has(node, Flag.Incomplete) ? Severity.Incomplete : Severity.Failed
  }

  get verdict(): Verdict {
    if (this.excerpt) return this.excerpt.verdict
    let severity: Severity = this.files.length === 0 ? Severity.Incomplete : Severity.None
    for (const file of this.nodes.childrenOf(NO_NODE)) {
      severity = worse(
        severity,
        this.nodes.status[file] === Status.Running ? Severity.Incomplete : this.severityOf(file),
      )
    }
    return (['passed', 'incomplete', 'failed'] as const)[severity]
  }

  /** The last file for which `isAtOrBefore` holds. */
  private findFile(isAtOrBefore: (file: LogFile) => boolean): LogFile {
    let low = 0
    let high = this.files.length - 1
    while (low < high) {
      const middle = (low + high + 1) >>> 1
      if (isAtOrBefore(this.files[middle])) low = middle
      else high = middle - 1
    }
    return this.files[low]
  }

  fileOf(node: NodeId): LogFile {
    return this.findFile((file) => file.node <= node)
  }

  fileAtLine(line: LineId): LogFile {
    return this.findFile((file) => file.firstLine <= line)
  }

  endOfFile(file: LogFile): LineId {
    const next = this.nodes.endOf(file.node)
    return next < this.nodes.count ? this.fileOf(next).firstLine : this.linesRead
  }

  /** 1-based, in the file as it was given. */
  lineNumber(line: LineId, file = this.fileAtLine(line)): number {
    if (this.excerpt) return this.excerpt.lineNumbers[line] ?? 1
    const { softBreaks } = this.lines
    return line - file.firstLine + 1 - (upperBound(softBreaks, line) - upperBound(softBreaks, file.firstLine))
  }
}
