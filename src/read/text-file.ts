import { GUESSED_ENCODING } from '../encodings'
import { InputError, LimitError, messageOf } from '../errors'
import { formatBytes } from '../format'
import { ByteStream } from '../input/byte-stream'
import { type Format, looksBinary, SNIFF_BYTES, sniffMarkup } from '../input/sniff'
import type { Source } from '../input/source'
import { type UnicodeForm, Utf16Reader } from '../input/utf16'
import { LIMITS } from '../limits'
import { decode } from '../lines/bytes'
import { LineSplitter, LongLineError } from '../lines/line-splitter'
import { Recoder } from '../lines/recoder'
import type { ReportBuilder } from '../report/builder'
import type { Checkpoint } from '../report/journal'
import { Kind } from '../report/node-table'
import { Severity } from '../report/problem'
import type { LogFile, Report } from '../report/report'
import { LogReader } from './log-reader'
import type { RepeatFinder } from './repeats'

/** Input that was read to its end and is not TAP. */
export class NotTapError extends InputError {}

/** A file whose results were already read from another. */
export class RepeatError extends InputError {}

/** A document in markup. Nothing of its `text` has been taken yet. */
export class MarkupError extends NotTapError {
  constructor(
    message: string,
    readonly text: AsyncIterable<Uint8Array>,
  ) {
    super(message)
  }
}

/** Text of a single line, which may be the address of a report. */
export class LoneLineError extends NotTapError {
  constructor(
    message: string,
    readonly text: string,
  ) {
    super(message)
  }
}

export type Identity = Pick<Source, 'name' | 'origin' | 'size' | 'encoding' | 'earlier'>

/** Enough of a file to tell how many lines and tests the rest will hold. */
const SAMPLE_BYTES = 2 << 20
const MOST_AROUND_LONE_LINE = 5
const AND = ' and '

export function openFile(builder: ReportBuilder, { name, origin }: Identity): LogFile {
  const firstLine = builder.report.lines.count
  const node = builder.open(Kind.File, firstLine, name)
  const file: LogFile = { node, name, origin, bytes: 0, encoding: 'UTF-8', removed: [], firstLine, endsMidLine: false }
  builder.report.files.push(file)
  return file
}

function discardFile(builder: ReportBuilder, before: Checkpoint): void {
  const { report } = builder
  builder.rollBack(before)
  report.files.pop()
  report.lines.truncate(before.line)
  report.linesRead = before.line
}

/** Sizes the tables once from a sample, since growing by doubling would briefly need twice the memory. */
function reserveFor(builder: ReportBuilder, file: LogFile, size: number): void {
  const { lines, nodes } = builder.report
  const scale = (size / file.bytes) * 1.1
  lines.reserve(file.firstLine + (lines.count - file.firstLine) * scale)
  builder.reserve(file.node + (nodes.count - file.node) * scale)
}

/** A legacy encoding takes the place of UTF-8, and of any that an earlier reading used. */
function listEncodings(found: string[], legacy: string | undefined): string {
  const all = legacy === undefined ? found : [...found.filter((name) => name.startsWith('UTF-16')), legacy]
  return all.join(AND) || 'UTF-8'
}

/** The file's only line that is not blank, if it is short enough to be a link. */
function loneLineOf({ lines }: Report, { firstLine, bytes }: LogFile): string | undefined {
  const count = lines.count - firstLine
  if (count > MOST_AROUND_LONE_LINE || bytes > 2 * LIMITS.linkCharacters) return undefined
  const texts = Array.from({ length: count }, (_, at) => lines.textOf(firstLine + at).trim()).filter(Boolean)
  return texts.length === 1 ? texts[0] : undefined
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
  { builder, repeats }: { builder: ReportBuilder; repeats: RepeatFinder },
  identity: Identity,
  input: ByteStream,
  format: Extract<Format, { kind: 'text' }>,
  afterChunk: (bytes: number, reader: LogReader) => Promise<void> | void,
): Promise<void> {
  await input.read(format.bomBytes)
  const isUtf16Named = identity.encoding === 'UTF-16LE' || identity.encoding === 'UTF-16BE'
  const named = isUtf16Named ? undefined : identity.encoding
  const isSniffed = !isUtf16Named || format.bomBytes > 0
  const utf16 = new Utf16Reader(isSniffed ? format.encoding : (identity.encoding as UnicodeForm))
  const stream = new ByteStream(utf16.read(input))
  let head = await stream.peek(1)
  if (head[0] === 0x3c) head = await stream.peek(SNIFF_BYTES)
  const markup = sniffMarkup(decode(head.subarray(0, SNIFF_BYTES)))
  if (markup) throw new MarkupError(describeMarkup(markup, identity), stream)

  const { report } = builder
  const before = builder.checkpoint(report.lines.count)
  const file = openFile(builder, identity)
  const splitter = new LineSplitter(report.lines, named === undefined ? undefined : new Recoder(named))
  const reader = new LogReader(builder, file)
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
      if (!wasSampled && file.bytes >= SAMPLE_BYTES && identity.size) reserveFor(builder, file, identity.size)
      await afterChunk(chunk.length, reader)
    }
  })
  await attempt(() => {
    if (fault instanceof LimitError) return
    splitter.end()
    reader.read(true)
  })
  await attempt(() => reader.end())

  file.endsMidLine = splitter.endsMidLine
  if (!splitter.isUtf8) file.legacyEncoding = { name: named ?? GUESSED_ENCODING, isGuess: named === undefined }
  file.encoding = listEncodings(identity.earlier?.encoding.split(AND) ?? [...utf16.forms], file.legacyEncoding?.name)
  if (!reader.hasTap) {
    const isBlank = file.bytes <= head.length && decode(head).trim() === ''
    const loneLine = loneLineOf(report, file)
    discardFile(builder, before)
    // A disk image or a core dump can be one endless line, which is no reason to refuse the logs beside it.
    if (fault && !(fault instanceof LongLineError && looksBinary(head))) throw fault
    if (isBlank) throw new NotTapError('it is empty')
    if (looksBinary(head)) throw new NotTapError('it is a binary file, not a text log')
    const message = 'it holds no TAP: no test point, plan or version line'
    throw loneLine === undefined ? new NotTapError(message) : new LoneLineError(message, loneLine)
  }
  const original = fault ? undefined : repeats.findOriginal(report, file)
  if (original) {
    discardFile(builder, before)
    throw new RepeatError(`it repeats the results in ${original.name}`)
  }
  builder.commit()
  if (fault instanceof LimitError) throw fault
  if (fault) markCutOff(builder, file, messageOf(fault))
}

function markCutOff(builder: ReportBuilder, file: LogFile, cause: string): void {
  file.fault = cause
  const line = Math.max(file.firstLine, builder.report.linesRead - 1)
  const message = `Only a part of this file was read: ${cause}.`
  builder.addProblem(file.node, { code: 'cut-off', line, message, severity: Severity.Incomplete })
}

export function checkTotal(bytes: number): void {
  if (bytes > LIMITS.totalBytes)
    throw new LimitError(`the input is larger than the limit of ${formatBytes(LIMITS.totalBytes)}`)
}
