import { NO_PATH, type PathId, PathIndex } from '../compare/path-index'
import { clipMiddle } from '../format'
import { grown } from '../lines/bytes'
import { Kind, type NodeId, UNCOUNTED } from '../report/node-table'
import type { Run } from '../run/run'

const LONGEST_NAME = 2000
const RUN_ITSELF = '(the run itself)'

/** Every path that any run has, with its name once. `NO_PATH` is the row of the run itself. */
export class Rows {
  readonly index: PathIndex
  readonly names: string[] = []
  kind = new Uint8Array(0)
  /** Some run counted it as a test. The others are parents. */
  isCounted = new Uint8Array(0)
  /** For a path at the top: the file or stream that it was first seen in, where those have names worth showing. */
  readonly places: (string[] | undefined)[] = []
  private readonly messages = new Map<string, string>()

  constructor(hasStreams: boolean) {
    this.index = new PathIndex(hasStreams)
  }

  get count(): number {
    return this.names.length
  }

  /** Returns each node's path. */
  add({ report, text }: Run): Int32Array {
    const { nodes, names, files } = report
    const paths = this.index.add(report)
    if (this.index.count > this.kind.length) {
      this.kind = grown(this.kind, this.index.count, this.count)
      this.isCounted = grown(this.isCounted, this.index.count, this.count)
    }
    let place: { parent: NodeId; names: string[] | undefined } | undefined
    for (let id = 0; id < nodes.count; id++) {
      const path = paths[id]
      if (path === NO_PATH) continue
      if (nodes.tally[id] !== UNCOUNTED) this.isCounted[path] = 1
      if (path < this.count) continue
      const isAtTop = paths[nodes.parent[id]] === NO_PATH
      if (isAtTop && place?.parent !== nodes.parent[id]) {
        const named = nodes
          .ancestorsOf(id)
          .filter((up) => (nodes.kind[up] === Kind.File ? files.length > 1 : names.get(up)))
        place = { parent: nodes.parent[id], names: named.length > 0 ? named.map((up) => text.name(up)) : undefined }
      }
      this.kind[path] = nodes.kind[id]
      this.names.push(clipMiddle(text.title(id), LONGEST_NAME))
      this.places.push(isAtTop ? place?.names : undefined)
    }
    return paths
  }

  /** The same message in many runs is one string. */
  shared(message: string): string {
    if (!this.messages.has(message)) this.messages.set(message, message)
    return this.messages.get(message) as string
  }

  namesOf(path: PathId): string[] {
    const names: string[] = []
    for (let up = path; up !== NO_PATH; up = this.index.parent[up])
      names.unshift(...(this.places[up] ?? []), this.names[up])
    return path === NO_PATH ? [RUN_ITSELF] : names
  }
}
