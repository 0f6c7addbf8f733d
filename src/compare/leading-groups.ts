import { NodeText } from '../details/node-text'
import { Kind, type NodeId } from '../report/node-table'
import type { Report } from '../report/report'

interface Finder {
  /** A free path under `parent` whose name differs only in words that hold digits. With none, `fresh` is noted as the group's. */
  find(id: NodeId, parent: number, fresh: number): number | undefined
}

/** A comment before the first test makes a group, though it may only give a seed or a date. Such groups match loosely. */
export class LeadingGroups {
  private readonly known = new Map<string, number[]>()

  of(report: Report, isTaken: (path: number) => boolean): Finder {
    const { kind, parent: parents } = report.nodes
    const text = new NodeText(report)
    const passed = new Map<string, number>()
    const find: Finder['find'] = (id, parent, fresh) => {
      if (kind[id] !== Kind.Group || parents[id] !== id - 1) return undefined
      const words = text.name(id).split(/\s+/)
      const key = [parent, ...words.filter((word) => !/\d/.test(word))].join(' ')
      const paths = this.known.get(key) ?? []
      let at = passed.get(key) ?? 0
      while (at < paths.length && isTaken(paths[at])) at++
      passed.set(key, at)
      if (at < paths.length) return paths[at]
      this.known.set(key, paths)
      paths.push(fresh)
      return undefined
    }
    return { find }
  }
}
