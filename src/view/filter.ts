import { CHANGE_NAMES, Change } from '../compare/change'
import type { Pausable } from '../pausable'
import { Flag, Kind, NO_NODE, type NodeId, Status, UNCOUNTED } from '../report/node-table'
import { Severity } from '../report/problem'
import { STATUS_NAMES } from '../report/types'
import type { Run } from '../run/run'
import { type Clause, patternFor } from './query'
import { Hit, searchText } from './text-search'

export const Keep = { No: 0, AsAncestor: 1, AsMatch: 2 } as const

export interface Filtered {
  /** By node. */
  keep: Uint8Array
  matches: number
}

/** A bit for each status or change that the clauses allow. */
function allowed(clauses: { isNegated: boolean; bit: number }[]): number {
  const bitsOf = (isNegated: boolean): number =>
    clauses.reduce((bits, clause) => (clause.isNegated === isNegated ? bits | (1 << clause.bit) : bits), 0)
  return (bitsOf(false) || ~0) & ~bitsOf(true)
}

const [CANDIDATE, SINGLED_OUT] = [1, 2]

/** Finds the nodes that a query matches. It remembers the latest searches, so a status button costs no new one. */
export class NodeFilter {
  private searches = new Map<string, Uint8Array>()

  /** `changes` is by node. With `onlyChanged`, as for a baseline's missing tests, an unchanged node never matches. */
  constructor(
    private readonly run: Run,
    private readonly changes: Uint8Array | undefined,
    private readonly onlyChanged: boolean,
  ) {}

  forgetSearches(): void {
    this.searches = new Map()
  }

  *apply(clauses: Clause[]): Pausable<Filtered> {
    const previous = this.searches
    const searches = new Map<string, Uint8Array>()
    for (const clause of clauses) {
      if (clause.kind !== 'text' && clause.kind !== 'name') continue
      searches.set(clause.text, previous.get(clause.text) ?? (yield* searchText(this.run.report, clause.text)))
    }
    if (this.searches === previous) this.searches = searches

    const marks = this.markByStatus(clauses)
    for (const clause of clauses) {
      if (clause.kind === 'time') this.narrowByTime(marks, clause)
      else if (clause.kind === 'file') this.narrowByFile(marks, clause)
      else if (clause.kind === 'text' || clause.kind === 'name')
        this.narrowByText(marks, clause, searches.get(clause.text) as Uint8Array)
    }
    return this.keepAncestors(marks)
  }

  /** A counted test needs only to pass every clause. Another node must also be singled out by one. */
  private markByStatus(clauses: Clause[]): Uint8Array {
    const { report, comparison } = this.run
    const { count, status, tally, flags } = report.nodes
    const statuses = allowed(
      clauses.flatMap((c) => (c.kind === 'status' ? [{ ...c, bit: STATUS_NAMES.indexOf(c.status) }] : [])),
    )
    const asked = allowed(
      clauses.flatMap((c) => (c.kind === 'change' ? [{ ...c, bit: CHANGE_NAMES.indexOf(c.change) }] : [])),
    )
    const changes = this.onlyChanged ? asked & ~(1 << Change.Unchanged) : asked
    const marks = new Uint8Array(count)
    for (let id = 0; id < count; id++) {
      if (!((statuses >> status[id]) & 1)) continue
      const change = this.changes === undefined ? Change.Unchanged : this.changes[id]
      // A new test that fails is counted as newly failing, and is an added test too.
      const isAlsoAdded = change === Change.Regressed && comparison?.match[id] === NO_NODE
      if (!((changes >> change) & 1) && !(isAlsoAdded && changes > 0 && (changes >> Change.Added) & 1)) continue
      const isSingledOut =
        tally[id] !== UNCOUNTED ||
        change !== Change.Unchanged ||
        (statuses !== ~0 &&
          changes < 0 &&
          status[id] !== Status.Pass &&
          this.standsForItself(id, status[id], flags[id]))
      marks[id] = isSingledOut ? CANDIDATE | SINGLED_OUT : CANDIDATE
    }
    return marks
  }

  /** Its status is its own, and not only that of its children. */
  private standsForItself(id: NodeId, status: number, flags: number): boolean {
    if (status !== Status.Fail) return status !== Status.Running && this.run.report.nodes.kind[id] !== Kind.File
    return (
      (flags & Flag.HasProblems) !== 0 &&
      this.run.report.problemsOf(id).some(({ severity }) => severity !== Severity.None)
    )
  }

  /** A name stands for everything under it, so `cart rounds` finds "rounds" inside "cart". */
  private narrowByText(marks: Uint8Array, { kind, isNegated }: Clause, hits: Uint8Array): void {
    const { subtreeEnd } = this.run.report.nodes
    const wanted = kind === 'name' ? Hit.InName : Hit.InName | Hit.Elsewhere
    let coveredUntil = 0
    for (let id = 0; id < marks.length; id++) {
      const hit = id < hits.length ? hits[id] & wanted : 0
      if (hit & Hit.InName && subtreeEnd[id] > coveredUntil) coveredUntil = subtreeEnd[id]
      if ((hit !== 0 || id < coveredUntil) === isNegated) marks[id] = 0
      else if (hit !== 0) marks[id] |= SINGLED_OUT
    }
  }

  private narrowByTime(
    marks: Uint8Array,
    { isAbove, includesLimit, ms, isNegated }: Extract<Clause, { kind: 'time' }>,
  ): void {
    const { nodes } = this.run.report
    for (let id = 0; id < marks.length; id++) {
      const duration = nodes.durationOf(id)
      const isWithin = (includesLimit && duration === ms) || (isAbove ? duration > ms : duration < ms)
      if (isWithin === isNegated) marks[id] = 0
      else if (isWithin) marks[id] |= SINGLED_OUT
    }
  }

  /** A log's file, a stream, or a top-level test that is named by a path, as runners name a test file. */
  private narrowByFile(marks: Uint8Array, { text, isNegated }: { text: string; isNegated: boolean }): void {
    const { nodes } = this.run.report
    const pattern = patternFor([text])
    for (let id = 0; id < marks.length; ) {
      const isContainer = nodes.kind[id] <= Kind.Stream
      const name = this.run.text.name(id)
      const isMatch = pattern.test(isContainer ? name : (/^\S*[./\\]\S+/.exec(name)?.[0] ?? ''))
      const end = isMatch || !isContainer ? nodes.endOf(id) : id + 1
      if (isMatch === isNegated) marks.fill(0, id, end)
      id = end
    }
  }

  private keepAncestors(marks: Uint8Array): Filtered {
    const { parent, tally } = this.run.report.nodes
    const keep = new Uint8Array(marks.length)
    let matches = 0
    for (let id = marks.length - 1; id >= 0; id--) {
      if (marks[id] === (CANDIDATE | SINGLED_OUT)) {
        if (keep[id] === Keep.No || tally[id] !== UNCOUNTED) matches++
        keep[id] = Keep.AsMatch
      }
      if (keep[id] !== Keep.No && parent[id] !== NO_NODE) keep[parent[id]] = Keep.AsAncestor
    }
    return { keep, matches }
  }
}
