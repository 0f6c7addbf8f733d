import { Change } from '../compare/change'
import { clipMiddle } from '../format'
import type { Pausable } from '../pausable'
import { Flag, Kind, NO_NODE, type NodeId, Status } from '../report/node-table'
import { type Run, take } from '../run/run'
import { Fold } from './attachments'
import { isFailure } from './failures'
import { NodeFilter } from './filter'
import { LogRows } from './log-rows'
import { parseQuery } from './query'
import { type Cursor, describeRow, FIRST_ECHO_PART, type NodeKey, type Row } from './row'
import { type Shift, type StreamPlaces, shiftsBetween, streamPlacesOf } from './shifts'
import { type FoldMode, Tree } from './tree'

/** Of a run's problems, this many are searched for an error to open on. */
const MOST_EXAMINED = 50

/** One report's share of the rows. */
export interface Side {
  run: Run
  tree: Tree
  filter: NodeFilter
  changes: Uint8Array | undefined
  toKey: (id: NodeId) => NodeKey
}

function sideOf(run: Run, changes: Uint8Array | undefined, isBaseline: boolean): Side {
  return {
    run,
    changes,
    tree: new Tree(run),
    filter: new NodeFilter(run, changes, isBaseline),
    toKey: (id) => (isBaseline ? ~id : id),
  }
}

/** What the page shows of a run under one query: its tree, then the baseline's tests that it lacks. */
export class View {
  query = ''
  /** Undefined without a query. */
  matches: number | undefined
  readonly current: Side
  readonly log = new LogRows()
  private readonly sides: Side[]
  private streams: StreamPlaces = new Map()

  constructor(readonly run: Run) {
    this.current = sideOf(run, run.comparison?.change, false)
    this.sides = [this.current, ...(run.baseline ? [sideOf(run.baseline, run.comparison?.absence, true)] : [])]
  }

  get rowCount(): number {
    return this.sides.reduce((count, { tree }) => count + tree.count, 0)
  }

  /** Undefined for a key of a node that is gone, as after a correction while reading. */
  resolve(key: NodeKey): { side: Side; id: NodeId; offset: number } | undefined {
    const [side, id] = key < 0 ? [this.sides[1], ~key] : [this.current, key]
    return side && id < side.run.report.nodes.count
      ? { side, id, offset: key < 0 ? this.current.tree.count : 0 }
      : undefined
  }

  /** Call when more of the report has been read, and then `apply`. */
  refresh(): void {
    this.run.refresh()
    this.current.filter.forgetSearches()
  }

  /** Returns how a live run's nodes have moved since the last call. Their folds move with them. */
  followShifts(): Shift[] {
    if (!this.current.tree.isLive) return []
    const before = this.streams
    this.streams = streamPlacesOf(this.run.report)
    const shifts = shiftsBetween(before, this.streams)
    if (shifts.length > 0) this.current.tree.shiftFolds(shifts)
    return shifts
  }

  /** Nothing changes until the last step, so it can be dropped at any pause. */
  *apply(query: string): Pausable<void> {
    const clauses = parseQuery(query)
    const now = clauses.length > 0 ? yield* this.current.filter.apply(clauses) : undefined
    // A status is one of this run, so under a status filter the baseline's tests stay out.
    const hasStatus = clauses.some(({ kind, isNegated }) => kind === 'status' && !isNegated)
    const baseline = this.sides[1]
    const gone = baseline && !hasStatus ? yield* baseline.filter.apply(clauses) : undefined
    this.current.tree.setFilter(now?.keep, query !== this.query)
    baseline?.tree.setFilter(gone?.keep ?? new Uint8Array(0), query !== this.query)
    this.matches = now && now.matches + (gone?.matches ?? 0)
    this.query = query
    for (const { tree } of this.sides) tree.build()
    // Text outside every test belongs to a stream or a file, which may have no row to show it.
    if (now && this.rowCount === 0) this.matches = 0
  }

  rows(from: number, to: number): Row[] {
    const rows: Row[] = []
    let offset = 0
    for (const { run, tree, toKey, changes } of this.sides) {
      for (let index = Math.max(0, from - offset); index < Math.min(tree.count, to - offset); index++) {
        if (tree.ownerAt(index) >= run.report.nodes.count) return rows
        rows.push(this.joinTopLevels(describeRow(tree, index, toKey, changes)))
      }
      offset += tree.count
    }
    return rows
  }

  private joinTopLevels(row: Row): Row {
    if (row.level > 1 || this.sides.length === 1) return row
    const [now, gone] = this.sides.map(({ tree }) => tree.siblingRows(NO_NODE).length)
    return { ...row, position: row.position + (row.node < 0 ? now : 0), siblings: now + gone }
  }

  setMode(mode: FoldMode): void {
    for (const { tree } of this.sides) {
      tree.setMode(mode)
      tree.build()
    }
  }

