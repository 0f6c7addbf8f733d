import { pretty } from '../failure/value'
import type { Run } from '../run/run'

/** All the text that an excerpt holds, for its sender to look through. */
export function* linesOfExcerpt(excerpt: Run): Generator<string> {
  for (const { report, text } of excerpt.sides) {
    for (let id = 0; id < report.nodes.count; id++) {
      const file = report.fileOf(id)
      if (id === file.node) yield `${file.name} (${report === excerpt.report ? '' : 'the earlier run, '}${file.origin})`
      else if (text.name(id) !== '') yield `› ${text.name(id)}`
      for (const line of text.ownLines(id)) {
        const content = report.lines.textOf(line)
        if (content !== '') yield `${String(report.lineNumber(line)).padStart(6)}  ${content}`
      }
      for (const { message } of report.problemsOf(id)) yield `! ${message}`
      for (const part of Object.values(report.excerpt?.failures.get(id) ?? {}))
        if (part !== undefined) yield typeof part === 'string' ? part : pretty(part)
    }
    for (const { name, reason } of report.passedOver) yield `${name}: ${reason}`
  }
}
