import { COMMENT_MARK } from '../details/node-text'
import { formatLocation } from '../failure/failure'
import { indentOf } from '../failure/text'
import { clip, clipMiddle, plural } from '../format'
import { SHOWN } from '../limits'
import { type LineId, Role } from '../lines/line-table'
import { Flag, Kind, type NodeId, Status, UNCOUNTED } from '../report/node-table'
import type { Problem } from '../report/problem'
import type { Run } from '../run/run'
import { differenceOf, previewOf } from './preview'

export const Fold = { Closed: 0, Brief: 1, Full: 2 } as const
export type Fold = (typeof Fold)[keyof typeof Fold]

export type Tone = 'expected' | 'actual' | 'plain'

/** A row under a node that is not one of its children. */
export type Attachment = { owner: NodeId } & (
  | { kind: 'problem'; problem: Problem }
  /** The error of a stream or file that has no row of its own. */
  | { kind: 'error'; text: string }
  /** It stands for the nodes from `owner` to `end`: neighbours of a failure that did not fail. */
  | { kind: 'neighbours'; end: NodeId }
  /** `first` is the line that its indent is measured from. */
  | { kind: 'line'; line: LineId; first: LineId }
  | { kind: 'fact'; text: string; tone: Tone }
  /** It stands for lines that unfold on request, or, past `SHOWN.rowsOfTest`, for those that only the log shows. */
  | { kind: 'more' | 'rest'; text: string }
)

const BRIEF_LINES = 6
export const LONGEST_ROW = 500

/** Makes the rows that unfold under a node. A failure's brief rows need its YAML parsed, so they are kept. */
export class Attachments {
  private readonly facts = new Map<NodeId, { lastLine: LineId; rows: Attachment[] }>()

  constructor(private readonly run: Run) {}

  problemsOf(owner: NodeId, isWanted: (problem: Problem) => boolean): Attachment[] {
    return this.run.report
      .problemsOf(owner)
      .filter(isWanted)
      .map((problem) => ({ owner, kind: 'problem', problem }))
  }

  errorOf(owner: NodeId): Attachment[] {
    const hasError = this.run.report.nodes.status[owner] === Status.Fail && this.run.failures.read(owner)
    return hasError ? [{ owner, kind: 'error', text: previewOf(this.run, owner).text }] : []
  }

  notesOf(owner: NodeId, fold: Fold, wantsAll: boolean): Attachment[] {
    const { nodes } = this.run.report
    if (!nodes.has(owner, Flag.HasNotes) || nodes.kind[owner] === Kind.File) return []
    if (fold === Fold.Brief && nodes.endOf(owner) > owner + 1) {
      // A parent that failed through its children says only that, and would say it above every failure.
      const isEcho =
        nodes.kind[owner] === Kind.Test && nodes.status[owner] === Status.Fail && nodes.tally[owner] === UNCOUNTED
      return isEcho && !wantsAll
        ? []
        : [{ owner, kind: 'more', text: nodes.kind[owner] === Kind.Test ? 'Diagnostics and output' : 'Output' }]
    }
    const lines = this.linesOf(owner)
    if (fold === Fold.Full && lines.length > SHOWN.rowsOfTest)
      return [...lines.slice(0, SHOWN.rowsOfTest), { owner, kind: 'rest', text: 'The rest is in the log' }]
    const facts = fold === Fold.Brief ? this.factsOf(owner) : []
    if (fold === Fold.Full || (facts.length === 0 && lines.length <= BRIEF_LINES)) return lines
    const text = lines.length > SHOWN.rowsOfTest ? 'More lines' : `All ${plural(lines.length, 'line')}`
    return [...(facts.length > 0 ? facts : lines.slice(0, BRIEF_LINES - 1)), { owner, kind: 'more', text }]
  }

  /** Up to one more than `SHOWN.rowsOfTest`. */
  private linesOf(owner: NodeId): Attachment[] {
    const { lines } = this.run.report
    const { span } = this.run.text
    const rows: Attachment[] = []
    let first: LineId = -1
    for (const line of this.run.text.ownLines(owner)) {
      const role = lines.roleOf(line)
      if (role !== Role.Output && role !== Role.Yaml) continue
      lines.loadContent(line, span)
      if (span.end - span.start < 80 && /^\s*(?:#\s*)?$/.test(span.text())) continue
      if (first < 0 || lines.roleOf(first) !== role) first = line
      if (rows.push({ owner, kind: 'line', line, first }) > SHOWN.rowsOfTest) break
    }
    return rows
  }

  private factsOf(owner: NodeId): Attachment[] {
    const lastLine = this.run.report.nodes.lastLine[owner]
    const known = this.facts.get(owner)
    if (known?.lastLine === lastLine) return known.rows
    const failure = this.run.failures.read(owner) ?? {}
    const fact = (text: string, tone: Tone): Attachment => ({
      owner,
      kind: 'fact',
      text: clipMiddle(text, LONGEST_ROW),
      tone,
    })
    const difference = differenceOf(failure)
    const rows = (['expected', 'actual'] as const).flatMap((side) =>
      difference[side] === undefined ? [] : [fact(`${side}: ${difference[side]}`, side)],
    )
    if (failure.location && (rows.length > 0 || failure.message))
      rows.push(fact(`at ${formatLocation(failure.location)}`, 'plain'))
    this.facts.set(owner, { lastLine, rows })
    return rows
  }

  textOf({ line, first }: { line: LineId; first: LineId }): string {
    const { lines } = this.run.report
    const text = lines.textOf(line, 4 * LONGEST_ROW)
    const isComment = lines.roleOf(line) === Role.Output && COMMENT_MARK.test(text)
    const indent = Math.min(indentOf(text), indentOf(lines.textOf(first, LONGEST_ROW)))
    return clip(isComment ? text.replace(COMMENT_MARK, '') : text.slice(indent), LONGEST_ROW)
  }
}
