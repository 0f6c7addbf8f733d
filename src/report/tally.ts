import type { NodeId, NodeTable } from './node-table'
import type { Counts } from './types'

const STRIDE = 128
const STATUSES = 4

/** Counts the tests in any range of nodes in constant time, from running totals kept at every 128th node. */
export class Tally {
  private readonly totals: Int32Array
  /** Nodes added since are not counted. */
  private readonly count: number

  constructor(private readonly nodes: NodeTable) {
    const { count, tally } = nodes
    this.count = count
    this.totals = new Int32Array((Math.floor(count / STRIDE) + 1) * STATUSES)
    const running = new Int32Array(STATUSES + 1)
    for (let from = 0; from + STRIDE <= count; from += STRIDE) {
      for (let id = from; id < from + STRIDE; id++) running[tally[id]]++
      const at = (from / STRIDE + 1) * STATUSES
      for (let status = 0; status < STATUSES; status++) this.totals[at + status] = running[status]
    }
  }

  private before(end: NodeId): number[] {
    const id = Math.min(end, this.count)
    const stride = Math.floor(id / STRIDE)
    const sums = [...this.totals.subarray(stride * STATUSES, (stride + 1) * STATUSES), 0]
    for (let next = stride * STRIDE; next < id; next++) sums[this.nodes.tally[next]]++
    return sums
  }

  between(from: NodeId, to: NodeId): Counts {
    const start = this.before(from)
    const [pass, fail, skip, todo] = this.before(to).map((sum, status) => sum - start[status])
    return { total: pass + fail + skip + todo, pass, fail, skip, todo }
  }

  of(id: NodeId): Counts {
    return this.between(id, this.nodes.endOf(id))
  }
}
