import { upperBound } from '../lines/bytes'
import { type LineId, NO_LINE } from '../lines/line-table'
import type { Outcome } from '../producers/signal'
import { NO_NODE, type NodeId } from '../report/node-table'
import { type ProblemCode, Severity } from '../report/problem'
import { type Evidence, type Heard, LABEL_SEPARATOR, type Ruling, type StreamFacts } from './evidence'

/** Keeps judging linear however many verdicts a log holds. */
const MOST_STREAMS_SEARCHED = 2000

/** A service's exit may be reported with the project's name in front of the service's. */
function isUnder(label: string, outer: string): boolean {
  if (!outer || label === outer || label.startsWith(outer + LABEL_SEPARATOR)) return true
  return /[-_]\d+$/.test(label) && (outer.endsWith(`_${label}`) || outer.endsWith(`-${label}`))
}

/** Weighs what the tools said against the streams. It changes nothing: "why is this red?" is answered here alone. */
export function judge({ streams, heard, lastLine }: Evidence): Ruling[] {
  const rulings: Ruling[] = []
  const sorted = streams.toSorted((a, b) => a.lastTapLine - b.lastTapLine)
  const ends = sorted.map(({ lastTapLine }) => lastTapLine)
  const judged = new Set<NodeId>()
  const blamed = new Set<NodeId>()
  const planned = new Map<string, number>()
  let [runStart, stepStart, commandStart] = [NO_LINE, NO_LINE, NO_LINE]
  let isCleaningUp = false

  const between = (after: LineId, line: LineId): StreamFacts[] => {
    const to = upperBound(ends, line)
    return sorted.slice(Math.max(upperBound(ends, after), to - MOST_STREAMS_SEARCHED), to)
  }
  const blame = (stream: NodeId, line: LineId, message: string, explainsPlan: boolean): void => {
    blamed.add(stream)
    const problem = { code: 'harness-failure', line, message, severity: Severity.Failed } as const
    rulings.push({ kind: 'problem', stream, problem, explainsPlan })
  }
  const markIncomplete = (stream: NodeId, code: ProblemCode, line: LineId, message: string): void => {
    rulings.push({ kind: 'problem', stream, problem: { code, line, message, severity: Severity.Incomplete } })
  }
  const meantBy = ({ of, name }: Outcome, { line, label }: Heard): StreamFacts[] => {
    if (of === 'run') return between(runStart, line).filter((stream) => name === undefined || stream.name === name)
    const outer = [label, name].filter(Boolean).join(LABEL_SEPARATOR)
    const after = of === 'command' ? Math.max(stepStart, commandStart) : stepStart
    return between(after, line).filter((stream) => isUnder(stream.label, outer))
  }
  const weigh = (outcome: Outcome, word: Heard): void => {
    const { stream, line } = word
    const { of, is, message = '' } = outcome
    if (of === 'stream') {
      if (stream === NO_NODE) return
      judged.add(stream)
      if (is === 'failed') blame(stream, line, message, true)
      if (is === 'skipped') rulings.push({ kind: 'skip', stream, reason: message })
      return
    }
    const meant = is === 'failed' ? meantBy(outcome, word) : []
    // Where one stream has failed by itself, it explains the verdict, and its neighbours stay green.
    const culprit = meant.findLast(({ node, hasFailed }) => hasFailed || blamed.has(node)) ?? meant.at(-1)
    if (culprit && !blamed.has(culprit.node)) blame(culprit.node, line, message, false)
    if (of !== 'run') isCleaningUp = false
    else if (outcome.name === undefined) runStart = line
  }

  for (const word of heard) {
    const { signal, line, stream } = word
    if (signal.kind === 'outcome') weigh(signal, word)
    else if (signal.kind === 'duration' && stream !== NO_NODE) rulings.push({ kind: 'duration', stream, ms: signal.ms })
    else if (signal.kind === 'planned') planned.set(word.producer, signal.streams)
    else if (signal.kind === 'cleanUp') isCleaningUp = true
    else if (signal.kind === 'step' && !isCleaningUp) stepStart = line
    else if (signal.kind === 'command' && !isCleaningUp) commandStart = line
  }
  for (const { node, harness, hasTap, hasTests, lastLine } of streams) {
    if (harness !== undefined && !hasTap && !hasTests && !judged.has(node))
      markIncomplete(node, 'no-plan', lastLine, 'This was started, but the log has no result for it.')
  }
  for (const [harness, programs] of planned) {
    const own = sorted.filter((stream) => stream.harness === harness)
    const message = `${harness} ran ${programs} programs, but the log ends after ${own.length}.`
    const last = own.at(-1) ?? sorted.at(-1)
    if (last && own.length < programs) markIncomplete(last.node, 'plan-mismatch', lastLine, message)
  }
  return rulings
}
