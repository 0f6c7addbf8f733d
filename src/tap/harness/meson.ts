import type { LineId } from '../../lines/line-table'
import { NO_NODE } from '../../report/node-table'
import type { Harness, HarnessContext } from './harness'

const SECTION = /^={5,} \d+\/(\d+) ={5,}\s*$/
const FIELD = /^(test|start time|duration|result|command): +(.*?)\s*$/
const PART = /^-{5,} (stdout|stderr) -{5,}\s*$/
const SECTION_END = /^={40,}\s*$/
const SUMMARY_ROW = /^\d+\/\d+ (.+?) +(FAIL|TIMEOUT|ERROR|UNEXPECTEDPASS|INTERRUPT) +[\d.]+ ?s/
/** The exit status by which a program tells Meson and Automake that it skipped itself. */
const SKIPPED = 'exit status 77'

/** Meson's `testlog.txt`: a section for each program. */
export class Meson implements Harness {
  private place: 'outside' | 'header' | 'body' = 'outside'
  private programs = 0
  private seen = 0

  constructor(private readonly context: HarnessContext) {}

  read(text: string, line: LineId, indent: number): boolean {
    const { streams, file, verdicts } = this.context
    const section = SECTION.exec(text)
    if (section) {
      this.programs = Number(section[1])
      streams.end(line - 1)
      streams.mark(line, file)
      this.place = 'header'
      return true
    }
    if (this.place === 'outside') {
      const row = SUMMARY_ROW.exec(text)
      if (row) verdicts.failByName(row[1], line, `Meson's summary says ${row[2]}.`)
      return false
    }
    const field = this.place === 'header' ? FIELD.exec(text) : null
    if (field?.[1] === 'test') {
      this.seen++
      streams.startNamed({ name: field[2], line, indent })
    }
    const stream = streams.current
    const part = PART.exec(text)
    const ends = SECTION_END.test(text) && text.trimEnd().length === 78
    if (!stream || !(field || part || ends)) return false

    streams.mark(line, stream.node)
    if (field?.[1] === 'duration')
      this.context.report.nodes.setDuration(stream.node, Number.parseFloat(field[2]) * 1000)
    if (field?.[1] === 'result') this.readResult(field[2], line)
    if (part) this.place = 'body'
    if (part?.[1] === 'stderr') stream.lastTest = NO_NODE
    if (ends) {
      this.place = 'outside'
      streams.end(line)
    }
    return true
  }

  end(lastLine: LineId): void {
    if (this.seen >= this.programs) return
    this.context.verdicts.cutShort(
      lastLine,
      `Meson ran ${this.programs} programs, but the log ends after ${this.seen}.`,
    )
  }

  private readResult(result: string, line: LineId): void {
    const { streams } = this.context
    const stream = streams.current
    if (!stream) return
    streams.isSilent = false
    if (result === SKIPPED) streams.skip(stream, '')
    else if (result !== 'exit status 0')
      streams.blame(stream, line, `Meson says that the program ended with: ${result}.`)
  }
}
