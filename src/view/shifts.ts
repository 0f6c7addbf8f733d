import type { LineId } from '../lines/line-table'
import { NO_NODE, type NodeId } from '../report/node-table'
import type { Report } from '../report/report'

// In a live run, a stream's nodes move on as the streams before it grow. What refers to them must move too.

/** The nodes from `from` up to the next shift now have ids that are higher `by` this much. */
export interface Shift {
  from: NodeId
  by: number
}

/** Each stream's node, by the line that opened it. */
export type StreamPlaces = Map<LineId, NodeId>

export function streamPlacesOf({ nodes }: Report): StreamPlaces {
  const streams = [...nodes.childrenOf(NO_NODE)].flatMap((file) => [...nodes.childrenOf(file)])
  return new Map(streams.map((id) => [nodes.line[id], id]))
}

export function shiftsBetween(before: StreamPlaces, now: StreamPlaces): Shift[] {
  const shifts: Shift[] = []
  for (const [line, from] of before) {
    const by = (now.get(line) ?? from) - from
    if (by !== (shifts.at(-1)?.by ?? 0)) shifts.push({ from, by })
  }
  return shifts
}

export function shifted(id: NodeId, shifts: Shift[]): NodeId {
  return id + (shifts.findLast(({ from }) => from <= id)?.by ?? 0)
}
