import { LimitError } from '../errors'
import { formatCount } from '../format'
import { LIMITS } from '../limits'
import { grown } from '../lines/bytes'
import type { LineId } from '../lines/line-table'

export type NodeId = number
export const NO_NODE: NodeId = -1

export const Kind = { File: 0, Stream: 1, Group: 2, Test: 3 } as const
export type Kind = (typeof Kind)[keyof typeof Kind]

export const Status = { Pass: 0, Fail: 1, Skip: 2, Todo: 3, Running: 4 } as const
export type Status = (typeof Status)[keyof typeof Status]

/** In the `tally` column: the node adds nothing to the counts. Every other value is a status. */
export const UNCOUNTED = Status.Running

export const Flag = {
  HasPoint: 1,
  /** The test point itself said `ok`. */
  SaidOk: 2,
  /** Its `{` holds subtests and is no part of the name. */
  Braced: 4,
  /** A plan stood before it, which decides how some tools' times are read out of its name. */
  AfterPlan: 8,
  /** It failed, and this is the result of running it again. */
  Retried: 16,
  /** Its status is a parent's TODO or SKIP. */
  Inherited: 32,
  /** It fails only because something is missing. */
  Incomplete: 64,
  HasProblems: 128,
  /** It owns output, or YAML that says more than its duration. */
  HasNotes: 256,
  HasDuration: 512,
} as const

/** The flags' top bits hold the index of the dialect that a test point was read in, so its name is read alike later. */
export const DIALECT_SHIFT = 12

/** The `subtreeEnd` of a node that is still being read. */
export const OPEN = 0x7fffffff

const COLUMNS = [
  'kind',
  'status',
  'tally',
  'flags',
  'parent',
  'subtreeEnd',
  'line',
  'firstLine',
  'lastLine',
  'number',
  'duration',
] as const

/**
 * Nodes in depth-first order, so a node's descendants are the range (id, endOf(id)).
 * Text is not stored: a name is read from the node's line when it is needed.
 *
 *   id  node       parent  subtreeEnd
 *   0   totals     -1      3
 *   1     adds      0      2
 *   2     rounds    0      3
 */
export class NodeColumns {
  count = 0
  kind = new Uint8Array(256)
  status = new Uint8Array(256)
  tally = new Uint8Array(256)
  flags = new Uint16Array(256)
  parent = new Int32Array(256)
  subtreeEnd = new Int32Array(256)
  /** A test's test point; for other nodes, the line that starts them. */
  line = new Int32Array(256)
  /** The lines that it owns lie in this range, among those of other nodes. */
  firstLine = new Int32Array(256)
  lastLine = new Int32Array(256)
  /** Written only for a test point that has no number of its own. A column that is never written costs no memory. */
  number = new Uint32Array(256)
  duration = new Float64Array(256)

  /** A node that is Running is open and uncounted. Any other is a leaf, counted by its status. */
  add(kind: Kind, parent: NodeId, line: LineId, status: Status = Status.Running, flags = 0): NodeId {
    if (this.count === this.kind.length) {
      if (this.count >= LIMITS.nodes) throw new LimitError(`more than the limit of ${formatCount(LIMITS.nodes)} tests`)
      this.reserve(this.count * 2)
    }
    const id = this.count++
    this.kind[id] = kind
    this.status[id] = status
    this.tally[id] = status
    this.flags[id] = flags
    this.parent[id] = parent
    this.subtreeEnd[id] = status === Status.Running ? OPEN : id + 1
    this.line[id] = line
    this.firstLine[id] = line
    this.lastLine[id] = line
    return id
  }

  endOf(id: NodeId): NodeId {
    return Math.min(this.subtreeEnd[id], this.count)
  }

  /** Milliseconds, or NaN. */
  durationOf(id: NodeId): number {
    return this.flags[id] & Flag.HasDuration ? this.duration[id] : Number.NaN
  }

  has(id: NodeId, flag: number): boolean {
    return (this.flags[id] & flag) !== 0
  }

  /** The children of `NO_NODE` are the files. */
  *childrenOf(id: NodeId): Generator<NodeId> {
    const end = id === NO_NODE ? this.count : this.endOf(id)
    for (let child = id + 1; child < end; child = this.subtreeEnd[child]) yield child
  }

  /** Outermost first. */
  ancestorsOf(id: NodeId): NodeId[] {
    const ancestors: NodeId[] = []
    for (let up = this.parent[id]; up !== NO_NODE; up = this.parent[up]) ancestors.push(up)
    return ancestors.reverse()
  }

  reserve(wanted: number): void {
    const capacity = Math.min(Math.ceil(wanted), LIMITS.nodes)
    if (capacity <= this.kind.length) return
    for (const name of COLUMNS) Object.assign(this, { [name]: grown(this[name], capacity, this.count) })
  }

  /** Replaces the rows from `first` on with these rows, in this order. */
  keepRows(first: NodeId, ids: readonly NodeId[]): void {
    for (const name of COLUMNS) {
      const before = this[name].slice(first, this.count)
      for (let index = 0; index < ids.length; index++) this[name][first + index] = before[ids[index] - first]
    }
    this.count = first + ids.length
  }

  rowOf(id: NodeId): number[] {
    return COLUMNS.map((name) => this[name][id])
  }

  setRow(id: NodeId, row: number[]): void {
    for (const [index, name] of COLUMNS.entries()) this[name][id] = row[index]
  }
}

/** The node table as everything but the builder sees it: it cannot be written. */
export type NodeTable = { readonly [Name in (typeof COLUMNS)[number]]: Readonly<NodeColumns[Name]> } & Readonly<
  Pick<NodeColumns, 'count' | 'endOf' | 'durationOf' | 'has' | 'childrenOf' | 'ancestorsOf'>
>