  setFold(key: NodeKey, to: 'closed' | 'open' | 'full'): void {
    const found = this.resolve(key)
    if (!found) return
    const { tree } = found.side
    tree.setFold(found.id, to === 'open' ? tree.openFold(found.id) : to === 'full' ? Fold.Full : Fold.Closed)
    tree.build()
  }

  /** The cursor's row, or that of its nearest visible ancestor. `isExact` is false then, and if it is filtered out. */
  locate({ node, part }: Cursor): { index: number; isExact: boolean } {
    const found = this.resolve(node)
    if (!found) return { index: 0, isExact: false }
    const { side, id, offset } = found
    const { tree, run } = side
    const echo = tree.firstEcho + part - FIRST_ECHO_PART
    if (part >= FIRST_ECHO_PART && echo < tree.count) return { index: offset + echo, isExact: true }
    const folded = tree.neighboursRowOf(id)
    if (folded >= 0) return { index: offset + folded, isExact: tree.ownerAt(folded) === id }
    const own = tree.rowsOf(id)
    const skipped = run.text.isImplied(id) ? 1 : 0
    if (own > 0)
      return { index: offset + tree.firstRowFrom(id) + Math.max(0, Math.min(part - skipped, own - 1)), isExact: true }
    const shown = tree.isKept(id) ? run.text.ancestors(id).findLast((ancestor) => tree.rowsOf(ancestor) > 0) : undefined
    return { index: Math.max(0, Math.min(offset + tree.firstRowFrom(shown ?? id), this.rowCount - 1)), isExact: false }
  }

  /** Unfolds a node's ancestors. Returns false if the query hides it. */
  reveal(key: NodeKey): boolean {
    const found = this.resolve(key)
    if (!found?.side.tree.isKept(found.id)) return false
    const { tree, run } = found.side
    const closed = run.text.ancestors(found.id).filter((ancestor) => tree.foldOf(ancestor) === Fold.Closed)
    for (const ancestor of closed) tree.setFold(ancestor, Fold.Brief)
    if (closed.length > 0) tree.build()
    if (tree.neighboursRowOf(found.id) >= 0) {
      tree.pin(found.id)
      tree.build()
    }
    return true
  }

  /** The next failed test or failing problem that the query keeps, going round at the ends. */
  findFailure(from: NodeKey | undefined, step: 1 | -1): NodeKey | undefined {
    const { report } = this.run
    const { count, tally, flags } = report.nodes
    const start = from === undefined || from < 0 ? (step > 0 ? -1 : count) : from
    for (let distance = 1; distance <= count; distance++) {
      const id = (start + step * distance + count) % count
      if (tally[id] !== Status.Fail && !(flags[id] & Flag.HasProblems)) continue
      if (isFailure(report, id) && this.current.tree.isKept(id)) return id
    }
    return undefined
  }

  /** What to select in place of a node that the query hides. Undefined if it does not, or matches nothing. */
  replacementFor(key: NodeKey): NodeKey | undefined {
    const found = this.resolve(key)
    if (found?.side.tree.isKept(found.id) || this.rowCount === 0) return undefined
    const side = this.sides.find(({ tree }) => tree.firstMatch() !== NO_NODE)
    return side?.toKey(side.tree.firstMatch())
  }

  private firstDeath(): NodeId {
    const { run } = this
    const hasDied = (id: NodeId): boolean =>
      run.report.nodes.kind[id] <= Kind.Stream && isFailure(run.report, id) && run.failures.read(id) !== undefined
    return take(run.failingProblems(), MOST_EXAMINED).find(([id]) => hasDied(id))?.[0] ?? NO_NODE
  }

  /** What to select when a report opens: a new failure, the error that killed a stream, a failed test, or a problem. */
  firstFailure(): NodeKey | undefined {
    const { nodes } = this.run.report
    const candidates = [
      this.run.comparison?.change.indexOf(Change.Regressed) ?? -1,
      this.firstDeath(),
      nodes.tally.subarray(0, nodes.count).indexOf(Status.Fail),
    ]
    return candidates.find((id) => id >= 0 && this.current.tree.isKept(id)) ?? this.findFailure(undefined, 1)
  }

  /** Whether the query keeps any test, and not only the text around them. */
  get keepsTests(): boolean {
    return this.sides.some(({ run, tree }) =>
      run.report.nodes.kind
        .subarray(0, run.report.nodes.count)
        .some((kind, id) => kind === Kind.Test && tree.isKept(id)),
    )
  }

  /** The named ancestors of a row, outermost first. */
  trail(index: number): { node: NodeKey; name: string }[] {
    const [row] = this.rows(index, index + 1)
    const found = row && this.resolve(row.node)
    if (!found) return []
    const { text } = found.side.run
    const ids = [...text.ancestors(found.id), ...(row.part > 0 && !text.isImplied(found.id) ? [found.id] : [])]
    return ids.slice(-6).map((id) => ({ node: found.side.toKey(id), name: clipMiddle(text.title(id), 200) }))
  }
}
