// Two nets for the tools that no producer knows. They matter only where the run would otherwise pass.
import { type LineId, NO_LINE, Role } from '../lines/line-table'
import { Flag, NO_NODE, Status } from '../report/node-table'
import { ofKind, type StreamFacts } from './evidence'
import type { Findings } from './findings'
import { looksLikeError } from './looks-like-error'
import type { LaterFailure } from './outside-words'
import type { Timeline } from './timeline'

const LONGEST_LINE = 300
/** The lines searched at each end of the text after a stream, and in a whole file. The last streams come first. */
const MOST_SEARCHED = { atEachEnd: 2000, inAll: 50_000 }
const MOST_SUSPECTED = 5
const FAILURE_KEY = /^\s*(?:expected|actual|wanted|found|got|diff|stack|error|operator|failureType) *:/

function textAt({ report }: Findings, line: LineId): string {
  return report.lines.textOf(line, LONGEST_LINE).trim()
}

export function catchUnreadResult(findings: Findings, timeline: Timeline): void {
  const { lines } = findings.report
  const unread = ofKind(findings.heard, 'unread').find((word) => {
    const stream = findings.streamOf(word)
    const isTestsOwn = timeline.isAmidTests(word.line, word.label) || (stream && findings.judged.has(stream))
    return !isTestsOwn && lines.roleOf(word.line) === Role.Output
  })
  if (!unread) return
  const stream = timeline.endedBetween(NO_LINE, unread.line, '').at(-1) ?? timeline.streams[0]
  const message = `This line holds a failure that could not be read as TAP: ${textAt(findings, unread.line)}`
  findings.markIncomplete(stream, 'unread-result', unread.line, message)
}

/** Each line after a stream's last TAP, up to the next stream or command. */
function* linesAfter(findings: Findings, timeline: Timeline): Generator<[StreamFacts, LineId]> {
  let room = MOST_SEARCHED.inAll
  const nextStart = new Map<string, LineId>()
  for (const stream of timeline.streams.toReversed()) {
    const { lastTapLine, lastLine, label } = stream
    const next = Math.min(nextStart.get(label) ?? findings.lastLine + 1, timeline.nextCommand(lastTapLine))
    nextStart.set(label, stream.firstLine)
    const first = (findings.judged.has(stream) ? lastLine : lastTapLine) + 1
    for (let line = first; line < next && room-- > 0; line++) {
      if (line === first + MOST_SEARCHED.atEachEnd) line = Math.max(line, next - MOST_SEARCHED.atEachEnd)
      yield [stream, line]
    }
  }
}

function* errorsAfterTests(findings: Findings, timeline: Timeline): Generator<[StreamFacts, LineId]> {
  const { lines } = findings.report
  for (const [stream, line] of linesAfter(findings, timeline)) {
    if (lines.roleOf(line) !== Role.Output) continue
    const text = lines.textOf(line, LONGEST_LINE)
    if (!looksLikeError(text.trim()) || timeline.isAmidTests(line, stream.label)) continue
    // Deeper text is a test quoting something. Some tools pad their own words by one space.
    const margin = lines.textOf(stream.lastTapLine, LONGEST_LINE).search(/\S/)
    if (text.search(/\S/) <= margin + 1) yield [stream, line]
  }
}

/** A `#` in a failed test's name can read as a SKIP. Its YAML gives it away. */
function suspectSkips(findings: Findings, stream: StreamFacts, room: number): number {
  const { nodes, lines } = findings.report
  const statuses = nodes.status.subarray(0, nodes.endOf(stream.node))
  let found = 0
  for (let id = statuses.indexOf(Status.Skip, stream.node + 1); id >= 0; id = statuses.indexOf(Status.Skip, id + 1)) {
    if (nodes.has(id, Flag.SaidOk | Flag.Inherited) || !nodes.has(id, Flag.HasNotes) || found >= room) continue
    let line = nodes.line[id]
    const last = Math.min(nodes.lastLine[id], line + 50)
    while (line <= last && !(lines.roleOf(line) === Role.Yaml && FAILURE_KEY.test(textAt(findings, line)))) line++
    if (line > last) continue
    const message = `This test counts as skipped, but has a failure's details: ${textAt(findings, nodes.line[id])}`
    findings.suspect(stream, nodes.line[id], message, id)
    found++
  }
  return found
}

export function catchPossibleFailures(findings: Findings, timeline: Timeline, later: LaterFailure[]): void {
  let room = MOST_SUSPECTED
  const suspected = new Set<StreamFacts>()
  const suspect = (stream: StreamFacts, line: LineId, lead: string): void => {
    if (suspected.has(stream) || room-- <= 0) return
    suspected.add(stream)
    findings.suspect(stream, line, `${lead}: ${textAt(findings, line)}`)
  }
  for (const [stream, line] of errorsAfterTests(findings, timeline))
    suspect(stream, line, 'After the last test, this looks like an error')
  for (const { stream, word } of later) suspect(stream, word.line, 'The tests passed, but something after them failed')
  for (const stream of timeline.streams) if (stream.node !== NO_NODE) room -= suspectSkips(findings, stream, room)
}
