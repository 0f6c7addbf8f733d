import { grown, upperBound } from '../lines/bytes'
import { Flag, Kind, NO_NODE, type NodeId, Status } from '../report/node-table'
import type { Run } from '../run/run'
import { type Attachment, Attachments, Fold } from './attachments'
import { Keep } from './filter'
import { type Shift, shifted } from './shifts'

/** Up to this many nodes, a report opens unfolded. */
const SMALL_REPORT = 200
/** Up to this many tests with notes, Expand all unfolds those too. */
const FEW_NOTES = 2000

export type FoldMode = 'auto' | 'open' | 'closed'

interface Folds {
  mode: FoldMode
  chosen: Map<NodeId, Fold>
  /** Nodes that must not be folded away with their neighbours, ascending. */
  pinned: NodeId[]
}

function freshFolds(): Folds {
  return { mode: 'auto', chosen: new Map(), pinned: [] }
}

/**
 * The visible rows of one report. A row is a node's id, or `~index` of an attachment; attachments follow
 * their owner, so owners never decrease along the rows. Only the echoes, which come last, are out of that order.
 *
 *   rows  [ 2, 3, ~0, ~1, 7 ]    attachments  [ {owner: 3}, {owner: 3} ]
 */
export class Tree {
  rows = new Int32Array(0)
  count = 0
  /** The first of the rows that repeat, in a runner's words, that a test failed. */
  firstEcho = 0
  attachments: Attachment[] = []
  readonly notes: Attachments
  /** A live run stays unfolded as it grows, so that nothing moves under the reader. */
  isLive = false
  private keep: Uint8Array | undefined
  private readonly unfiltered: Folds = freshFolds()
  private folds = this.unfiltered
  private defaults = { opensBranches: false, opensNotes: false }
  private readonly children = new Map<NodeId, Int32Array>()

  constructor(readonly run: Run) {
    this.notes = new Attachments(run)
  }

  /** A new query starts with its matches showing. Clearing it brings back the folds from before. */
  setFilter(keep: Uint8Array | undefined, isNewQuery: boolean): void {
    this.keep = keep
    if (isNewQuery) this.folds = keep ? freshFolds() : this.unfiltered
  }

  setMode(mode: FoldMode): void {
    this.folds.mode = mode
    this.folds.chosen.clear()
    this.folds.pinned = []
  }

  setFold(id: NodeId, fold: Fold): void {
    this.folds.chosen.set(id, fold)
  }

  /** Unfolds the neighbours that `id` is folded away with. */
  pin(id: NodeId): void {
    const { pinned } = this.folds
    pinned.splice(upperBound(pinned, id), 0, id)
  }

  shiftFolds(shifts: Shift[]): void {
    for (const folds of new Set([this.folds, this.unfiltered])) {
      folds.chosen = new Map([...folds.chosen].map(([id, fold]) => [shifted(id, shifts), fold]))
      folds.pinned = folds.pinned.map((id) => shifted(id, shifts)).sort((a, b) => a - b)
    }
  }

  isKept(id: NodeId): boolean {
    return !this.keep || (id < this.keep.length && this.keep[id] !== Keep.No)
  }

  /** The first node that the query matches itself, or `NO_NODE`. */
  firstMatch(): NodeId {
    return this.keep?.indexOf(Keep.AsMatch) ?? NO_NODE
  }

  isExpandable(id: NodeId): boolean {
    const { nodes } = this.run.report
    const flags = nodes.kind[id] === Kind.File ? Flag.HasProblems : Flag.HasProblems | Flag.HasNotes
    return nodes.has(id, flags) || nodes.endOf(id) > id + 1
  }

  /** How a node unfolds when it is asked to. */
  openFold(id: NodeId): Fold {
    const { nodes } = this.run.report
    return nodes.endOf(id) > id + 1 || nodes.status[id] === Status.Fail ? Fold.Brief : Fold.Full
  }

  foldOf(id: NodeId): Fold {
    const { mode, chosen } = this.folds
    const choice = chosen.size > 0 ? chosen.get(id) : undefined
    if (choice !== undefined || mode === 'closed') return choice ?? Fold.Closed
    const { nodes } = this.run.report
    const { opensBranches, opensNotes } = this.defaults
    const status = nodes.status[id]
    if (nodes.endOf(id) > id + 1) {
      return opensBranches || status === Status.Fail || (status === Status.Running && nodes.kind[id] <= Kind.Stream)
        ? Fold.Brief
        : Fold.Closed
    }
    if (opensNotes) return Fold.Full
    return status === Status.Fail && nodes.has(id, Flag.HasProblems) ? Fold.Brief : Fold.Closed
  }

  private hasFewNotes(): boolean {
    const { flags, count } = this.run.report.nodes
    let noted = 0
    for (let id = 0; id < count && noted <= FEW_NOTES; id++) if (flags[id] & Flag.HasNotes) noted++
    return noted <= FEW_NOTES
  }

  /** Where the siblings from `first` on stop being of no interest beside a failure. */
  private endOfNeighbours(first: NodeId, total: number): NodeId {
    const { status, flags, parent, subtreeEnd } = this.run.report.nodes
    const up = parent[first]
    if (up !== NO_NODE && status[up] !== Status.Fail && status[up] !== Status.Running) return first
    const last = up === NO_NODE ? total : Math.min(total, subtreeEnd[up])
    let id = first
    while (id < last && status[id] !== Status.Fail && status[id] !== Status.Running && !(flags[id] & Flag.HasProblems))
      id = subtreeEnd[id]
    return id
  }

  private hasFailure(total: number): boolean {
    const { report, tally } = this.run
    return (
      tally.between(0, total).fail > 0 || report.files.some(({ node }) => report.nodes.status[node] === Status.Fail)
    )
  }

