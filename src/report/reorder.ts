import { type LineId, type LineTable, Role } from '../lines/line-table'
import { NO_NODE, type NodeColumns, type NodeId, OPEN } from './node-table'
import type { SparseTables } from './report'

/** The nodes from `first` on, each after its parent and its earlier siblings, without the subtrees in `dropped`. */
function depthFirst({ parent, count }: NodeColumns, first: NodeId, dropped: ReadonlyMap<NodeId, NodeId>): NodeId[] {
  const firstChild = new Int32Array(count - first).fill(NO_NODE)
  const nextSibling = new Int32Array(count - first)
  let firstFile = NO_NODE
  for (let id = count - 1; id >= first; id--) {
    if (dropped.has(id)) continue
    nextSibling[id - first] = parent[id] === NO_NODE ? firstFile : firstChild[parent[id] - first]
    if (parent[id] === NO_NODE) firstFile = id
    else firstChild[parent[id] - first] = id
  }
  const order: NodeId[] = []
  const pending = [firstFile]
  for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
    if (id === NO_NODE) continue
    order.push(id)
    pending.push(nextSibling[id - first], firstChild[id - first])
  }
  return order
}

/**
 * Restores depth-first order from the file node `first` on, after nodes were added out of turn. Each key of `heirs` is
 * dropped with its subtree, and its lines become output of the value. Returns the new id of each old one.
 */
export function reorder(
  { nodes, lines, sparse }: { nodes: NodeColumns; lines: LineTable; sparse: SparseTables },
  first: NodeId,
  firstLine: LineId,
  heirs: ReadonlyMap<NodeId, NodeId>,
): (id: NodeId) => NodeId {
  const order = depthFirst(nodes, first, heirs)
  const moved = new Int32Array(nodes.count - first).fill(NO_NODE)
  for (const [index, id] of order.entries()) moved[id - first] = first + index
  const newId = (id: NodeId): NodeId => (id < first ? id : moved[id - first])
  const heirOf = (id: NodeId): NodeId => {
    let heir = id
    while (newId(heir) === NO_NODE) heir = heirs.get(heir) ?? nodes.parent[heir]
    return heir
  }

  for (let line = firstLine; line < lines.count; line++) {
    const [owner, role] = [lines.ownerOf(line), lines.roleOf(line)]
    const heir = heirOf(owner)
    const keepsRole = heir === owner || role === Role.Continuation || role === Role.Marker
    lines.assign(line, newId(heir), keepsRole ? role : Role.Output)
    if (heir === owner) continue
    nodes.firstLine[heir] = Math.min(nodes.firstLine[heir], line)
    nodes.lastLine[heir] = Math.max(nodes.lastLine[heir], line)
  }
  for (const map of Object.values(sparse) as Map<NodeId, unknown>[]) {
    const entries = [...map].filter(([id]) => id >= first)
    for (const [id] of entries) map.delete(id)
    for (const [id, value] of entries) if (newId(id) !== NO_NODE) map.set(newId(id), value)
  }
  nodes.keepRows(first, order)
  const { parent, subtreeEnd } = nodes
  for (let id = first; id < nodes.count; id++) {
    parent[id] = newId(parent[id])
    if (subtreeEnd[id] !== OPEN) subtreeEnd[id] = id + 1
  }
  for (let id = nodes.count - 1; id >= first; id--)
    if (parent[id] !== NO_NODE) subtreeEnd[parent[id]] = Math.max(subtreeEnd[parent[id]], subtreeEnd[id])
  return newId
}
