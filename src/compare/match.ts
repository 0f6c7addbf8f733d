import { NodeText } from '../details/node-text'
import { BACKSLASH, encode, HASH } from '../lines/bytes'
import { Kind, NO_NODE, type NodeId } from '../report/node-table'
import type { Report } from '../report/report'

/** A 64-bit hash of a node's name and its parent, in two halves. No string is made for a test's name. */
class NameHasher {
  low = 0
  high = 0
  private readonly text: NodeText

  constructor(report: Report) {
    this.text = new NodeText(report)
  }

  hash(id: NodeId, parent: NodeId): void {
    const { point, span } = this.text
    if (this.text.loadPoint(id) && point.nameEnd > point.nameStart) {
      this.mix(span.bytes, point.nameStart, point.nameEnd, parent, true)
    } else {
      const name = encode(this.text.name(id))
      this.mix(name, 0, name.length, parent, false)
    }
  }

  private mix(bytes: Uint8Array, start: number, end: number, parent: NodeId, isEscaped: boolean): void {
    let low = Math.imul(parent + 2, 0x9e3779b1)
    let high = parent
    for (let at = start; at < end; at++) {
      let byte = bytes[at]
      if (byte === BACKSLASH && isEscaped && (bytes[at + 1] === HASH || bytes[at + 1] === BACKSLASH)) byte = bytes[++at]
      low = Math.imul(low ^ byte, 0x01000193)
      high = (Math.imul(high, 0x2c1b3c6d) + (high >>> 15) + byte) | 0
    }
    this.low = low ^ (low >>> 15)
    this.high = high
  }
}

/** Files and unnamed streams are no part of a test's path. */
export function isOnPath({ nodes, names }: Report, id: NodeId): boolean {
  return nodes.kind[id] > Kind.Stream || (nodes.kind[id] === Kind.Stream && Boolean(names.get(id)))
}

export function parentOnPath(report: Report, id: NodeId): NodeId {
  const parent = report.nodes.parent[id]
  return parent !== NO_NODE && isOnPath(report, parent) ? parent : NO_NODE
}

const [LOW, HIGH, FIRST, SLOT_SIZE] = [0, 1, 2, 3]
/** In a slot's FIRST, ids are stored plus one, so that a fresh table is empty. */
const EMPTY = 0
const USED_UP = -1

/**
 * For each node of `current`, its counterpart in `baseline`, or `NO_NODE`. Two nodes match when their
 * parents match and their names are equal; equal names under one parent match in order.
 */
export function matchNodes(current: Report, baseline: Report): Int32Array {
  const size = 2 ** Math.ceil(Math.log2(baseline.nodes.count * 1.5 + 2))
  const slots = new Int32Array(size * SLOT_SIZE)
  const nextSameName = new Int32Array(baseline.nodes.count)
  const findSlot = ({ low, high }: NameHasher): number => {
    for (let index = low & (size - 1); ; index = (index + 1) & (size - 1)) {
      const slot = index * SLOT_SIZE
      if (slots[slot + FIRST] === EMPTY || (slots[slot + LOW] === low && slots[slot + HIGH] === high)) return slot
    }
  }

  const before = new NameHasher(baseline)
  for (let id = baseline.nodes.count - 1; id >= 0; id--) {
    if (!isOnPath(baseline, id)) continue
    before.hash(id, parentOnPath(baseline, id))
    const slot = findSlot(before)
    nextSameName[id] = slots[slot + FIRST] || USED_UP
    slots[slot + LOW] = before.low
    slots[slot + HIGH] = before.high
    slots[slot + FIRST] = id + 1
  }

  const now = new NameHasher(current)
  const match = new Int32Array(current.nodes.count).fill(NO_NODE)
  for (let id = 0; id < current.nodes.count; id++) {
    const parent = parentOnPath(current, id)
    if (!isOnPath(current, id) || (parent !== NO_NODE && match[parent] === NO_NODE)) continue
    now.hash(id, parent === NO_NODE ? NO_NODE : match[parent])
    const slot = findSlot(now)
    if (slots[slot + FIRST] <= EMPTY) continue
    match[id] = slots[slot + FIRST] - 1
    slots[slot + FIRST] = nextSameName[match[id]]
  }
  return match
}
