import type { ChangeCounts } from '../compare/change'
import type { SourceLinks } from '../failure/source-links'
import { Kind, type NodeId, type NodeTable } from '../report/node-table'
import { type Problem, Severity } from '../report/problem'
import type { LegacyEncoding } from '../report/report'
import { countUnlisted } from '../report/report'
import type { Counts, Verdict } from '../report/types'
import { pastedName } from './pasted-name'
import type { Run } from './run'

export interface Summary {
  name: string
  verdict: Verdict
  counts: Counts
  problems: number
  warnings: number
  /** The first sign of a failure that did not fail the run, and how many there are. It stands beside the verdict. */
  possibleFailure?: { node: NodeId; line: number; message: string; count: number }
  /** Tests that are in `counts` and not in the tree, and how to get them listed. */
  unlisted?: { count: number; advice?: string }
  durationMs?: number
  bytes: number
  fileCount: number
  /** What was done to the input, such as "read as UTF-16LE". */
  treatment: string[]
  /** Of the run or its baseline, if either has text that is neither UTF-8 nor UTF-16. A guess comes before a choice. */
  legacyEncoding?: LegacyEncoding
  excerpt?: { failuresLeftOut: number }
  sourceLinks?: SourceLinks
  comparison?: {
    baselineName: string
    counts: ChangeCounts
    newProblems: number
    isCutOff: boolean
    isBaselineCutOff: boolean
  }
}

/** The sum of the outermost durations, since a parent's covers its children's. */
export function totalDuration(nodes: NodeTable, from: NodeId, to: NodeId): number | undefined {
  let total: number | undefined
  for (let id = from; id < to; ) {
    const duration = nodes.durationOf(id)
    if (Number.isNaN(duration)) id++
    else [total, id] = [(total ?? 0) + duration, nodes.subtreeEnd[id]]
  }
  return total
}

function nameOf(run: Run): string {
  const { files } = run.report
  if (files.length <= 1) return pastedName(run) ?? files[0]?.name ?? ''
  const { origin } = files[0]
  const isOneArchive = /\.\w+$/.test(origin) && files.every((file) => file.origin === origin)
  return isOneArchive ? origin : `${files[0].name} and ${files.length - 1} more`
}

function legacyEncodingOf({ sides }: Run): LegacyEncoding | undefined {
  const all = sides.flatMap(({ report }) => report.files).flatMap((file) => file.legacyEncoding ?? [])
  return all.find(({ isGuess }) => isGuess) ?? all[0]
}

function treatmentOf({ report }: Run): string[] {
  const encodings = new Set(
    report.files
      .filter(({ encoding }) => encoding !== 'UTF-8')
      .map(({ encoding, legacyEncoding }) => (legacyEncoding?.isGuess ? `${encoding} (a guess)` : encoding)),
  )
  const removed = new Set(report.files.flatMap((file) => file.removed))
  const passed = report.passedOver.length
  return [
    ...(encodings.size > 0 ? [`read as ${[...encodings].join(' and ')}`] : []),
    ...(removed.size > 0 ? [`${new Intl.ListFormat('en-US').format(removed)} removed`] : []),
    ...(passed > 0 ? [`${passed} ${passed === 1 ? 'file' : 'files'} passed over`] : []),
  ]
}

function possibleFailureOf(run: Run): Summary['possibleFailure'] {
  const all: [NodeId, Problem][] = []
  for (const [id, problems] of run.report.problems)
    for (const problem of problems) if (problem.code === 'possible-failure') all.push([id, problem])
  if (all.length === 0) return undefined
  const [node, { line, message }] = all.reduce((first, next) => (next[1].line < first[1].line ? next : first))
  return { node, line: run.lineOf(node, line), message, count: all.length }
}

function unlistedOf({ report }: Run): Summary['unlisted'] {
  if (report.excerpt) return report.excerpt.unlisted
  const all = [...report.unlisted.values()]
  const count = all.reduce((sum, tests) => sum + countUnlisted(tests), 0)
  return count > 0 ? { count, advice: all.find(({ advice }) => advice)?.advice } : undefined
}

/** `isWhole`: reading has ended, so the total duration is worth a pass over the nodes. */
export function summarise(run: Run, isWhole = true): Summary {
  const { report, comparison, baseline } = run
  const { nodes, excerpt } = report
  let [problems, warnings] = [0, 0]
  for (const list of report.problems.values())
    for (const { severity } of list) severity === Severity.None ? warnings++ : problems++
  return {
    name: nameOf(run),
    verdict: report.verdict,
    counts: run.counts,
    problems,
    warnings,
    possibleFailure: possibleFailureOf(run),
    unlisted: unlistedOf(run),
    durationMs: isWhole && !excerpt && nodes.kind[0] === Kind.File ? totalDuration(nodes, 0, nodes.count) : undefined,
    bytes: report.files.reduce((sum, file) => sum + file.bytes, 0),
    fileCount: report.files.length,
    treatment: treatmentOf(run),
    legacyEncoding: legacyEncodingOf(run),
    sourceLinks: run.sourceLinks,
    excerpt: excerpt && { failuresLeftOut: excerpt.failuresLeftOut },
    comparison: comparison &&
      baseline && {
        baselineName: nameOf(baseline),
        counts: comparison.counts,
        newProblems: comparison.newProblems,
        isCutOff: comparison.isCutOff,
        isBaselineCutOff: comparison.isBaselineCutOff,
      },
  }
}
