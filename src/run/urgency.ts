import { Change } from '../compare/change'
import type { NodeId } from '../report/node-table'
import type { Run } from './run'

/** The failed tests for a list that may be cut short: new failures first, if there is a baseline. */
export function* failuresByUrgency(run: Run): Generator<NodeId> {
  const isKnown = (id: NodeId): boolean => run.comparison?.change[id] === Change.StillFailing
  for (const id of run.failedTests()) if (!isKnown(id)) yield id
  if (run.comparison) for (const id of run.failedTests()) if (isKnown(id)) yield id
}
