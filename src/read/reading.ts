import { InputError, LimitError, messageOf } from '../errors'
import { formatCount } from '../format'
import { ByteStream } from '../input/byte-stream'
import { gunzip } from '../input/gzip'
import { UnpackBudget } from '../input/inflate'
import { type Member, NoContentError, UnsupportedError } from '../input/member'
import { inProveOrder } from '../input/prove-order'
import { SNIFF_BYTES, sniff } from '../input/sniff'
import type { Source } from '../input/source'
import { tarMembers } from '../input/tar'
import { isWebAddress } from '../input/url'
import { zipMembers } from '../input/zip'
import { LIMITS } from '../limits'
import { ReportBuilder } from '../report/builder'
import { Status } from '../report/node-table'
import { Severity } from '../report/problem'
import type { Report } from '../report/report'
import type { LogReader } from './log-reader'
import { inOrderOfPreference, RepeatFinder } from './repeats'
import {
  checkTotal,
  type Identity,
  LoneLineError,
  MarkupError,
  NotTapError,
  openFile,
  RepeatError,
  readTextFile,
} from './text-file'

/** A file with such a name is meant as a log, so failing to read it is never passed over. */
const TAP_NAME = /\.tap(?:\.\w+)?$/i
/** What cannot be looked into may be a log if it is called like one, or has no extension to say otherwise. */
const LOG_NAME = /\.(?:tap|log|txt|out|t)(?:\.\w+)?$|(?:^|\/)[^./]+$/i
/** What macOS adds to archives and folders. */
const METADATA_NAME = /(?:^|\/)(?:__MACOSX\/|\._)/

/** Whether a file that nobody chose may have held results that are now lost. */
function isLoss(name: string, error: unknown): boolean {
  if (error instanceof NoContentError) return false
  const names = error instanceof UnsupportedError ? LOG_NAME : error instanceof NotTapError ? TAP_NAME : undefined
  return !names || (names.test(name) && !METADATA_NAME.test(name))
}

export interface ReadingOptions {
  signal?: AbortSignal
  /** Called after each chunk. Reading waits for it, so it is the place to let other work run. */
  onProgress?: () => Promise<void> | void
  /** Gives the logs that a document in markup carries, if any. It is not asked about those in archives and folders. */
  logsInMarkup?: (text: AsyncIterable<Uint8Array>) => Promise<Source[] | undefined>
  /** Likewise, for a file of one line. Nor is it asked about a download, whose server must not choose what is fetched. */
  logsInLine?: (text: string) => Promise<Source[] | undefined>
}

/** Reads sources, and the archives among them, into one report. */
export class Reading {
  readonly builder = new ReportBuilder()
  readonly report = this.builder.report
  readonly repeats = new RepeatFinder()
  /** Bytes as given, for a progress bar. */
  bytesRead = 0
  /** A sentence for each file that should have held TAP and could not be read. */
  readonly faults: string[] = []
  private textBytes = 0
  private reader: LogReader | undefined
  private budget = new UnpackBudget()
  private signal = new AbortController().signal
  private options: ReadingOptions = {}

  get hasTap(): boolean {
    return this.report.nodes.count > this.report.files.length
  }

  showEveryLabel(): void {
    this.reader?.showEveryLabel()
  }

  /** Throws an `InputError` if a limit is passed or no source holds TAP. */
  async read(sources: Iterable<Source>, options: ReadingOptions = {}): Promise<Report> {
    this.signal = options.signal ?? this.signal
    this.options = options
    for (const source of inOrderOfPreference(sources)) {
      this.budget = new UnpackBudget()
      await this.readFile(source, this.counted(source), 0, !source.isIncidental)
    }
    if (this.hasTap) return this.report
    throw new InputError(
      this.faults.length > 0 ? this.summarise(this.faults) : `No file holds TAP${this.listPassedOver(0)}.`,
    )
  }

  private summarise(faults: string[]): string {
    const more = faults.length > 5 ? [`${formatCount(faults.length - 5)} more files could not be read.`] : []
    return [...faults.slice(0, 5), ...more].join('\n')
  }

  private listPassedOver(from: number): string {
    const passed = this.report.passedOver.slice(from)
    const listed = passed.slice(0, 3).map(({ name, reason }) => `${name}: ${reason}`)
    if (passed.length > 3) listed.push(`and ${formatCount(passed.length - 3)} more`)
    return listed.length > 0 ? ` (${listed.join('; ')})` : ''
  }

  private async *counted(source: Source): AsyncGenerator<Uint8Array> {
    checkTotal(source.size ?? 0)
    for await (const chunk of source.open(this.signal)) {
      this.bytesRead += chunk.length
      this.budget.packed += chunk.length
      checkTotal(this.budget.packed)
      yield chunk
    }
  }

