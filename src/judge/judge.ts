import { blocksByStream, pairBlocks } from './blocks'
import type { Evidence, Ruling } from './evidence'
import { Findings } from './findings'
import { groupRuns, type HarnessRun, mergeRepeatedHeadings } from './harness-runs'
import { applySummary, applyVerdicts, isBad, StreamsByName, verdictsOf } from './harness-verdicts'
import { addHiddenTests, resultsByStream } from './hidden-tests'
import { catchPossibleFailures, catchUnreadResult } from './nets'
import { forgiveMissingPlans, weighOutsideWords, weighSummaries } from './outside-words'
import { Timeline } from './timeline'

/** What the harnesses say of single streams. The tests come first, so that a verdict can be seen to only repeat them. */
function hearHarnesses(findings: Findings, runs: HarnessRun[]): void {
  const heard = runs.map((run) => {
    const names = new StreamsByName(findings, run)
    return { run, names, results: resultsByStream(run, names), verdicts: verdictsOf(findings, run, names) }
  })
  const blamed = new Set(
    heard.flatMap(({ verdicts }) => verdicts.filter(({ word }) => isBad(word.signal))).map((it) => it.stream),
  )
  const blocks = blocksByStream(
    findings,
    findings.streams.filter((stream) => stream.hasFailed || blamed.has(stream)),
  )
  for (const [stream, own] of blocks) if (stream.hasTests) pairBlocks(findings, stream, own)
  for (const { run, names, results, verdicts } of heard) {
    addHiddenTests(findings, run, names, results, blocks)
    applyVerdicts(findings, run, verdicts)
  }
}

/** Weighs what the tools said against the streams. It changes nothing: "why is this red?" is answered here alone. */
export function judge(evidence: Evidence): Ruling[] {
  const findings = new Findings(evidence)
  const runs = groupRuns(findings)
  mergeRepeatedHeadings(findings, runs)
  hearHarnesses(findings, runs)
  if (findings.streams.length === 0) return []
  weighSummaries(findings)
  forgiveMissingPlans(findings)

  const timeline = new Timeline(findings, runs)
  for (const run of runs) {
    const { line } = run.words[0]
    applySummary(findings, run, () => timeline.endedBetween(timeline.startOf('command', line), run.endLine, run.label))
  }
  const later = weighOutsideWords(findings, timeline)
  for (const stream of findings.streams) {
    if (stream.harness === undefined || stream.hasTap || stream.hasTests || findings.judged.has(stream)) continue
    findings.markIncomplete(stream, 'no-plan', stream.lastLine, 'This was started, but the log has no result for it.')
  }
  const passes = (): boolean => !findings.streams.some((stream) => findings.isFailing(stream))
  if (passes()) catchUnreadResult(findings, timeline)
  if (passes()) catchPossibleFailures(findings, timeline, later)
  return findings.rulings
}
