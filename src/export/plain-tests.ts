import { Flag, type NodeId, Status } from '../report/node-table'
import type { Run } from '../run/run'

const NOT_PLAIN = Flag.HasNotes | Flag.HasProblems | Flag.Retried
const PLAIN = Flag.HasPoint | Flag.SaidOk

/**
 * Most of a large run is tests that passed and have nothing to say, which the exports write straight from the log's
 * bytes. For such a test this leaves its test point in `run.text`, where its name stands whole but for backslashes.
 */
export function loadIfPlain({ report, text }: Run, id: NodeId): boolean {
  const { nodes } = report
  const isPlain =
    (nodes.flags[id] & (NOT_PLAIN | PLAIN)) === PLAIN && nodes.tally[id] === Status.Pass && nodes.endOf(id) === id + 1
  return isPlain && text.loadPoint(id) && text.point.nameEnd > text.point.nameStart && !text.timeInsideName(id)
}
