import { diffValues, readUnifiedDiff } from '../details/diff'
import { COMMENT_MARK } from '../details/node-text'
import { formatLocation } from '../failure/failure'
import { indentOf } from '../failure/text'
import { inline, type Value } from '../failure/value'
import { clip, plural } from '../format'
import { SHOWN } from '../limits'
import { type LineId, Role } from '../lines/line-table'
import { Flag, Kind, type NodeId, Status, UNCOUNTED } from '../report/node-table'
import type { Problem } from '../report/problem'
import type { Run } from '../run/run'

export const Fold = { Closed: 0, Brief: 1, Full: 2 } as const
export type Fold = (typeof Fold)[keyof typeof Fold]

export type Tone = 'expected' | 'actual' | 'plain'

/** A row under a node that is not one of its children. */
export type Attachment = { owner: NodeId } & (
  | { kind: 'problem'; problem: Problem }
  /** `first` is the line that its indent is measured from. */
  | { kind: 'line'; line: LineId; first: LineId }
  | { kind: 'fact'; text: string; tone: Tone }
  /** It stands for lines that unfold on request, or, past `SHOWN.rowsOfTest`, for those that only the log shows. */
  | { kind: 'more' | 'rest'; text: string }
)

const BRIEF_LINES = 6
const SHORT_VALUE = 48
export const LONGEST_ROW = 500

function isShortLine(value: Value): boolean {
  return inline(value).length <= SHORT_VALUE && !(typeof value === 'string' && value.trim().includes('\n'))
}

/** Makes the rows that unfold under a node. A failure's brief rows need its YAML parsed, so they are kept. */
export class Attachments {
  private readonly facts = new Map<NodeId, { lastLine: LineId; rows: Attachment[] }>()

  constructor(private readonly run: Run) {}

  problemsOf(owner: NodeId): Attachment[] {
    return this.run.report.problemsOf(owner).map((problem) => ({ owner, kind: 'problem', problem }))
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
    const { expected, actual, diff, location, message } = this.run.failures.read(owner) ?? {}
    const fact = (text: string, tone: Tone): Attachment => ({
      owner,
      kind: 'fact',
      text: clip(text, LONGEST_ROW),
      tone,
    })
    const sides = { expected, actual }
    const isShort = Object.values(sides).every((value) => value === undefined || isShortLine(value))
    const hasBoth = expected !== undefined && actual !== undefined
    const compared = hasBoth
      ? isShort
        ? undefined
        : diffValues(expected, actual)
      : diff
        ? readUnifiedDiff(diff)
        : undefined
    // Of a long value, the first line that differs says more than the start of it.
    const changed = (['expected', 'actual'] as const).map((side) =>
      compared?.lines
        .find((line) => line.side === side)
        ?.parts.map(({ text }) => text)
        .join(''),
    )
    const tidied = changed.map((line) => line?.trim().replace(/,$/, ''))
    // Where tidying would hide the difference, the lines are quoted whole.
    const shown = tidied[0] === tidied[1] ? changed.map((line) => line && inline(line)) : tidied
    const rows = (['expected', 'actual'] as const).flatMap((side, index) => {
      const value = sides[side]
      const text = compared ? shown[index] : value === undefined ? undefined : inline(value)
      return text === undefined ? [] : [fact(`${side}: ${text}`, side)]
    })
    if (location && (rows.length > 0 || message)) rows.push(fact(`at ${formatLocation(location)}`, 'plain'))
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
