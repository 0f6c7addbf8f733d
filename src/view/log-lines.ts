import { type Styled, styledLine } from '../details/ansi'
import { SHOWN } from '../limits'
import { type LineId, Role, Trait } from '../lines/line-table'
import type { NodeId } from '../report/node-table'
import type { Report } from '../report/report'
import { STATUS_NAMES, type StatusName } from '../report/types'

export interface LogLine {
  /** Absent for the text after a lone CR, which is on the line before. */
  number?: number
  parts: Styled[]
  owner: NodeId
  /** Of a test point. */
  status?: StatusName
  file: string
}

export function logLines(report: Report, from: LineId, to: LineId): LogLine[] {
  const { lines, nodes } = report
  return Array.from({ length: Math.max(0, Math.min(to, report.linesRead) - from) }, (_, offset) => {
    const line = from + offset
    const owner = lines.ownerOf(line)
    return {
      number: lines.traitsOf(line) & Trait.AfterCarriageReturn ? undefined : report.lineNumber(line),
      parts: styledLine(lines, line, SHOWN.logLineBytes),
      owner,
      status: lines.roleOf(line) === Role.Point ? STATUS_NAMES[nodes.status[owner]] : undefined,
      file: report.fileAtLine(line).name,
    }
  })
}
