import { clip, clipMiddle } from '../format'
import { SHOWN } from '../limits'
import type { Pausable } from '../pausable'
import { Flag, type NodeId, Status } from '../report/node-table'
import { Severity } from '../report/problem'
import type { Report } from '../report/report'
import type { Run } from '../run/run'
import { causeOf } from './preview'
import { describeNode, type NodeFacts } from './row'

export interface FailureOrder {
  by: 'place' | 'name' | 'message' | 'time'
  isReversed: boolean
}

export interface FailureRow {
  node: NodeId
  facts: NodeFacts
  /** The names above it, or else its line. */
  place: string
  message: string
}

/** A failed test, or a node with a failing problem that no failed test explains. */
export function isFailure(report: Report, id: NodeId): boolean {
  return (
    report.nodes.tally[id] === Status.Fail ||
    report
      .problemsOf(id)
      .some(({ severity, code, isEcho }) => severity !== Severity.None && code !== 'subtest-mismatch' && !isEcho)
  )
}

/** In the log's order. */
export function findFailures({ report }: Run, isKept: (id: NodeId) => boolean = () => true): NodeId[] {
  const { count, tally, flags } = report.nodes
  const found: NodeId[] = []
  for (let id = 0; id < count; id++) {
    if ((tally[id] === Status.Fail || flags[id] & Flag.HasProblems) && isFailure(report, id) && isKept(id))
      found.push(id)
  }
  return found
}

/** Time puts the slowest first. Past `SHOWN.sortedFailures`, names and messages stay in the log's order, at the end. */
export function* sortFailures(run: Run, ids: NodeId[], { by, isReversed }: FailureOrder): Pausable<NodeId[]> {
  const sign = isReversed ? -1 : 1
  if (by === 'place') return isReversed ? ids.toReversed() : ids
  if (by === 'time') {
    const { nodes } = run.report
    const timed = ids.filter((id) => nodes.has(id, Flag.HasDuration))
    timed.sort((a, b) => sign * (nodes.duration[b] - nodes.duration[a]))
    return timed.concat(ids.filter((id) => !nodes.has(id, Flag.HasDuration)))
  }
  const keyed: [NodeId, string][] = []
  for (const id of ids.slice(0, SHOWN.sortedFailures)) {
    if (keyed.push([id, clip(by === 'name' ? run.text.title(id) : causeOf(run, id), 300)]) % 20 === 0) yield
  }
  const { compare } = new Intl.Collator('en-US', { numeric: true })
  keyed.sort(([, a], [, b]) => sign * compare(a, b))
  return keyed.map(([id]) => id).concat(ids.slice(SHOWN.sortedFailures))
}

export function describeFailure(run: Run, id: NodeId): FailureRow {
  const above = run.text.path(id).slice(0, -1).join(' › ')
  return {
    node: id,
    facts: describeNode(run, id, run.comparison?.change),
    place: clipMiddle(above, 300) || `line ${run.lineOf(id)}`,
    message: clip(causeOf(run, id), 300),
  }
}
