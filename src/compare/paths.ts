// What a test's path is: the names by which it is known again in another run.
import { Kind, NO_NODE, type NodeId } from '../report/node-table'
import { type Problem, Severity } from '../report/problem'
import type { Report } from '../report/report'

/** Files and unnamed streams are no part of a test's path. */
export function isOnPath({ nodes, names }: Report, id: NodeId, hasStreams: boolean): boolean {
  return nodes.kind[id] > Kind.Stream || (hasStreams && nodes.kind[id] === Kind.Stream && Boolean(names.get(id)))
}

export interface Streams {
  count: number
  hasNames: boolean
}

export function streamsOf({ nodes, names, files }: Report): Streams {
  return {
    count: files.reduce((sum, { node }) => sum + [...nodes.childrenOf(node)].length, 0),
    hasNames: [...names].some(([id, name]) => nodes.kind[id] === Kind.Stream && name),
  }
}

/**
 * A stream's name often comes from what wraps the log, such as a service's label. If some run has no such names, or
 * each has one, they say nothing about which test is which.
 */
export function areStreamsOnPath(runs: Streams[]): boolean {
  return runs.every(({ hasNames }) => hasNames) && runs.some(({ count }) => count > 1)
}

function cutsOff({ code, severity }: Problem): boolean {
  return code === 'bail-out'
    ? severity !== Severity.None
    : severity === Severity.Incomplete && code !== 'subtest-mismatch'
}

/** The nodes that lack tests because reading or running stopped, with `NO_NODE` for the top level. */
export function findCutOff({ problems, nodes }: Report): Set<NodeId> {
  const cut = [...problems].filter(([, list]) => list.some(cutsOff)).map(([id]) => id)
  // A group has no end of its own, so the one that was running was cut off with its parent.
  const lastGroups = cut.flatMap((id) =>
    nodes.ancestorsOf(nodes.endOf(id) - 1).filter((up) => nodes.parent[up] === id && nodes.kind[up] === Kind.Group),
  )
  // A stream that was cut off may have been followed by others.
  return new Set([...(cut.some((id) => nodes.kind[id] <= Kind.Stream) ? [NO_NODE] : []), ...cut, ...lastGroups])
}