  private async *unpacked(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.budget.spend(chunk.length)
      yield chunk
    }
  }

  /** One file's fault never costs the others: it is recorded, and only a limit is thrown. */
  private async readFile(
    identity: Identity,
    chunks: AsyncIterable<Uint8Array>,
    depth: number,
    isExpected: boolean,
  ): Promise<void> {
    const { name } = identity
    const stream = new ByteStream(chunks)
    try {
      this.signal.throwIfAborted()
      await this.readContent(identity, stream, depth).catch((error) => {
        if (!isExpected || depth > 0) throw error
        if (error instanceof MarkupError) return this.readMarkup(identity, error)
        if (error instanceof LoneLineError && !isWebAddress(identity.origin)) return this.readLoneLine(identity, error)
        throw error
      })
    } catch (error) {
      if (error instanceof LimitError)
        throw depth > 0 ? error : new LimitError(`Cannot read ${name}: ${error.message}.`)
      const isFault = !(error instanceof RepeatError) && (isExpected || isLoss(name, error))
      if (isFault) this.markUnreadable(identity, messageOf(error))
      else this.report.passedOver.push({ name, reason: messageOf(error) })
    } finally {
      await stream.close().catch(() => {})
    }
  }

  private async readContent(identity: Identity, stream: ByteStream, depth: number): Promise<void> {
    const format = sniff(await stream.peek(SNIFF_BYTES, true))
    if (format.kind === 'text') return readTextFile(this, identity, stream, format, this.afterChunk.bind(this))
    if (format.kind === 'empty')
      throw identity.earlier?.fault ? new InputError(identity.earlier.fault) : new NotTapError('it is empty')
    if (format.kind === 'binary') throw new NotTapError('it is a binary file, not a text log')
    if (format.kind === 'unsupported') {
      const instead = format.name === 'UTF-32' ? 'Save it as UTF-8' : 'Unpack it first, or use gzip, zip or tar'
      throw new UnsupportedError(`it is in ${format.name} format, which Tapscope does not read. ${instead}`)
    }
    if (depth >= LIMITS.archiveNesting)
      throw new LimitError(`archives are nested deeper than the limit of ${LIMITS.archiveNesting}`)
    if (format.kind === 'gzip') {
      return this.readContent(
        { ...identity, size: undefined },
        new ByteStream(this.unpacked(gunzip(stream))),
        depth + 1,
      )
    }
    const members =
      format.kind === 'tar'
        ? inProveOrder(tarMembers(stream, identity.encoding))
        : inOrderOfPreference(zipMembers(await stream.read(Number.POSITIVE_INFINITY), identity.encoding))
    return this.readArchive(identity, members, depth)
  }

  private async readMarkup({ encoding }: Identity, refusal: MarkupError): Promise<void> {
    const logs = await this.options.logsInMarkup?.(refusal.text)
    if (!logs) throw refusal
    for (const log of logs) await this.readFile({ ...log, encoding }, this.unpacked(log.open(this.signal)), 1, true)
  }

  private async readLoneLine({ encoding }: Identity, refusal: LoneLineError): Promise<void> {
    const logs = await this.options.logsInLine?.(refusal.text)
    if (!logs) throw refusal
    for (const log of logs)
      await this.readFile({ ...log, encoding: encoding ?? log.encoding }, this.counted(log), 1, true)
  }

  private async readArchive(
    archive: Identity,
    members: Iterable<Member> | AsyncIterable<Member>,
    depth: number,
  ): Promise<void> {
    const { files, passedOver } = this.report
    const [filesBefore, passedBefore] = [files.length, passedOver.length]
    for await (const { name, size, chunks, isPacked, isTest = false } of members) {
      this.signal.throwIfAborted()
      if (++this.budget.members > LIMITS.archiveMembers) {
        throw new LimitError(`it holds more than the limit of ${formatCount(LIMITS.archiveMembers)} files`)
      }
      await this.readFile(
        { name, size, origin: archive.name, encoding: archive.encoding },
        isPacked ? this.unpacked(chunks) : chunks,
        depth + 1,
        isTest,
      )
    }
    if (files.length === filesBefore)
      throw new NotTapError(`no file in the archive holds TAP${this.listPassedOver(passedBefore)}`)
  }

  private async afterChunk(bytes: number, reader: LogReader): Promise<void> {
    this.reader = reader
    this.textBytes += bytes
    checkTotal(this.textBytes)
    await this.options.onProgress?.()
    this.signal.throwIfAborted()
  }

  private markUnreadable(identity: Identity, cause: string): void {
    const { builder } = this
    const file = openFile(builder, identity)
    const message = `Cannot read ${identity.name}: ${cause.replace(/\.$/, '')}.`
    file.fault = cause
    builder.addProblem(file.node, { code: 'unreadable', line: file.firstLine, message, severity: Severity.Incomplete })
    builder.close(Status.Pass)
    this.faults.push(message)
  }
}
