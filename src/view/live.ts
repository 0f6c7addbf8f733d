import { clipMiddle } from '../format'
import { skipBlanks } from '../lines/bytes'
import { type LineId, Role } from '../lines/line-table'
import { Kind, type NodeId, Status } from '../report/node-table'
import type { Run } from '../run/run'
import { readAnnouncedName } from '../tap/grammar'
import { type Gap, progressOf } from './unrun'

/** How far a run in progress has come. */
export interface Standing {
  /** Of the top-level tests of the running streams, if each of those has a plan. */
  plan?: { done: number; planned: number }
  /** The running test, where the log names it in advance. Otherwise the last one that ended. */
  test?: { path: string; hasEnded: boolean }
  /** The tests that the plans still promise. */
  gaps: Gap[]
}

/** Past this much output, the test before it is not looked for. */
const MOST_LINES_BACK = 100_000
const LONGEST_PATH = 300

function runningStreams({ report: { nodes, files } }: Run): NodeId[] {
  const file = files.at(-1)
  return file ? [...nodes.childrenOf(file.node)].filter((id) => nodes.status[id] === Status.Running) : []
}

function announcedAt({ report: { lines }, text: { span } }: Run, line: LineId): string {
  lines.loadContent(line, span)
  return readAnnouncedName(span, skipBlanks(span.bytes, span.start))
}

function currentTest(run: Run): Standing['test'] {
  const { report, text } = run
  const { lines, nodes } = report
  // A group is left out: its successor's heading is only a comment until a test follows.
  const runningPath = (from: NodeId): string[] =>
    [...nodes.ancestorsOf(from), from]
      .filter(
        (id) => nodes.status[id] === Status.Running && nodes.kind[id] !== Kind.File && nodes.kind[id] !== Kind.Group,
      )
      .map((id) => text.name(id))
  const described = (names: string[], hasEnded: boolean): Standing['test'] => ({
    path: clipMiddle(names.filter(Boolean).join(' › '), LONGEST_PATH),
    hasEnded,
  })
  const first = Math.max(report.files.at(-1)?.firstLine ?? 0, report.linesRead - MOST_LINES_BACK)
  for (let line = report.linesRead - 1; line >= first; line--) {
    const [role, owner] = [lines.roleOf(line), lines.ownerOf(line)]
    if (role === Role.Announcement) {
      const [path, name] = [runningPath(owner), announcedAt(run, line)]
      return described(path.at(-1) === name ? path : [...path, name], false)
    }
    if (role !== Role.Point) continue
    const parent = nodes.parent[owner]
    const isInSubtest = nodes.kind[parent] === Kind.Test && text.name(parent) !== ''
    return isInSubtest ? described(runningPath(parent), false) : described(text.path(owner), true)
  }
  return undefined
}

export function standingOf(run: Run): Standing {
  const streams = runningStreams(run).map((node) => ({ node, ...progressOf(run, node) }))
  const gaps = streams.map(({ node, done, planned = done }) => ({
    node,
    unrun: Math.max(0, planned - done),
    hasStopped: false,
  }))
  const done = streams.reduce((sum, stream) => sum + stream.done, 0)
  const planned = gaps.reduce((sum, { unrun }) => sum + unrun, done)
  const isPlanned = planned > 0 && streams.every((stream) => stream.planned !== undefined)
  return { plan: isPlanned ? { done, planned } : undefined, test: currentTest(run), gaps }
}
