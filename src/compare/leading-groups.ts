import { NodeText } from '../details/node-text'
import { Kind, NO_NODE, type NodeId } from '../report/node-table'
import type { Report } from '../report/report'

/** A comment before the first test makes a group, though it may only give a seed or a date. Such groups match loosely. */
export class LeadingGroups {
  private readonly text: NodeText
  private earlier: Map<string, NodeId[]> | undefined

  /** `parents` are those of the baseline's nodes. */
  constructor(
    current: Report,
    private readonly baseline: Report,
    private readonly parents: Int32Array,
  ) {
    this.text = new NodeText(current)
  }

  /** The baseline's next leading group under `parent` whose name differs only in words that hold digits. */
  take(id: NodeId, parent: NodeId): NodeId {
    if (!isLeadingGroup(this.text.report, id)) return NO_NODE
    this.earlier ??= this.index()
    return this.earlier.get(keyOf(this.text, id, parent))?.pop() ?? NO_NODE
  }

  private index(): Map<string, NodeId[]> {
    const text = new NodeText(this.baseline)
    const groups = new Map<string, NodeId[]>()
    for (let id = this.baseline.nodes.count - 1; id >= 0; id--) {
      if (!isLeadingGroup(this.baseline, id)) continue
      const key = keyOf(text, id, this.parents[id])
      if (!groups.get(key)?.push(id)) groups.set(key, [id])
    }
    return groups
  }
}

function isLeadingGroup({ nodes }: Report, id: NodeId): boolean {
  return nodes.kind[id] === Kind.Group && nodes.parent[id] === id - 1
}

function keyOf(text: NodeText, id: NodeId, parent: NodeId): string {
  const words = text.name(id).split(/\s+/)
  return [parent, ...words.filter((word) => !/\d/.test(word))].join(' ')
}
