import { NO_NODE, type NodeId, UNCOUNTED } from '../report/node-table'
import type { Report } from '../report/report'
import type { Comparison } from './comparison'

/** Both must hold, since a short test doubles by noise alone. */
const FACTOR = 2
const AT_LEAST_MS = 100

export interface Slowdown {
  id: NodeId
  beforeMs: number
  nowMs: number
}

/** The tests that became much slower, the greatest loss first. */
export function findSlower({ nodes }: Report, earlier: Report, { match }: Comparison, most: number): Slowdown[] {
  const slower: Slowdown[] = []
  for (let id = 0; id < nodes.count; id++) {
    if (match[id] === NO_NODE || nodes.tally[id] === UNCOUNTED) continue
    const [beforeMs, nowMs] = [earlier.nodes.durationOf(match[id]), nodes.durationOf(id)]
    if (nowMs >= beforeMs * FACTOR && nowMs - beforeMs >= AT_LEAST_MS) slower.push({ id, beforeMs, nowMs })
  }
  return slower.sort((a, b) => b.nowMs - b.beforeMs - (a.nowMs - a.beforeMs)).slice(0, most)
}
