import { Kind, NO_NODE, type NodeId } from '../report/node-table'
import type { Report } from '../report/report'

// A link names a test by its file and line, which stay the same when the parser improves. Row numbers do not.

/** In front of the address of a test that only the baseline has. */
export const BASELINE_MARK = 'b'

export function addressOfNode(report: Report, id: NodeId): string {
  const file = report.fileOf(id)
  const index = report.files.indexOf(file)
  const line = report.nodes.kind[id] === Kind.File ? 0 : report.lineNumber(report.nodes.line[id], file)
  return `${(report.excerpt?.fileIndexes[index] ?? index) + 1}:${line}`
}

export function nodeAtAddress(report: Report, address: string): NodeId {
  const [fileNumber, lineNumber] = /^(\d+):(\d+)$/.exec(address)?.slice(1).map(Number) ?? []
  const file = report.files[report.excerpt ? report.excerpt.fileIndexes.indexOf(fileNumber - 1) : fileNumber - 1]
  if (!file) return NO_NODE
  if (lineNumber === 0) return file.node
  const { nodes, lines } = report
  let low = file.firstLine
  let high = report.endOfFile(file)
  while (low < high) {
    const middle = (low + high) >>> 1
    if (report.lineNumber(middle, file) <= lineNumber) low = middle + 1
    else high = middle
  }
  const line = low - 1
  if (line < file.firstLine || report.lineNumber(line, file) !== lineNumber) return NO_NODE
  // A heading that is also a test's output belongs to that test, but it is its group's line.
  const owner = lines.ownerOf(line)
  return nodes.kind[owner + 1] === Kind.Group && owner + 1 < nodes.count && nodes.line[owner + 1] === line
    ? owner + 1
    : owner
}
