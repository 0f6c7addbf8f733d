import { type LineId, NO_LINE } from '../lines/line-table'
import { Kind, NO_NODE, type NodeId } from '../report/node-table'
import type { LogFile, Report } from '../report/report'

// A link names a test by its file and line, which stay the same when the parser improves. Row numbers do not.

/** In front of the address of a test that only the baseline has. */
export const BASELINE_MARK = 'b'

function numberOfFile(report: Report, file: LogFile): number {
  const index = report.files.indexOf(file)
  return (report.excerpt?.fileIndexes[index] ?? index) + 1
}

function fileNumbered({ files, excerpt }: Report, fileNumber: number): LogFile | undefined {
  return files[excerpt ? excerpt.fileIndexes.indexOf(fileNumber - 1) : fileNumber - 1]
}

export function addressOfNode(report: Report, id: NodeId): string {
  const file = report.fileOf(id)
  const line = report.nodes.kind[id] === Kind.File ? 0 : report.lineNumber(report.nodes.line[id], file)
  return `${numberOfFile(report, file)}:${line}`
}

/** The entry that shows a line of the file. Where lone CRs split the line, that is its last part. */
export function lineNumbered(report: Report, file: LogFile, lineNumber: number): LineId {
  let low = file.firstLine
  let high = report.endOfFile(file)
  while (low < high) {
    const middle = (low + high) >>> 1
    if (report.lineNumber(middle, file) <= lineNumber) low = middle + 1
    else high = middle
  }
  return low > file.firstLine && report.lineNumber(low - 1, file) === lineNumber ? low - 1 : NO_LINE
}

export interface LineRange {
  from: LineId
  to: LineId
}

/** `file:first` or `file:first-last`. A range ends with its file. */
export function addressOfLines(report: Report, { from, to }: LineRange): string {
  const file = report.fileAtLine(from)
  const [first, last] = [from, Math.min(to, report.endOfFile(file) - 1)].map((line) => report.lineNumber(line, file))
  return `${numberOfFile(report, file)}:${first}${last > first ? `-${last}` : ''}`
}

/** Without a file, the address is of the one that holds `near`. A range that runs past the end stops there. */
export function linesAtAddress(report: Report, address: string, near: LineId = 0): LineRange | undefined {
  const [, fileNumber, first, last = first] = /^(?:(\d+):)?(\d+)(?:-(\d+))?$/.exec(address) ?? []
  const file = fileNumber ? fileNumbered(report, Number(fileNumber)) : report.fileAtLine(near)
  if (!file || !first) return undefined
  const [from, to] = [Number(first), Number(last)]
    .sort((a, b) => a - b)
    .map((number) => lineNumbered(report, file, number))
  return from === NO_LINE ? undefined : { from, to: to === NO_LINE ? report.endOfFile(file) - 1 : to }
}

export function nodeAtAddress(report: Report, address: string): NodeId {
  const [fileNumber, lineNumber] = /^(\d+):(\d+)$/.exec(address)?.slice(1).map(Number) ?? []
  const file = fileNumbered(report, fileNumber)
  if (!file) return NO_NODE
  if (lineNumber === 0) return file.node
  const { nodes, lines } = report
  const line = lineNumbered(report, file, lineNumber)
  if (line === NO_LINE) return NO_NODE
  // A heading that is also a test's output belongs to that test, but it is its group's line.
  const owner = lines.ownerOf(line)
  return nodes.kind[owner + 1] === Kind.Group && owner + 1 < nodes.count && nodes.line[owner + 1] === line
    ? owner + 1
    : owner
}
