import type { Comparison } from '../compare/comparison'
import { NodeText } from '../details/node-text'
import { FailureReader } from '../details/read-failure'
import type { SourceLinks } from '../failure/source-links'
import type { NodeId } from '../report/node-table'
import { Status } from '../report/node-table'
import { type Problem, Severity } from '../report/problem'
import type { Report } from '../report/report'
import { Tally } from '../report/tally'
import type { Counts, ProblemFacts } from '../report/types'

/** A report with the means to read it: what the page, the terminal and the exports all start from. */
export class Run {
  readonly text: NodeText
  readonly failures: FailureReader
  tally: Tally
  comparison: Comparison | undefined
  baseline: Run | undefined
  sourceLinks: SourceLinks | undefined

  constructor(readonly report: Report) {
    this.text = new NodeText(report)
    this.failures = new FailureReader(this.text)
    this.tally = new Tally(report)
  }

  /** Call after more of the report has been read. */
  refresh(): void {
    this.tally = new Tally(this.report)
  }

  /** This run, and the one that it is compared with. */
  get sides(): Run[] {
    return this.baseline ? [this, this.baseline] : [this]
  }

  get counts(): Counts {
    return this.report.excerpt?.counts ?? this.tally.between(0, this.report.nodes.count)
  }

  /** How many of the failed tests that the log lists are not among `shown`. */
  countFailuresBeyond(shown: NodeId[]): number {
    const { nodes, excerpt } = this.report
    const listed = this.tally.listedBetween(0, nodes.count).fail + (excerpt?.failuresLeftOut ?? 0)
    return listed - shown.filter((id) => nodes.tally[id] === Status.Fail).length
  }

  /** The tests that are counted as failed, in the log's order. */
  *failedTests(): Generator<NodeId> {
    const tally = this.report.nodes.tally.subarray(0, this.report.nodes.count)
    for (let id = tally.indexOf(Status.Fail); id >= 0; id = tally.indexOf(Status.Fail, id + 1)) yield id
  }

  /** In the order of their nodes. */
  *problems(): Generator<[NodeId, Problem]> {
    for (const id of Int32Array.from(this.report.problems.keys()).sort()) {
      for (const problem of this.report.problemsOf(id)) yield [id, problem]
    }
  }

  *failingProblems(): Generator<[NodeId, Problem]> {
    for (const entry of this.problems()) if (entry[1].severity !== Severity.None) yield entry
  }

  /** The files that could not be read, or only in part. */
  fileFaults(): Problem[] {
    return this.report.files.flatMap(({ node }) => this.report.problemsOf(node))
  }

  lineOf(id: NodeId, line = this.report.nodes.line[id]): number {
    return this.report.lineNumber(line, this.report.fileOf(id))
  }

  describeProblem(id: NodeId, { code, line, message, severity }: Problem): ProblemFacts {
    return { code, line: this.lineOf(id, line), message, failsRun: severity !== Severity.None }
  }
}

export function take<T>(items: Iterable<T>, most: number): T[] {
  const taken: T[] = []
  if (most > 0) for (const item of items) if (taken.push(item) >= most) break
  return taken
}
