import { NodeText } from '../details/node-text'
import { FailureReader } from '../details/read-failure'
import { Kind, NO_NODE, type NodeId, Status, UNCOUNTED } from '../report/node-table'
import { Severity } from '../report/problem'
import type { Report } from '../report/report'
import { Tally } from '../report/tally'
import { CHANGE_NAMES, Change, type ChangeCounts } from './change'
import { NO_PATH, PathIndex } from './path-index'
import { areStreamsOnPath, findCutOff, isOnPath, streamsOf } from './paths'

export interface Comparison {
  /** By node of the current run. */
  match: Int32Array
  change: Uint8Array
  /** By node of the baseline: `Removed`, `NotReached`, `Fixed` if it now passes unlisted, or `Unchanged` for the rest. */
  absence: Uint8Array
  counts: ChangeCounts
  /** Failing problems that the baseline did not have in the same place. */
  newProblems: number
  isCutOff: boolean
  isBaselineCutOff: boolean
}

/** For each node of `current`, its counterpart in `baseline`, or `NO_NODE`. */
function matchNodes(current: Report, baseline: Report, hasStreams: boolean): Int32Array {
  const index = new PathIndex(hasStreams)
  const earlier = index.add(baseline)
  const nodeAt = new Int32Array(index.count)
  for (let id = 0; id < earlier.length; id++) if (earlier[id] !== NO_PATH) nodeAt[earlier[id]] = id
  const match = index.add(current)
  for (let id = 0; id < match.length; id++)
    match[id] = match[id] !== NO_PATH && match[id] < nodeAt.length ? nodeAt[match[id]] : NO_NODE
  return match
}

function changeOf(now: number, before: number | undefined): Change {
  if (now === Status.Fail) return before === Status.Fail ? Change.StillFailing : Change.Regressed
  if (before === undefined) return Change.Added
  if (now === Status.Pass) return before === Status.Fail ? Change.Fixed : Change.Unchanged
  return before === Status.Pass || before === Status.Fail ? Change.NewlySkipped : Change.Unchanged
}

function countNewProblems(current: Report, baseline: Report, match: Int32Array, hasStreams: boolean): number {
  const known = new Map<string, number>()
  const keysOf = (report: Report, place: (id: NodeId) => NodeId | 'new'): string[] =>
    [...report.problems].flatMap(([id, problems]) =>
      problems
        .filter(({ severity, isEcho }) => severity !== Severity.None && !isEcho)
        .map(({ code }) => `${isOnPath(report, id, hasStreams) ? place(id) : 'top'} ${code}`),
    )
  for (const key of keysOf(baseline, (id) => id)) known.set(key, (known.get(key) ?? 0) + 1)
  return keysOf(current, (id) => (match[id] === NO_NODE ? 'new' : match[id])).filter((key) => {
    known.set(key, (known.get(key) ?? 0) - 1)
    return (known.get(key) ?? 0) < 0
  }).length
}

/** What only the totals show: every test is gone, or a harness that lists none counts more failures. */
function areTotalsWorse(current: Report, baseline: Report): boolean {
  const [now, before] = [current, baseline].map((report) => new Tally(report).between(0, report.nodes.count))
  const hasUnlistedFailures = [...current.unlisted.values()].some(({ fail }) => fail > 0)
  return (now.total === 0 && before.total > 0) || (hasUnlistedFailures && now.fail > before.fail)
}

/** Makes a test for whether a failed test has a fault of its own, and does not just pass on those of its subtests. */
function ownFaultsOf(report: Report): (id: NodeId) => boolean {
  const failures = new FailureReader(new NodeText(report))
  return (id) => report.nodes.tally[id] === Status.Fail || failures.hasOwnError(id)
}

/** Makes a test for whether a stream passed with tests that its harness only counted. `NO_NODE` is the top level. */
function hidesPassesIn({ nodes, unlisted }: Report, hasStreams: boolean): (id: NodeId) => boolean {
  const atTop = !hasStreams && unlisted.size > 0 && [...unlisted.values()].every(({ fail }) => fail === 0)
  // A summary's totals for several streams are kept on their file.
  const isUnlisted = (id: NodeId): boolean =>
    unlisted.has(id) || (nodes.endOf(id) === id + 1 && unlisted.has(nodes.parent[id]))
  return (id) =>
    id === NO_NODE ? atTop : nodes.kind[id] === Kind.Stream && nodes.status[id] === Status.Pass && isUnlisted(id)
}

export function compare(current: Report, baseline: Report): Comparison {
  const hasStreams = areStreamsOnPath([current, baseline].map(streamsOf))
  const match = matchNodes(current, baseline, hasStreams)
  const { nodes } = current
  const before = baseline.nodes
  const [failsByItself, failedByItself] = [ownFaultsOf(current), ownFaultsOf(baseline)]
  const totals = new Int32Array(CHANGE_NAMES.length)
  const change = new Uint8Array(nodes.count)
  const successor = new Int32Array(before.count).fill(NO_NODE)
  for (let id = 0; id < nodes.count; id++) {
    const other = match[id]
    if (other !== NO_NODE) successor[other] = id
    if (nodes.kind[id] !== Kind.Test) continue
    const usual = changeOf(nodes.status[id], other === NO_NODE ? undefined : before.status[other])
    const isNewFault =
      usual === Change.StillFailing && before.tally[other] === UNCOUNTED && failsByItself(id) && !failedByItself(other)
    const found = isNewFault ? Change.Regressed : usual
    const isCounted = nodes.tally[id] !== UNCOUNTED || (found === Change.Fixed && before.tally[other] === Status.Fail)
    if (!isCounted && !isNewFault) continue
    change[id] = found
    totals[found]++
  }

  const cutOff = findCutOff(current)
  const absence = new Uint8Array(before.count)
  const hidesPasses = hidesPassesIn(current, hasStreams)
  let stopsEarlier = false
  let unlistedUntil = 0
  for (let id = 0; id < before.count; id++) {
    if (successor[id] !== NO_NODE || !isOnPath(baseline, id, hasStreams)) continue
    const parent = isOnPath(baseline, before.parent[id], hasStreams) ? before.parent[id] : NO_NODE
    const now = parent === NO_NODE ? NO_NODE : successor[parent]
    const isUnderMissing = parent !== NO_NODE && now === NO_NODE
    if (!isUnderMissing && hidesPasses(now) && !cutOff.has(now)) unlistedUntil = before.endOf(id)
    if (id < unlistedUntil) absence[id] = before.tally[id] === Status.Fail ? Change.Fixed : Change.Unchanged
    else if (isUnderMissing) absence[id] = absence[parent]
    else {
      const isUnderFailure = now !== NO_NODE && nodes.kind[now] === Kind.Test && nodes.status[now] === Status.Fail
      absence[id] = isUnderFailure || cutOff.has(now) ? Change.NotReached : Change.Removed
      stopsEarlier ||= cutOff.has(now) && (before.tally[id] !== UNCOUNTED || before.endOf(id) > id + 1)
    }
    if (before.tally[id] !== UNCOUNTED) totals[absence[id]]++
  }

  const counts = Object.fromEntries(CHANGE_NAMES.map((name, index) => [name, totals[index]])) as ChangeCounts
  // Stopping earlier than the baseline did is a new problem, even if both runs were cut off.
  const newProblems = Math.max(
    countNewProblems(current, baseline, match, hasStreams),
    Number(stopsEarlier || areTotalsWorse(current, baseline)),
  )
  return {
    match,
    change,
    absence,
    counts,
    newProblems,
    isCutOff: cutOff.size > 0,
    isBaselineCutOff: findCutOff(baseline).size > 0,
  }
}
