import { findSlower } from '../compare/slower'
import { clip, clipMiddle } from '../format'
import { SHOWN } from '../limits'
import type { Pausable } from '../pausable'
import { Flag, Kind, type NodeId, Status, UNCOUNTED } from '../report/node-table'
import type { LogFile, PassedOver } from '../report/report'
import type { ProblemFacts } from '../report/types'
import { type Run, take } from '../run/run'
import { causeOf, previewOf } from './preview'

export interface Listed {
  node: NodeId
  path: string
}

export interface FailureGroup {
  message: string
  count: number
  tests: Listed[]
}

/** The first entries of a list that may be long. */
export interface Sample<T> {
  items: T[]
  total: number
}

export interface Overview {
  groups: Sample<FailureGroup>
  /** Failures past the most that are grouped. */
  ungrouped: number
  slowest: (Listed & { durationMs: number })[]
  slower: (Listed & { beforeMs: number; nowMs: number })[]
  problems: Sample<Listed & ProblemFacts>
  passingTodos: Sample<Listed>
  files: Sample<Pick<LogFile, 'node' | 'name' | 'origin' | 'bytes' | 'encoding' | 'removed' | 'fault'>>
  passedOver: Sample<PassedOver>
}

const MOST_LISTED = 100
const MOST_TIMED = 10

function sample<T>(items: T[]): Sample<T> {
  return { items: items.slice(0, MOST_LISTED), total: items.length }
}

/** What two messages with one cause share: all but their numbers, addresses and ids. */
export function messageShape(message: string): string {
  return message.replace(
    /\b0x[\da-f]+\b|\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b|\b(?=[a-f]*\d)[\da-f]{7,}\b|-?\d+(?:[.,:]\d+)*/gi,
    '0',
  )
}

function listed(run: Run, node: NodeId): Listed {
  return { node, path: clipMiddle(run.text.path(node).join(' › '), 300) }
}

function* groupFailures(run: Run): Pausable<FailureGroup[]> {
  const groups = new Map<string, FailureGroup>()
  for (const [index, id] of take(run.failedTests(), SHOWN.groupedFailures).entries()) {
    const message = causeOf(run, id) || 'No message'
    // Of two bare numbers, nothing would be left to tell 200 and 500 from 1 and 2.
    const isOnlyNumbers = previewOf(run, id).isOfValues && !/\p{L}/u.test(message.replace(/Expected|[Gg]ot/g, ''))
    const key = isOnlyNumbers ? message : messageShape(message)
    const group = groups.get(key) ?? { message: clip(message, 300), count: 0, tests: [] }
    groups.set(key, group)
    if (group.count++ < MOST_LISTED) group.tests.push(listed(run, id))
    if (index % 20 === 19) yield
  }
  return [...groups.values()].sort((a, b) => b.count - a.count)
}

function findSlowest({ report: { nodes } }: Run): NodeId[] {
  let slowest: NodeId[] = []
  let floor = 0
  for (let id = 0; id < nodes.count; id++) {
    if (!(nodes.durationOf(id) > floor) || nodes.tally[id] === UNCOUNTED) continue
    if (slowest.push(id) < 100 * MOST_TIMED) continue
    slowest = slowest.sort((a, b) => nodes.durationOf(b) - nodes.durationOf(a)).slice(0, MOST_TIMED)
    floor = nodes.durationOf(slowest[MOST_TIMED - 1])
  }
  return slowest.sort((a, b) => nodes.durationOf(b) - nodes.durationOf(a)).slice(0, MOST_TIMED)
}

function findPassingTodos({ report: { nodes } }: Run): NodeId[] {
  const todos: NodeId[] = []
  for (let id = 0; id < nodes.count; id++) {
    if (
      nodes.status[id] === Status.Todo &&
      nodes.kind[id] === Kind.Test &&
      (nodes.flags[id] & (Flag.SaidOk | Flag.Inherited)) === Flag.SaidOk
    )
      todos.push(id)
  }
  return todos
}

export function* overviewOf(run: Run): Pausable<Overview> {
  const { report, comparison, sides } = run
  const groups = yield* groupFailures(run)
  const problems = sample([...run.problems()].sort(([, a], [, b]) => b.severity - a.severity))
  const todos = sample(findPassingTodos(run))
  const slower = comparison ? findSlower(report, sides[1].report, comparison, MOST_LISTED) : []
  return {
    groups: sample(groups),
    ungrouped: run.counts.fail - groups.reduce((sum, { count }) => sum + count, 0),
    slowest: (report.excerpt ? [] : findSlowest(run)).map((id) => ({
      ...listed(run, id),
      durationMs: report.nodes.durationOf(id),
    })),
    slower: slower.map(({ id, ...times }) => ({ ...listed(run, id), ...times })),
    problems: {
      ...problems,
      items: problems.items.map(([id, problem]) => ({ ...listed(run, id), ...run.describeProblem(id, problem) })),
    },
    passingTodos: { ...todos, items: todos.items.map((id) => listed(run, id)) },
    files: sample(report.files),
    passedOver: sample(report.passedOver),
  }
}
