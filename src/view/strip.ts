import { type NodeId, Status } from '../report/node-table'
import { STATUS_NAMES, type StatusName } from '../report/types'
import type { Run } from '../run/run'
import type { Gap } from './unrun'

export interface Segment {
  /** `stopped` marks where a stream broke off, and `unrun` the tests that it still promised. */
  status: StatusName | 'stopped' | 'unrun'
  /** Most of its tests did not fail, though one did. */
  isMixed: boolean
  /** Where a click goes: the segment's first test with that status. */
  node: NodeId
  /** Of a gap: all the tests that are missing there. */
  unrun?: number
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

function segmentOf(run: Run, from: NodeId, to: NodeId): Segment {
  const { fail, skip, todo, pass } = run.tally.between(from, to)
  const idle = todo > skip ? Status.Todo : Status.Skip
  const status = fail > 0 ? Status.Fail : (skip + todo) * 4 >= pass && skip + todo > 0 ? idle : Status.Pass
  const found = run.report.nodes.tally.subarray(from, to).indexOf(status)
  // Tests that were only counted have no nodes, and belong to the range's last.
  return { status: STATUS_NAMES[status], isMixed: fail > 0 && fail < pass, node: found < 0 ? to - 1 : from + found }
}

/** What never ran takes at most this share, so that a wild plan leaves room for what did. */
const MOST_UNRUN = 0.9

/** The run from start to end, in about `most` segments of equal numbers of tests. One failure colours its segment. */
export function stripOf(run: Run, most: number, gaps: Gap[]): Segment[] {
  const { nodes } = run.report
  const { total } = run.tally.between(0, nodes.count)
  const allUnrun = gaps.reduce((sum, { unrun }) => sum + unrun, 0)
  const width = Math.min(most, total + allUnrun)
  const unrunWidth = Math.min(width * (allUnrun / (total + allUnrun || 1)), most * MOST_UNRUN)
  const count = Math.min(total, Math.ceil(width - unrunWidth - 1e-9))
  const segments: Segment[] = []
  let nextGap = 0
  const addGapsUpTo = (tests: number): void => {
    for (; nextGap < gaps.length && run.tally.between(0, nodes.endOf(gaps[nextGap].node)).total <= tests; nextGap++) {
      const { node, unrun, hasStopped } = gaps[nextGap]
      if (hasStopped) segments.push({ status: 'stopped', isMixed: false, node, unrun })
      const length = unrun && Math.max(1, Math.round((unrunWidth * unrun) / allUnrun))
      segments.push(...Array<Segment>(length).fill({ status: 'unrun', isMixed: false, node, unrun }))
    }
  }
  addGapsUpTo(0)
  let [from, to] = [0, 0]
  for (let index = 1; index <= count; index++) {
    const tests = Math.round((index * total) / count)
    const end = afterTests(run, tests)
    // One node may count for several segments.
    if (end > to) [from, to] = [to, end]
    segments.push(segmentOf(run, from, to))
    addGapsUpTo(tests)
  }
  return segments
}
