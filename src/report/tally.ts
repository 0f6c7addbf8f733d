import { upperBound } from '../lines/bytes'
import { type NodeId, type NodeTable, Status } from './node-table'
import type { Report, Unlisted } from './report'
import type { Counts } from './types'

const STRIDE = 128
const STATUSES = 4

/** Counts the tests in any range of nodes in constant time, from running totals kept at every 128th node. */
export class Tally {
  private readonly totals: Int32Array
  /** Nodes added since are not counted. */
  private readonly count: number

  private readonly nodes: NodeTable
  /** The nodes with unlisted tests, ascending, and the running totals of those tests before each. */
  private readonly unlistedAt: NodeId[]
  private readonly unlistedBefore = [[0, 0, 0, 0]]

  constructor({ nodes, unlisted }: Report) {
    this.nodes = nodes
    this.unlistedAt = [...unlisted.keys()].sort((a, b) => a - b)
    for (const [index, id] of this.unlistedAt.entries()) {
      const { pass, fail, skip, todo } = unlisted.get(id) as Unlisted
      this.unlistedBefore.push([pass, fail, skip, todo].map((count, at) => count + this.unlistedBefore[index][at]))
    }
    const { count, tally } = nodes
    this.count = count
    this.totals = new Int32Array((Math.floor(count / STRIDE) + 1) * STATUSES)
    const running = new Int32Array(STATUSES + 1)
    for (let from = 0; from + STRIDE <= count; from += STRIDE) {
      let passes = STRIDE
      for (let id = from; id < from + STRIDE; id++) {
        if (tally[id] === Status.Pass) continue
        running[tally[id]]++
        passes--
      }
      running[Status.Pass] += passes
      const at = (from / STRIDE + 1) * STATUSES
      for (let status = 0; status < STATUSES; status++) this.totals[at + status] = running[status]
    }
  }

  private before(end: NodeId, hasUnlisted: boolean): number[] {
    const id = Math.min(end, this.count)
    const stride = Math.floor(id / STRIDE)
    const sums = [...this.totals.subarray(stride * STATUSES, (stride + 1) * STATUSES), 0]
    for (let next = stride * STRIDE; next < id; next++) sums[this.nodes.tally[next]]++
    if (!hasUnlisted) return sums
    return this.unlistedBefore[upperBound(this.unlistedAt, id - 1)].map((count, status) => count + sums[status])
  }

  /** The tests that have nodes. */
  listedBetween(from: NodeId, to: NodeId): Counts {
    return this.between(from, to, false)
  }

  between(from: NodeId, to: NodeId, hasUnlisted = this.unlistedAt.length > 0): Counts {
    const start = this.before(from, hasUnlisted)
    const [pass, fail, skip, todo] = this.before(to, hasUnlisted).map((sum, status) => sum - start[status])
    return { total: pass + fail + skip + todo, pass, fail, skip, todo }
  }

  of(id: NodeId): Counts {
    return this.between(id, this.nodes.endOf(id))
  }
}
