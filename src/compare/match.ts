import { Kind, NO_NODE, type NodeId } from '../report/node-table'
import type { Report } from '../report/report'
import { LeadingGroups } from './leading-groups'
import { NameHashes } from './name-hashes'

/** Files and unnamed streams are no part of a test's path. */
export function isOnPath({ nodes, names }: Report, id: NodeId, hasStreams = true): boolean {
  return nodes.kind[id] > Kind.Stream || (hasStreams && nodes.kind[id] === Kind.Stream && Boolean(names.get(id)))
}

/**
 * A stream's name often comes from what wraps the log, such as a service's label. If only one run has such names, or
 * each has one, they say nothing about which test is which.
 */
export function haveComparableStreams(one: Report, other: Report): boolean {
  const counts = [one, other].map(
    ({ nodes, names }) => [...names].filter(([id, name]) => nodes.kind[id] === Kind.Stream && name).length,
  )
  const countStreams = ({ nodes, files }: Report): number =>
    files.reduce((sum, { node }) => sum + [...nodes.childrenOf(node)].length, 0)
  return !counts.includes(0) && (countStreams(one) > 1 || countStreams(other) > 1)
}

export const OFF_PATH = -2

/** Each node's parent in its path: `NO_NODE` at the top, and `OFF_PATH` for a node that is on none. */
export function parentsOnPath(report: Report, hasStreams = true): Int32Array {
  const { count, parent } = report.nodes
  const parents = new Int32Array(count)
  for (let id = 0; id < count; id++) {
    if (!isOnPath(report, id, hasStreams)) parents[id] = OFF_PATH
    else parents[id] = parents[parent[id]] === OFF_PATH ? NO_NODE : parent[id]
  }
  return parents
}

/** Finds a baseline's nodes by parent and name, each once and in order. */
class Index {
  private readonly names: NameHashes
  readonly parents: Int32Array
  /** An open-addressed table of each name's first node, plus one, so that a fresh table is empty. */
  private readonly slots: Int32Array
  /** By first node: the one to hand out next, or `NO_NODE`. For every other node it is `NO_NODE`. */
  private readonly upcoming: Int32Array
  private readonly nextSameName: Int32Array
  private last: NodeId = NO_NODE

  constructor(baseline: Report, hasStreams: boolean) {
    const { count } = baseline.nodes
    this.names = new NameHashes(baseline)
    this.parents = parentsOnPath(baseline, hasStreams)
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(count * 1.5 + 2)))
    this.upcoming = new Int32Array(count).fill(NO_NODE)
    this.nextSameName = new Int32Array(count)
    for (let id = count - 1; id >= 0; id--) {
      if (this.parents[id] === OFF_PATH) continue
      const slot = this.slotOf(this.parents[id], this.names.low[id], this.names.high[id])
      const later = this.slots[slot] - 1
      if (later !== NO_NODE) this.upcoming[later] = NO_NODE
      this.nextSameName[id] = later
      this.upcoming[id] = id
      this.slots[slot] = id + 1
    }
  }

  private isNamed(id: NodeId, parent: NodeId, low: number, high: number): boolean {
    return this.names.low[id] === low && this.names.high[id] === high && this.parents[id] === parent
  }

  private slotOf(parent: NodeId, low: number, high: number): number {
    const { slots } = this
    const mixed = Math.imul(low + parent, 0x85ebca6b)
    let slot = (mixed ^ (mixed >>> 14)) & (slots.length - 1)
    while (slots[slot] !== 0 && !this.isNamed(slots[slot] - 1, parent, low, high))
      slot = (slot + 1) & (slots.length - 1)
    return slot
  }

  take(parent: NodeId, low: number, high: number): NodeId {
    // Two runs mostly have the same order, and a look at the next node spares the table's cache miss.
    let first = this.last + 1
    if (first >= this.upcoming.length || this.upcoming[first] === NO_NODE || !this.isNamed(first, parent, low, high))
      first = this.slots[this.slotOf(parent, low, high)] - 1
    const found = first === NO_NODE ? NO_NODE : this.upcoming[first]
    if (found === NO_NODE) return NO_NODE
    this.upcoming[first] = this.nextSameName[found]
    this.last = found
    return found
  }
}

/**
 * For each node of `current`, its counterpart in `baseline`, or `NO_NODE`. Two nodes match when their
 * parents match and their names are equal; equal names under one parent match in order.
 */
export function matchNodes(current: Report, baseline: Report): Int32Array {
  const hasStreams = haveComparableStreams(current, baseline)
  const index = new Index(baseline, hasStreams)
  const leadingGroups = new LeadingGroups(current, baseline, index.parents)
  const { low, high } = new NameHashes(current)
  const parents = parentsOnPath(current, hasStreams)
  const match = new Int32Array(current.nodes.count).fill(NO_NODE)
  for (let id = 0; id < current.nodes.count; id++) {
    const parent = parents[id]
    if (parent === OFF_PATH || (parent !== NO_NODE && match[parent] === NO_NODE)) continue
    const counterpart = parent === NO_NODE ? NO_NODE : match[parent]
    match[id] = index.take(counterpart, low[id], high[id])
    if (match[id] === NO_NODE) match[id] = leadingGroups.take(id, counterpart)
  }
  return match
}
