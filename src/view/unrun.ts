import { Kind, type NodeId, Status } from '../report/node-table'
import type { ProblemCode } from '../report/problem'
import { type Run, take } from '../run/run'

/** A place where tests are missing: a stream or subtest stopped there, or is still running. */
export interface Gap {
  node: NodeId
  /** How many more its plan promises. It is 0 without a plan. */
  unrun: number
  hasStopped: boolean
}

const STOPS: ProblemCode[] = ['plan-mismatch', 'no-plan', 'bail-out', 'unfinished-subtest', 'cut-off']
const MOST_PROBLEMS = 60

/** A plan counts the tests directly under it, whatever they hold. */
export function progressOf({ report: { nodes }, text }: Run, id: NodeId): { done: number; planned?: number } {
  const { plan } = text.statements(id)
  const end = nodes.endOf(id)
  let done = 0
  for (let child = id + 1; child < end; child = nodes.kind[child] === Kind.Test ? nodes.subtreeEnd[child] : child + 1) {
    if (nodes.kind[child] === Kind.Test && nodes.status[child] !== Status.Running) done++
  }
  return { done, planned: plan && plan.end - plan.start + 1 }
}

/** In the order of their places. Nodes that end together have one gap, which is the outermost's. */
export function gapsOf(run: Run): Gap[] {
  const { nodes } = run.report
  const gaps = new Map<NodeId, Gap>()
  const seen = new Set<NodeId>()
  for (const [node, { code }] of take(run.failingProblems(), MOST_PROBLEMS)) {
    if (seen.has(node) || !STOPS.includes(code)) continue
    const { done, planned = done } = progressOf(run, node)
    // More tests than were planned are a problem, but no stop.
    if (code === 'plan-mismatch' && planned <= done) continue
    seen.add(node)
    const gap = gaps.get(nodes.endOf(node)) ?? { node, unrun: 0, hasStopped: true }
    gap.unrun += Math.max(0, planned - done)
    gaps.set(nodes.endOf(node), gap)
  }
  return [...gaps].sort(([a], [b]) => a - b).map(([, gap]) => gap)
}
