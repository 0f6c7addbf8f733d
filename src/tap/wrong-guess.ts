import type { LineId } from '../lines/line-table'
import type { NodeTable } from '../report/node-table'
import { Line } from './grammar'
import type { Lesson } from './lessons'
import type { Scanner } from './scanner'
import type { ParserState } from './state'

/** Whether this TAP line shows that an earlier one was read wrongly. Every guess about TAP itself is checked here. */
export function findWrongGuess(
  state: ParserState,
  { indent, point }: Scanner,
  nodes: NodeTable,
  kind: Line,
  line: LineId,
): Lesson | undefined {
  const { top, levels, stream } = state
  if (!top) return undefined
  if (stream.latePlan && (kind === Line.Point || indent > top.indent))
    return { about: 'startsStream', line: stream.latePlan.line }
  if (indent > top.indent) {
    const odd = top.oddlyIndented
    return kind === Line.Plan && odd?.indent === indent ? { about: 'nests', line: odd.line } : undefined
  }
  const isLeftOfMargin = indent < levels[0].indent
  if (isLeftOfMargin && !stream.heading && (kind === Line.Point || (kind === Line.Plan && !state.isComplete)))
    return { about: 'margin', line: nodes.line[levels[0].node], value: indent }
  if (kind !== Line.Point) return undefined

  const depth = isLeftOfMargin ? 0 : state.depthAt(indent)
  const subtest = depth >= 0 && depth + 1 < levels.length ? levels[depth + 1] : undefined
  // A test point came before the `}`, so the subtest is this point's.
  if (subtest?.braceStatus !== undefined) return { about: 'notBrace', line: nodes.line[subtest.node] }
  if (depth !== 0 || point.number !== 1 || !levels[0].numbering.isComplete) return undefined
  // This is a new stream's first test, and its subtests or held lines were given to the old stream.
  const firstLine = subtest ? subtest.firstLine : state.firstHeldOr(line)
  return firstLine < line ? { about: 'startsStream', line: firstLine } : undefined
}
