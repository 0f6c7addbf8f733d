import { type NodeId, Status } from '../report/node-table'
import { STATUS_NAMES, type StatusName } from '../report/types'
import type { Run } from '../run/run'

export interface Segment {
  status: StatusName
  /** Most of its tests did not fail, though one did. */
  isMixed: boolean
  /** Where a click goes: the segment's first test with that status. */
  node: NodeId
}

/** The node just after the first `tests` tests. */
function afterTests({ tally, report }: Run, tests: number): NodeId {
  let low = 0
  let high = report.nodes.count
  while (low < high) {
    const middle = (low + high) >>> 1
    if (tally.between(0, middle).total < tests) low = middle + 1
    else high = middle
  }
  return low
}

/** The run from start to end, in segments of equal numbers of tests. One failure colours its segment. */
export function stripOf(run: Run, most: number): Segment[] {
  const { nodes } = run.report
  const { total } = run.tally.between(0, nodes.count)
  const count = Math.min(most, total)
  let from = 0
  return Array.from({ length: count }, (_, index) => {
    const to = afterTests(run, Math.round(((index + 1) * total) / count))
    const { fail, skip, todo, pass } = run.tally.between(from, to)
    const unrun = todo > skip ? Status.Todo : Status.Skip
    const status = fail > 0 ? Status.Fail : (skip + todo) * 4 >= pass && skip + todo > 0 ? unrun : Status.Pass
    const node = from + Math.max(0, nodes.tally.subarray(from, to).indexOf(status))
    from = to
    return { status: STATUS_NAMES[status], isMixed: fail > 0 && fail < pass, node }
  })
}
