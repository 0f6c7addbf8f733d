import { parseSimple } from '../details/diagnostics'
import type { Statements } from '../details/node-text'
import { DOT, encode, skipBlanks, skipDigits, startsWith } from '../lines/bytes'
import { Role } from '../lines/line-table'
import { Span } from '../lines/span'
import type { NodeId } from '../report/node-table'
import type { Run } from '../run/run'
import { loadIfPlain } from './plain-tests'
import { stringify } from './stringify'
import { Phrase, safeBytes, type TextBuffer } from './text-buffer'

const SAFE = safeBytes('"\\<')
const DURATION_LINE = encode('duration_ms: ')
const MOST_NUMBER = 2 ** 31 - 1
const FIRST_NAME = new Phrase('\n{"kind":"test","name":"')
const NEXT_NAME = new Phrase(',\n{"kind":"test","name":"')
const LINE = new Phrase('","status":"pass","line":')
const NUMBER = new Phrase(',"number":')
const ACTUAL_OK = new Phrase(',"actualOk":true')
const DURATION = new Phrase(',"durationMs":')
const DIAGNOSTICS = new Phrase(',"diagnostics":{')
const DURATION_KEY = new Phrase('"duration_ms":')

/** Whether a decimal number with few enough digits to be exact is all that is left of the line. */
function isDecimal({ bytes, end }: Span, at: number): boolean {
  const dot = skipDigits(bytes, at)
  const isWhole = dot === end || (bytes[dot] === DOT && dot + 1 < end && skipDigits(bytes, dot + 1) === end)
  return dot > at && end - at <= 15 && isWhole
}

/** A short cut that writes plain tests as the general path would, without an object or a string for each. */
export class PlainJson {
  private readonly span = new Span()
  /** The last routine YAML line other than a duration, and its JSON if it is a plain pair. */
  private routine: { line: Uint8Array; pair?: Phrase } = { line: new Uint8Array(0) }

  constructor(
    private readonly run: Run,
    private readonly out: TextBuffer,
  ) {}

  /** Returns false, and has added nothing, for any other node. */
  add(id: NodeId, plan: Statements['plan']): boolean {
    const { out, run } = this
    const { length } = out
    if (!run.comparison && loadIfPlain(run, id) && !run.report.reasons.has(id) && this.write(id, plan)) return true
    out.length = length
    return false
  }

  private write(id: NodeId, plan: Statements['plan']): boolean {
    const { out, run } = this
    const { nodes, lines } = run.report
    const { point, span } = run.text
    for (let line = nodes.firstLine[id]; line < nodes.line[id]; line++)
      if (lines.roleOf(line) !== Role.Announcement) return false
    const number = point.number >= 0 ? point.number : nodes.number[id]
    if (number > MOST_NUMBER || (plan && (number < plan.start || number > plan.end))) return false
    out.add(id === nodes.parent[id] + 1 ? FIRST_NAME : NEXT_NAME)
    const { length } = out
    if (!out.copy(span.bytes, point.nameStart, point.nameEnd, SAFE)) {
      out.length = length
      out.addText(stringify(run.text.name(id)).slice(1, -1))
    }
    out.add(LINE)
    out.addWhole(run.lineOf(id))
    out.add(NUMBER)
    out.addWhole(number)
    out.add(ACTUAL_OK)
    const ms = nodes.durationOf(id)
    if (!Number.isNaN(ms)) {
      out.add(DURATION)
      out.addNumber(ms)
    }
    if (nodes.lastLine[id] > nodes.line[id] && !this.writeYaml(id, ms)) return false
    out.addAscii('}')
    return true
  }

  /** Returns false unless the lines after the test point are one block, with a duration and one more pair at most. */
  private writeYaml(id: NodeId, ms: number): boolean {
    const { out, span } = this
    const { nodes, lines } = this.run.report
    const [first, last] = [nodes.line[id] + 1, nodes.lastLine[id]]
    if (lines.roleOf(first) !== Role.YamlStart || lines.roleOf(last) !== Role.Marker || last === first + 1) return false
    lines.loadContent(first, span)
    const indent = skipBlanks(span.bytes, span.start) - span.start
    if (span.end !== span.start + indent + '---'.length) return false
    out.add(DIAGNOSTICS)
    let [durations, others] = [0, 0]
    for (let line = first + 1; line < last; line++) {
      if (lines.ownerOf(line) !== id || lines.roleOf(line) !== Role.Yaml) return false
      lines.loadContent(line, span)
      const at = skipBlanks(span.bytes, span.start)
      if (at !== span.start + indent) return false
      if (line > first + 1) out.addAscii(',')
      if (startsWith(span.bytes, at, DURATION_LINE)) {
        if (durations++ > 0 || !isDecimal(span, at + DURATION_LINE.length)) return false
        out.add(DURATION_KEY)
        out.addNumber(ms)
      } else {
        const pair = this.pairAt(at)
        if (others++ > 0 || !pair) return false
        out.add(pair)
      }
    }
    out.addAscii('}')
    return true
  }

  private pairAt(at: number): Phrase | undefined {
    const { span, routine } = this
    if (span.end - at === routine.line.length && startsWith(span.bytes, at, routine.line)) return routine.pair
    const pair = parseSimple([span.text(at)])
    this.routine = { line: span.bytes.slice(at, span.end), pair: pair && new Phrase(stringify(pair).slice(1, -1)) }
    return this.routine.pair
  }
}
