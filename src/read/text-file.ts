import { InputError, LimitError, messageOf } from '../errors'
import { formatBytes } from '../format'
import { ByteStream } from '../input/byte-stream'
import { transcode } from '../input/decode'
import { type Format, looksBinary, SNIFF_BYTES, sniffMarkup } from '../input/sniff'
import type { Source } from '../input/source'
import { LIMITS } from '../limits'
import { decode } from '../lines/bytes'
import { LineSplitter } from '../lines/line-splitter'
import { Kind, NO_NODE } from '../report/node-table'
import { Severity } from '../report/problem'
import type { LogFile, Report } from '../report/report'
import { LogReader } from '../tap/log-reader'

/** Input that was read to its end and is not TAP. */
export class NotTapError extends InputError {}

export type Identity = Pick<Source, 'name' | 'origin' | 'size' | 'earlier'>

/** Enough of a file to tell how many lines and tests the rest will hold. */
const SAMPLE_BYTES = 2 << 20

export function openFile(report: Report, { name, origin }: Identity): LogFile {
  const firstLine = report.lines.count
  const node = report.nodes.open(Kind.File, NO_NODE, firstLine)
  const file: LogFile = { node, name, origin, bytes: 0, encoding: 'UTF-8', removed: [], firstLine, endsMidLine: false }
  report.nodes.lastLine[node] = firstLine - 1
  report.names.set(node, name)
  report.files.push(file)
  return file
}

function discardFile(report: Report, file: LogFile): void {
  report.files.pop()
  report.truncateNodes(file.node)
  report.lines.truncate(file.firstLine)
  report.linesRead = file.firstLine
}

/** Sizes the tables once from a sample, since growing by doubling would briefly need twice the memory. */
function reserveFor(report: Report, file: LogFile, size: number): void {
  const scale = (size / file.bytes) * 1.1
  report.lines.reserve(file.firstLine + (report.lines.count - file.firstLine) * scale)
  report.nodes.reserve(file.node + (report.nodes.count - file.node) * scale)
}

function describeMarkup(markup: string, { origin }: Identity): string {
  if (!markup.includes('HTML') || !/^https?:/i.test(origin)) return `it is ${markup}, not TAP`
  return 'the server sent an HTML page, perhaps a login page. Use the address of the raw log, or download it and open the file'
}

/**
 * Reads one text file into the report. If reading stops early after TAP was seen, the file stays and is
 * marked as cut off. Otherwise a fault removes the file and is thrown.
 */
export async function readTextFile(
  report: Report,
  identity: Identity,
  input: ByteStream,
  format: Extract<Format, { kind: 'text' }>,
  afterChunk: (bytes: number) => Promise<void> | void,
): Promise<void> {
  await input.read(format.bomBytes)
  const stream = format.encoding === 'utf-8' ? input : new ByteStream(transcode(input, format.encoding))
  let head = await stream.peek(1)
  if (head[0] === 0x3c) head = await stream.peek(SNIFF_BYTES)
  const markup = sniffMarkup(decode(head.subarray(0, SNIFF_BYTES)))
  if (markup) throw new NotTapError(describeMarkup(markup, identity))

  const file = openFile(report, identity)
  const splitter = new LineSplitter(report.lines)
  const reader = new LogReader(report, file)
  let fault: unknown = identity.earlier?.fault ? new InputError(identity.earlier.fault) : undefined
  const attempt = async (step: () => Promise<void> | void): Promise<void> => {
    try {
      await step()
    } catch (error) {
      fault ??= error
    }
  }
  await attempt(async () => {
    for await (const chunk of stream) {
      const wasSampled = file.bytes >= SAMPLE_BYTES
      file.bytes += chunk.length
      splitter.push(chunk)
      reader.read()
      if (!wasSampled && file.bytes >= SAMPLE_BYTES && identity.size) reserveFor(report, file, identity.size)
      await afterChunk(chunk.length)
    }
  })
  await attempt(() => {
    if (fault instanceof LimitError) return
    splitter.end()
    reader.read(true)
  })
  await attempt(() => reader.end())

  file.endsMidLine = splitter.endsMidLine
  file.encoding = identity.earlier?.encoding ?? (splitter.isUtf8 ? format.encoding.toUpperCase() : 'Windows-1252')
  if (!reader.hasTap) {
    const isBlank = file.bytes <= head.length && decode(head).trim() === ''
    discardFile(report, file)
    if (fault) throw fault
    if (isBlank) throw new NotTapError('it is empty')
    throw new NotTapError(
      looksBinary(head)
        ? 'it is a binary file, not a text log'
        : 'it holds no TAP: no test point, plan or version line',
    )
  }
  if (fault instanceof LimitError) throw fault
  if (fault) markCutOff(report, file, messageOf(fault))
}

export function markCutOff(report: Report, file: LogFile, cause: string): void {
  file.fault = cause
  const line = Math.max(file.firstLine, report.linesRead - 1)
  const message = `Only a part of this file was read: ${cause}.`
  report.addProblem(file.node, { code: 'cut-off', line, message, severity: Severity.Incomplete })
  report.fail(file.node, Severity.Incomplete)
}

export function checkTotal(bytes: number): void {
  if (bytes > LIMITS.totalBytes)
    throw new LimitError(`the input is larger than the limit of ${formatBytes(LIMITS.totalBytes)}`)
}
