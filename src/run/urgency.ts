// The order in which lists that may be cut short tell what went wrong.
import { Change } from '../compare/change'
import { hasDied, mayHaveLastWords } from '../details/last-words'
import { Kind, NO_NODE, type NodeId, Status } from '../report/node-table'
import type { Problem } from '../report/problem'
import type { Run } from './run'

/** The failed tests: new failures first, in a comparison. */
export function* failuresByUrgency(run: Run): Generator<NodeId> {
  const isKnown = (id: NodeId): boolean => run.comparison?.change[id] === Change.StillFailing
  for (const id of run.failedTests()) if (!isKnown(id)) yield id
  if (run.comparison) for (const id of run.failedTests()) if (isKnown(id)) yield id
}

/** The nodes that died with an error. One error that ended a subtest and its stream counts for the outermost. */
function* deaths(run: Run): Generator<NodeId> {
  const { report, failures } = run
  let told = { end: 0, message: '' }
  for (const id of Int32Array.from(report.problems.keys()).sort()) {
    if (report.nodes.kind[id] === Kind.File || !mayHaveLastWords(report, id) || !hasDied(report, id)) continue
    const message = failures.read(id)?.message
    if (message === undefined || (id < told.end && message === told.message)) continue
    told = { end: report.nodes.endOf(id), message }
    yield id
  }
}

/**
 * Every node that has something to say about why the run failed, once: those that died, and then the failed tests,
 * each after any parent of it that has an error of its own.
 */
export function* causes(run: Run): Generator<NodeId> {
  const { nodes } = run.report
  const seen = new Set<NodeId>()
  for (const id of deaths(run)) {
    seen.add(id)
    yield id
  }
  for (const id of failuresByUrgency(run)) {
    const parents: NodeId[] = []
    for (let up = nodes.parent[id]; up !== NO_NODE && !seen.has(up); up = nodes.parent[up]) {
      seen.add(up)
      if (nodes.status[up] === Status.Fail && run.failures.hasOwnError(up)) parents.unshift(up)
    }
    yield* parents
    if (!seen.has(id)) yield id
  }
}

/** The problems that fail the run. A runner's word that only repeats a failure comes last. */
export function* problemsByUrgency(run: Run): Generator<[NodeId, Problem]> {
  for (const entry of run.failingProblems()) if (!entry[1].isEcho) yield entry
  for (const entry of run.failingProblems()) if (entry[1].isEcho) yield entry
}
