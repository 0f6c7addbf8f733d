import type { LineId } from '../lines/line-table'
import type { Totals, VerdictSignal } from '../producers/signal'
import type { Heard, StreamFacts } from './evidence'
import type { Findings } from './findings'

/** One start of a harness: its words from its first heading to its summary, and the streams that they are about. */
export interface HarnessRun {
  producer: string
  label: string
  words: Heard[]
  streams: StreamFacts[]
  totals: Totals | undefined
  /** The last line before the next step or the next run. */
  endLine: LineId
}

/** Whether only a harness would say this, and if so whether it is about one stream or a part of the summary. */
function partOfRun(signal: VerdictSignal): 'stream' | 'summary' | undefined {
  if (signal.kind === 'outcome') return signal.of === 'stream' ? 'stream' : signal.of === 'run' ? 'summary' : undefined
  if (signal.kind === 'results') return signal.numbers ? 'summary' : 'stream'
  if (signal.kind === 'count') return signal.name === undefined ? 'stream' : 'summary'
  if (signal.kind === 'totals') return 'summary'
  return signal.kind === 'running' || signal.kind === 'planned' || signal.kind === 'duration' ? 'stream' : undefined
}

function startsAnother({ totals }: HarnessRun, signal: VerdictSignal): boolean {
  if (!totals) return false
  if (totals.comesFirst) return signal.kind === 'totals' && signal.comesFirst === true
  if (partOfRun(signal) === 'stream') return true
  const isCounting = signal.kind === 'count' || (signal.kind === 'totals' && signal.tests !== undefined)
  return isCounting && totals.tests !== undefined
}

/** Lines such as `PASS: name` are a harness's only if it shows itself in some other way too. */
function isBelieved({ streams, totals, words }: HarnessRun): boolean {
  const isWeak = ({ signal }: Heard): boolean =>
    signal.kind === 'results' || (signal.kind === 'outcome' && signal.name !== undefined)
  return streams.length > 0 || totals !== undefined || !words.every(isWeak)
}

export function groupRuns(findings: Findings): HarnessRun[] {
  const runs: HarnessRun[] = []
  const open = new Map<string, HarnessRun>()
  for (const word of findings.heard) {
    const { signal, producer, label, line } = word
    if (signal.kind === 'step') {
      for (const run of open.values()) run.endLine = line - 1
      open.clear()
    }
    const part = partOfRun(signal)
    if (!part) continue
    const key = `${producer} ${label}`
    let run = open.get(key)
    if (!run || startsAnother(run, signal)) {
      if (run) run.endLine = line - 1
      run = { producer, label, words: [], streams: [], totals: undefined, endLine: findings.lastLine }
      runs.push(run)
      open.set(key, run)
    }
    run.words.push(word)
    if (signal.kind === 'totals') run.totals = { ...run.totals, comesFirst: false, ...signal }
    const stream = findings.streamOf(word)
    const isOwn = signal.kind === 'outcome' ? signal.of === 'stream' : stream?.harness === producer
    if (stream && part === 'stream' && isOwn && run.streams.at(-1) !== stream) run.streams.push(stream)
    if (stream && signal.kind === 'outcome' && signal.of === 'stream') findings.judged.add(stream)
  }
  return runs.filter(isBelieved)
}

/** A harness may head a stream again: to show its progress, or its output after the summary. */
export function mergeRepeatedHeadings(findings: Findings, runs: HarnessRun[]): void {
  const failed = new Set(
    runs.flatMap(({ words }) =>
      words.flatMap(({ signal, stream }) =>
        signal.kind === 'outcome' && signal.of === 'stream' && ['failed', 'crashed'].includes(signal.is) ? stream : [],
      ),
    ),
  )
  const merged = new Set<StreamFacts>()
  const latest = new Map<string, { stream: StreamFacts; run: HarnessRun }>()
  for (const run of runs) {
    for (const into of run.streams) {
      const key = `${run.producer} ${run.label} ${into.name}`
      const earlier = latest.get(key)
      latest.set(key, { stream: into, run })
      if (!earlier || earlier.stream === into || earlier.stream.hasTap || into.name === undefined) continue
      const { stream } = earlier
      const isProgress = earlier.run === run && !findings.judged.has(stream)
      const isDump = failed.has(stream.node) && failed.has(into.node) && into.hasTap
      if (!isProgress && !isDump) continue
      merged.add(stream)
      findings.rulings.push({ kind: 'merge', stream, into })
    }
  }
  if (merged.size === 0) return
  findings.streams = findings.streams.filter((stream) => !merged.has(stream))
  for (const run of runs) run.streams = run.streams.filter((stream) => !merged.has(stream))
}
