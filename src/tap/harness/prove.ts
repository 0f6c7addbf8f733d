import { type LineId, Role } from '../../lines/line-table'
import { findWrapping } from '../../lines/prefix-peeler'
import type { Level } from '../level'
import type { Heading } from '../streams'
import type { Harness, HarnessContext } from './harness'

const HEADING = /^(?:\[[\d:]+\] +)?(\S.*?[^\s.]) ?\.{2,}(?: +|$|(?=ok))(.*)$/
/** One word with a dot or a slash in it, or any name that ends as Perl's tests do. */
const FILE_NAME = /^\S*[./\\]\S+$|\.t$/
/** prove's verdict on a file, with or without `--timer`. */
export const PROVE_OK = /^ok(?: +[\d.<]+ m?s(?: \(.*\))?)?\s*$/
const SKIPPED = /^skipped: ?(.*)$/
const FAILED =
  /^(?:Dubious, test returned .*|Failed \d+\/\d+ subtests.*|No subtests run\s*|Bailout called\. +Further testing stopped.*)$/
const ALL_PASSED = /^All \d+ subtests passed\s*$/
const SUMMARY_ROW = /^(\S.*?) +\(Wstat: (\d+).* Tests: \d+ Failed: (\d+)\)\s*$/
const TOTALS = /^Files=\d+, Tests=\d+,/
const RESULT = /^(?:Result: (PASS|FAIL|NOTESTS)|(FAILED)--Further testing stopped.*)\s*$/

/** A prefix that is not known yet would otherwise pass for the start of a name with spaces. */
function isFileName(name: string): boolean {
  return FILE_NAME.test(name) && !(name.includes(' ') && findWrapping(name, (rest) => FILE_NAME.test(rest)))
}

function isVerdict(text: string): boolean {
  return PROVE_OK.test(text) || SKIPPED.test(text) || FAILED.test(text) || ALL_PASSED.test(text)
}

/** Perl's prove, and the harnesses built on it. */
export class Prove implements Harness {
  /** `src/a.c ... ok` is also how builds talk, so a name that is not `*.t` waits for more evidence. */
  private isCertain = false
  private doubtful: [heading: Heading, verdict: string][] = []
  private lastVerdict: { line: LineId; stream: number } | undefined
  private summarised = ''

  constructor(private readonly context: HarnessContext) {}

  read(text: string, line: LineId, indent: number): boolean {
    const { streams } = this.context
    const [, name, rest] = (text.includes('..') && HEADING.exec(text)) || []
    if (name !== undefined && isFileName(name) && (rest === '' || isVerdict(rest) || name.endsWith('.t'))) {
      return this.readHeading({ name, line, indent }, rest)
    }
    if (isVerdict(text)) return this.readVerdict(text, line)
    streams.nextHeading = undefined
    this.readSummary(text, line)
    return false
  }

  private readHeading(heading: Heading, verdict: string): boolean {
    const { streams } = this.context
    if (!(heading.name.endsWith('.t') || (this.isCertain && streams.isIdle))) {
      if (!streams.isIdle) return false
      if (verdict) this.doubtful.push([heading, verdict])
      else streams.end(heading.line - 1)
      streams.nextHeading = verdict ? undefined : heading
      return false
    }
    this.isCertain = true
    const { current } = streams
    // On a terminal, prove prints the heading again with each step of its progress.
    const isRepeat = current && streams.isSilent && this.context.report.names.get(current.node) === heading.name
    if (isRepeat) streams.mark(heading.line, current.node)
    else this.adoptStandardError(streams.startNamed(heading), heading.line)
    if (isVerdict(verdict)) this.readVerdict(verdict, heading.line)
    else if (verdict) streams.isTerse = true
    return true
  }

  /** Through a pipe, a file's standard error comes before its heading. */
  private adoptStandardError(stream: Level, heading: LineId): void {
    const { report, file, streams } = this.context
    const { lines } = report
    for (let line = heading - 1; line >= report.nodes.firstLine[file]; line--) {
      if (lines.ownerOf(line) !== file || lines.roleOf(line) !== Role.Output) break
      if (!this.lastVerdict && !/^\s*(?:#|$)/.test(lines.textOf(line))) break
      if (lines.textOf(line).trim() !== '') streams.adopt(line, stream.node)
    }
  }

  private readVerdict(text: string, line: LineId): boolean {
    const { streams, report } = this.context
    if (!streams.current && streams.nextHeading) streams.startNamed(streams.nextHeading)
    const stream = streams.current
    if (!stream) {
      if (text.startsWith('Bailout')) this.context.verdicts.endRun(line, `prove says: ${text.trim()}`)
      // `Failed 1/4 subtests` follows `Dubious`, which has ended the stream.
      if (this.lastVerdict?.line !== line - 1) return false
      streams.mark(line, this.lastVerdict.stream)
      this.lastVerdict.line = line
      return true
    }
    const skipped = SKIPPED.exec(text)
    if (skipped && !streams.isIdle) return false
    if (skipped && !streams.isSilent && stream.numbering.count > 0) return false
    if (skipped) streams.skip(stream, skipped[1].trim())
    else if (!PROVE_OK.test(text)) streams.blame(stream, line, `prove says: ${text.trim()}`)
    const time = /^ok +([\d.]+) (m?)s/.exec(text)
    if (time) report.nodes.setDuration(stream.node, Number(time[1]) * (time[2] ? 1 : 1000))
    this.isCertain ||= report.names.has(stream.node)
    streams.isSilent = false
    streams.mark(line, stream.node)
    streams.end(line)
    this.lastVerdict = { line, stream: stream.node }
    return true
  }

  private readSummary(text: string, line: LineId): void {
    const { verdicts, streams } = this.context
    const row = text.includes('(Wstat: ') ? SUMMARY_ROW.exec(text) : null
    if (row) {
      this.summarised = row[1]
      const hasFailed = row[2] !== '0' || row[3] !== '0'
      if (hasFailed) verdicts.failByName(row[1], line, `prove's summary lists it: ${text.slice(row[1].length).trim()}`)
    } else if (this.summarised && text.startsWith('Parse errors: ')) {
      verdicts.failByName(this.summarised, line, `prove says: ${text}`)
    } else if (TOTALS.test(text)) {
      for (const [heading, verdict] of this.doubtful.splice(0)) {
        streams.startNamed(heading)
        this.readVerdict(verdict, heading.line)
      }
      this.lastVerdict = undefined
    } else {
      const result = RESULT.exec(text)
      if (result) verdicts.endRun(line, result[1] === 'FAIL' || result[2] ? `prove says: ${text.trim()}` : undefined)
    }
  }
}
