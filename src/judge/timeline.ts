import { upperBound } from '../lines/bytes'
import { type LineId, NO_LINE } from '../lines/line-table'
import { LABEL_SEPARATOR, type StreamFacts } from './evidence'
import type { Findings } from './findings'
import type { HarnessRun } from './harness-runs'

/** Keeps judging linear however many verdicts a log holds. */
const MOST_SEARCHED = 2000
/** More streams than this are rarely open at once. */
const MOST_INTERLEAVED = 50

/** A service's exit may be reported with the project's name in front of the service's. */
function isUnder(label: string, outer: string): boolean {
  if (!outer || label === outer || label.startsWith(outer + LABEL_SEPARATOR)) return true
  return /[-_]\d+$/.test(label) && (outer.endsWith(`_${label}`) || outer.endsWith(`-${label}`))
}

/** Where a line stands among the streams, the harnesses' runs and the CI steps. */
export class Timeline {
  /** By their last TAP. */
  readonly streams: StreamFacts[]
  private readonly ends: LineId[]
  private readonly runStarts: LineId[]
  private readonly stepStarts: LineId[] = []
  /** Of steps too. */
  private readonly commandStarts: LineId[] = []

  constructor(
    { streams, heard }: Findings,
    private readonly runs: HarnessRun[],
  ) {
    this.streams = streams.toSorted((a, b) => a.lastTapLine - b.lastTapLine)
    this.ends = this.streams.map(({ lastTapLine }) => lastTapLine)
    this.runStarts = runs.map(({ words }) => words[0].line)
    let isCleaningUp = false
    for (const { signal, line } of heard) {
      if (signal.kind === 'cleanUp') isCleaningUp = true
      else if (signal.kind === 'outcome' && signal.of === 'command') isCleaningUp &&= signal.is === 'passed'
      if (isCleaningUp) continue
      if (signal.kind === 'step') this.stepStarts.push(line)
      if (signal.kind === 'step' || signal.kind === 'command') this.commandStarts.push(line)
    }
  }

  /** The line that began the step or the command in which `line` stands. */
  startOf(unit: 'step' | 'command', line: LineId): LineId {
    const starts = unit === 'step' ? this.stepStarts : this.commandStarts
    return starts[upperBound(starts, line) - 1] ?? NO_LINE
  }

  nextCommand(line: LineId): LineId {
    return this.commandStarts[upperBound(this.commandStarts, line)] ?? Number.POSITIVE_INFINITY
  }

  /** The streams under the label whose last TAP lies in (after, line]. */
  endedBetween(after: LineId, line: LineId, label: string): StreamFacts[] {
    const to = upperBound(this.ends, line)
    const from = Math.max(upperBound(this.ends, after), to - MOST_SEARCHED)
    return this.streams.slice(from, to).filter((stream) => isUnder(stream.label, label))
  }

  /** Whether a stream or a harness's run with this label goes on after the line, which is then a test's own output. */
  isAmidTests(line: LineId, label: string): boolean {
    const next = upperBound(this.ends, line)
    const isInStream = this.streams
      .slice(next, next + MOST_INTERLEAVED)
      .some((stream) => stream.firstLine < line && stream.label === label)
    const begun = upperBound(this.runStarts, line)
    return (
      isInStream ||
      this.runs
        .slice(Math.max(0, begun - MOST_INTERLEAVED), begun)
        .some(({ words, label: own }) => own === label && words[words.length - 1].line > line)
    )
  }
}
