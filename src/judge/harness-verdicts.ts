import { plural } from '../format'
import type { Outcome } from '../producers/signal'
import { type Heard, type HeardOf, ofKind, type StreamFacts } from './evidence'
import type { Findings } from './findings'
import type { HarnessRun } from './harness-runs'

export function isBad({ is }: Outcome): boolean {
  return is === 'failed' || is === 'crashed'
}

/** Finds a run's streams by what its harness calls them, and adds those that the log does not show. */
export class StreamsByName {
  private readonly known = new Map<string, StreamFacts>()

  constructor(
    private readonly findings: Findings,
    private readonly run: HarnessRun,
  ) {
    for (const stream of run.streams) if (stream.name !== undefined) this.known.set(stream.name, stream)
    for (const word of ofKind(run.words, 'count')) {
      const stream = findings.streamOf(word)
      if (word.signal.alias !== undefined && stream) this.known.set(word.signal.alias, stream)
    }
  }

  /** A heading may leave out the extension. */
  find(name: string): StreamFacts | undefined {
    return this.known.get(name) ?? this.known.get(name.replace(/\.\w+$/, ''))
  }

  findOrAdd(name: string, word: Heard): StreamFacts {
    const found = this.find(name)
    if (found) return found
    const stream = this.findings.addStream(name, word)
    this.known.set(name, stream)
    this.run.streams.push(stream)
    return stream
  }
}

/** The verdicts on single streams, from their own sections or from the summary. */
export function verdictsOf(
  findings: Findings,
  { words, streams }: HarnessRun,
  names: StreamsByName,
): { stream: StreamFacts; word: HeardOf<'outcome'> }[] {
  const own = new Set(streams)
  return ofKind(words, 'outcome').flatMap((word) => {
    const { of, name } = word.signal
    if (of === 'run') return name === undefined ? [] : { stream: names.findOrAdd(name, word), word }
    const stream = findings.streamOf(word)
    return stream && own.has(stream) ? { stream, word } : []
  })
}

export function applyVerdicts(findings: Findings, run: HarnessRun, verdicts: ReturnType<typeof verdictsOf>): void {
  const expected = new Set(verdicts.filter(({ word }) => word.signal.is === 'expectedToFail').map((it) => it.stream))
  // A summary may count the streams that were meant to fail, and name only the others.
  const named = new Set(verdicts.filter(({ word }) => word.signal.of === 'run').map(({ stream }) => stream))
  const blamed = new Set(verdicts.filter(({ word }) => isBad(word.signal)).map(({ stream }) => stream))
  const unnamed = run.streams.filter(
    (stream) => (stream.hasFailed || blamed.has(stream)) && !named.has(stream) && !expected.has(stream),
  )
  if (unnamed.length <= (run.totals?.expectedToFail ?? 0) - expected.size)
    for (const stream of unnamed) expected.add(stream)
  for (const stream of expected) findings.expectFailure(stream)

  for (const { stream, word } of verdicts) {
    const { signal, line } = word
    if (expected.has(stream)) continue
    if (isBad(signal)) findings.blame(stream, line, signal, signal.of === 'stream')
    else if (signal.is === 'skipped') findings.rulings.push({ kind: 'skip', stream, reason: signal.message ?? '' })
    // A program that passed and never said it prints TAP may just have begun a line with `ok`.
    else if (signal.is === 'passed' && !stream.hasVersion) findings.forgive(stream, ['no-plan'])
  }
  for (const word of ofKind(run.words, 'duration')) {
    const stream = findings.streamOf(word)
    if (stream) findings.rulings.push({ kind: 'duration', stream, ms: word.signal.ms })
  }
}

/** The harness's words on the whole run, and its silence. `nearby` stands in if it has no stream of its own. */
export function applySummary(findings: Findings, run: HarnessRun, nearby: () => StreamFacts[]): void {
  const { producer, words, totals, endLine } = run
  const meant = run.streams.length > 0 ? run.streams : nearby()
  const last = meant.at(-1)
  if (!last) return
  for (const { signal, line } of ofKind(words, 'outcome')) {
    if (signal.of !== 'run' || signal.name !== undefined) continue
    if (signal.is === 'cutOff') findings.markIncomplete(last, 'cut-off', line, signal.message ?? '')
    // Where one stream has failed by itself, it explains the verdict, and its neighbours stay green.
    else if (isBad(signal)) findings.blame(meant.findLast((it) => findings.isFailing(it)) ?? last, line, signal)
  }
  if (totals || run.streams.length === 0) return
  const planned = ofKind(words, 'planned').at(-1)?.signal.streams ?? 0
  if (run.streams.length < planned) {
    const message = `${producer} had ${plural(planned, 'program')} to run, but the log ends after ${run.streams.length}.`
    findings.markIncomplete(last, 'cut-off', endLine, message)
  } else if (words.some(({ signal }) => signal.kind === 'running')) {
    const message = `${producer} never gave its summary, so it was stopped or the log is cut.`
    findings.markIncomplete(last, 'cut-off', endLine, message)
  }
}
