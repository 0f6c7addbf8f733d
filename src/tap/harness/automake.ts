import type { LineId } from '../../lines/line-table'
import type { Harness, HarnessContext } from './harness'

const TITLE = /^(PASS|FAIL|SKIP|XFAIL|XPASS|ERROR): (\S.*?)\s*$/
const UNDERLINE = /^=+\s*$/
const EXIT_STATUS = /^(?:FAIL|ERROR|XPASS) .+ \(exit status: (\d+)\)\s*$/
const DRIVER_ERROR = /^ERROR: .+ - ((?:exited with status|terminated by signal) \d+.*)$/

/** Automake's `test-suite.log`, and the log of one of its tests. */
export class Automake implements Harness {
  private title: { match: RegExpExecArray; line: LineId } | undefined

  constructor(private readonly context: HarnessContext) {}

  read(text: string, line: LineId, indent: number): boolean {
    const { streams } = this.context
    const { title } = this
    const match = TITLE.exec(text)
    this.title = match ? { match, line } : undefined
    if (title?.line === line - 1 && UNDERLINE.test(text) && text.trim().length === title.match[0].trim().length) {
      const [, verdict, name] = title.match
      const stream = streams.startNamed({ name, line: title.line, indent })
      streams.isSilent = false
      streams.mark(line, stream.node)
      if (verdict === 'SKIP') streams.skip(stream, '')
      else if (verdict !== 'PASS' && verdict !== 'XFAIL') streams.blame(stream, title.line, `Automake says ${verdict}.`)
      return true
    }
    const status = EXIT_STATUS.exec(text)
    const fault = status ? `exited with status ${status[1]}` : DRIVER_ERROR.exec(text)?.[1]
    if (!fault || !streams.current) return false
    streams.blame(streams.current, line, `Automake says that the program ${fault}.`)
    streams.mark(line, streams.current.node)
    return true
  }
}
