import { NO_LINE } from '../lines/line-table'
import { PRODUCER_NAMED } from '../producers/index'
import { failed } from '../producers/signal'
import { Flag, Kind, Status } from '../report/node-table'
import type { ProblemCode } from '../report/problem'
import { type HeardOf, LABEL_SEPARATOR, ofKind, type StreamFacts } from './evidence'
import type { Findings } from './findings'
import type { Timeline } from './timeline'

const LONGEST_LINE = 300

/** A library's summary can vouch for odd numbers, or count a failure that has no test point. */
export function weighSummaries(findings: Findings): void {
  const { nodes } = findings.report
  const last = new Map(ofKind(findings.heard, 'summary').map((word) => [findings.streamOf(word), word]))
  for (const [stream, { signal, line }] of last) {
    // Some libraries put their summary just before the plan, but none before a test.
    if (!stream || findings.judged.has(stream) || line < nodes.line[nodes.endOf(stream.node) - 1]) continue
    let [tests, notOk] = [0, 0]
    for (let id = stream.node + 1; id < nodes.endOf(stream.node); id++) {
      if (nodes.kind[id] !== Kind.Test) continue
      tests++
      if (!nodes.has(id, Flag.SaidOk) || nodes.status[id] === Status.Todo) notOk++
    }
    const codes: ProblemCode[] = ['plan-mismatch', 'misplaced-plan']
    const hasFailedTest = nodes.tally.subarray(stream.node, nodes.endOf(stream.node)).includes(Status.Fail)
    if (signal.tests === tests && signal.failed === 0) findings.forgive(stream, codes)
    // The stream stays failed by that test.
    else if (signal.tests === tests && hasFailedTest) findings.rulings.push({ kind: 'forgive', stream, codes })
    else if (signal.failed > notOk && !stream.hasFailed)
      findings.blame(stream, line, failed('program', `The runner's summary counts a failure: ${signal.text}`))
  }
}

export function forgiveMissingPlans(findings: Findings): void {
  const { lines, nodes } = findings.report
  const producers = [...PRODUCER_NAMED.values()].filter(({ mayLackPlan }) => mayLackPlan)
  for (const stream of findings.streams) {
    if (!stream.hasFailed || !stream.hasTests || stream.hasVersion || stream.harness) continue
    const { lastTapLine } = stream
    const firstLine = nodes.firstLine[stream.node + 1]
    const first = [firstLine, Math.min(firstLine + 1, lastTapLine)].map((line) => lines.textOf(line, LONGEST_LINE))
    const last = lines.textOf(lastTapLine, LONGEST_LINE)
    if (producers.some(({ mayLackPlan }) => mayLackPlan?.(first, last))) findings.forgive(stream, ['no-plan'])
  }
}

/** A word on something that failed after the tests, with the last stream before it. */
export interface LaterFailure {
  word: HeardOf<'outcome'>
  stream: StreamFacts
}

/** Blames streams for what runtimes, shells, build tools and CI systems said. Returns the words that fit no stream. */
export function weighOutsideWords(findings: Findings, timeline: Timeline): LaterFailure[] {
  const later: LaterFailure[] = []
  for (const word of ofKind(findings.heard, 'outcome')) {
    const { signal, line } = word
    const { of, is, name } = signal
    if (of === 'stream' || of === 'run') continue
    const label = [word.label, name].filter(Boolean).join(LABEL_SEPARATOR)
    const earlier = timeline.endedBetween(NO_LINE, line, label)
    const last = earlier.at(-1)
    // Something that ran no tests has failed beside those that did.
    const other = last || !name ? undefined : timeline.endedBetween(NO_LINE, line, '').at(-1)
    if (other) later.push({ word, stream: other })
    if (!last || (of !== 'step' && timeline.isAmidTests(line, label))) continue
    if (of === 'program' && findings.judged.has(last) && line <= last.lastLine) continue
    const start = timeline.startOf(of === 'step' ? 'step' : 'command', line)
    const meant = of === 'job' ? [] : earlier.filter(({ lastTapLine }) => lastTapLine > start)
    if (is === 'cutOff') findings.markIncomplete(last, 'cut-off', line, signal.message ?? '')
    else if (meant.length === 0) later.push({ word, stream: last })
    else if (of === 'program') findings.blame(last, line, signal, true)
    // Where one stream has failed by itself, it explains the verdict, and its neighbours stay green.
    else findings.blame(meant.findLast((stream) => findings.isFailing(stream)) ?? last, line, signal)
  }
  return later
}
