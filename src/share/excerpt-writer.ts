import { CHANGE_NAMES } from '../compare/change'
import { clip } from '../format'
import { type LineId, Role } from '../lines/line-table'
import { Flag, Kind, NO_NODE, type NodeId, Status } from '../report/node-table'
import { KIND_NAMES, STATUS_NAMES } from '../report/types'
import { type Run, take } from '../run/run'
import { summarise } from '../run/summary'
import { failuresByUrgency, problemsByUrgency } from '../run/urgency'
import { describeCause } from './excerpt-cause'
import { ROLE_WORDS, SEVERITY_WORDS } from './excerpt-format'

const MOST_LINES_OF_FAILURE = 300
const MOST_LINES_OF_ANCESTOR = 40
const MOST_PASSED_OVER = 50
const LONGEST_TEXT = 2000
const ROLE_NAMES = new Map<number, string>(Object.entries(ROLE_WORDS).map(([word, role]) => [role, word]))

function withAncestors(run: Run, ids: Iterable<NodeId>): NodeId[] {
  const kept = new Set<NodeId>()
  for (const id of ids)
    for (let up = id; up !== NO_NODE && !kept.has(up); up = run.report.nodes.parent[up]) kept.add(up)
  return [...kept].sort((a, b) => a - b)
}

function mostLinesOf({ report }: Run, id: NodeId): number {
  return report.nodes.tally[id] === Status.Fail || report.excerpt ? MOST_LINES_OF_FAILURE : MOST_LINES_OF_ANCESTOR
}

function linesToKeep(run: Run, id: NodeId): LineId[] {
  const { nodes, lines } = run.report
  // What is printed around the tests can be a whole environment, or the next CI step's output, secrets included.
  if (nodes.kind[id] === Kind.File) return []
  const skipped = nodes.kind[id] === Kind.Stream && !run.report.excerpt ? Role.Output : undefined
  const own = take(run.text.ownLines(id, skipped), mostLinesOf(run, id)).filter(
    (line) => lines.roleOf(line) !== Role.Continuation,
  )
  const hasOwnLine = nodes.has(id, Flag.HasPoint) && !own.includes(nodes.line[id])
  return hasOwnLine ? [...own, nodes.line[id]] : own
}

function describeTree(run: Run, ids: NodeId[]): object {
  const { report, text, comparison } = run
  const { nodes, lines } = report
  const indexOf = new Map(ids.map((id, index) => [id, index]))
  const fileIndexes = new Map(
    report.files.map((file, index) => [file.node, report.excerpt?.fileIndexes[index] ?? index]),
  )
  return {
    verdict: report.verdict,
    counts: run.counts,
    nodes: ids.map((id) => ({
      parent: indexOf.get(nodes.parent[id]),
      kind: KIND_NAMES[nodes.kind[id]],
      name: clip(text.name(id), LONGEST_TEXT),
      status: STATUS_NAMES[nodes.status[id]],
      line: run.lineOf(id),
      counted: nodes.tally[id] === nodes.status[id] || undefined,
      incomplete: nodes.has(id, Flag.Incomplete) || undefined,
      number: nodes.has(id, Flag.HasPoint) ? text.number(id) : undefined,
      actualOk: nodes.has(id, Flag.SaidOk) || undefined,
      retried: nodes.has(id, Flag.Retried) || undefined,
      failure: describeCause(run, id, mostLinesOf(run, id)),
      reason: clip(text.reason(id), LONGEST_TEXT) || undefined,
      durationMs: Number.isNaN(nodes.durationOf(id)) ? undefined : nodes.durationOf(id),
      change: comparison?.change[id] ? CHANGE_NAMES[comparison.change[id]] : undefined,
      file: fileIndexes.has(id)
        ? { index: fileIndexes.get(id), origin: report.fileOf(id).origin, bytes: report.fileOf(id).bytes }
        : undefined,
      problems: nodes.has(id, Flag.HasProblems)
        ? report.problemsOf(id).map(({ code, line, message, severity, isEcho }) => ({
            code,
            line: run.lineOf(id, line),
            message,
            severity: SEVERITY_WORDS[severity],
            echo: isEcho || undefined,
          }))
        : undefined,
      lines: linesToKeep(run, id).map((line) => [
        run.lineOf(id, line),
        ROLE_NAMES.get(lines.roleOf(line)) ?? 'other',
        clip(lines.textOf(line, 4 * LONGEST_TEXT), LONGEST_TEXT),
      ]),
    })),
  }
}

/** The first `most` failures and problems, with their ancestors, and the true verdict and counts. */
export function describeExcerpt(run: Run, most: number): object {
  const failures = take(failuresByUrgency(run), most)
  const troubled = take(problemsByUrgency(run), Math.max(1, most)).map(([id]) => id)
  const { possibleFailure, unlisted } = summarise(run, false)
  const ids = withAncestors(run, [0, possibleFailure?.node ?? 0, ...failures, ...troubled])
  const { comparison, baseline, report } = run
  const excerpt = {
    ...describeTree(run, ids),
    failuresLeftOut: run.countFailuresBeyond(ids),
    unlisted,
    passedOver: report.passedOver.length > 0 ? report.passedOver.slice(0, MOST_PASSED_OVER) : undefined,
  }
  if (!comparison || !baseline) return excerpt

  const { match, counts, newProblems, isCutOff, isBaselineCutOff } = comparison
  const earlier = withAncestors(baseline, [0, ...failures.map((id) => match[id])])
  const indexOf = new Map(earlier.map((id, index) => [id, index]))
  const matches = ids.map((id) => indexOf.get(match[id]) ?? -1)
  return {
    ...excerpt,
    comparison: { counts, newProblems, isCutOff, isBaselineCutOff, matches, baseline: describeTree(baseline, earlier) },
  }
}
