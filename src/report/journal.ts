import type { LineId, LineTable } from '../lines/line-table'
import type { NodeColumns, NodeId } from './node-table'
import type { SparseTables } from './report'

/** A state of the tree that can be gone back to, until an earlier one is. */
export interface Checkpoint {
  readonly nodeCount: number
  /** The first line that was not read yet. After going back, the lines from here on must be assigned again. */
  readonly line: LineId
  readonly openNode: NodeId
  readonly changeCount: number
}

/**
 * Undoes changes to the tree. What was added since a checkpoint is simply cut off, so only a change to an older node
 * or line is written down, and reading on costs one comparison per write.
 */
export class Journal {
  /** Call `keepNode` before changing a node below this, and `keepLine` before reassigning a line below that. */
  firstNewNode: NodeId = 0
  firstNewLine: LineId = 0
  private readonly undos: (() => void)[] = []
  private readonly keptNodes = new Set<NodeId>()
  private readonly maps: Map<NodeId, unknown>[]

  constructor(
    private readonly nodes: NodeColumns,
    private readonly lines: LineTable,
    sparse: SparseTables,
  ) {
    this.maps = Object.values(sparse)
  }

  keepNode(id: NodeId): void {
    if (this.keptNodes.has(id)) return
    this.keptNodes.add(id)
    const row = this.nodes.rowOf(id)
    const values = this.maps.map((map) => map.get(id))
    this.undos.push(() => {
      this.nodes.setRow(id, row)
      for (const [index, map] of this.maps.entries()) {
        if (values[index] === undefined) map.delete(id)
        else map.set(id, values[index])
      }
    })
  }

  keepLine(line: LineId): void {
    const [owner, role] = [this.lines.ownerOf(line), this.lines.roleOf(line)]
    this.undos.push(() => this.lines.assign(line, owner, role))
  }

  checkpoint(line: LineId, openNode: NodeId): Checkpoint {
    this.startAt(this.nodes.count, line)
    return { nodeCount: this.nodes.count, line, openNode, changeCount: this.undos.length }
  }

  rollBack({ nodeCount, line, changeCount }: Checkpoint): void {
    while (this.undos.length > changeCount) this.undos.pop()?.()
    for (const map of this.maps) {
      // Whichever is shorter is walked: the map, or the nodes that go.
      if (map.size > this.nodes.count - nodeCount) for (let id = nodeCount; id < this.nodes.count; id++) map.delete(id)
      else for (const id of map.keys()) if (id >= nodeCount) map.delete(id)
    }
    this.nodes.count = nodeCount
    this.startAt(nodeCount, line)
  }

  /** Gives up every checkpoint. */
  clear(): void {
    this.undos.length = 0
    this.startAt(0, 0)
  }

  private startAt(node: NodeId, line: LineId): void {
    this.firstNewNode = node
    this.firstNewLine = line
    if (this.keptNodes.size > 0) this.keptNodes.clear()
  }
}
