import { grown } from '../lines/bytes'
import type { Report } from '../report/report'
import { LeadingGroups } from './leading-groups'
import { NameHashes } from './name-hashes'
import { isOnPath } from './paths'

/** One test, group or stream, in whichever runs it appears. A parent's id is below its children's. */
export type PathId = number
/** The parent of what is at the top, and the path of a node that is on none. */
export const NO_PATH: PathId = -1

const COLUMNS = ['parent', 'low', 'high', 'nextOfName', 'latest', 'round'] as const

/**
 * Gives the nodes of any number of runs their paths. Two nodes get the same one when their parents do and their names
 * are equal; equal names under one parent go in order. It keeps a hash of each name, and nothing of any run.
 */
export class PathIndex {
  count = 0
  parent = new Int32Array(0)
  private low = new Int32Array(0)
  private high = new Int32Array(0)
  /** The paths with one parent and name form a list. `latest` is kept for its first, and is `NO_PATH` for the others. */
  private nextOfName = new Int32Array(0)
  private latest = new Int32Array(0)
  /** The last call of `add` that gave the path out. */
  private round = new Int32Array(0)
  private rounds = 0
  /** An open-addressed table of each list's first path, plus one, so that a fresh table is empty. */
  private slots = new Int32Array(1)
  private last: PathId = NO_PATH
  private readonly leadingGroups = new LeadingGroups()

  constructor(readonly hasStreams: boolean) {}

  /** Each node's path. Those that no earlier run had are new, and count up from the `count` before. */
  add(report: Report): Int32Array {
    const { count, parent } = report.nodes
    const { low, high } = new NameHashes(report)
    const paths = new Int32Array(count).fill(NO_PATH)
    const round = ++this.rounds
    const groups = this.leadingGroups.of(report, (path) => this.round[path] === round)
    this.last = NO_PATH
    if (this.count === 0) this.reserve(count)
    for (let id = 0; id < count; id++) {
      if (!isOnPath(report, id, this.hasStreams)) continue
      if (this.count === this.parent.length) this.reserve(this.count * 1.25 + 64)
      const above = paths[parent[id]]
      const first = this.firstNamed(above, low[id], high[id])
      let path = first === NO_PATH ? NO_PATH : this.nextFree(first)
      if (path === NO_PATH) path = groups.find(id, above, this.count) ?? this.append(above, low[id], high[id], first)
      this.round[path] = round
      paths[id] = this.last = path
    }
    return paths
  }

  /** It stays the same whatever other runs are added, and in whichever order. */
  hashOf(path: PathId): number {
    let hash = 0
    for (let up = path; up !== NO_PATH; up = this.parent[up]) hash = Math.imul(hash, 0x2c1b3c6d) + this.low[up]
    return hash >>> 0
  }

  private firstNamed(parent: PathId, low: number, high: number): PathId {
    // Runs mostly have the same order, and a look at the next path spares the table's cache miss.
    const next = this.last + 1
    if (next < this.count && this.latest[next] !== NO_PATH && this.isNamed(next, parent, low, high)) return next
    return this.slots[this.slotOf(parent, low, high)] - 1
  }

  private nextFree(first: PathId): PathId {
    let path = this.round[first] === this.rounds ? this.latest[first] : first
    while (this.round[path] === this.rounds && this.nextOfName[path] !== NO_PATH) path = this.nextOfName[path]
    this.latest[first] = path
    return this.round[path] === this.rounds ? NO_PATH : path
  }

  /** If the name has a list, `nextFree` has just walked to its end. */
  private append(parent: PathId, low: number, high: number, first: PathId): PathId {
    const path = this.count++
    this.parent[path] = parent
    this.low[path] = low
    this.high[path] = high
    this.nextOfName[path] = NO_PATH
    this.latest[path] = first === NO_PATH ? path : NO_PATH
    if (first === NO_PATH) this.slots[this.slotOf(parent, low, high)] = path + 1
    else this.nextOfName[this.latest[first]] = path
    return path
  }

  private isNamed(path: PathId, parent: PathId, low: number, high: number): boolean {
    return this.low[path] === low && this.high[path] === high && this.parent[path] === parent
  }

  private slotOf(parent: PathId, low: number, high: number): number {
    const { slots } = this
    const mixed = Math.imul(low + parent, 0x85ebca6b)
    let slot = (mixed ^ (mixed >>> 14)) & (slots.length - 1)
    while (slots[slot] !== 0 && !this.isNamed(slots[slot] - 1, parent, low, high))
      slot = (slot + 1) & (slots.length - 1)
    return slot
  }

  private reserve(wanted: number): void {
    const capacity = Math.ceil(wanted) + 64
    for (const name of COLUMNS) this[name] = grown(this[name], capacity, this.count)
    if (this.slots.length >= capacity * 1.5) return
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(capacity * 1.5)))
    for (let path = 0; path < this.count; path++)
      if (this.latest[path] !== NO_PATH)
        this.slots[this.slotOf(this.parent[path], this.low[path], this.high[path])] = path + 1
  }
}
