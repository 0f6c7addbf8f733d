import { type Styled, styledLine, withoutStart } from '../details/ansi'
import { showControls } from '../format'
import { SHOWN } from '../limits'
import { decode } from '../lines/bytes'
import { Trait } from '../lines/line-index'
import { type LineId, type LineTable, Role } from '../lines/line-table'
import { Span } from '../lines/span'
import type { Pausable } from '../pausable'
import type { NodeId } from '../report/node-table'
import type { Report } from '../report/report'
import { STATUS_NAMES, type StatusName } from '../report/types'
import type { LogRows } from './log-rows'

export interface LogLine {
  id: LineId
  /** Absent for the text after a lone CR, which is on the line before. */
  number?: number
  parts: Styled[]
  owner: NodeId
  /** Of a test point. */
  status?: StatusName
  file: string
  /** Of the CI step that the line starts. */
  step?: { lines: number; isFolded: boolean }
}

/** A place in a line, counted in the characters that the page shows. Past their end, it is the end of the whole line. */
export interface LogPoint {
  line: LineId
  offset: number
}

const span = new Span()

/** Loads a line without its escapes, and returns where its text starts. */
function load(lines: LineTable, line: LineId, hidesPrefixes: boolean): number {
  lines.loadClean(line, span)
  return Math.min(span.end, span.start + (hidesPrefixes ? lines.columnOf(line) : 0))
}

export function logLine(report: Report, rows: LogRows, line: LineId, hidesPrefixes: boolean): LogLine {
  const { lines, nodes } = report
  const owner = lines.ownerOf(line)
  const start = load(lines, line, hidesPrefixes)
  const prefix = decode(span.bytes, span.start, start)
  return {
    id: line,
    number: lines.traitsOf(line) & Trait.AfterCarriageReturn ? undefined : report.lineNumber(line),
    parts: withoutStart(styledLine(lines, line, SHOWN.logLineBytes), prefix.length),
    owner,
    status: lines.roleOf(line) === Role.Point ? STATUS_NAMES[nodes.status[owner]] : undefined,
    file: report.fileAtLine(line).name,
    step: rows.stepAt(line),
  }
}

/** The page shows some controls as several characters. */
function indexAt(text: string, offset: number): number {
  if (offset === Number.POSITIVE_INFINITY) return text.length
  let index = 0
  for (let shown = 0; index < text.length && shown < offset; index++) shown += showControls(text[index]).length
  return index
}

/** The text between two places, without escapes. It has the lines of folded steps, and long lines whole. */
export function* logText(
  { lines, linesRead }: Report,
  from: LogPoint,
  to: LogPoint,
  hidesPrefixes: boolean,
  most: number = SHOWN.copiedCharacters,
): Pausable<{ text: string; isCut: boolean }> {
  const pieces: string[] = []
  let room = most
  for (let line = from.line; line <= Math.min(to.line, linesRead - 1); line++) {
    const whole = span.text(load(lines, line, hidesPrefixes))
    const own = whole.slice(
      line === from.line ? indexAt(whole, from.offset) : 0,
      line === to.line ? indexAt(whole, to.offset) : undefined,
    )
    const piece = line === to.line ? own : own + (lines.isOverwritten(line) ? '\r' : '\n')
    if (piece.length > room) return { text: pieces.join('') || piece.slice(0, room), isCut: true }
    room -= piece.length
    if (pieces.push(piece) % 10_000 === 0) yield
  }
  return { text: pieces.join(''), isCut: false }
}