  /** The rows under a node. An echo is left to the node's details, unless everything is asked for. */
  private attachmentsOf(id: NodeId, fold: Fold, isImplied: boolean): Attachment[] {
    const { notes, run } = this
    const isOpen = this.folds.mode === 'open'
    const showsEchoes = isOpen && !(isImplied && run.text.ancestors(id).length === 0)
    const problems = notes.problemsOf(id, ({ isEcho }) => !isEcho || showsEchoes)
    return isImplied ? [...notes.errorOf(id), ...problems] : [...problems, ...notes.notesOf(id, fold, isOpen)]
  }

  /** The echoes of the only file and its only stream, which have no row to be found under. */
  private echoes(): Attachment[] {
    const { report, text } = this.run
    const owners = report.files.length === 1 ? [0, 1].filter((id) => id < report.nodes.count) : []
    return owners.flatMap((id) =>
      text.isImplied(id) && this.isKept(id) ? this.notes.problemsOf(id, ({ isEcho }) => isEcho === true) : [],
    )
  }

  build(): void {
    const { run, keep } = this
    const { kind, flags, subtreeEnd } = run.report.nodes
    const { mode, pinned } = this.folds
    const total = Math.min(run.report.nodes.count, keep?.length ?? Number.POSITIVE_INFINITY)
    const opensBranches = mode === 'open' || this.isLive || keep !== undefined || total <= SMALL_REPORT
    this.defaults = { opensBranches, opensNotes: mode === 'open' && this.hasFewNotes() }
    const foldsNeighbours = !opensBranches && this.hasFailure(total)
    this.children.clear()
    this.attachments = []
    let rows = this.rows.length >= total ? this.rows : new Int32Array(Math.ceil(total * 1.25))
    let count = 0
    const attach = (added: Attachment[], nodesLeft: number): void => {
      const needed = count + added.length + nodesLeft
      if (needed > rows.length) rows = grown(rows, Math.ceil(needed * 1.25), count)
      for (const attachment of added) rows[count++] = ~(this.attachments.push(attachment) - 1)
    }
    let unfoldedUntil = foldsNeighbours ? 0 : total
    for (let id = 0; id < total; ) {
      const end = subtreeEnd[id]
      if (id >= unfoldedUntil) {
        unfoldedUntil = this.endOfNeighbours(id, total)
        if (unfoldedUntil > end && upperBound(pinned, id - 1) === upperBound(pinned, unfoldedUntil - 1)) {
          attach([{ owner: id, kind: 'neighbours', end: unfoldedUntil }], total - unfoldedUntil)
          id = unfoldedUntil
          continue
        }
      }
      if (keep !== undefined && keep[id] === Keep.No) {
        id = end
      } else if (end === id + 1 && !(flags[id] & (Flag.HasNotes | Flag.HasProblems))) {
        rows[count++] = id++
      } else {
        const isImplied = kind[id] <= Kind.Stream && run.text.isImplied(id)
        const fold = isImplied ? Fold.Brief : this.foldOf(id)
        if (!isImplied) rows[count++] = id
        if (fold !== Fold.Closed && flags[id] & (Flag.HasNotes | Flag.HasProblems))
          attach(this.attachmentsOf(id, fold, isImplied), total - id)
        id = fold === Fold.Closed ? end : id + 1
      }
    }
    this.firstEcho = count
    attach(this.echoes(), 0)
    this.rows = rows
    this.count = count
  }

  ownerAt(index: number): NodeId {
    const row = this.rows[index]
    return row >= 0 ? row : this.attachments[~row].owner
  }

  /** The first row whose owner is `id` or comes after it. */
  firstRowFrom(id: NodeId): number {
    let low = 0
    let high = this.firstEcho
    while (low < high) {
      const middle = (low + high) >>> 1
      if (this.ownerAt(middle) < id) low = middle + 1
      else high = middle
    }
    return low
  }

  /** How many rows `id` has, its own included. */
  rowsOf(id: NodeId): number {
    return this.neighboursRowOf(id) < 0 ? this.firstRowFrom(id + 1) - this.firstRowFrom(id) : 0
  }

  /** The row that `id` is folded into with its neighbours, or -1. */
  neighboursRowOf(id: NodeId): number {
    const index = this.firstRowFrom(id + 1) - 1
    const attachment = index >= 0 && this.rows[index] < 0 ? this.attachments[~this.rows[index]] : undefined
    return attachment?.kind === 'neighbours' && id < attachment.end ? index : -1
  }

  /** The rows that stand directly under `parent`, in order. They are found once per build, and only if asked for. */
  siblingRows(parent: NodeId): Int32Array {
    let found = this.children.get(parent)
    if (found) return found
    const { nodes } = this.run.report
    const from = parent === NO_NODE ? 0 : this.firstRowFrom(parent) + 1
    const to = parent === NO_NODE ? this.count : this.firstRowFrom(nodes.endOf(parent))
    const indexes = new Int32Array(Math.max(0, to - from))
    let size = 0
    let coveredUntil = 0
    for (let index = from; index < to; index++) {
      const row = this.rows[index]
      if (index < this.firstEcho && (row >= 0 ? row : this.attachments[~row].owner) < coveredUntil) continue
      indexes[size++] = index
      if (row >= 0) coveredUntil = nodes.subtreeEnd[row]
    }
    found = indexes.subarray(0, size)
    this.children.set(parent, found)
    return found
  }

  placeAmongSiblings(index: number, parent: NodeId): { position: number; siblings: number } {
    const siblings = this.siblingRows(parent)
    return { position: upperBound(siblings, index), siblings: siblings.length }
  }
}
