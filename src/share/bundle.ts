import { InputError, LimitError } from '../errors'
import { linksFromOutside, type SourceLinks } from '../failure/source-links'
import { ByteStream } from '../input/byte-stream'
import type { Source } from '../input/source'
import { LIMITS } from '../limits'
import { concat, decode, encode, LF } from '../lines/bytes'
import type { LogFile, PassedOver, Report } from '../report/report'
import type { Run } from '../run/run'
import { describeExcerpt } from './excerpt-writer'
import { damagedLink, unpack } from './payload'
import { asCount, asList, asRecord, asText, optional } from './shape'

// A bundle is one line of JSON that lists the files, then their text: the run's, then the baseline's.
// It holds logs, not results, so an old link gains from every later improvement to the parser.

const LONGEST_HEADER = 64 << 20

/** A file's text as UTF-8, or with `isAsGiven` before any legacy encoding was applied to it. */
export function textOfFile(report: Report, file: LogFile, isAsGiven = false): Uint8Array[] {
  const { lines } = report
  const end = report.endOfFile(file)
  if (end <= file.firstLine) return []
  const all = isAsGiven ? lines.givenBlocks : lines.blocks
  const blocks = all.slice(lines.blockOf(file.firstLine), lines.blockOf(end - 1) + 1)
  if (file.endsMidLine) blocks.push((blocks.pop() as Uint8Array).subarray(0, -1))
  return blocks
}

/** A guess is not applied, so that whoever opens the bundle can still correct it. A choice is, so that it lasts. */
function bundledText(report: Report, file: LogFile): Uint8Array[] {
  return textOfFile(report, file, file.legacyEncoding?.isGuess)
}

export async function* chunksOf(parts: Uint8Array[]): AsyncGenerator<Uint8Array> {
  yield* parts
}

export function sizeOf(parts: Uint8Array[]): number {
  return parts.reduce((size, part) => size + part.length, 0)
}

/** The report's files as sources, to read them again beside others or in another encoding. */
export function sourcesOf(report: Report, textOf = (file: LogFile) => textOfFile(report, file, true)): Source[] {
  return report.files.map((file) => {
    const parts = textOf(file)
    return {
      name: file.name,
      origin: file.origin,
      size: sizeOf(parts),
      encoding: file.legacyEncoding?.isGuess ? undefined : file.legacyEncoding?.name,
      earlier: { encoding: file.encoding, fault: file.fault },
      open: () => chunksOf(parts),
    }
  })
}

export function headerLine(header: object): Uint8Array {
  return encode(`${JSON.stringify(header)}\n`)
}

/** Every failure, and nothing else. */
export function bundleExcerpt(run: Run): Uint8Array[] {
  return [headerLine({ excerpt: describeExcerpt(run, Number.POSITIVE_INFINITY), source: run.sourceLinks })]
}

export function bundleRun(run: Run): Uint8Array[] {
  if (run.report.excerpt) return bundleExcerpt(run)
  const reports = run.sides.map(({ report }) => report)
  const [files, baseline] = reports.map((report) =>
    report.files.map((file) => ({
      name: file.name,
      origin: file.origin,
      size: sizeOf(bundledText(report, file)),
      encoding: file.encoding === 'UTF-8' ? undefined : file.encoding,
      fault: file.fault,
    })),
  )
  const passedOver = run.report.passedOver.length > 0 ? run.report.passedOver : undefined
  return [
    headerLine({ files, baseline, passedOver, source: run.sourceLinks }),
    ...reports.flatMap((report) => report.files.flatMap((file) => bundledText(report, file))),
  ]
}

/** One run of a grid. Each call of `open` starts its logs anew. */
export interface RunInput {
  name: string
  open(signal?: AbortSignal): Promise<Bundle>
}

export interface Bundle {
  /** They share one stream, so they must be read in order, and the baseline's after the run's. */
  sources: Source[]
  baseline: Source[]
  passedOver: PassedOver[]
  excerpt?: unknown
  sourceLinks?: SourceLinks
  /** Of a grid, which has no sources of its own. */
  runs?: RunInput[]
}

async function readHeader(stream: ByteStream): Promise<Record<string, unknown>> {
  const parts: Uint8Array[] = []
  for (let size = 0; size < LONGEST_HEADER; ) {
    const head = await stream.peek(1)
    if (head.length === 0) break
    const end = head.indexOf(LF) + 1
    parts.push(await stream.read(end || head.length))
    size += head.length
    if (end === 0) continue
    try {
      return asRecord(JSON.parse(decode(concat(parts))))
    } catch {
      break
    }
  }
  throw damagedLink()
}

/** A grid's bundle holds a bundle for each run. They are kept as they are stored, to be opened again and again. */
async function readRuns(entries: unknown[], stream: ByteStream): Promise<RunInput[]> {
  const runs: RunInput[] = []
  if (entries.length === 0 || entries.length > LIMITS.gridRuns) throw damagedLink()
  for (const { name, size, packed, fault } of entries.map(asRecord)) {
    const bytes = await stream.read(asCount(size))
    if (bytes.length !== size) throw damagedLink()
    const reason = optional(fault, asText)
    const open = async (): Promise<Bundle> => {
      if (reason !== undefined) throw new InputError(reason)
      return openBundle(packed ? unpack(bytes, LIMITS.bundleBytes) : chunksOf([bytes]))
    }
    runs.push({ name: asText(name), open })
  }
  return runs
}

export async function openBundle(chunks: AsyncIterable<Uint8Array>): Promise<Bundle> {
  const stream = new ByteStream(chunks)
  const header = await readHeader(stream)
  let position = 0
  let offset = 0
  const toSource = (entry: unknown): Source => {
    const { name, origin, size, encoding, fault } = asRecord(entry)
    const start = offset
    offset += asCount(size)
    const end = offset
    return {
      name: asText(name),
      origin: asText(origin),
      size: end - start,
      earlier: { encoding: optional(encoding, asText) ?? 'UTF-8', fault: optional(fault, asText) },
      async *open() {
        for await (const skipped of stream.take(start - position)) position += skipped.length
        for await (const chunk of stream.take(end - position)) {
          position += chunk.length
          yield chunk
        }
        if (position < end) throw damagedLink()
      },
    }
  }
  const { url, root } = optional(header.source, asRecord) ?? {}
  const [files, baseline] = [asList(header.files), asList(header.baseline)]
  if (files.length + baseline.length > 2 * LIMITS.archiveMembers)
    throw new LimitError('the link holds more files than the limit')
  return {
    sources: files.map(toSource),
    baseline: baseline.map(toSource),
    passedOver: asList(header.passedOver)
      .map(asRecord)
      .map(({ name, reason }) => ({ name: asText(name), reason: asText(reason) })),
    excerpt: header.excerpt,
    runs: header.runs === undefined ? undefined : await readRuns(asList(header.runs), stream),
    sourceLinks: linksFromOutside(url, root),
  }
}
