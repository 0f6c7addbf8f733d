import { LIMITS } from '../limits'
import { PRODUCER_NAMED } from '../producers/index'
import { NO_NODE, Status } from '../report/node-table'
import { countUnlisted, type Unlisted } from '../report/report'
import { type Block, blocksAsTests } from './blocks'
import { type HeardOf, type HiddenTest, ofKind, type StreamFacts } from './evidence'
import type { Findings } from './findings'
import type { HarnessRun } from './harness-runs'
import type { StreamsByName } from './harness-verdicts'

function testsOf({ signal: { name, numbers, status }, line }: HeardOf<'results'>, room: number): HiddenTest[] {
  if (!numbers) return [{ name: name ?? '', status, line, output: [line, line] }]
  const tests: HiddenTest[] = []
  for (const [from, to] of numbers)
    for (let number = from; number <= Math.min(to, 2 ** 32) && tests.length < room; number++)
      tests.push({ name: `Test ${number}`, status, line })
  return tests
}

/** The results that a harness gave for each stream, which is added if the log does not show it. */
export function resultsByStream(run: HarnessRun, names: StreamsByName): Map<StreamFacts, HiddenTest[]> {
  const byStream = new Map<StreamFacts, HiddenTest[]>()
  let room: number = LIMITS.numberedFailures
  for (const word of ofKind(run.words, 'results')) {
    const stream = names.findOrAdd(word.signal.of, word)
    // A stream's own section says more than a line about the whole of it.
    if (stream.hasTests || (stream.node !== NO_NODE && word.signal.name === word.signal.of)) continue
    if (!byStream.has(stream)) byStream.set(stream, [])
    for (const test of testsOf(word, room)) {
      byStream.get(stream)?.push(test)
      if (word.signal.numbers) room--
    }
  }
  return byStream
}

/** Adds the tests of streams that show no TAP, and counts those that the harness only counted. */
export function addHiddenTests(
  findings: Findings,
  run: HarnessRun,
  names: StreamsByName,
  results: Map<StreamFacts, HiddenTest[]>,
  blocks: Map<StreamFacts, Block[]>,
): void {
  const { rulings, report } = findings
  const advice = PRODUCER_NAMED.get(run.producer)?.adviceOnUnlisted
  const addUnlisted = (stream: StreamFacts | undefined, counts: Partial<Unlisted>): number => {
    const [pass, fail, skip, todo] = [counts.pass, counts.fail, counts.skip, counts.todo].map((n = 0) => Math.max(0, n))
    const tests = { pass, fail, skip, todo, advice }
    if (countUnlisted(tests) > 0) rulings.push({ kind: 'unlisted', stream, tests })
    return countUnlisted(tests)
  }
  const counts = new Map(
    ofKind(run.words, 'count').map((word) => {
      const { name } = word.signal
      return [name === undefined ? findings.streamOf(word) : names.find(name), word.signal]
    }),
  )
  const byStatus = [0, 0, 0, 0, 0]
  let known = 0
  for (const stream of run.streams) {
    const own = blocks.get(stream)
    const tests = stream.hasTests ? [] : own ? blocksAsTests(own) : (results.get(stream) ?? [])
    const failures = tests.filter(({ status }) => status === Status.Fail).length
    if (tests.length > 0) rulings.push({ kind: 'tests', stream, tests })
    const count = counts.get(stream)
    const fail = stream.hasTests ? 0 : Math.max(0, (count?.failed ?? 0) - failures)
    const listed = stream.pointCount + tests.length
    known += listed + addUnlisted(stream, { fail, pass: (count?.tests ?? 0) - listed - fail })
    stream.hasFailed ||= failures + fail > 0
    stream.hasTests ||= tests.length > 0
    for (const { status } of tests) byStatus[status]++
    if (run.totals?.counts && stream.node !== NO_NODE)
      for (const id of report.nodes.childrenOf(stream.node)) byStatus[report.nodes.status[id]]++
  }
  const { totals, words } = run
  if (totals?.tests === undefined) return
  // The report needs a stream, even if the log is only a summary.
  const holder = findings.streams.length === 0 ? findings.addStream(undefined, words[words.length - 1]) : undefined
  if (!totals.counts) addUnlisted(holder, { pass: totals.tests - known })
  else {
    const { pass, skip, todo } = totals.counts
    const [passed, , skipped, todos] = byStatus
    // Where failures are shown, the harness also counts its own remarks on them as failures.
    const fail = run.streams.some(({ hasFailed }) => hasFailed) ? 0 : totals.tests - pass - skip - todo
    addUnlisted(holder, { fail, pass: pass - passed, skip: skip - skipped, todo: todo - todos })
  }
}
