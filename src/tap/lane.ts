import type { LineId } from '../lines/line-table'
import type { NodeId } from '../report/node-table'
import type { Report } from '../report/report'
import { Automake } from './harness/automake'
import type { CiSteps } from './harness/ci-steps'
import type { Harness } from './harness/harness'
import type { LateVerdicts } from './harness/late-verdicts'
import { Meson } from './harness/meson'
import { Prove } from './harness/prove'
import { Parser } from './parser'

const HARNESSES = [Meson, Automake, Prove]
const KERNEL_PANIC = /^Kernel panic - not syncing/

/** The lines under one label, with a parser and the harness readers of their own. */
export class Lane {
  readonly parser: Parser
  label = ''
  private readonly harnesses: Harness[]

  constructor(
    report: Report,
    file: NodeId,
    verdicts: LateVerdicts,
    private readonly steps: CiSteps,
  ) {
    this.parser = new Parser(report, file)
    const context = { report, file, verdicts, streams: this.parser.streams }
    this.harnesses = HARNESSES.map((Reader) => new Reader(context))
    this.parser.readText = (text, line, indent) => this.readText(text, line, indent)
  }

  end(lastLine: LineId): void {
    this.parser.end(lastLine)
    for (const harness of this.harnesses) harness.end?.(lastLine)
  }

  private readText(text: string, line: LineId, indent: number): boolean {
    const { streams } = this.parser
    this.steps.read(text, line, this.label)
    if (KERNEL_PANIC.test(text) && streams.current && !streams.isComplete)
      streams.blame(streams.current, line, text.trim())
    // A harness prints at the margin; deeper text is a test quoting one.
    if (indent > (streams.current?.indent ?? indent)) return false
    return this.harnesses.some((harness) => harness.read(text, line, indent))
  }
}
