import { type LineId, Role } from '../lines/line-table'
import { Flag, Kind, type NodeId, Status } from '../report/node-table'
import { type ProblemCode, Severity } from '../report/problem'
import type { Report } from '../report/report'

/** A dump of threads or of memory can follow an error for this long. */
const MOST_SEARCHED = 3000
const MOST_ABOVE = 200
const DEATHS: ProblemCode[] = ['no-plan', 'plan-mismatch', 'unfinished-subtest', 'harness-failure', 'bail-out']
const RESULTS: Role[] = [Role.Point, Role.YamlStart, Role.Yaml]

/** Whether the node stopped early or ended badly, for a reason that no failed test in it explains. */
export function hasDied(report: Report, id: NodeId): boolean {
  return report
    .problemsOf(id)
    .some(({ code, severity, isEcho }) => severity !== Severity.None && !isEcho && DEATHS.includes(code))
}

/** The output that stands directly above a node's first line, whoever owns it. */
export function linesAbove(report: Report, id: NodeId): LineId[] {
  const { nodes, lines } = report
  const first = Math.max(report.fileOf(id).firstLine, nodes.firstLine[id] - MOST_ABOVE)
  const above: LineId[] = []
  for (let line = nodes.firstLine[id] - 1; line >= first && lines.roleOf(line) === Role.Output; line--) above.push(line)
  return above.reverse()
}

/** Where the error that ended a program may stand. Each list is in the log's order. */
export interface LastWords {
  /** After all of its TAP. */
  atEnd: LineId[]
  /** After its last result: a library may still print the plan as the program exits. */
  afterResults: LineId[]
  /** Before its first result: standard error overtakes output that is buffered. */
  beforeResults: LineId[]
}

function lastLineOf({ nodes, linesRead }: Report, id: NodeId): LineId {
  if (nodes.has(id, Flag.HasPoint) && !nodes.has(id, Flag.Braced)) return nodes.line[id] - 1
  let last = nodes.lastLine[id]
  for (let inner = nodes.endOf(id) - 1; inner > id; inner = nodes.parent[inner])
    last = Math.max(last, nodes.lastLine[inner])
  return Math.min(last, linesRead - 1)
}

/** A quick test for logs of very many streams: a short one that is all TAP has nothing to search. */
export function mayHaveLastWords(report: Report, id: NodeId): boolean {
  const { nodes, lines } = report
  const [first, last] = [Math.max(0, nodes.firstLine[id] - 1), lastLineOf(report, id)]
  if (nodes.kind[id] !== Kind.Stream || report.excerpt || last - first > MOST_ABOVE) return true
  for (let line = first; line <= last; line++) if (lines.roleOf(line) === Role.Output) return true
  return false
}

/** A failed test's report is comments or indented text. What follows it at the margin is someone else's. */
function withoutTestReports({ nodes, lines }: Report, own: LineId[]): LineId[] {
  const isReport = (line: LineId): boolean => {
    const owner = lines.ownerOf(line)
    const isOfFailure = nodes.status[owner] === Status.Fail && nodes.has(owner, Flag.HasPoint)
    return isOfFailure && line > nodes.line[owner] && /^(?:[\s#]|$)/.test(lines.textOf(line, 8))
  }
  const first = own.findIndex((line) => !isReport(line))
  return first < 0 ? [] : own.slice(first)
}

export function lastWordsOf(report: Report, id: NodeId): LastWords {
  const { nodes, lines } = report
  const [first, last, end] = [nodes.firstLine[id], lastLineOf(report, id), nodes.endOf(id)]
  const isInside = (line: LineId): boolean => lines.ownerOf(line) >= id && lines.ownerOf(line) < end
  const isOfFile = (line: LineId): boolean => lines.ownerOf(line) === nodes.parent[id]
  const tail: LineId[] = []
  let plan = -1
  let line = last
  for (; line >= Math.max(first, last - MOST_SEARCHED); line--) {
    if (!isInside(line)) continue
    const role = lines.roleOf(line)
    if (RESULTS.includes(role)) break
    if (role === Role.Plan) plan = Math.max(plan, line)
    if (role === Role.Output) tail.push(line)
  }
  const afterResults = withoutTestReports(report, tail.reverse())
  const beforeResults = nodes.kind[id] === Kind.Stream ? linesAbove(report, id).filter(isOfFile) : []
  for (let early = first; early < Math.min(line, first + MOST_ABOVE) && lines.roleOf(early) !== Role.Point; early++)
    if (lines.ownerOf(early) === id && lines.roleOf(early) === Role.Output) beforeResults.push(early)
  return { atEnd: afterResults.filter((own) => own > plan), afterResults, beforeResults }
}
